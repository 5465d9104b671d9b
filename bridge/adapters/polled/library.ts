import type { Identify } from '../../history/snapshots/captured.js';
import type { ComponentType, Resource } from './component-type.js';
import type { Rewinder } from './rewinder.js';
import type { Roster } from './roster.js';

/** One life of an entity. */
export interface Life<Handle> {
  /** An object that the library makes anew for each entity, so that a reused id is told from the one before. */
  readonly token: object;
  /** What the game calls the entity. */
  readonly handle: Handle;
  /** All that the library lists for the entity, in its order, bookkeeping included. */
  readonly members: readonly unknown[];
}

/** A component to be added: values for its fields, and perhaps the object that is to hold them. */
export interface Given {
  readonly type: ComponentType;
  readonly values: Record<string, unknown>;
  readonly holder?: unknown;
}

/** What differs from one ECS library to the next. Nothing but an edit may change what the game can notice. */
export interface Library<Handle> {
  readonly engine: string;
  /** How many entities there are, without visiting them. */
  count(): number;
  /** Visits each entity, oldest first where that is known. A slot is a small whole number that stays with the entity. */
  scan(visit: (slot: number, token: object, handle: Handle) => void): void;
  /** The library's own map of entities, if it goes through that whenever one comes, goes or changes its components. */
  ownRoster?(): Roster | undefined;
  /** What an entity has. It is `known` itself while that still holds. */
  members(token: object, known: readonly unknown[] | undefined): readonly unknown[];
  /** Undefined for bookkeeping. */
  typeOf(member: unknown): ComponentType | undefined;
  /** Every type that is known, used or not. */
  types(): readonly ComponentType[];
  /** Makes up a type, in a library where any name can be a component. */
  define?(name: string): ComponentType;
  /** The slot of an entity that only holds the singletons. */
  readonly hiddenSlot?: number;
  resources(): readonly Resource[];
  /** Undefined unless the entity is alive. */
  tokenOf(handle: Handle): object | undefined;
  /** The slot of an entity that has just been spawned. */
  slotOf(handle: Handle): number;
  readonly identify: Identify;

  /** Gives the new entity. With `token`, it may bring that one back instead. */
  spawn(token?: object): Handle;
  /** Spawns an entity with its components in place, in a library whose games expect that. A clone is `like` a token. */
  spawnWhole?(parts: readonly Given[], like?: object): Handle;
  despawn(handle: Handle): void;
  /** Throws what `add` would. */
  check?(type: ComponentType, values: Record<string, unknown>): void;
  /** Adds what the entity lacks, with these values for its fields. `holder` is the object that held them before. */
  add(slot: number, type: ComponentType, values: Record<string, unknown>, holder?: unknown): void;
  remove(slot: number, type: ComponentType): void;
  /** Tells the library that an edit has written to a component. */
  changed?(slot: number, type: ComponentType): void;

  /** Or else the reason why the past can only be looked at. */
  readonly rewinder: Rewinder<Handle> | string;
}

/** Options that all adapters take. */
export interface AdapterOptions {
  /** Objects outside the world that the game depends on, such as its random generator. They are edited, recorded and rewound in place. */
  resources?: Record<string, object>;
}
