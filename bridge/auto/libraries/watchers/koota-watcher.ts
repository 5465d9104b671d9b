import { fromKoota } from '../../../adapters/koota/index.js';
import type { Koota, World } from '../../../adapters/koota/koota-api.js';
import { callAsAdapter } from '../../../adapters/polled/watched-game.js';
import { componentTerm, type Term } from '../queries/term.js';
import { Calls, type ComponentCalls } from './calls.js';
import { DeclaredComponents, type Findings, type WorldKind } from './findings.js';
import { actionsOf, isKootaValue, isPair, isQueryRef, type QueryRef, termsOf, traitOf } from './koota-terms.js';
import {
  afterMaking,
  type Exports,
  isObjectOrFunction,
  type LibraryFunction,
  type Wrap,
  wrapExports,
  wrapMethods,
} from './wrappers.js';

/** The top four bits of an entity are the id of its world. */
const WORLD_SHIFT = 28;

interface Universe {
  readonly worlds: readonly unknown[];
}

interface QueryResult {
  readonly length: number;
  readEach: LibraryFunction;
  updateEach: LibraryFunction;
  useStores: LibraryFunction;
}

/** Wraps the methods of entities, which koota keeps on `Number.prototype`. */
function watchEntities(calls: Calls, universe: Universe): void {
  const { reads, writes } = calls;
  const { recent } = reads;
  const worldOf = (entity: unknown) => universe.worlds[(entity as number) >>> WORLD_SHIFT];
  const reading: Wrap = (run) =>
    function (part) {
      reads.note(worldOf(this), part);
      return run.call(this, part);
    };
  const writingAll: Wrap = (run) =>
    function (...parts) {
      const world = worldOf(this);
      writes.noteAll(world, parts);
      return calls.inside(world, run, this, parts);
    };
  // The most frequent calls each have a wrapper of their own, since an engine inlines only a call with one target.
  wrapMethods(Number.prototype, {
    get: (run) =>
      function (part) {
        const world = worldOf(this);
        if (!recent.isLatest(world, part)) reads.note(world, part);
        return run.call(this, part);
      },
    has: (run) =>
      function (part) {
        const world = worldOf(this);
        if (!recent.isLatest(world, part)) reads.note(world, part);
        return run.call(this, part);
      },
    set: (run) =>
      function (part, value, triggersChanged = undefined) {
        const outer = calls.busy;
        calls.busy = worldOf(this);
        try {
          writes.note(calls.busy, part);
          return run.call(this, part, value, triggersChanged);
        } finally {
          calls.busy = outer;
        }
      },
    targetFor: reading,
    targetsFor: reading,
    isAlive: reading,
    add: writingAll,
    remove: writingAll,
    destroy: writingAll,
    changed: writingAll,
  });
}

/**
 * Calls `note` whenever the game goes through a query's result. It is for one that was made outside any system, as by
 * `useQuery`, and may be used inside one. `wrapMethods` would be too slow, since each query makes a new result.
 */
function watchResult(result: QueryResult, note: () => void): void {
  const { readEach, updateEach, useStores } = result;
  Object.assign(result, {
    readEach(callback) {
      note();
      return readEach.call(this, callback);
    },
    updateEach(callback, ...options) {
      note();
      return updateEach.call(this, callback, ...options);
    },
    useStores(callback) {
      note();
      return useStores.call(this, callback);
    },
  } satisfies Omit<QueryResult, 'length'>);
}

