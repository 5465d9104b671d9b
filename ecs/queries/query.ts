import { TickscopeError } from '../basics/error.js';
import type { ComponentOf } from '../components/component.js';
import type { Columns, Schema } from '../components/field.js';
import type { Pair } from '../components/relation.js';
import { type Definition, NO_PARTS, type Part, typeOf } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { CommandQueue } from '../reactions/command-queue.js';
import type { Monitors } from '../reactions/monitors.js';
import type { Schedule } from '../schedule/schedule.js';
import type { ScheduledSystem } from '../schedule/system.js';
import { type Archetype, tableOf } from '../storage/archetype.js';
import type { Relations } from '../storage/relations.js';
import type { Rows } from '../storage/rows.js';
import { type Condition, describeCondition, holds, onlyOf } from '../terms/condition.js';
import {
  type Access,
  type Cursors,
  componentType,
  conditionOf,
  type TableColumns,
  type Term,
  type Test,
} from '../terms/term.js';
import { type Batch, splitCallback } from './batch.js';
import { copyFieldIn, copyFieldOut } from './field-copy.js';
import type { Filters } from './filters.js';
import type { Callback, Iteration } from './iteration.js';
import type { RowFilter, Selection } from './selection.js';

/** Components to add and remove in one move. */
export interface Exchange {
  add?: readonly Part[];
  remove?: readonly Part[];
}

export interface Explanation {
  matches: boolean;
  /** Each term of the query, and whether the entity meets it. */
  terms: { term: string; holds: boolean }[];
}

/** Where a query came from, and where it gets the narrower ones that `with` and its like give. */
interface Cache {
  get<T extends readonly Term[]>(
    conditions: readonly Condition[],
    filters: readonly RowFilter[],
    accesses: readonly Access[],
  ): Query<T>;
  forget(query: object): void;
}

type Each = (entity: Entity) => void;

/** @internal */
export interface QueryNeeds {
  readonly batch: Batch;
  readonly filters: Filters;
  readonly commands: CommandQueue;
  readonly index: EntityIndex;
  readonly iteration: Iteration;
  readonly relations: Relations;
  readonly monitors: Monitors;
  readonly rows: Rows;
  readonly schedule: Schedule;
}

/** The entities that meet some terms. Made by `world.query`, and always up to date. */
export class Query<T extends readonly Term[] = Term[]> {
  private readonly needs: QueryNeeds;
  private readonly cache: Cache;
  private readonly selection: Selection;
  private readonly accesses: readonly Access[];
  private readonly stops = new Set<() => void>();
  /** The query logs that already have this query, and the latest of them, which saves the look-up. */
  private readonly loggedIn = new WeakSet<object>();
  private lastLog: object | undefined = undefined;
  private disposed = false;

  /** @internal */
  constructor(needs: QueryNeeds, cache: Cache, selection: Selection, accesses: readonly Access[]) {
    this.needs = needs;
    this.cache = cache;
    this.selection = selection;
    this.accesses = accesses;
  }

  /** Also needs all of these, without handing them to callbacks. A pair here makes its target a parameter. */
  with(...tests: Test[]): Query<T> {
    return this.narrow(tests.map(conditionOf));
  }

  /** Needs none of these. */
  without(...tests: Test[]): Query<T> {
    return this.narrow(tests.map((test) => ({ op: 'not', inner: conditionOf(test) })));
  }

  /** Needs the entity to have no component that the query so far does not name. */
  exclusive(): Query<T> {
    return this.narrow([
      onlyOf(
        this.selection.conditions,
        this.accesses.map(({ of }) => of),
      ),
    ]);
  }

  /** Needs `component` to have been added, or given another value, since the running system last ran. */
  changed(component: ComponentOf<Schema>): Query<T> {
    return this.narrow([conditionOf(component)], this.needs.filters.changed(componentType(component, 'changed')));
  }

  /** Needs `component` to have been added since the running system last ran. */
  added(component: Definition): Query<T> {
    return this.narrow([conditionOf(component as Test)], this.needs.filters.structural('added', component.type));
  }

