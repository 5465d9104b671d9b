import { ARRAY, itemsOf, type Keeper, type Kept, type Refill } from '../polled/keeper.js';
import type { Life } from '../polled/library.js';
import type { Rewinder } from '../polled/rewinder.js';
import { isRoster, type Roster, replaceIn } from '../polled/roster.js';
import { type Entity, internalsOf, type Koota, type Trait } from './koota-api.js';

/** The private parts of koota 0.6. */
interface SparseSet {
  readonly rawDense: number[];
  readonly length: number;
  add(entity: number): void;
  clear(): void;
}

interface Instance {
  readonly generationId: number;
  readonly bitflag: number;
  readonly queries: Set<Query>;
  readonly trackingQueries: Set<Query>;
  readonly relationQueries: Set<Query>;
  relationTargets?: unknown[];
  relationSourcesByTarget?: unknown[];
}

interface Query {
  version: number;
  readonly hash: string;
  readonly isTracking: boolean;
  readonly entities: SparseSet;
  readonly toRemove: SparseSet;
  readonly traitInstances: { readonly all: Instance[] };
  readonly trackingGroups: { readonly trackers: (number[] | undefined)[] }[];
  readonly relationFilters: {
    readonly relation: object;
    readonly target?: unknown;
    readonly targetQueryMatches?: SparseSet;
  }[];
  readonly cleanup: unknown[];
  readonly addSubscriptions: Set<(entity: number) => void>;
  readonly removeSubscriptions: Set<(entity: number) => void>;
  check(world: object, entity: number): boolean;
}

interface Context {
  readonly entityIndex: { aliveCount: number; maxId: number; dense: number[]; sparse: number[] };
  readonly entityMasks: number[][];
  readonly entityTraits: Roster;
  readonly traitInstances: (Instance | undefined)[];
  readonly queriesHashMap: Map<string, Query>;
  readonly queryInstances: (Query | undefined)[];
  readonly notQueries: Set<Query>;
  readonly dirtyQueries: Set<Query>;
  readonly dirtyMasks: Map<number, number[][]>;
  readonly changedMasks: Map<number, number[][]>;
}

const UNKNOWN = "This world's private parts are not those of koota 0.6, so its past can be looked at but not resumed.";

/** Ids below this belong to koota's own modifiers, whose masks nothing reads. */
const FIRST_TRACKING_ID = 3;

function hasKnownShape(context: Partial<Context> | undefined): context is Context {
  const {
    entityIndex: index,
    entityMasks,
    traitInstances,
    queryInstances,
    queriesHashMap,
    dirtyMasks,
    changedMasks,
  } = context ?? {};
  return (
    [index?.dense, index?.sparse, entityMasks, traitInstances, queryInstances].every(Array.isArray) &&
    [queriesHashMap, dirtyMasks, changedMasks].every((map) => map instanceof Map) &&
    [context?.notQueries, context?.dirtyQueries].every((set) => set instanceof Set) &&
    isRoster(context?.entityTraits) &&
    traitInstances?.every((instance) => instance === undefined || instance.relationQueries instanceof Set) === true
  );
}

const isKnownQuery = (query: Partial<Query>) =>
  Array.isArray(query.entities?.rawDense) && Array.isArray(query.trackingGroups);

function refill(set: SparseSet, items: unknown[]): void {
  set.clear();
  for (const item of items) set.add(item as number);
}

const SPARSE_SET: Refill<SparseSet> = { fill: refill, drop: (set) => set.clear() };

const RELATION: Refill<Instance> = {
  fill: (instance, [targets, sources]) =>
    Object.assign(instance, { relationTargets: targets, relationSourcesByTarget: sources }),
  drop: (instance) => Object.assign(instance, { relationTargets: undefined, relationSourcesByTarget: undefined }),
};

class KootaRewinder implements Rewinder<Entity> {
  readonly announce: Rewinder<Entity>['announce'];
  private readonly koota: Koota;
  private readonly world: object;
  private readonly context: Context;
  private readonly query: Refill<Query> = {
    fill: (query, items, returning) => {
      if (returning) this.register(query, true);
      refill(query.entities, items);
      query.version++;
    },
    // The game will make the query again, in the order that entities then have. One with listeners has to stay.
    drop: (query) => {
      const stays = query.addSubscriptions.size + query.removeSubscriptions.size + query.cleanup.length > 0;
      if (stays) this.populate(query);
      else this.register(query, false);
      query.version++;
    },
  };

  constructor(koota: Koota, world: object, context: Context, quiet: boolean) {
    this.koota = koota;
    this.world = world;
    this.context = context;
    this.announce = quiet
      ? undefined
      : (present, wanted) => ({
          leaving: this.tell('removeSubscriptions', present, wanted),
          coming: this.tell('addSubscriptions', wanted, present),
        });
  }

