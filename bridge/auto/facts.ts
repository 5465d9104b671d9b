// What the transform reads from a module's source, and hands to the code that runs beside the game.

/** The global through which a transformed module reaches that code. */
export const RUNTIME_GLOBAL = '__tickscope_auto';

/** What a function's source suggests that it does. Its runs show the rest. */
export interface Habits {
  /** How many calls it makes in turn, as a function that runs systems does. Calls for each entity do not count. */
  readonly steps: number;
  /** Whether it is little more than one such call. */
  readonly onlyForwards: boolean;
  /** Whether it calls each item of a collection, as in `for (const system of systems) system(world)`, or repeats a fixed step. */
  readonly callsEach: boolean;
  /** Whether it runs a query, or loops over data. */
  readonly iterates: boolean;
  /** Whether it asks for an animation frame, or sets a timer for itself. */
  readonly isLoop: boolean;
  /** Whether it sets the place or the look of something on screen. */
  readonly draws: boolean;
  /** Whether it adds to what was there before, as `position.x += speed` does. */
  readonly accumulates: boolean;
  /** Whether it does that only to the rotation or the look of something on screen. */
  readonly spins: boolean;
  /** Whether it assigns to a variable from outside it, or to a property that is no part of the picture. */
  readonly assigns: boolean;
  readonly mentionsCamera: boolean;
}

export interface FunctionFacts extends Habits {
  /** Tells it from the module's other functions, and stays the same when lines move. */
  readonly key: string;
  readonly name: string;
  /** Whether the name is that of the function around it, or of the file, since it has none of its own. */
  readonly isAnonymous: boolean;
  /** For a method: its class, or what its object is called. */
  readonly owner?: string | undefined;
  readonly line: number;
  /** Whether a React component makes it, and so anew on each render and for each instance. */
  readonly isInComponent: boolean;
  /** The variables that it names, each as the number of its scope and its own number there. Scope 0 is the module. */
  readonly uses: readonly (readonly [scope: number, variable: number, isOnlyPassedOn?: boolean])[];
}

/**
 * - `assigned`: a function gives it new values.
 * - `fixed`: it keeps the value that it was set up with.
 * - `rendered`: a React component works it out on each render. Only a ref among those is the game's state.
 * - `import` and `package`: it comes from another file of the game, or from a package.
 * - `code`: a function, a class, an enum, the id of a timer or a ref that React fills, none of which is the game's state.
 */
export type VariableKind = 'assigned' | 'fixed' | 'rendered' | 'import' | 'package' | 'code';

export interface VariableFacts {
  readonly name: string;
  readonly line: number;
  readonly kind: VariableKind;
}

export interface ScopeFacts {
  /** The name of its function, or of the file. */
  readonly owner: string;
  readonly variables: readonly VariableFacts[];
}

export interface ClassFacts {
  readonly name: string;
  readonly line: number;
  /** The properties that its source declares, or assigns on `this`. */
  readonly fields: readonly string[];
  readonly statics: readonly string[];
  /** Its methods, each as the number of the function and the name of the property. */
  readonly methods: readonly (readonly [index: number, name: string, isStatic: boolean])[];
}

export interface ModuleFacts {
  /** Relative to the project, with forward slashes. */
  readonly file: string;
  /** For a script that is written in a page: which of them it is. */
  readonly part?: string | undefined;
  /** For a file that can be swapped: what the dev server calls this text of it. */
  readonly version?: string | undefined;
  readonly functions: readonly FunctionFacts[];
  readonly scopes: readonly ScopeFacts[];
  readonly classes: readonly ClassFacts[];
}

/** How to read each variable of a scope and, where it can be assigned, how to write it. */
export type Accessors = readonly (readonly [get: () => unknown, set?: (value: unknown) => void])[];
