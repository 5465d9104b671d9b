import { type Identify, sameItems } from '../../history/snapshots/captured.js';
import { SLOT_MASK } from '../../history/snapshots/snapshot.js';
import { setOwn, TickscopeError } from '../../protocol/basics.js';
import { peek } from '../../protocol/value-shape.js';
import { ComponentType } from '../polled/component-type.js';
import type { Entities } from '../polled/entities.js';
import { HeldLayout } from '../polled/held-layout.js';
import type { Values } from '../polled/layout.js';
import type { Given, Library } from '../polled/library.js';
import type { Rewinder } from '../polled/rewinder.js';
import { miniplexRewinder, queriedNames } from './miniplex-rewinder.js';

/** What is used of a miniplex world. */
export interface MiniplexWorld<Entity> {
  readonly entities: readonly Entity[];
  has(entity: never): boolean;
  add(entity: never): unknown;
  remove(entity: never): unknown;
  removeComponent(entity: never, component: never): void;
  reindex(entity: never): void;
}

/** Ids count up to here before any slot is used again, which keeps them short in most games. */
const FRESH_SLOTS = 2 ** 16;

/** Entities are plain objects, and their properties are components. They get ids here, since `world.id()` would change the game's. */
export class MiniplexLibrary<Entity extends object> implements Library<Entity> {
  readonly engine = 'miniplex';
  readonly rewinder: Rewinder<Entity> | string;
  readonly identify: Identify;
  private readonly world: MiniplexWorld<Entity>;
  private readonly entities: Entities<Entity>;
  private readonly known = new Map<string, ComponentType>();
  /** By place in the world's list, the slot last found there. */
  private readonly slots: number[] = [];
  /** Lists of members that have no getter among them, and can be read without care. */
  private readonly plain = new WeakSet<readonly unknown[]>();
  private readonly lists = new Map<string, readonly string[]>();
  private hasGetters = false;

  constructor(world: MiniplexWorld<Entity>, entities: Entities<Entity>, quiet: boolean) {
    this.world = world;
    this.entities = entities;
    this.identify = Object.assign((object: object) => entities.keyOfToken.get(object), {
      isGone: (object: object) => !world.has(object as never),
    });
    this.rewinder = miniplexRewinder(world, quiet);
  }

  count(): number {
    return this.world.entities.length;
  }

  scan(visit: (slot: number, token: object, handle: Entity) => void): void {
    const { lives, keyOfToken } = this.entities;
    const all = this.world.entities;
    let free = this.firstFree();
    for (let i = 0; i < all.length; i++) {
      const entity = all[i];
      let slot = this.slots[i] ?? 0;
      if (lives[slot]?.token !== entity) slot = (keyOfToken.get(entity) ?? 0) & SLOT_MASK;
      if (lives[slot]?.token !== entity) {
        while (lives[free] !== undefined) free++;
        slot = free++;
      }
      this.slots[i] = slot;
      visit(slot, entity, entity);
    }
  }

  members(entity: object, known: readonly unknown[] | undefined): readonly unknown[] {
    if (known && (!this.hasGetters || this.plain.has(known)) && hasExactly(entity as Values, known)) return known;
    const names = Object.keys(entity).filter((name) => peek(entity, name) !== undefined);
    if (names.some((name) => Object.getOwnPropertyDescriptor(entity, name)?.get)) {
      this.hasGetters = true;
      return known && !this.plain.has(known) && sameItems(names, known) ? known : names;
    }
    const id = JSON.stringify(names);
    const list = this.lists.get(id) ?? names;
    this.lists.set(id, list);
    this.plain.add(list);
    return list;
  }

  typeOf(member: unknown): ComponentType {
    return this.define(member as string);
  }

  types(): ComponentType[] {
    for (const name of queriedNames(this.world)) this.define(name);
    return [...this.known.values()];
  }

  define(name: string): ComponentType {
    const { entities } = this;
    const known = this.known.get(name);
    if (known) return known;
    const holding = {
      get: (slot: number) =>
        this.hasGetters ? peek(entities.handleAt(slot), name) : (entities.handleAt(slot) as Values)[name],
      set: (slot: number, value: unknown) => {
        const entity = entities.handleAt(slot);
        if (Object.hasOwn(entity, name)) Reflect.set(entity, name, value);
        else setOwn(entity, name, value);
      },
    };
    const type = new ComponentType(name, name, new HeldLayout(holding, this.identify));
    this.known.set(name, type);
    return type;
  }

  resources(): [] {
    return [];
  }

  tokenOf(entity: Entity): object | undefined {
    return this.world.has(entity as never) ? entity : undefined;
  }

  slotOf(entity: Entity): number {
    const { lives, keyOfToken } = this.entities;
    const former = (keyOfToken.get(entity) ?? 0) & SLOT_MASK;
    let slot = former > 0 && lives[former] === undefined ? former : this.firstFree();
    while (lives[slot] !== undefined) slot++;
    return slot;
  }

  spawn(token: object = {}): Entity {
    this.world.add(token as never);
    return token as Entity;
  }

  spawnWhole(parts: readonly Given[], like: object = {}): Entity {
    const made = parts.map(({ type, values, holder }) => [
      type.name,
      (type.layout as HeldLayout).make(type.name, values, holder),
    ]);
    return this.spawn(Object.setPrototypeOf(Object.fromEntries(made), Object.getPrototypeOf(like)));
  }

  despawn(entity: Entity): void {
    this.world.remove(entity as never);
  }

  check(type: ComponentType, values: Values): void {
    if (type.name === '__proto__') throw new TickscopeError('bad-path', 'A component cannot be called __proto__.');
    (type.layout as HeldLayout).make(type.name, values);
  }

  add(slot: number, type: ComponentType, values: Values, holder?: unknown): void {
    const layout = type.layout as HeldLayout;
    layout.holding.set(slot, layout.make(type.name, values, holder));
    this.changed(slot);
  }

  remove(slot: number, { name }: ComponentType): void {
    this.world.removeComponent(this.entities.handleAt(slot) as never, name as never);
  }

  changed(slot: number): void {
    this.world.reindex(this.entities.handleAt(slot) as never);
  }

  private firstFree(): number {
    const { used } = this.entities;
    return used < FRESH_SLOTS || this.count() * 2 > used ? Math.max(1, used) : 1;
  }
}

function hasExactly(entity: Values, names: readonly unknown[]): boolean {
  let i = 0;
  for (const name in entity) {
    if (name === names[i] ? entity[name] === undefined : peek(entity, name) !== undefined) return false;
    if (name === names[i]) i++;
  }
  return i === names.length;
}