/** Wraps the methods of one world, which are its own properties. */
function watchWorld(calls: Calls, world: object, notExcluded: Term): void {
  const { findings, reads, writes, resourceReads, resourceWrites } = calls;
  const { recent } = reads;
  const readTerms = (parameters: readonly unknown[]) => ({ terms: termsOf(parameters, notExcluded) });
  const readRef = ({ parameters }: QueryRef) => readTerms(parameters);
  const noteQuery = (args: readonly unknown[]) => {
    if (args.length === 1 && isQueryRef(args[0])) calls.query(world, args[0], readRef);
    else calls.queryOfTerms(world, args, readTerms);
  };
  const writing =
    (list: ComponentCalls, count?: number): Wrap =>
    (run) =>
      function (...args) {
        list.noteAll(world, count === undefined ? args : args.slice(0, count));
        return calls.inside(world, run, this, args);
      };
  const listening: Wrap = (run) =>
    function (...args) {
      reads.noteWorld(world);
      return calls.inside(world, run, this, args);
    };
  wrapMethods(world, {
    // `queryFirst` calls this.
    query: (run) =>
      function (...args) {
        noteQuery(args);
        const result = calls.inside(world, run, this, args) as QueryResult;
        // All queries for one pair share one empty result.
        const isShared = result.length === 0 && isPair(args[0]) && args.length === 1;
        if (findings.host.usage === undefined && !findings.host.isInTurn && !isShared)
          watchResult(result, () => noteQuery(args));
        return result;
      },
    has: (run) =>
      function has(target) {
        // `updateEach` asks this of every entity.
        if (typeof target !== 'number') resourceReads.note(world, target);
        else if (!recent.isFor(world)) reads.noteWorld(world);
        return run.call(this, target);
      },
    get: (run) =>
      function (trait) {
        resourceReads.note(world, trait);
        return run.call(this, trait);
      },
    spawn: writing(writes),
    reset: writing(writes),
    add: writing(resourceWrites),
    remove: writing(resourceWrites),
    set: writing(resourceWrites, 1),
    onAdd: listening,
    onRemove: listening,
    onChange: listening,
    onQueryAdd: listening,
    onQueryRemove: listening,
    init: (run) =>
      function (...args) {
        const result = calls.inside(world, run, this, args);
        // This also reports a world that was destroyed, and has now begun again.
        findings.worldUsed(world, 'write', calls.reader.kind);
        return result;
      },
    destroy: (run) =>
      function (...args) {
        writes.noteWorld(world);
        findings.worldEnded(world);
        // Its own calls would report it as a new world.
        return callAsAdapter(() => run.apply(this, args));
      },
  });
}

/** Wraps the exports of koota 0.6, and the methods of its entities and worlds. */
export function watchKoota(real: Exports, findings: Findings): Exports {
  const universe = real.universe as Universe | undefined;
  if (!Array.isArray(universe?.worlds) || typeof real.getStore !== 'function') return {};
  const declared = new DeclaredComponents();
  const notExcluded = componentTerm('notExcluded', real.IsExcluded);
  const kind: WorldKind = {
    library: 'koota',
    declared,
    isWorld: (value) => universe.worlds.includes(value),
    prepare: (world) => watchWorld(calls, world, notExcluded),
    makeAdapter: (world) => fromKoota(real, world as World),
    holds: (world, value) => actionsOf(real as unknown as Koota, world).includes(value),
  };
  const calls: Calls = new Calls(findings, { kind, componentOf: traitOf });
  const declaring = afterMaking((trait) => declared.declare(trait));
  const declareAll = (terms: readonly Term[]) => {
    for (const { component, inner } of terms) {
      if (component !== real.IsExcluded) declared.declare(component);
      declareAll(inner);
    }
  };
  const definingQuery = afterMaking((_, parameters) => declareAll(termsOf(parameters, notExcluded)));
  const owning = (value: unknown) => void (isObjectOrFunction(value) && findings.owned.add(value));
  watchEntities(calls, universe);
  findings.recognisers.push(isKootaValue);
  return wrapExports(real, {
    createWorld: afterMaking((world) => findings.worldMade(world as object, kind)),
    trait: declaring,
    relation: declaring,
    ordered: declaring,
    createQuery: definingQuery,
    cacheQuery: definingQuery,
    createActions: afterMaking(owning),
    getStore: (run) => (world, trait) => {
      calls.reads.note(world, trait);
      const store = run(world, trait);
      if (calls.areGames(world, 'read')) owning(store);
      return store;
    },
  });
}
