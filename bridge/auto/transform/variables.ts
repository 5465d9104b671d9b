import type { FunctionFacts, ScopeFacts, VariableFacts, VariableKind } from '../facts.js';
import {
  callTaking,
  isFunction,
  isLoop,
  lastName,
  type Node,
  type NodeOf,
  parentOf,
  type Source,
  unwrap,
  walk,
} from './ast.js';
import type { GameFunction } from './functions.js';
import { fileName } from './naming.js';
import type { Binding, Scope, Scopes } from './scopes.js';

const GIVES_TIMER = /^(requestAnimationFrame|set(Timeout|Interval|Immediate))$/;
const GLOBAL_OBJECT = /^(window|globalThis|self|global)$/;

/** A variable that the code beside the game can reach. */
export interface Exposed extends VariableFacts {
  /** The source text that reads it. */
  readonly text: string;
  readonly isWritable: boolean;
}

/** A scope whose variables outlive a call: the module, or one that a closure keeps. */
export interface ExposedScope extends ScopeFacts {
  readonly index: number;
  readonly variables: Exposed[];
}

/** The value that a name is declared with or assigned. */
function valueGiven(name: Node): Node | undefined {
  const parent = parentOf(name);
  const value = parent?.type === 'VariableDeclarator' ? parent.init : parent && 'right' in parent ? parent.right : null;
  return value ? unwrap(value) : undefined;
}

/** Whether a name stands in `ref={name}`, where React fills it. */
function isGivenAsRef(name: Node): boolean {
  const attribute = parentOf(parentOf(name) as Node);
  return attribute?.type === 'JSXAttribute' && attribute.name.type === 'JSXIdentifier' && attribute.name.name === 'ref';
}

function isTimerId(name: Node): boolean {
  const value = valueGiven(name);
  return value?.type === 'CallExpression' && GIVES_TIMER.test(lastName(value.callee) ?? '');
}

const rendersOften = ({ isReact, isAnonymous, parent }: GameFunction) => isReact && !(isAnonymous && parent?.isReact);

/** Whether a name gets the result of `useMemo`, or a state that has no setter and so can only be changed in place. */
function outlivesRenders(name: Node): boolean {
  const parent = parentOf(name);
  const isOnlyItem = parent?.type === 'ArrayPattern' && parent.elements.length === 1;
  const value = valueGiven(isOnlyItem ? parent : name);
  return value?.type === 'CallExpression' && lastName(value.callee) === (isOnlyItem ? 'useState' : 'useMemo');
}

const awaitsInLoop = ({ nodes }: GameFunction) => {
  const loops = nodes.filter(isLoop);
  return nodes.some(
    ({ type, start }) => type === 'AwaitExpression' && loops.some((loop) => loop.start < start && start < loop.end),
  );
};

/** Decides which of a module's variables the code beside the game can reach, and numbers them. */
export class Variables {
  readonly exposed = new Map<Scope, ExposedScope>();
  /** The async functions that are a game's loop, whose own variables outlive a frame. */
  readonly waitingLoops = new Set<Node>();
  private readonly source: Source;
  private readonly scopes: Scopes;
  private readonly file: string;
  private readonly functions: readonly GameFunction[];
  private readonly places = new Map<Binding | string, readonly [number, number]>();

  constructor(source: Source, scopes: Scopes, functions: readonly GameFunction[], file: string) {
    this.source = source;
    this.scopes = scopes;
    this.file = file;
    this.functions = functions;
    for (const binding of scopes.module.bindings.values()) if (binding.kind !== 'import') this.place(binding);
    this.scopeOf(scopes.module);
    this.findGlobals();
    for (const each of functions) {
      if (!each.node.async || each.node.generator || each.isReact || !awaitsInLoop(each)) continue;
      this.waitingLoops.add(each.node);
      this.exposeAll(scopes.opened(each.node) as Scope);
    }
  }

  /** The variables from outside a function that it names. They are exposed from now on. */
  usedBy({ node, nodes }: GameFunction): FunctionFacts['uses'] {
    const own = this.scopes.opened(node) as Scope;
    const uses = new Map<readonly [number, number], boolean>();
    for (const each of nodes) {
      const binding = this.scopes.referenceAt(each)?.binding;
      const isOuter = binding !== undefined && !binding.scope.isInside(own);
      const place = isOuter ? this.place(binding) : this.places.get(this.globalAt(each) ?? '');
      if (place) uses.set(place, (uses.get(place) ?? true) && callTaking(each) !== undefined);
    }
    // New code for the function may name any other variable of its factory. In a function with loops, exposing one that
    // no closure uses would slow it down.
    const factory = this.functions.find((each) => each.node === own.parent?.home.node);
    if (factory && !factory.nodes.some(isLoop)) this.exposeAll(this.scopes.opened(factory.node) as Scope);
    return Array.from(uses, ([place, isPassed]) => (isPassed ? [...place, true] : place));
  }

