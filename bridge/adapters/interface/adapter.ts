import type { Recorder } from '../../history/recorder.js';
import type { Past } from '../../history/snapshots/moment.js';
import type { FoundReport } from '../../protocol/found-view.js';
import type { ComponentInfo, EventKind, PathKey, SystemMatch, SystemOutline } from '../../protocol/views.js';
import type { Identify } from '../../values/kinds.js';

/** An entity inside the game: a whole number that no other entity of this run has had. `String(key)` is its id on the wire. */
export type EntityKey = number;

/** The entities that have one set of components. Valid until the world next changes. */
export interface ArchetypeReader {
  readonly id: number;
  readonly components: readonly string[];
  /** Its shared values as terms of a query, which tell it from others that have the same components. */
  readonly shared?: string[] | undefined;
  readonly count: number;
  /** Rows from `count` on are unused. */
  readonly entities: ArrayLike<EntityKey>;
  /** The memory that its columns take, spare rows included, where that is known. */
  readonly bytes?: number;
  name(row: number): string | undefined;
  /**
   * A component's value: an object of fields, with an entity as its id or null.
   * For a tag it is empty, and for a relation it holds each pair's fields under its target's id.
   */
  read(component: string, row: number): unknown;
  /**
   * One field of every row, where the library keeps it that way: booleans as 0 and 1, enums as indexes, entities as keys.
   * It makes filtering and sorting fast; without it they go through `read`.
   */
  column?(component: string, field: string): ArrayLike<unknown> | undefined;
}

export interface Place {
  readonly archetype: ArchetypeReader;
  readonly row: number;
}

/** The numbers that a game holds for its entities: bitecs ids, koota handles, and what miniplex's `world.id()` has given. */
export interface OwnNumbers {
  /** The living entity that has this very number. */
  keyOf(number: number): EntityKey | undefined;
  /** Undefined for an entity that is not alive, or has not been given a number. */
  numberOf(entity: EntityKey): number | undefined;
  /** The slot of any entity that has or had this number, where the number tells. */
  slotOf(number: number): number | undefined;
}

/** A world at one moment. Nothing here may change anything that the game can notice. */
export interface WorldReader {
  count(): number;
  components(): readonly ComponentInfo[];
  /** The same as far as it is known, where finding out would take a look at every entity. */
  knownComponents?(): readonly ComponentInfo[];
  /**
   * A number that stays the same for as long as nothing changes but cells of `column`, names, resources and the insides
   * of objects. All that time the same arrays, places and matching systems hold. Without it views are always read whole.
   */
  structure?(): number;
  archetypes(): readonly ArchetypeReader[];
  locate(entity: EntityKey): Place | undefined;
  /** Why `locate` finds nothing, as the end of a sentence. */
  whyAbsent(entity: EntityKey): string;
  /** The entities that point at `target`, by one relation or by any. */
  sources(target: EntityKey, relation?: string): readonly EntityKey[];
  /** Every pair of a relation: `sources[i]` points at `targets[i]`. */
  pairs(relation: string): { sources: EntityKey[]; targets: EntityKey[] };
  resources(): readonly { readonly info: ComponentInfo; readonly value: unknown }[];
  /** For a live world whose game knows its entities by other numbers than their keys. */
  readonly ownNumbers?: OwnNumbers;
}

/** A component or pair to be added. Its values have been checked against its fields, and an entity is a key or null. */
export interface NewPart {
  readonly component: string;
  readonly target?: EntityKey;
  readonly values: Readonly<Record<string, unknown>>;
}

