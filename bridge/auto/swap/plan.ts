// What the dev server sends to a running game when one of its files has been saved.
import type { Accessors, ModuleFacts } from '../facts.js';

/** A changed function is swapped only if its new code will run. The game alone knows that. */
export interface Condition {
  /** The function's number before the swap. */
  readonly earlier: number;
  /** The numbers of the functions inside it. If those are systems, it is their factory. */
  readonly inner: readonly number[];
  /** Given if having run in a handler is not enough, so that it must have run in the loop: why. */
  readonly unlessInTurn?: string | undefined;
}

export interface Replacement {
  /** The function's number after the swap. */
  readonly index: number;
  /** The numbers of the scopes around it, from the outermost, without the module's. */
  readonly scopes: readonly number[];
  /** The code that is to hand its calls over: each a module, where 0 is the file and 1 its first patch, and a number there. */
  readonly copies: readonly (readonly [module: number, index: number])[];
}

export interface SwapPlan {
  /** Of the new text. Its `version` stands for the file with all its swaps so far. */
  readonly facts: ModuleFacts;
  /** For each function, and for each variable of the module: its number before the swap, or null for a new one. */
  readonly earlierFunctions: readonly (number | null)[];
  readonly earlierVariables: readonly (number | null)[];
  /** By a line of the text before: where it is now. */
  readonly lines: readonly number[];
  readonly conditions: readonly Condition[];
  readonly replacements: readonly Replacement[];
  /** The names of what has changed, for the user. */
  readonly changed: readonly string[];
  /** How many patch modules there are. A changed function inside another needs the same lines again, and so one more. */
  readonly patches: number;
  readonly hasImports: boolean;
}

/** The answer to a game that asks how to get from its version of a file to a saved one. */
export type SwapAnswer = SwapPlan | { readonly cause: string };

/** A scope's variables as properties. Each is named by `propertyFor`. */
export type ScopeView = Record<string, unknown>;

/** The number tells `window.game` from a variable `game`. */
export const propertyFor = (name: string, variable: number): string => `${name}$${variable}`;

/** Gives a function's new code, for one closure. Its `this` and argument are the old closure's outer `this`, and itself. */
export type MakeCode = (this: unknown, closure: unknown) => (...args: unknown[]) => unknown;

/** What the code in a patch module calls. */
export interface PatchTools<Scope> {
  /** Hands over the module's new variables, by number, and gives all of them. */
  declare(accessors: Record<number, Accessors[number]>): ScopeView;
  replace(index: number, inScope: (scope: Scope) => MakeCode): void;
  viewOf(scope: Scope): ScopeView;
  memberKey(Class: { prototype: object }, name: string): symbol;
  /** Gives its argument, so that calling the result passes no `this`. */
  plain<T>(value: T): T;
}
