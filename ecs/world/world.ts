import { copyValue } from '../basics/copy-value.js';
import { describeValue, TickscopeError } from '../basics/error.js';
import type { Random } from '../basics/random.js';
import type { WithSchema } from '../components/component.js';
import type { Schema, Values } from '../components/field.js';
import type { AnyRelation } from '../components/relation.js';
import type { Shared } from '../components/shared.js';
import { type Definition, NO_PARTS, type Part, typeOf } from '../components/type.js';
import { type Entity, NO_ENTITY } from '../entities/entity.js';
import { splitCallback } from '../queries/batch.js';
import type { Callback } from '../queries/iteration.js';
import type { Exchange, Query } from '../queries/query.js';
import type { GameEvent, Trigger } from '../reactions/event.js';
import { conditionOfFilter, type ObserverFilter } from '../reactions/observers.js';
import type { System, SystemOptions } from '../schedule/system.js';
import type { Archetype } from '../storage/archetype.js';
import type { AnyResource, Resource } from '../storage/resource.js';
import type { Cursors, Term } from '../terms/term.js';
import { Core, type WorldOptions } from './core.js';
import { compact, reserve } from './memory.js';
import { reset } from './replace-entities.js';

/** Sets a world up, and may return the function that undoes it. */
// biome-ignore lint/suspicious/noConfusingVoidType: a plugin with nothing to undo has no return statement.
export type Plugin = (world: World) => void | (() => void);

/** The key of a world's parts. It is a registered symbol so that the agent finds them across copies of this package. */
export const CORE: unique symbol = Symbol.for('tickscope.core');

/** Entities, their components, and the systems that run on them. */
export class World {
  /** @internal */
  readonly [CORE]: Core;
  private readonly plugins = new Map<Plugin, () => void>();

  constructor(options: WorldOptions = {}) {
    this[CORE] = new Core(this, options);
  }

  /** Frames completed: frame N is the state after N ticks. */
  get frame(): number {
    return this[CORE].schedule.frame;
  }

  /** While true, `tick` runs only the `always` systems. It reads true under the debugger's pause too, and sets only the game's. */
  get paused(): boolean {
    return this[CORE].schedule.paused;
  }

  set paused(paused: boolean) {
    if (paused) this[CORE].schedule.pause('game');
    else this[CORE].schedule.resume('game');
  }

  /** What the game last set `paused` to, whatever the debugger does. Save this one to put a pause back later. */
  get pausedByGame(): boolean {
    return this[CORE].schedule.isPausedBy('game');
  }

  get random(): Random {
    return this[CORE].random;
  }

  /** The number of living entities. */
  count(): number {
    return this[CORE].index.alive;
  }

  /** Inside an iteration the id is returned at once, and the components arrive when the iteration ends. */
  spawn(...parts: Part[]): Entity {
    return this[CORE].structure.spawn(parts);
  }

  /** Spawns `count` entities with the same parts. A function after the parts sets up each, before monitors and observers hear of it. */
  spawnMany(count: number, ...parts: Part[]): Entity[];
  spawnMany<const P extends readonly Part[]>(
    count: number,
    ...parts: [...P, (entity: Entity, ...views: [...Cursors<P>, index: number]) => void]
  ): Entity[];
  spawnMany(count: number, ...parts: unknown[]): Entity[] {
    return this[CORE].batch.spawn(count, ...splitCallback<Callback>(parts));
  }

  /** Spawns a copy of `entity`. With `deep`, plain data in object fields is copied rather than shared. */
  clone(
    entity: Entity,
    { add = NO_PARTS, remove = NO_PARTS, deep = false }: Exchange & { deep?: boolean } = {},
  ): Entity {
    const core = this[CORE];
    if (!core.index.isAlive(entity)) throw core.index.deadError('clone', entity);
    const dropped = ({ type, target }: Part) =>
      remove.some((part) => [type, type.variant?.family].includes(typeOf(part)) && [0, target].includes(part.target));
    const kept = core.values
      .partsOf(entity, deep ? (value) => copyValue(value) : undefined)
      .filter((part) => !dropped(part));
    return core.structure.spawnChecked([...kept, ...core.structure.check(add, NO_PARTS)]);
  }