/** Changes a world between systems. Each call is made whole, or throws. */
export interface WorldEditor {
  /** Makes up a component, in a library where any name can be one. */
  readonly define?: ((name: string) => ComponentInfo) | undefined;
  /** Sets the fields given of a component or pair that the entity has. */
  set(entity: EntityKey, part: NewPart): void;
  /** Writes inside a field's object, in place. `keys` starts at the value that `read` gives. */
  setInside(entity: EntityKey, component: string, keys: readonly PathKey[], value: unknown): void;
  setResource(name: string, keys: readonly PathKey[], value: unknown): void;
  add(entity: EntityKey, parts: readonly NewPart[]): void;
  remove(entity: EntityKey, component: string, target?: EntityKey): void;
  spawn(parts: readonly NewPart[]): EntityKey;
  despawn(entity: EntityKey): void;
  /** Throws what `add` would, and changes nothing. It lets an edit of many be refused before the first is touched. */
  checkAdd(entity: EntityKey, parts: readonly NewPart[]): void;
  /** Spawns the like of an entity, with copies of its plain data. */
  clone(entity: EntityKey): EntityKey;
  /** Brings despawned entities back, without components. Each has its old key unless that can no longer be had. */
  revive(entities: readonly EntityKey[]): EntityKey[];
  /** Notes the very objects that these entities are and have, for `revive` and `putBack` to use after a seek. */
  remember?(entities: readonly EntityKey[]): void;
  /** Like `add`, but gives exactly these parts: a prefab's tag brings nothing along. */
  putBack(entity: EntityKey, parts: readonly NewPart[]): void;
  /** Puts a whole resource in place: its fields, or the object of one that has none. Undefined removes it. */
  replaceResource(name: string, value: object | undefined): void;
  /** Whether the game's listeners answer edits even inside `quietly`. */
  readonly isHeard?: boolean;
  /** Runs edits without the game's logic answering them, as an undo must. */
  quietly(edits: () => void): void;
  /** What is known of a relation once it is about to have this target, where each target has a store of its own. */
  prepare?(relation: string, target: EntityKey): ComponentInfo;
  /** Hears that an edit, undo or redo is over, before the world is looked at again. */
  finish?(): void;
}

/** A system. It is the same object for as long as the system lives. */
export interface SystemRef {
  readonly id: string;
  readonly name: string;
}

/** Called from inside the game's loop. Pausing from one of these stops the frame before its next system, if it can stop. */
export interface FrameListener {
  /** A tick or step is about to run systems. */
  advancing(): void;
  systemDue(system: SystemRef): void;
  systemStarted(system: SystemRef): void;
  systemEnded(system: SystemRef): void;
  /** Returns true to keep the exception from the game. `systemEnded` follows, unless the world was paused already. */
  systemFailed(system: SystemRef, error: unknown): boolean;
  /** Changes that were put off to the end of the frame have been made, for this system or for code outside any. */
  lateWorkEnded(system: SystemRef | undefined): void;
  frameEnded(): void;
  /**
   * In a game's own loop: code may have run outside any system since the last report. Or, given a system, that has run
   * up to a call of another, and goes on after the other's `systemEnded`.
   */
  codeRan?(system: SystemRef | undefined): void;
  /** These two come around each run of the game's code that does not advance the world: a paused tick or a redraw. */
  drawingBegan?(): void;
  drawingEnded?(): void;
}

/** A loop that the game runs itself, calling systems that it has wrapped. */
export interface GameLoop {
  /** Why the game does not do what a viewer would now expect, if that is so. */
  readonly notice?: string | undefined;
  /** Whether the frame in progress will run to its end even if the world is paused now. */
  readonly cannotStop: boolean;
  /** Ends a frame whose callbacks have all run. Gives a promise if an async frame has to be waited for. */
  settle(): Promise<void> | undefined;
}

/** What is done at once, except by an async frame function. */
export type Done = Promise<void> | void;

/** @internal What viewers have switched on or off, kept apart from what the game has. */
export interface DebuggerSwitches {
  /** The id of the system that runs alone. */
  readonly solo: string | undefined;
  /** A switch that a solo overrules is set only for as long as that solo lasts. */
  setEnabled(id: string, enabled: boolean): void;
  setSolo(id: string | undefined): void;
  /** Leaves every system as the game last set it. */
  reset(): void;
}

