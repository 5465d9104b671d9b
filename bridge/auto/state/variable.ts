/** A place in the game's source. */
export interface Site {
  /** Relative to the project, with forward slashes. */
  readonly file: string;
  readonly line: number;
}

/**
 * Somewhere outside the world that a game keeps a value: a variable of a module or of a closure, a property of
 * `window`, or an object that the game passes to its systems.
 */
export interface Variable {
  /** As the source has it. Several variables may have the same. */
  readonly name: string;
  /** The function, class or file that declares it, which tells variables of one name apart. */
  readonly owner: string;
  readonly site: Site;
  /** It may throw, as reading a `let` does before its declaration has run. */
  get(): unknown;
  /** Undefined for a variable that is never assigned again. What its object holds can still change. */
  readonly set: ((value: unknown) => void) | undefined;
}
