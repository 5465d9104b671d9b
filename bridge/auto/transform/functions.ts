import {
  callTaking,
  type FunctionNode,
  isFunction,
  isLoop,
  lastName,
  type Node,
  parentOf,
  type Source,
  unwrap,
  walk,
} from './ast.js';
import { fileName, givenName, ownerName } from './naming.js';
import type { Scopes } from './scopes.js';

/** Methods that call their callback at once, for each item. */
const ITERATES =
  /^(forEach|map|flatMap|filter|find(Last)?(Index)?|some|every|reduce(Right)?|sort|toSorted|from|traverse|(update|read)Each|each(Table)?|useStores|Promise)$/;

/** What takes code that is React's to call and to replace. */
const GIVEN_TO_REACT = /^(use(Layout|Insertion)?Effect|useMemo|useState|useReducer|memo|forwardRef)$/;

/** One of a module's functions that has a life of its own, unlike a callback of `forEach`. */
export interface GameFunction {
  readonly node: FunctionNode;
  readonly key: string;
  readonly name: string;
  readonly isAnonymous: boolean;
  /** The one around it. */
  readonly parent: GameFunction | undefined;
  /** Whether it is a React component, a hook, or code that only React calls. Those are left as they are. */
  readonly isReact: boolean;
  /** All of its code, apart from the other such functions inside it. */
  readonly nodes: Node[];
}

function isIterationCallback(node: Node): boolean {
  const call = callTaking(node);
  const isMethod = call?.type === 'NewExpression' || (call && unwrap(call.callee).type === 'MemberExpression');
  return isMethod === true && ITERATES.test(lastName(call.callee) ?? '');
}

function isCalled(node: Node): boolean {
  const parent = parentOf(node);
  return (parent?.type === 'CallExpression' || parent?.type === 'NewExpression') && unwrap(parent.callee) === node;
}

/** The loop or the function that is nearest around a node. */
function repeatedBy(node: Node): Node | undefined {
  const parent = parentOf(node);
  return parent === undefined || isLoop(parent) || isFunction(parent) ? parent : repeatedBy(parent);
}

/** Whether a function is only a part of the one around it: it runs there and then, and is not kept. */
function isInline(node: FunctionNode, scopes: Scopes): boolean {
  if (callTaking(node)) return isIterationCallback(node);
  if (isCalled(node)) return node.id === null;
  const declarator = parentOf(node);
  const around = repeatedBy(node);
  if (declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'Identifier' || !around) return false;
  if (!isLoop(around) && !isIterationCallback(around)) return false;
  const references = scopes.around(node).find(declarator.id.name)?.references ?? [];
  return references.every(({ node: use }) => isCalled(use) || isIterationCallback(use));
}

function isReactCode({ node, name, isAnonymous, nodes }: GameFunction): boolean {
  if (GIVEN_TO_REACT.test(lastName(callTaking(node)?.callee ?? node) ?? '') && callTaking(node)) return true;
  if (parentOf(node)?.type === 'JSXExpressionContainer') return true;
  const rendersOrHooks = (each: Node) =>
    each.type.startsWith('JSX') || (each.type === 'CallExpression' && /^use[A-Z]/.test(lastName(each.callee) ?? ''));
  const isDefault = parentOf(node)?.type === 'ExportDefaultDeclaration';
  return (isDefault || (!isAnonymous && /^([A-Z]|use[A-Z])/.test(name))) && nodes.some(rendersOrHooks);
}

function isSoleExport(node: Node): boolean {
  const parent = parentOf(node);
  return parent?.type === 'AssignmentExpression'
    ? lastName(parent.left) === 'exports'
    : parent?.type === 'ExportDefaultDeclaration';
}

/** What an anonymous function is called after the one around it. */
const nameWithin = (outer: GameFunction | undefined) =>
  outer?.name === 'constructor' ? (ownerName(outer.node) ?? outer.name) : outer?.name;

/** Lists a module's functions, outer ones first. */
export function findFunctions({ program, text }: Source, scopes: Scopes, file: string): GameFunction[] {
  const usesReact = /\.[jt]sx$/.test(file) || /from\s*['"][^'"]*react/.test(text);
  const found: GameFunction[] = [];
  const keys = new Map<string, number>();
  const collect = (root: Node, owner: GameFunction | undefined) => {
    const inner: FunctionNode[] = [];
    const nodes: Node[] = [];
    walk(root, (node) => {
      const isOwn = node === root || !isFunction(node) || isInline(node, scopes);
      (isOwn ? nodes : inner).push(node as FunctionNode);
      return isOwn;
    });
    const self = owner && { ...owner, nodes, isReact: usesReact && isReactCode({ ...owner, nodes }) };
    if (self) found.push(self);
    for (const node of inner) {
      const name = givenName(node) ?? (isSoleExport(node) ? fileName(file) : undefined);
      const path = `${self?.key ?? ''}/${name ?? ''}`;
      const count = (keys.get(path) ?? 0) + 1;
      keys.set(path, count);
      collect(node, {
        node,
        key: count > 1 ? `${path}~${count}` : path,
        name: name ?? nameWithin(self) ?? fileName(file),
        isAnonymous: name === undefined,
        parent: self,
        isReact: false,
        nodes: [],
      });
    }
  };
  collect(program, undefined);
  return found;
}
