import type { FunctionFacts } from '../facts.js';
import { type Node, Source, type SourceOptions } from './ast.js';
import { findFunctions, type GameFunction } from './functions.js';
import { habitsOf } from './habits.js';
import { ownerName } from './naming.js';
import { Scopes } from './scopes.js';
import { Variables } from './variables.js';

const isInComponent = (fn: GameFunction | undefined): boolean => !!fn && (fn.isReact || isInComponent(fn.parent));

/** Whether a function stands in the parameters of another, where the variables of that one cannot be handed over yet. */
const isInParameters = ({ node, parent }: GameFunction): boolean =>
  parent !== undefined && (node.end <= (parent.node.body as Node).start || isInParameters(parent));

/** All that can be read from one of the game's files. */
export class Analysis {
  readonly file: string;
  readonly source: Source;
  readonly scopes: Scopes;
  readonly variables: Variables;
  /** The functions that report their calls. A function's place in this list is its number. */
  readonly functions: readonly GameFunction[];
  readonly facts: readonly FunctionFacts[];

  /** Throws if the text does not parse. */
  constructor(text: string, options: SourceOptions) {
    const { file } = options;
    const source = new Source(text, options);
    const scopes = new Scopes(source.program);
    const all = findFunctions(source, scopes, file);
    this.file = file;
    this.source = source;
    this.scopes = scopes;
    this.variables = new Variables(source, scopes, all, file);
    this.functions = all.filter((fn) => !fn.isReact && !isInParameters(fn));
    this.facts = this.functions.map((fn) => ({
      key: fn.key,
      name: fn.name,
      isAnonymous: fn.isAnonymous,
      owner: ownerName(fn.node),
      line: source.lineOf(fn.node),
      isInComponent: isInComponent(fn.parent),
      uses: this.variables.usedBy(fn),
      ...habitsOf(fn.node, fn.name, fn.nodes, scopes),
    }));
  }
}
