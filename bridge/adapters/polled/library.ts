import type { PathKey } from '../../protocol/views.js';
import type { Identify } from '../../values/kinds.js';
import type { ComponentType, Resource } from './components/component-type.js';
import type { EntityMap } from './mirror/entity-map.js';
import type { Rewinder } from './rewinding/rewinder.js';

/** What the mirror knows of one living entity. It is replaced, never changed, when the entity's components change. */
export interface EntityEntry<Handle> {
  /** An object that only this entity has. It tells the entity apart from an earlier one that had the same id. */
  readonly token: object;
  /** What the game calls the entity: a bitecs id, a koota entity or a miniplex object. */
  readonly handle: Handle;
  /**
   * The entity's components as the library lists them: its own objects or keys, in its order, internal ones included.
   */
  readonly members: readonly unknown[];
}

/** A component to be added: values for its fields, and perhaps the object that is to hold them. */
export interface NewComponent {
  readonly type: ComponentType;
  readonly values: Record<string, unknown>;
  readonly holder?: unknown;
}

/** Names one part of an entity: a component or, with `target`, a pair. `slot` and `target` are both slots. */
export interface PartAddress {
  readonly slot: number;
  readonly type: ComponentType;
  readonly target?: number | undefined;
}

/** The numbers that a library has handed out for its entities, in both directions. */
export interface AssignedIds<Handle> {
  readonly entityToId: ReadonlyMap<Handle, number>;
  readonly idToEntity: ReadonlyMap<number, Handle>;
}

/**
 * Everything that differs from one ECS library to the next. To support a library, implement this and pass it to
 * `polledAdapter`. Only the editing methods and the rewinder may change anything that the game can notice.
 */
export interface Library<Handle> {
  readonly engine: string;
  /** How many entities there are, without visiting them. */
  count(): number;
  /**
   * Visits each entity, oldest first if the library knows the order. A slot is a small whole number that an entity
   * keeps for as long as it lives, such as its id without the generation.
   */
  scan(visit: (slot: number, token: object, handle: Handle) => void): void;
  /**
   * The library's own map of entities, if the library accesses it on every spawn, despawn, add and remove. The mirror
   * can then watch the map instead of scanning.
   */
  internalEntityMap?(): EntityMap | undefined;
  /** True if a scan would find the same as the last one. For a library that can tell that faster than it can scan. */
  isUnchanged?(): boolean;
  /** An entity's components, as in `EntityEntry.members`. Returns the `known` array itself if they have not changed. */
  members(token: object, known: readonly unknown[] | undefined): readonly unknown[];
  /** The type of one item of `members`. Undefined for an item that only the library itself uses. */
  typeOf(member: unknown): ComponentType | undefined;
  /** Every type that is known, used or not. */
  types(): readonly ComponentType[];
  /** Creates a type, in a library where any name can be a component. */
  define?(name: string): ComponentType;
  /** The slot of the entity on which the library keeps its singletons. Viewers see resources, and not this entity. */
  readonly singletonSlot?: number;
  /** The world's resources. This is called after every system, and returns the same array until they change. */
  resources(): readonly Resource[];
  /** The entity's `EntityEntry.token`, or undefined if it is not alive. */
  tokenOf(handle: Handle): object | undefined;
  /** The slot of an entity, even of one that has just been spawned and that the mirror does not know yet. */
  slotOf(handle: Handle): number;
  /** For a library whose handles are not numbers: the ids that it has assigned so far. Calling this assigns none. */
  assignedIds?(): AssignedIds<Handle> | undefined;
  /** Recognises the objects that history must not copy as data: entities, and the library's own objects. */
  readonly identify: Identify;

  /** Spawns an entity without components. An undo passes `former`, whose handle is then reused if possible. */
  spawn(former?: EntityEntry<Handle>): Handle;
  /**
   * Spawns an entity with its components in place, in a library whose games expect that. For a clone, `like` is the
   * original's token.
   */
  spawnWhole?(parts: readonly NewComponent[], like?: object): Handle;
  /** The slot that `spawn` would use next, if that can be known beforehand. */
  nextSlot?(): number | undefined;
  despawn(handle: Handle): void;
  /** The slots of the entities that would be despawned along with this one. */
  despawnedWith?(slot: number): number[];
  /** The components (as `ComponentType.source`) that must be added before any other, in this order. */
  readonly addedFirst?: readonly unknown[];
  /** Throws if `add` would refuse these values for any entity. */
  check?(type: ComponentType, values: Record<string, unknown>): void;
  /** Throws if the values cannot be stored in this part. `isNew` means that the part is about to be added. */
  checkAt?(address: PartAddress, values: Record<string, unknown>, isNew: boolean): void;
  /** Adds a component that the entity lacks. A clone or an undo passes `holder`, the object to keep the values in. */
  add(slot: number, type: ComponentType, values: Record<string, unknown>, holder?: unknown): void;
  /** Calls `add` with inheritance turned off, so that adding a prefab does not add the prefab's components too. */
  withoutInheriting?(add: () => void): void;
  /**
   * Makes the library's add function replace the scene object of a component that the entity already has, where it
   * would normally do nothing. Returns the function that ends this. A listener needs it to attach a new sprite to an
   * entity that came back, or was cloned, with an old one.
   */
  allowSceneObjectReplacement?(): () => void;
  /** Data that the game keeps for a part outside its fields. A clone or an undo passes it back to `added`. */
  externalData?(address: PartAddress): unknown;
  /**
   * Tells the game the values of a new part, in a library where adding it does not. `fields` are those that were set.
   */
  added?(address: PartAddress, fields: readonly string[], externalData: unknown): void;
  remove(slot: number, type: ComponentType): void;
  /** Writes values that the layout's `write` cannot handle. Returns false to leave them to the layout. */
  write?(address: PartAddress, values: Record<string, unknown>): boolean;
  /** Calls `write`, which changes these fields, and tells the game as the library's own setter would. */
  change(address: PartAddress, fields: readonly string[], write: () => void): void;
  /**
   * Edits a resource that is not a component's value, or removes it if `keys` is empty. Returns false for any other
   * resource.
   */
  setResource?(name: string, keys: readonly PathKey[], value: unknown): boolean;
  /** Called when an edit, undo or redo is over. */
  editEnded?(): void;

  /** What rewinds this world, or a sentence that says why its past can be viewed but not resumed. */
  readonly rewinder: Rewinder<Handle> | string;
}

/** Options that all adapters take. */
export interface AdapterOptions {
  /** Objects outside the world that the game depends on, such as its random generator. They are edited, recorded and rewound in place. */
  resources?: Record<string, object>;
  /** Fields that hold the game's own number for an entity, such as `['Target.entity']`. They are shown as links. */
  links?: readonly string[];
}