  /** Despawns an entity and its children. Returns false if it was already gone. */
  despawn(entity: Entity): boolean {
    return this[CORE].despawns.despawn(entity);
  }

  /** Like `despawn`, once the frame's last system has run. */
  despawnLater(entity: Entity): boolean {
    return this[CORE].despawns.despawnLater(entity);
  }

  isAlive(entity: Entity): boolean {
    return this[CORE].index.isAlive(entity);
  }

  /** Adds components, tags and pairs. For one that is there already, any values given are set. */
  add(entity: Entity, ...parts: Part[]): void {
    const { structure } = this[CORE];
    if (parts.length !== 1 || !structure.tryToggle(entity, parts[0], true)) structure.change(entity, parts, NO_PARTS);
  }

  /** Removes those of `parts` that the entity has. A bare relation removes all its pairs. */
  remove(entity: Entity, ...parts: Part[]): void {
    const { structure } = this[CORE];
    if (parts.length !== 1 || !structure.tryToggle(entity, parts[0], false)) structure.change(entity, NO_PARTS, parts);
  }

  /** Adds and removes in one move. */
  exchange(entity: Entity, { add = NO_PARTS, remove = NO_PARTS }: Exchange): void {
    this[CORE].structure.change(entity, add, remove);
  }

  /** False for an entity that is not alive. A bare relation asks for a pair with any target. */
  has(entity: Entity, part: Part): boolean {
    return this[CORE].values.has(entity, part);
  }

  /** A frozen copy of the values of a component or pair. Throws if the entity lacks it. */
  get<Value>(entity: Entity, component: Shared<Value>): { readonly value: Value };
  get<S extends Schema>(entity: Entity, component: WithSchema<S>): Readonly<Values<S>>;
  get(entity: Entity, component: Part): object {
    return this[CORE].access.get(entity, component);
  }

  /** Writes some fields of a component or pair. Throws if the entity lacks it. */
  set<Value>(entity: Entity, component: Shared<Value>, values: { value: NoInfer<Value> }): void;
  set<S extends Schema>(entity: Entity, component: WithSchema<S>, values: Partial<Values<NoInfer<S>>>): void;
  set(entity: Entity, component: Part, values: Record<string, unknown>): void {
    this[CORE].access.set(entity, component, values);
  }

  /** The components, tags and relations of an entity. */
  componentsOf(entity: Entity): readonly Definition[] {
    const core = this[CORE];
    if (!core.index.isAlive(entity)) throw core.index.deadError('list the components of', entity);
    return core.iteration.viewOf(core.rows.tableOf(entity)).components;
  }

  /** The component, tag or relation that this world uses under `name`, or else the latest defined with it. */
  component(name: string): Definition | undefined {
    return this[CORE].registry.find(name)?.definition;
  }

  /** What `entity` points at by `relation`, or by any, in the order the pairs were added. */
  targets(entity: Entity, relation?: AnyRelation): Entity[] {
    const core = this[CORE];
    if (!core.index.isAlive(entity)) throw core.index.deadError('list the targets of', entity);
    const types = relation ? [typeOf(relation)] : core.rows.tableOf(entity).types;
    return [
      ...new Set(
        types.flatMap((type) => (type.isRelation ? [...(core.relations.pairsOf(entity, type)?.keys() ?? [])] : [])),
      ),
    ];
  }

  /** What points at `target` by `relation`, or by any, in id order. */
  sources(target: Entity, relation?: AnyRelation): Entity[] {
    return this[CORE].relations.sourcesOf(target, relation && typeOf(relation));
  }

  /** The query for entities with all of `terms`. The same terms give the same query. */
  query<const T extends readonly Term[]>(...terms: T): Query<T> {
    return this[CORE].queries.fromTerms(terms);
  }

  /** Monitors archetypes that get their first entity. Returns the function that stops it. */
  onArchetypeAdded(callback: (archetype: Archetype) => void): () => void {
    const { monitors, iteration } = this[CORE];
    return monitors.opened.add((table) => callback(iteration.viewOf(table)));
  }

