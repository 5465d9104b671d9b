import type { ModuleFacts } from '../../facts.js';
import { type FunctionNode, isFunction, lastName, type Node, type NodeOf, Source, walk } from '../ast.js';
import { MODULE } from '../edits.js';
import { Scopes } from '../scopes.js';

/** One of the game's functions, after the transform. */
export interface GuardedFunction {
  readonly node: FunctionNode;
  /** The statement that the transform has put first. */
  readonly guard: Node;
  /** The arguments with which that hands a call over. Undefined for a function that cannot. */
  readonly handOver: readonly Node[] | undefined;
}

/** The first call of a method, outside any inner function. */
function callIn(root: Node, method: string): NodeOf<'CallExpression'> | undefined {
  let found: NodeOf<'CallExpression'> | undefined;
  walk(root, (node) => {
    if (node.type === 'CallExpression' && lastName(node.callee) === method) found ??= node;
    return !found && !isFunction(node);
  });
  return found;
}

const literalIn = (node: Node | undefined) => (node?.type === 'Literal' ? node.value : undefined);

/** What the transform has made of a file. Patches are cut from this, so that they hold all that the transform adds. */
export class TransformedFile {
  readonly source: Source;
  readonly scopes: Scopes;
  /** By their numbers. */
  readonly functions: GuardedFunction[] = [];
  /** Undefined for a file that has no code, or that the transform has left alone. */
  readonly facts: ModuleFacts | undefined;

  constructor(code: string, file: string) {
    this.source = new Source(code, { file });
    this.scopes = new Scopes(this.source.program);
    const header = this.source.program.body.find((each) => this.source.textOf(each).startsWith(`var ${MODULE}=`));
    const facts = literalIn(header && callIn(header, 'module')?.arguments[0]);
    this.facts = typeof facts === 'string' ? JSON.parse(facts) : undefined;
    walk(this.source.program, (node) => {
      if (!isFunction(node) || node.body?.type !== 'BlockStatement') return;
      const guard = node.body.body.find(
        (each) => !('directive' in each && each.directive) && each.type !== 'EmptyStatement',
      );
      const index = literalIn(guard && callIn(guard, 'isDue')?.arguments[0]);
      if (guard && typeof index === 'number' && this.source.textOf(guard).includes(MODULE))
        this.functions[index] = { node, guard, handOver: callIn(guard, 'call')?.arguments };
    });
  }
}