  /** Needs `component` to have been removed since the running system last ran. Despawned entities never match. */
  removed(component: Definition): Query<T> {
    return this.narrow([], this.needs.filters.structural('removed', typeOf(component)));
  }

  /** Needs the entity to have been spawned, or to have gained or lost anything, since the running system last ran. */
  moved(): Query<T> {
    return this.narrow([], this.needs.filters.structural('added', undefined));
  }

  /** Needs a signal that is active in this frame. */
  active(signal: ComponentOf<Schema>): Query<T> {
    return this.narrow([conditionOf(signal)], this.needs.filters.active(signal.type));
  }

  /** The easy path: a call for each entity. The views move on to the next entity, so do not keep them. */
  each(callback: (entity: Entity, ...views: Cursors<T>) => void): void {
    this.needs.iteration.walk(this.use(), this.accesses, callback as Callback, false);
  }

  /** Like `each`, for those of `entities` that match, in their order. */
  eachOf(entities: Iterable<Entity>, callback: (entity: Entity, ...views: Cursors<T>) => void): void {
    const selection = this.use();
    this.needs.iteration.walk(selection, this.accesses, callback as Callback, false, selection.rangesOf(entities));
  }

  /** The fast path: a call for each table, with an array for each field. Use rows 0 to `count`, inside the call. */
  eachTable(callback: (count: number, ...columns: [...TableColumns<T>, Archetype]) => void): void {
    this.needs.iteration.walk(this.use(), this.accesses, callback as Callback, true);
  }

  count(): number {
    return this.use().count();
  }

  isEmpty(): boolean {
    return this.count() === 0;
  }

  matches(entity: Entity): boolean {
    return this.use().prepare()(entity);
  }

  /** The matches, in the order `each` visits them. */
  entities(): Entity[] {
    return this.use().entities();
  }

  /** The one match. Throws if there are none or several. */
  single(): Entity {
    const entities = this.entities();
    if (entities.length === 1) return entities[0];
    throw new TickscopeError('not-single', `Expected one entity to match ${this}, but ${entities.length} do.`);
  }

  /** The archetypes that can hold matches, empty ones included. */
  archetypes(): Archetype[] {
    return this.use().tables.map((table) => this.needs.iteration.viewOf(table));
  }

  /** Whether entities of `archetype` can match. */
  matchesArchetype(archetype: Archetype): boolean {
    return holds(this.use().condition, tableOf(archetype)) !== false;
  }

  explain(entity: Entity): Explanation {
    const { needs } = this;
    const { conditions, filters } = this.use();
    if (!needs.index.isAlive(entity)) return { matches: false, terms: [{ term: 'alive', holds: false }] };
    const meets = (condition: Condition) =>
      holds(condition, needs.rows.tableOf(entity), needs.relations.testOf(entity)) === true;
    const terms = [
      ...conditions.map((condition) => ({ term: describeCondition(condition), holds: meets(condition) })),
      ...filters.map((filter) => ({ term: filter.text, holds: filter.prepare()(entity) })),
    ];
    return { matches: this.matches(entity), terms };
  }

  /** One field of every match, in the order of `entities()`, in a new array of the field's own type. */
  readField<S extends Schema, K extends keyof S & string>(component: ComponentOf<S>, field: K): Columns<S>[K] {
    return copyFieldOut(this.use(), typeOf(component), field) as Columns<S>[K];
  }

  /** The reverse of `readField`. `cells` must have one element for each match. */
  writeField<S extends Schema, K extends keyof S & string>(
    component: ComponentOf<S>,
    field: K,
    cells: Columns<S>[K] extends ArrayLike<infer Cell> ? ArrayLike<Cell> : never,
  ): void {
    this.needs.commands.checkWritable();
    copyFieldIn(this.use(), typeOf(component), field, cells);
    this.needs.schedule.running?.writes.add(component.type);
  }

  /** Adds to every match. A function after the parts is then called for each. */
  add(...parts: Part[] | [...Part[], Each]): void {
    const [add, each] = splitCallback<Each>(parts);
    this.exchange({ add }, each);
  }

  /** Removes from every match. A function after the parts is then called for each. */
  remove(...parts: Part[] | [...Part[], Each]): void {
    const [remove, each] = splitCallback<Each>(parts);
    this.exchange({ remove }, each);
  }

