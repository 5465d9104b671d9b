import type { Accessors, ScopeFacts } from '../facts.js';
import type { GameModule } from './game-module.js';

/** A variable, as its scope and its number there. */
export type Place = readonly [scope: GameScope, variable: number];

/** The variables of a module, or of one run of a function or block that closures keep. */
export class GameScope {
  readonly module: GameModule;
  readonly index: number;
  readonly parent: GameScope | undefined;
  /** The turn in which it was made. Until that is over, its variables may be mere temporaries. */
  readonly born: number;
  /** The turn in which one of its closures was last noticed. */
  turn: number;
  /** In swapped code: the variables that it shares with the code before, each by the place where it is declared. */
  origins: readonly (Place | undefined)[] | undefined;
  private source: Accessors | (() => Accessors);

  constructor(module: GameModule, index: number, source: () => Accessors, parent: GameScope | undefined, turn: number) {
    this.module = module;
    this.index = index;
    this.source = source;
    this.parent = parent;
    this.born = turn;
    this.turn = turn;
  }

  get facts(): ScopeFacts {
    return this.module.facts.scopes[this.index];
  }

  get accessors(): Accessors {
    if (typeof this.source === 'function') this.source = this.source();
    return this.source;
  }

  /** This scope or one around it, by its number in the module. */
  find(index: number): GameScope | undefined {
    return index === 0 ? this.module.top : this.index === index ? this : this.parent?.find(index);
  }

  originOf(variable: number): Place {
    return this.origins?.[variable] ?? [this, variable];
  }

  /** A variable's value, or undefined if its declaration has not run yet. */
  read(variable: number): unknown {
    try {
      return this.accessors[variable][0]();
    } catch {
      return undefined;
    }
  }
}
