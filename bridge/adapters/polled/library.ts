import type { PathKey } from '../../protocol/views.js';
import type { Identify } from '../../values/kinds.js';
import type { ComponentType, Resource } from './components/component-type.js';
import type { Roster } from './mirror/roster.js';
import type { Rewinder } from './rewinding/rewinder.js';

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

/** One component of an entity, or with `target` one pair. Both are slots. */
export interface Spot {
  readonly slot: number;
  readonly type: ComponentType;
  readonly target?: number | undefined;
}

/** The numbers that a library has handed out for its entities, in both directions. */
export interface GivenIds<Handle> {
  readonly entityToId: ReadonlyMap<Handle, number>;
  readonly idToEntity: ReadonlyMap<number, Handle>;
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
  /** True if a scan would find just what the last one did, in a library that can tell that faster. */
  isUnchanged?(): boolean;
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
  /** The same array for as long as it holds. It is asked for after every system. */
  resources(): readonly Resource[];
  /** Undefined unless the entity is alive. */
  tokenOf(handle: Handle): object | undefined;
  /** The slot of an entity that has just been spawned. */
  slotOf(handle: Handle): number;
  /** Where handles are not numbers: the numbers that the game has been given for its entities. Asking gives out none. */
  givenIds?(): GivenIds<Handle> | undefined;
  readonly identify: Identify;

  /** Gives the new entity. With `former`, it gets as much of that one's identity as can still be had. */
  spawn(former?: Life<Handle>): Handle;
  /** Spawns an entity with its components in place, in a library whose games expect that. A clone is `like` a token. */
  spawnWhole?(parts: readonly Given[], like?: object): Handle;
  /** The slot that `spawn` would use, where that can be told beforehand. */
  nextSlot?(): number | undefined;
  despawn(handle: Handle): void;
  /** The slots of the entities that would be despawned along with this one. */
  takenAlong?(slot: number): number[];
  /** The sources of types that are added before any other, in this order. */
  readonly addedFirst?: readonly unknown[];
  /** Throws what `add` would, whichever entity it is for. */
  check?(type: ComponentType, values: Record<string, unknown>): void;
  /** Throws if the values cannot be kept at this spot. `isNew` says that it is about to be added. */
  checkAt?(spot: Spot, values: Record<string, unknown>, isNew: boolean): void;
  /** Adds what the entity lacks, with these values for its fields. `holder` is the object that held them before. */
  add(slot: number, type: ComponentType, values: Record<string, unknown>, holder?: unknown): void;
  /** Runs a function in which adding a part brings no other along, as a prefab otherwise does. */
  withoutInheriting?(add: () => void): void;
  /** Until the function that it gives is called, adding a component that is there already replaces its scene object. */
  admitViews?(): () => void;
  /** Data that the game keeps for a spot outside its fields. A clone or an undo hands it to `added`. */
  dataOutside?(spot: Spot): unknown;
  /** Tells the game of the values of a new spot, in a library where adding it does not. `fields` are those given. */
  added?(spot: Spot, fields: readonly string[], dataOutside: unknown): void;
  remove(slot: number, type: ComponentType): void;
  /** Writes values that need more than their layout's own `write`, and says whether these did. */
  write?(spot: Spot, values: Record<string, unknown>): boolean;
  /** Calls `write`, which changes these fields, and tells the game as the library's own setter would. */
  change(spot: Spot, fields: readonly string[], write: () => void): void;
  /** Edits a resource that is no component's value, and says whether this is one. Without keys it is removed. */
  setResource?(name: string, keys: readonly PathKey[], value: unknown): boolean;
  /** Hears that an edit, undo or redo is over. */
  editEnded?(): void;

  /** Or else the reason why the past can only be looked at. */
  readonly rewinder: Rewinder<Handle> | string;
}

/** Options that all adapters take. */
export interface AdapterOptions {
  /** Objects outside the world that the game depends on, such as its random generator. They are edited, recorded and rewound in place. */
  resources?: Record<string, object>;
  /** Fields that hold the game's own number for an entity, such as `['Target.entity']`. They are shown as links. */
  links?: readonly string[];
}
