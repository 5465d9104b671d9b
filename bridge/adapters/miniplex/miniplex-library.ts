import { setOwn, TickscopeError } from '../../from-runtime.js';
import { sameItems } from '../../history/snapshots/captured.js';
import { SLOT_MASK } from '../../history/snapshots/snapshot.js';
import { peek } from '../../protocol/value-shape.js';
import type { Identify } from '../../values/kinds.js';
import { AosLayout } from '../polled/components/aos-layout.js';
import { ComponentType } from '../polled/components/component-type.js';
import type { Values } from '../polled/components/layout.js';
import type { Links } from '../polled/components/links.js';
import type { AssignedIds, EntityEntry, Library, NewComponent, PartAddress } from '../polled/library.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import type { Rewinder } from '../polled/rewinding/rewinder.js';
import { callAsAdapter } from '../polled/watched-game.js';
import { allowSceneObjectReplacement } from './allow-scene-object-replacement.js';
import { EntityIds } from './entity-ids.js';
import { KnownEntities } from './known-entities.js';
import { miniplexRewinder, queriedNames } from './miniplex-rewinder.js';
import { SymbolKeys } from './symbol-keys.js';

/** What is used of a miniplex world. */
export interface MiniplexWorld<Entity> {
  readonly entities: readonly Entity[];
  has(entity: never): boolean;
  add(entity: never): unknown;
  remove(entity: never): unknown;
  removeComponent(entity: never, component: never): void;
  reindex(entity: never): void;
}

/** No slot is reused until this many have been used, which keeps ids short in most games. */
const FRESH_SLOTS = 2 ** 16;

const NO_RESOURCES: readonly never[] = [];

/**
 * The `Library` for miniplex, where entities are plain objects and their properties are components. It assigns slots
 * itself, since calling `world.id()` would change the ids that the game gets.
 */
export class MiniplexLibrary<Entity extends object> implements Library<Entity> {
  readonly engine = 'miniplex';
  readonly rewinder: Rewinder<Entity> | string;
  readonly identify: Identify;
  private readonly world: MiniplexWorld<Entity>;
  private readonly entities: EntityRegistry<Entity>;
  private readonly known = new Map<string | symbol, ComponentType>();
  private readonly links: Links;
  private readonly ids: EntityIds;
  private readonly symbols = new SymbolKeys();
  /** For each index in `world.entities`, the slot of the entity last found there. */
  private readonly slots: number[] = [];
  /** The lists of members that include no getter, so that their properties are safe to read directly. */
  private readonly plain = new WeakSet<readonly unknown[]>();
  private readonly lists = new Map<string, readonly unknown[]>();
  private readonly flat: KnownEntities;
  private hasGetters = false;

  constructor(world: MiniplexWorld<Entity>, entities: EntityRegistry<Entity>, quiet: boolean, links: Links) {
    this.links = links;
    this.ids = new EntityIds(world);
    this.world = world;
    this.entities = entities;
    this.flat = new KnownEntities(entities);
    this.identify = Object.assign((object: object) => entities.keyOfToken.get(object), {
      isGone: (object: object) => !this.has(object),
    });
    this.rewinder = miniplexRewinder(world, quiet);
  }

  count(): number {
    return this.all().length;
  }

  isUnchanged(): boolean {
    const { symbols } = this;
    const all = this.all();
    if (this.hasGetters || !symbols.isEmpty || !this.flat.match(all, this.slots)) return false;
    symbols.search(all);
    return symbols.isEmpty;
  }

  scan(visit: (slot: number, token: object, handle: Entity) => void): void {
    const { entryAt, keyOfToken } = this.entities;
    const all = this.all();
    let free = this.firstFree();
    this.symbols.search(all);
    this.slots.length = Math.min(this.slots.length, all.length);
    for (let i = 0; i < all.length; i++) {
      const entity = all[i];
      let slot = this.slots[i] ?? 0;
      if (entryAt[slot]?.token !== entity) slot = (keyOfToken.get(entity) ?? 0) & SLOT_MASK;
      if (entryAt[slot]?.token !== entity) {
        while (entryAt[free] !== undefined) free++;
        slot = free++;
      }
      this.slots[i] = slot;
      visit(slot, entity, entity);
    }
  }

  members(entity: object, known: readonly unknown[] | undefined): readonly unknown[] {
    const { symbols } = this;
    const isPlain = known && (!this.hasGetters || this.plain.has(known));
    if (isPlain && symbols.areLast(entity, known, countNames(entity as Values, known))) return known;
    const names = [...Object.keys(entity).filter((name) => peek(entity, name) !== undefined), ...symbols.of(entity)];
    if (names.some((name) => Object.getOwnPropertyDescriptor(entity, name)?.get)) {
      this.hasGetters = true;
      return known && !this.plain.has(known) && sameItems(names, known) ? known : names;
    }
    const id = JSON.stringify(names.map((name) => (typeof name === 'symbol' ? symbols.numberOf(name) : name)));
    const list = this.lists.get(id) ?? names;
    this.lists.set(id, list);
    this.plain.add(list);
    return list;
  }