/** Control over a world's systems. */
export interface ScheduleAdapter {
  /** Why nothing can be run, if that is so: the world is a recording, or its game has not handed over any systems. */
  readonly frozen?: string | undefined;
  readonly loop?: GameLoop | undefined;
  /** Frames completed. */
  readonly frame: number;
  readonly midFrame: boolean;
  /** Whether the debugger or the game itself has paused the world. */
  readonly paused: boolean;
  /** The id of the system that runs next. */
  readonly next: string | undefined;
  /** The name of the system that is running. */
  readonly running: string | undefined;
  /** In run order. */
  systems(): SystemOutline[];
  /** The queries of systems that entities of an archetype can match. */
  queriesOf(archetype: number): { system: SystemRef; text: string }[];
  /** For each system that uses queries: null if one matches the entity, else a term that it fails. */
  matching(entity: EntityKey): SystemMatch[];
  setEnabled(id: string, enabled: boolean): void;
  /** @internal Without it, solo is made of calls to `setEnabled`. */
  readonly switches?: DebuggerSwitches;
  /** Where Tickscope has guessed which systems run while paused: overrules the guess, or with undefined goes back to it. */
  readonly setAlways?: ((id: string, always: boolean | undefined) => void) | undefined;
  /** Begins or ends the debugger's pause. */
  setPaused(paused: boolean): void;
  /** Who holds a pause, where the game can pause itself. Without this, every pause counts as the debugger's. */
  isPausedBy?(pauser: 'game' | 'debugger'): boolean;
  /** Ends the pause that the game has begun itself. */
  endGamePause?(): void;
  /** Runs to the end of a frame, now. */
  stepFrame(): Done;
  /** Runs the next enabled system, now. */
  stepSystem(): Done;
  /** Frames for each of the game's ticks. */
  speed: number;
  /** Runs one system out of turn, enabled or not. */
  runOnce(id: string): void;
  /** Runs the systems that also run while paused, so that the game's picture is of its present state. */
  redraw(): Done;
  /** Returns the function that stops listening. */
  listen(listener: FrameListener): () => void;
}

/** Called from inside the game's loop, once for each change. `names` must not change afterwards. */
export type ChangeListener = (
  kind: EventKind,
  entity: EntityKey | undefined,
  names: readonly string[],
  target?: EntityKey,
) => void;

export type GameFunction = (...args: unknown[]) => unknown;

/** Wraps a game's functions where they stand. What it gives keeps their arguments, `this` and result. */
export interface Wrapper {
  system(name: string, run: GameFunction, always: boolean): GameFunction;
  frame(run: GameFunction): GameFunction;
}

/** The functions that a game hands over as its systems. */
export interface Adoption {
  /** By name, in run order. */
  readonly systems: readonly (readonly [string, (...args: unknown[]) => unknown])[];
  /** The names of those that also run while paused. */
  readonly always: readonly string[];
}

/**
 * All that the agent knows of a world. An adapter that cannot do something gives the reason in its place.
 * `Handle` is what the game calls an entity.
 */
export interface WorldAdapter<Handle = unknown> {
  readonly engine: string;
  /** The library's own world, by which a second `inspect` of it is known. */
  readonly world?: object;
  /** Between the game's handles and keys, where those differ. Each gives undefined for an entity that is not alive. */
  readonly handles?: { keyOf(handle: Handle): EntityKey | undefined; handleOf(key: EntityKey): Handle | undefined };
  /** @internal Answers for a component that is given as the library's own object or key. */
  readonly ownComponents?: {
    /** Its name in this world, which lists it from then on. */
    nameOf(component: unknown): string | undefined;
    /** Whether any entity has had it. */
    isUsed(component: unknown): boolean;
  };
  /** Makes these the world's systems, and gives the function that runs a frame of them. */
  adopt?(adoption: Adoption): (...args: unknown[]) => void;
  readonly wrapper?: Wrapper | string;
  /** Looks for changes to report to `watch`, in a world that does not report its own. */
  poll?(): void;
  /** The world as it is now. */
  readonly reader: WorldReader;
  readonly editor: WorldEditor | string;
  readonly schedule: ScheduleAdapter | string;
  readonly recorder: Recorder | string;
  /** The world as a text file and back. A load that throws has changed nothing. */
  readonly files: { save(): string; load(file: Uint8Array): void } | string;
  /** How many entities have gone from one archetype to another. Null is where they are spawned from and despawned to. */
  transitions?(): { from: number | null; to: number | null; count: number }[];
  /** @internal What the world holds itself, so that a variable which holds it too does not record it again. */
  readonly storage?: {
    readonly identify?: Identify;
    /** `objects` are the component stores, their arrays and the resources' values. The others are names. */
    contents(): { objects: unknown[]; components: string[]; resources: string[] };
  };
  /** @internal A past that the world comes with, as a recording does. */
  readonly past?: Past;
  /** What was found in the game's source, if that has been transformed. */
  found?(): FoundReport;
  /** @internal What the status says of the whole game, such as that a reload is waiting. */
  notice?(): string | undefined;
  /** Reports the game's own events until the returned function is called. */
  watchEvents?(listener: (name: string, entity: EntityKey | undefined) => void): () => void;
  /** Reports changes until the returned function is called. Until it is asked, an adapter does no work. */
  watch?(listener: ChangeListener): () => void;
}
