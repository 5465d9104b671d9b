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
  /** Runs in place of the closure, whose file has been saved with new code for it. */
  readonly body?: (call: Call) => unknown;
}

/** A function in the game's source. Every closure that is made from it shares this object. */
export class GameFunction {
  readonly index: number;
  readonly module: GameModule;
  readonly facts: FunctionFacts;
  /** This function as the game first had it, before any swap. What is known of it is kept there. */
  original: GameFunction = this;
  /** On the original: its line in the file as that was last saved. */
  line: number;
  /** On the original: whether it has run in a turn of the loop, while the game was set up, and later outside the loop. */
  readonly hasRun = { inTurn: false, atSetUp: false, inHandler: false };
  /** Turns a call of it into one of the new code that its file has been saved with. */
  replacement: ((call: Call) => Call) | undefined;
  /** Set while Tickscope calls it again, so that its first statement lets the body run. */
  isReentering = false;

  constructor(module: GameModule, index: number, facts: FunctionFacts) {
    this.module = module;
    this.index = index;
    this.facts = facts;
    this.line = facts.line;
  }

  /** The same for this function in a later version of its file. */
  get id(): string {
    return `${this.module.id}#${this.facts.key}`;
  }

  get site(): Site {
    return { file: this.module.file, line: this.original.line };
  }
}