  typeOf(member: unknown): ComponentType {
    return this.define(member as string | symbol);
  }

  types(): ComponentType[] {
    for (const name of queriedNames(this.world)) this.define(name);
    return [...this.known.values()];
  }

  define(key: string | symbol): ComponentType {
    const { entities } = this;
    const known = this.known.get(key);
    if (known) return known;
    // A symbol serves as a key wherever a string does.
    const property = key as string;
    const getPlain = this.flat.getterOf(property);
    const accessor = {
      getter: () => (this.hasGetters || !this.flat.isCurrent ? accessor.get : getPlain),
      get: (slot: number): unknown =>
        this.hasGetters ? peek(entities.handleAt(slot), property) : (entities.handleAt(slot) as Values)[property],
      set: (slot: number, value: unknown) => {
        const entity = entities.handleAt(slot);
        if (Object.hasOwn(entity, key)) Reflect.set(entity, key, value);
        else setOwn(entity, property, value);
      },
    };
    const name = this.nameFor(key);
    const type = new ComponentType(name, key, new AosLayout(accessor, this.identify), this.links.of(name));
    this.known.set(key, type);
    return type;
  }

  resources(): readonly never[] {
    return NO_RESOURCES;
  }

  tokenOf(entity: Entity): object | undefined {
    return this.has(entity) ? entity : undefined;
  }

  assignedIds(): AssignedIds<Entity> | undefined {
    return this.ids.maps as AssignedIds<Entity> | undefined;
  }

  slotOf(entity: Entity): number {
    const { entryAt, keyOfToken } = this.entities;
    const former = (keyOfToken.get(entity) ?? 0) & SLOT_MASK;
    let slot = former > 0 && entryAt[former] === undefined ? former : this.firstFree();
    while (entryAt[slot] !== undefined) slot++;
    return slot;
  }

  /** A revived entity gets its old object back, unless the game pools its objects and has reused that one. */
  spawn(former?: EntityEntry<Entity>): Entity {
    const entity = former && !this.has(former.handle) ? former.handle : {};
    this.ids.giveBack(entity);
    callAsAdapter(() => this.world.add(entity as never));
    return entity as Entity;
  }

  spawnWhole(parts: readonly NewComponent[], like: object = {}): Entity {
    const made = parts.map(({ type, values, holder }) => [
      type.source,
      (type.layout as AosLayout).make(type.name, values, holder),
    ]);
    const entity = Object.setPrototypeOf(Object.fromEntries(made), Object.getPrototypeOf(like));
    callAsAdapter(() => this.world.add(entity as never));
    return entity;
  }

  despawn(entity: Entity): void {
    this.ids.noteAll();
    callAsAdapter(() => this.world.remove(entity as never));
  }

  allowSceneObjectReplacement(): () => void {
    return allowSceneObjectReplacement(this.world);
  }

  editEnded(): void {
    this.ids.keepLost();
  }

  check(type: ComponentType, values: Values): void {
    if (type.name === '__proto__') throw new TickscopeError('bad-path', 'A component cannot be called __proto__.');
    (type.layout as AosLayout).make(type.name, values);
  }

  add(slot: number, type: ComponentType, values: Values, holder?: unknown): void {
    const layout = type.layout as AosLayout;
    this.change({ slot, type }, [], () => layout.accessor.set(slot, layout.make(type.name, values, holder)));
  }

  remove(slot: number, { source }: ComponentType): void {
    this.ids.noteAll();
    callAsAdapter(() => this.world.removeComponent(this.entities.handleAt(slot) as never, source as never));
  }

  change({ slot }: PartAddress, _: readonly string[], write: () => void): void {
    write();
    this.ids.noteAll();
    callAsAdapter(() => this.world.reindex(this.entities.handleAt(slot) as never));
  }

  private all(): readonly Entity[] {
    return callAsAdapter(() => this.world.entities);
  }

  private has(entity: object): boolean {
    return callAsAdapter(() => this.world.has(entity as never));
  }

  /** `Symbol('state')` is called `Symbol_state`, which a query can name without quotes. */
  private nameFor(key: string | symbol): string {
    const base =
      typeof key === 'string' ? key : `Symbol_${key.description ?? ''}`.replace(/\W+/g, '_').replace(/_$/, '');
    const taken = new Set(Array.from(this.known.values(), ({ name }) => name));
    let name = base;
    for (let i = 2; taken.has(name); i++) name = `${base}_${i}`;
    return name;
  }

  private firstFree(): number {
    const { used } = this.entities;
    return used < FRESH_SLOTS || this.count() * 2 > used ? Math.max(1, used) : 1;
  }
}

/**
 * Counts the entity's components that have string keys. Returns -1 unless `names` begins with exactly those, in order.
 */
function countNames(entity: Values, names: readonly unknown[]): number {
  let i = 0;
  for (const name in entity) {
    if (name === names[i] ? entity[name] === undefined : peek(entity, name) !== undefined) return -1;
    if (name === names[i]) i++;
  }
  return i;
}
