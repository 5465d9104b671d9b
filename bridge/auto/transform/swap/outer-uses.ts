import { type ClassNode, isClass, isFunction, keyOf, type Node, parentOf, unwrap, walk } from '../ast.js';
import type { Binding, Scopes } from '../scopes.js';

export interface NameUse {
  readonly node: Node;
  readonly binding: Binding;
  readonly isWrite: boolean;
}

/** `this.#cells` or `super.update`, with the name of the class that it belongs to. */
export interface MemberUse {
  readonly node: Node & { type: 'MemberExpression' };
  readonly name: string;
  readonly className: string;
}

/** What a piece of code takes from the code around it. */
export interface OuterUses {
  readonly names: NameUse[];
  readonly members: MemberUse[];
  usesThis: boolean;
  /** Something that it can reach only where it stands, such as "new.target". */
  unreachable: string | undefined;
}

export const contains = (outer: Node, inner: Node): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The variable that an identifier names, also as the name of a JSX element. */
export function bindingAt(node: Node, scopes: Scopes): Binding | undefined {
  if (node.type !== 'JSXIdentifier') return scopes.referenceAt(node)?.binding;
  const parent = parentOf(node);
  const isVariable =
    parent?.type === 'JSXMemberExpression'
      ? parent.object === node
      : /^JSX(Opening|Closing)Element$/.test(parent?.type ?? '') && !/^[a-z]|-/.test(node.name);
  return isVariable ? scopes.around(node).find(node.name) : undefined;
}

function nearest(node: Node, test: (each: Node) => boolean): Node | undefined {
  const parent = parentOf(node);
  return parent === undefined || test(parent) ? parent : nearest(parent, test);
}

/** The function or class field that gives `this`, `super` and `arguments` their meaning at a node. */
export const thisOwner = (node: Node): Node | undefined =>
  nearest(
    node,
    (each) =>
      (isFunction(each) && each.type !== 'ArrowFunctionExpression') ||
      /^(PropertyDefinition|AccessorProperty|StaticBlock)$/.test(each.type),
  );

/** The class or object whose parent `super` stands for. */
function homeOf(node: Node): Node | undefined {
  const owner = thisOwner(node);
  const member = owner && isFunction(owner) ? parentOf(owner) : owner;
  const holder = member && parentOf(member);
  return holder?.type === 'ClassBody' ? parentOf(holder) : holder;
}

const declaringClass = (node: Node, name: string) =>
  nearest(node, (each) => isClass(each) && each.body.body.some((member) => 'key' in member && keyOf(member) === name));

/** Only a class that a module declares once can be found again by its name. */
function nameOfClass(node: Node | undefined, scopes: Scopes): string | undefined {
  const isPlain = node?.type === 'ClassDeclaration' && node.decorators.length === 0;
  return isPlain && scopes.around(node) === scopes.module ? (node as ClassNode).id?.name : undefined;
}

export function outerUses(root: Node, scopes: Scopes): OuterUses {
  const uses: OuterUses = { names: [], members: [], usesThis: false, unreachable: undefined };
  const isOutside = (node: Node | undefined) => node === undefined || !contains(root, node);
  const namespaces = (scopes.module.node as Node & { type: 'Program' }).body.flatMap((each) => {
    const declared = 'declaration' in each ? each.declaration : each;
    return declared?.type === 'TSModuleDeclaration' && !declared.declare && 'name' in declared.id
      ? declared.id.name
      : [];
  });
  const member = (node: Node, name: string, Class: Node | undefined, text: string) => {
    const [parent, className] = [parentOf(node), nameOfClass(Class, scopes)];
    const isSupported = parent?.type === 'MemberExpression' && !parent.computed && className !== undefined;
    if (isSupported) uses.members.push({ node: parent, name, className });
    else uses.unreachable ??= text;
  };
  walk(root, (node) => {
    const binding = bindingAt(node, scopes);
    if (binding) {
      const isOwnName = isFunction(root) && binding.node === root.id;
      const isWrite = scopes.referenceAt(node)?.isWrite === true;
      if (isOwnName || binding.scope === scopes.module || isOutside(binding.scope.node))
        uses.names.push({ node, binding, isWrite });
    } else if (node.type === 'Identifier' && scopes.referenceAt(node)) {
      if (namespaces.includes(node.name)) uses.unreachable ??= `the namespace ${node.name}`;
      if (node.name === 'eval' || (node.name === 'arguments' && isOutside(thisOwner(node))))
        uses.unreachable ??= node.name;
    } else if (node.type === 'ThisExpression' || node.type === 'Super') {
      uses.usesThis ||= isOutside(thisOwner(node)) || thisOwner(node) === root;
      const parent = parentOf(node);
      const property = parent?.type === 'MemberExpression' ? unwrap(parent.property) : undefined;
      if (node.type === 'Super' && isOutside(homeOf(node)))
        member(node, property?.type === 'Identifier' ? property.name : '', homeOf(node), 'super');
    } else if (node.type === 'PrivateIdentifier') {
      const Class = declaringClass(node, `#${node.name}`);
      if (isOutside(Class)) member(node, `#${node.name}`, Class, `#${node.name}`);
    } else if (node.type === 'MetaProperty' && node.meta.name === 'new') {
      if (isOutside(thisOwner(node)) || thisOwner(node) === root) uses.unreachable ??= 'new.target';
    } else if (node.type === 'AwaitExpression' && isOutside(nearest(node, isFunction))) uses.unreachable ??= 'await';
  });
  return uses;
}
