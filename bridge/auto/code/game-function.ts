import type { FunctionFacts } from '../facts.js';
import type { Site } from '../state/variable.js';
import type { GameModule } from './game-module.js';
import type { GameScope } from './game-scope.js';

export type Run = (...args: unknown[]) => unknown;

/** A call of one of the game's functions, with all that is needed to make it again. */
export interface Call {
  readonly fn: GameFunction;
  /** The closure that was called. */
  readonly run: Run;
  readonly self: unknown;
  readonly args: unknown[];
  /** The nearest scope of its closure. */
  readonly scope: GameScope | undefined;
  /** Gives the `this` of an arrow function that uses one. */
  readonly outerSelf: (() => unknown) | undefined;
}

/** A function in the game's source. Every closure that is made from it shares this object. */
export class GameFunction {
  readonly index: number;
  module: GameModule;
  facts: FunctionFacts;
  /** Runs in place of the function's body, after its file has been saved with a new one. */
  replacement: ((call: Call) => unknown) | undefined;
  /** Whether it has run in a turn of the loop, and outside any. */
  hasRunInTurn = false;
  hasRunOutside = false;
  /** Set while Tickscope calls it again, so that its first statement lets the body run. */
  isReentering = false;

  constructor(module: GameModule, index: number, facts: FunctionFacts) {
    this.module = module;
    this.index = index;
    this.facts = facts;
  }

  /** The same for this function in a later version of its file. */
  get id(): string {
    return `${this.module.id}#${this.facts.key}`;
  }

  get site(): Site {
    return { file: this.module.file, line: this.facts.line };
  }
}