  /** Monitors empty archetypes that `compact` removes. Returns the function that stops it. */
  onArchetypeRemoved(callback: (archetype: Archetype) => void): () => void {
    const { monitors, iteration } = this[CORE];
    return monitors.closed.add((table) => callback(iteration.viewOf(table)));
  }

  /** Runs game logic on one of the `on` events or a game's own. Returns the function that stops it. */
  observe<Detail>(
    trigger: Trigger<Detail>,
    callback: (entity: Entity, detail: Detail) => void,
    filter?: ObserverFilter,
  ): () => void {
    return this[CORE].observers.add(trigger, callback, filter && conditionOfFilter(filter, trigger));
  }

  /** Calls the observers of `event` now. Without an entity they are passed `NO_ENTITY`. */
  emit(event: GameEvent<undefined>, data?: undefined, entity?: Entity): void;
  emit<Data>(event: GameEvent<Data>, data: NoInfer<Data>, entity?: Entity): void;
  emit(event: GameEvent, data?: unknown, entity: Entity = NO_ENTITY): void {
    const core = this[CORE];
    core.commands.checkWritable();
    if (event?.kind !== 'custom') {
      throw new TickscopeError('bad-argument', `emit() takes something made by event(), not ${describeValue(event)}.`);
    }
    if (entity !== NO_ENTITY && !core.index.isAlive(entity))
      throw core.index.deadError(`emit ${event.name} on`, entity);
    core.observers.emit(event, data, entity);
    core.commands.flush();
  }

  /** A resource, to read and write. One with a schema is made on first use; any other must have been set. */
  resource<Value extends object>(resource: Resource<Value, unknown>): Value {
    const value = this[CORE].resources.get(resource);
    this[CORE].schedule.running?.resources.add(resource.type);
    return value as Value;
  }

  /** Adds a resource, or replaces it. Fields left out get their defaults. */
  setResource<Given>(resource: Resource<object, Given>, value: NoInfer<Given>): void {
    this[CORE].commands.checkWritable();
    this[CORE].resources.set(resource, value);
  }

  hasResource(resource: AnyResource): boolean {
    return this[CORE].resources.has(resource);
  }

  /** Returns false if the world did not hold it. */
  removeResource(resource: AnyResource): boolean {
    this[CORE].commands.checkWritable();
    return this[CORE].resources.remove(resource);
  }

  /** Adds a system. `run` gets the time that `tick` was given. */
  system(name: string, run: (dt: number) => void, options: SystemOptions = {}): System {
    return this[CORE].schedule.add(name, run, options);
  }

  /** Installs a plugin, once however often it is asked for. Returns the function that uninstalls it. */
  use(plugin: Plugin): () => void {
    const installed = this.plugins.get(plugin);
    if (installed) return installed;
    if (typeof plugin !== 'function')
      throw new TickscopeError('bad-argument', `A plugin is a function, not ${describeValue(plugin)}.`);
    const undo = plugin(this);
    const uninstall = () => {
      if (this.plugins.get(plugin) !== uninstall) return;
      this.plugins.delete(plugin);
      if (typeof undo === 'function') undo();
    };
    this.plugins.set(plugin, uninstall);
    return uninstall;
  }

  /** Runs one frame of `dt` seconds. While paused it runs only the `always` systems. */
  tick(dt: number): void {
    if (!Number.isFinite(dt) || dt < 0) {
      throw new TickscopeError(
        'bad-argument',
        `tick() takes the frame's time, such as 1 / 60, not ${describeValue(dt)}.`,
      );
    }
    this[CORE].commands.checkIdle('tick');
    this[CORE].schedule.tick(dt);
  }

  /** Makes room for `count` more entities with these components. */
  reserve(count: number, ...parts: Part[]): void {
    reserve(this[CORE], count, parts);
  }

  /** Removes empty archetypes and frees spare rows. */
  compact(): void {
    compact(this[CORE]);
  }

  /** Goes back to frame 0 with no entities, no resources but class instances, and a restarted `random`. Keeps memory; old ids stay dead. */
  reset(): void {
    reset(this[CORE]);
  }
}

export function coreOf(world: World): Core {
  if (world?.[CORE]) return world[CORE];
  throw new TickscopeError('bad-argument', `Expected a World, not ${describeValue(world)}.`);
}