  /** The nearest exposed scope from this one outwards, unless that is the module. */
  nearest(scope: Scope | undefined): ExposedScope | undefined {
    return scope?.parent && (this.exposed.get(scope) ?? this.nearest(scope.parent));
  }

  private exposeAll(scope: Scope): void {
    for (const binding of scope.bindings.values()) this.place(binding);
  }

  /** Undefined for a variable of a scope that has no place for a statement, such as the head of a loop. */
  private place(binding: Binding): readonly [number, number] | undefined {
    const { scope, name, kind, node, references } = binding;
    const hasStatements = isFunction(scope.node) || /^(Program|BlockStatement)$/.test(scope.node.type);
    const isConstEnum = kind === 'enum' && (parentOf(node) as { const?: boolean }).const;
    if (this.places.has(binding) || !hasStatements || isConstEnum) return this.places.get(binding);
    // New code for a function may assign a `let` that nothing assigns yet.
    const isWritable =
      kind === 'let' || kind === 'var' || (kind === 'parameter' && references.some((use) => use.isWrite));
    this.add(binding, scope, {
      name,
      text: name,
      line: this.source.lineOf(node),
      kind: this.kindOf(binding),
      isWritable,
    });
    return this.places.get(binding);
  }

  private add(key: Binding | string, scope: Scope, variable: Exposed): void {
    const { index, variables } = this.scopeOf(scope);
    this.places.set(key, [index, variables.push(variable) - 1]);
  }

  private scopeOf(scope: Scope): ExposedScope {
    const { start, end } = scope.node;
    const around = scope.parent && this.functions.findLast(({ node }) => node.start <= start && end <= node.end);
    const exposed = this.exposed.get(scope) ?? {
      index: this.exposed.size,
      owner: around?.name ?? fileName(this.file),
      variables: [],
    };
    this.exposed.set(scope, exposed);
    return exposed;
  }

  private kindOf({ kind, node, references, scope }: Binding): VariableKind {
    if (kind === 'import') {
      const { source } = parentOf(parentOf(node) as Node) as NodeOf<'ImportDeclaration'>;
      return /^([./#~]|@\/)/.test(source.value) ? 'import' : 'package';
    }
    const writes = references.filter(({ isWrite }) => isWrite);
    const value = valueGiven(node);
    if (kind === 'function' || kind === 'class' || kind === 'enum' || (value && isFunction(value) && !writes.length))
      return 'code';
    if (references.some((use) => isGivenAsRef(use.node))) return 'code';
    if (isTimerId(node) || writes.some((write) => isTimerId(write.node))) return 'code';
    // The top of a module can be the game's loop, in `while (true) { await sleep(16); score++; }`.
    const isLater = (use: Scope): boolean =>
      use !== scope && (isFunction(use.node) || use.node.type === 'BlockStatement' || isLater(use.parent as Scope));
    if (kind !== 'const' && writes.some((write) => isLater(write.scope))) return 'assigned';
    const isInRender = this.functions.some((each) => each.node === scope.home.node && rendersOften(each));
    return isInRender && !outlivesRenders(node) ? 'rendered' : 'fixed';
  }

  /** `score` for `window.score`. */
  private globalAt(node: Node): string | undefined {
    if (node.type !== 'MemberExpression' || node.computed) return undefined;
    const holder = this.scopes.referenceAt(unwrap(node.object));
    return holder && !holder.binding && GLOBAL_OBJECT.test(holder.node.name) ? lastName(node) : undefined;
  }

  /** A property that the module assigns on `window` counts as one of its variables. */
  private findGlobals(): void {
    walk(this.source.program, (node) => {
      if (node.type !== 'AssignmentExpression' && node.type !== 'UpdateExpression') return;
      const target = unwrap(node.type === 'UpdateExpression' ? node.argument : node.left);
      const name = this.globalAt(target);
      if (name === undefined || this.places.has(name) || name in globalThis || BROWSERS_OWN.test(name)) return;
      const isAssigned = this.scopes.around(node).home !== this.scopes.module;
      const kind = isTimerId(target) ? 'code' : isAssigned || node.operator !== '=' ? 'assigned' : 'fixed';
      const variable = { name, text: `globalThis.${name}`, line: this.source.lineOf(node), isWritable: true };
      this.add(name, this.scopes.module, { ...variable, kind: kind === 'fixed' ? this.laterKind(name) : kind });
    });
  }

  private laterKind(name: string): VariableKind {
    const isWrite = (node: Node) =>
      (node.type === 'AssignmentExpression' && this.globalAt(unwrap(node.left)) === name) ||
      (node.type === 'UpdateExpression' && this.globalAt(unwrap(node.argument)) === name);
    return this.functions.some(({ nodes }) => nodes.some(isWrite)) ? 'assigned' : 'fixed';
  }
}

/** Properties of `window` that do something when they are assigned. */
const BROWSERS_OWN = /^(on[a-z]+|location|name|status|opener)$/;
