import type { Program } from 'oxc-parser';
import { childrenOf, isClass, isFunction, type Node, type NodeOf, parentOf, targetsOf } from './ast.js';

export interface Binding {
  readonly name: string;
  readonly scope: Scope;
  /** Its name in its first declaration. */
  readonly node: Node;
  readonly kind: 'const' | 'let' | 'var' | 'parameter' | 'function' | 'class' | 'import' | 'enum';
  /** Whether it is declared more than once, as `var` and `function` allow. */
  isRedeclared: boolean;
  readonly references: Reference[];
}

export interface Reference {
  readonly node: NodeOf<'Identifier'>;
  readonly scope: Scope;
  readonly isWrite: boolean;
  /** Undefined for a global. */
  binding: Binding | undefined;
}

/** A module, function, block, loop head, `catch` or `switch`, with the names that it declares. */
export class Scope {
  readonly node: Node;
  readonly parent: Scope | undefined;
  readonly bindings = new Map<string, Binding>();

  constructor(node: Node, parent: Scope | undefined) {
    this.node = node;
    this.parent = parent;
  }

  /** The scope that gets this one's `var`s. */
  get home(): Scope {
    const isHome = isFunction(this.node) || this.node.type === 'StaticBlock' || this.node.type === 'TSModuleBlock';
    return isHome || this.parent === undefined ? this : this.parent.home;
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }

  isInside(other: Scope): boolean {
    return this === other || this.parent?.isInside(other) === true;
  }
}

const OPENS_SCOPE = /^(Block|For|ForIn|ForOf|Switch)Statement$|^(CatchClause|StaticBlock|TSModuleBlock)$/;

/** Whether an identifier is only the name of a property or a label, and not of a variable. */
function isLabel(node: Node, parent: Node | undefined): boolean {
  if (parent === undefined) return false;
  if (parent.type === 'MemberExpression') return parent.property === node && !parent.computed;
  if ('key' in parent && parent.key === node) return !('computed' in parent && parent.computed);
  if (parent.type === 'TSEnumMember') return parent.id === node;
  return /^(Labeled|Break|Continue)Statement$|^(MetaProperty|ExportSpecifier|ExportAllDeclaration)$/.test(parent.type);
}

/** Finds every variable of a module, and what each use of a name refers to. */
export class Scopes {
  readonly module: Scope;
  private readonly scopes = new Map<Node, Scope>();
  private readonly references = new Map<Node, Reference>();
  private readonly declared = new Set<Node>();
  private readonly written = new Set<Node>();

  constructor(program: Program) {
    this.module = this.open(program, undefined);
    for (const child of childrenOf(program)) this.visit(child, this.module);
    for (const reference of this.references.values()) {
      reference.binding = reference.scope.find(reference.node.name);
      reference.binding?.references.push(reference);
    }
  }

  /** The scope that a node opens. A function's parameters and body have one together. */
  opened(node: Node): Scope | undefined {
    return this.scopes.get(node);
  }

  /** The scope that a node stands in. */
  around(node: Node): Scope {
    const parent = parentOf(node);
    return parent === undefined ? this.module : (this.scopes.get(parent) ?? this.around(parent));
  }

  referenceAt(node: Node): Reference | undefined {
    return this.references.get(node);
  }

  private open(node: Node, parent: Scope | undefined): Scope {
    const scope = new Scope(node, parent);
    this.scopes.set(node, scope);
    return scope;
  }

  private declare(scope: Scope, pattern: Node | null, kind: Binding['kind']): void {
    for (const node of targetsOf(pattern)) {
      if (node.type !== 'Identifier') continue;
      const { name } = node;
      const earlier = scope.bindings.get(name);
      this.declared.add(node);
      if (earlier) earlier.isRedeclared = true;
      else if (name !== 'this')
        scope.bindings.set(name, { name, scope, node, kind, isRedeclared: false, references: [] });
    }
  }

  private visit(node: Node, outer: Scope): void {
    const parent = parentOf(node);
    if (node.type === 'Identifier' && !this.declared.has(node) && !isLabel(node, parent))
      this.references.set(node, { node, scope: outer, isWrite: this.written.has(node), binding: undefined });
    if (node.type === 'ImportDeclaration') {
      for (const each of childrenOf(node)) if ('local' in each) this.declare(outer, each.local, 'import');
      return;
    }
    const scope = this.enter(node, parent, outer);
    const assigned =
      node.type === 'UpdateExpression'
        ? node.argument
        : node.type === 'AssignmentExpression' || node.type === 'ForInStatement' || node.type === 'ForOfStatement'
          ? node.left
          : null;
    for (const target of targetsOf(assigned)) this.written.add(target);
    for (const child of childrenOf(node)) this.visit(child, scope);
  }

  /** Declares what a node declares, and gives the scope of its children. */
  private enter(node: Node, parent: Node | undefined, outer: Scope): Scope {
    if (isFunction(node) || isClass(node)) {
      const kind = isClass(node) ? 'class' : 'function';
      // The name of an expression is seen only from inside it.
      const named = node.id && node.type.endsWith('Expression') ? new Scope(node.id, outer) : outer;
      this.declare(named, node.id, kind);
      const scope = this.open(node, named);
      if (isFunction(node)) for (const parameter of node.params) this.declare(scope, parameter, 'parameter');
      return scope;
    }
    if (node.type === 'VariableDeclaration') {
      const kind = node.kind === 'var' || node.kind === 'let' ? node.kind : 'const';
      for (const { id } of node.declarations) this.declare(kind === 'var' ? outer.home : outer, id, kind);
    }
    if (node.type === 'TSEnumDeclaration') this.declare(outer, node.id, 'enum');
    if (node.type === 'TSModuleDeclaration') this.declared.add(node.id);
    if (!OPENS_SCOPE.test(node.type) || (node.type === 'BlockStatement' && parent && isFunction(parent))) return outer;
    const scope = this.open(node, outer);
    if (node.type === 'CatchClause') this.declare(scope, node.param, 'parameter');
    return scope;
  }
}