  /** Adds to and removes from every match in one move, then calls `each` for each. */
  exchange({ add = NO_PARTS, remove = NO_PARTS }: Exchange, each?: Each): void {
    this.needs.batch.change(this.use(), add, remove, each);
  }

  /** Makes `pair` the only one of its relation on every match, then calls `each` for each. */
  retarget(pair: Pair, each?: Each): void {
    this.exchange({ add: [pair], remove: [typeOf(pair).definition] }, each);
  }

  /** Calls `each` for every match, then despawns them. */
  despawn(each?: Each): void {
    this.needs.batch.despawn(this.use(), each);
  }

  /** Monitors entities that start to match; with `existing`, those that match now too. Returns the function that stops it. */
  onEnter(
    callback: (entity: Entity, ...views: Cursors<T, false>) => void,
    options: { existing?: boolean } = {},
  ): () => void {
    const monitor = this.withViews(callback as Callback);
    const stop = this.watch('enters', monitor);
    if (options.existing) {
      for (const entity of this.entities()) this.needs.commands.monitor(monitor, entity, undefined);
      this.needs.commands.flush();
    }
    return stop;
  }

  /** Like `onEnter`, with the entity's place instead of views. */
  onEnterRow(callback: (archetype: Archetype, row: number) => void): () => void {
    const { needs } = this;
    return this.watch('enters', (entity) =>
      callback(needs.iteration.viewOf(needs.rows.tableOf(entity)), needs.rows.rowOf(entity)),
    );
  }

  /** Monitors entities that stop matching, while they can still be read. Returns the function that stops it. */
  onExit(callback: (entity: Entity, ...views: Cursors<T, false>) => void): () => void {
    return this.watch('exits', this.withViews(callback as Callback));
  }

  /** Stops the query's monitors and lets the world forget it. Queries are cached, so this ends it for all who hold it. */
  dispose(): void {
    for (const stop of this.stops) stop();
    this.cache.forget(this);
    this.disposed = true;
  }

  toString(): string {
    const { conditions, filters } = this.selection;
    const optional = this.accesses.filter((access) => access.optional).map(({ of }) => `?${of.name}`);
    return [
      ...conditions.map((condition) => describeCondition(condition)),
      ...optional,
      ...filters.map(({ text }) => text),
    ].join(', ');
  }

  private narrow(conditions: readonly Condition[], filter?: RowFilter): Query<T> {
    this.checkLive();
    const filters = filter ? [...this.selection.filters, filter] : this.selection.filters;
    return this.cache.get([...this.selection.conditions, ...conditions], filters, this.accesses);
  }

  private withViews(callback: Callback): Each {
    return (entity) => this.needs.iteration.visitOne(entity, this.accesses, false, callback);
  }

  private watch(list: 'enters' | 'exits', callback: Each): () => void {
    const { condition, filters } = this.use();
    if (filters.length > 0) {
      throw new TickscopeError('bad-argument', `Monitors follow components, and cannot follow ${filters[0].text}.`);
    }
    const remove = this.needs.monitors[list].add({ condition, callback });
    const stop = () => {
      this.stops.delete(stop);
      remove();
    };
    this.stops.add(stop);
    return stop;
  }

  private checkLive(): void {
    if (this.disposed)
      throw new TickscopeError('disposed', `The query ${this} was disposed. Make it again with world.query().`);
  }

  /** The selection, noting that the running system uses it. */
  private use(): Selection {
    if (this.disposed) this.checkLive();
    const system = this.needs.schedule.running;
    if (system !== undefined && system.queries !== this.lastLog) this.logUse(system);
    return this.selection;
  }

  private logUse(system: ScheduledSystem): void {
    const { selection, accesses } = this;
    // The log is remembered and not the system, because a system gets a new log when its code is replaced.
    this.lastLog = system.queries;
    if (this.loggedIn.has(system.queries)) return;
    this.loggedIn.add(system.queries);
    if (system.queries.add(selection)) this.needs.schedule.queriesLearned++;
    for (const { of, writable } of accesses) (writable ? system.writes : system.reads).add(of);
  }
}