  epoch(): object {
    return this.context.entityIndex;
  }

  obstacle(): string | undefined {
    return [...this.context.queriesHashMap.values()].every(isKnownQuery) ? undefined : UNKNOWN;
  }

  keep(keeper: Keeper): void {
    const { entityIndex, dirtyQueries, dirtyMasks, changedMasks, traitInstances, queriesHashMap } = this.context;
    // koota also writes at whole handles in some of these, far past any entity's place.
    const keepBySlot = (rows: (number[] | undefined)[]) => {
      keeper.array(rows);
      for (const row of rows) if (row) keeper.array(row, entityIndex.maxId);
    };
    keeper.fields(entityIndex, 'aliveCount', 'maxId');
    keeper.array(entityIndex.dense);
    keeper.array(entityIndex.sparse);
    keeper.set(dirtyQueries);
    for (const [id, rows] of [...dirtyMasks, ...changedMasks]) if (id >= FIRST_TRACKING_ID) keepBySlot(rows);
    for (const instance of traitInstances) {
      if (instance?.relationTargets === undefined) continue;
      const arrays = [instance.relationTargets, instance.relationSourcesByTarget];
      keeper.list(instance, RELATION, arrays);
      for (const array of arrays) if (array) keeper.arrays(array);
    }
    for (const query of [...queriesHashMap.values()].filter(isKnownQuery)) {
      keeper.list(query, this.query, query.entities.rawDense, query.entities.length);
      for (const set of [query.toRemove, ...query.relationFilters.map((filter) => filter.targetQueryMatches)])
        if (set) keeper.list(set, SPARSE_SET, set.rawDense, set.length);
      for (const { trackers } of query.trackingGroups) keepBySlot(trackers);
    }
  }

  replace(index: number, ...lives: (Life<Entity> | undefined)[]): void {
    const { entityTraits, entityMasks, traitInstances } = this.context;
    const bitOf = (trait: unknown) => traitInstances[(trait as Trait).id] as Instance;
    replaceIn(entityTraits, entityMasks, bitOf, ...lives.map((life) => life && { ...life, index }));
  }

  private register(query: Query, on: boolean): void {
    const { queriesHashMap, queryInstances, notQueries, traitInstances } = this.context;
    const rival = queriesHashMap.get(query.hash);
    if (on && rival && rival !== query) this.register(rival, false);
    const related = query.relationFilters.map(
      ({ relation }) =>
        traitInstances[internalsOf<{ trait: Trait }>(this.koota, relation)?.trait?.id ?? -1]?.relationQueries,
    );
    const sets = query.traitInstances.all.map((instance) =>
      query.isTracking ? instance.trackingQueries : instance.queries,
    );
    for (const set of [notQueries, ...sets, ...related]) set?.[on ? 'add' : 'delete'](query);
    if (on) queriesHashMap.set(query.hash, query);
    else if (rival === query) queriesHashMap.delete(query.hash);
    if (!on && queryInstances.includes(query)) queryInstances[queryInstances.indexOf(query)] = undefined;
  }

  private populate(query: Query): void {
    const { dense, aliveCount } = this.context.entityIndex;
    const hasPairs = (entity: Entity) => query.relationFilters.every((pair) => entity.has(pair));
    const alive = query.isTracking ? [] : (dense.slice(0, aliveCount) as Entity[]);
    refill(
      query.entities,
      alive.filter((entity) => query.check(this.world, entity) && hasPairs(entity)),
    );
  }

  /** Calls for the entities that a query has at one moment and not at the other. Those about to be removed do not count. */
  private tell(kind: 'addSubscriptions' | 'removeSubscriptions', ours: Kept, theirs: Kept): (() => void)[] {
    const matches = (kept: Kept, query: Query) => {
      const leaving = new Set(itemsOf(kept.find(query.toRemove, SPARSE_SET)));
      return itemsOf(kept.find(query, this.query)).filter((entity) => !leaving.has(entity)) as number[];
    };
    return [...this.context.queriesHashMap.values()].flatMap((query) => {
      if (query[kind].size === 0 || query.isTracking || query.cleanup.length > 0) return [];
      const { dense } = this.context.entityIndex;
      const others = new Set(
        theirs.find(query, this.query) ? matches(theirs, query) : itemsOf(theirs.find(dense, ARRAY)),
      );
      const moved = matches(ours, query).filter((entity) => !others.has(entity));
      return moved.flatMap((entity) => Array.from(query[kind], (listener) => () => listener(entity)));
    });
  }
}

/** Rewinds a koota world, or says why it cannot. */
export function kootaRewinder(koota: Koota, world: object, quiet: boolean): Rewinder<Entity> | string {
  const context = internalsOf<Context>(koota, world);
  return hasKnownShape(context) ? new KootaRewinder(koota, world, context, quiet) : UNKNOWN;
}
