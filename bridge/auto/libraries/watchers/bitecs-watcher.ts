import { fromBitecs } from '../../../adapters/bitecs/index.js';
import { arraysOf, isPair, isRelation } from '../../../adapters/bitecs/stores.js';
import type { GameQuery } from '../queries/query-log.js';
import { componentTerm, groupTerm, type Term } from '../queries/term.js';
import { componentOf, hasSymbol, oldTermsOf, termsOf } from './bitecs-terms.js';
import { Calls } from './calls.js';
import { DeclaredComponents, type Findings, type WorldKind } from './findings.js';
import {
  afterMaking,
  type Exports,
  isObjectOrFunction,
  originalOf,
  ownValue,
  type Wrap,
  wrapExports,
  wrapFunction,
} from './wrappers.js';

const INTERNAL = Symbol.for('bitecs_internal');

const EVERY_ENTITY: GameQuery = { terms: [] };

const itself = (query: GameQuery) => query;

/** Notes that a component is the library's, and so are its arrays, which a game may keep in variables of their own. */
function own({ owned }: Findings, component: unknown): void {
  if (!isObjectOrFunction(component) || owned.has(component)) return;
  owned.add(component);
  try {
    for (const { cells } of arraysOf(component)) owned.add(cells());
  } catch {
    // A component can be any object, even a proxy that refuses to list its keys.
  }
}

function declare(findings: Findings, declared: DeclaredComponents, component: unknown): void {
  own(findings, component);
  declared.declare(component);
}

/** The ways to wrap a function whose first argument is the world. */
function wrapsFor(calls: Calls) {
  const { reads, writes } = calls;
  const { recent } = reads;
  return {
    reading:
      (run) =>
      (...args) => {
        reads.noteWorld(args[0]);
        return run(...args);
      },
    // The most frequent calls name their arguments, which spares an array.
    readingSecond: (run) => (world, component, eid) => {
      if (!recent.isLatest(world, component)) reads.note(world, component);
      return run(world, component, eid);
    },
    readingThird: (run) => (world, eid, component) => {
      if (!recent.isLatest(world, component)) reads.note(world, component);
      return run(world, eid, component);
    },
    writing:
      (run) =>
      (...args) => {
        writes.noteWorld(args[0]);
        return run(...args);
      },
    writingSecond:
      (run) =>
      (...args) => {
        writes.note(args[0], args[1]);
        return run(...args);
      },
  } satisfies Record<string, Wrap>;
}

/** The exports that 0.3 and 0.4 both have, with the same arguments. */
function sharedWraps(calls: Calls, kind: WorldKind): Record<string, Wrap> {
  const { findings } = calls;
  const { reading, writing } = wrapsFor(calls);
  return {
    createWorld: afterMaking((world) => findings.worldMade(world as object, kind)),
    deleteWorld:
      (run) =>
      (...args) => {
        calls.writes.noteWorld(args[0]);
        findings.worldEnded(args[0]);
        return run(...args);
      },
    getAllEntities:
      (run) =>
      (...args) => {
        calls.query(args[0], EVERY_ENTITY, itself);
        return run(...args);
      },
    resetWorld: writing,
    addEntity: writing,
    removeEntity: writing,
    commitRemovals: reading,
    entityExists: (run) => (world, eid) => {
      calls.reads.noteWorld(world);
      return run(world, eid);
    },
    getEntityComponents: reading,
    getWorldComponents: reading,
    registerComponent: reading,
    registerComponents: reading,
    removeQuery: reading,
  };
}

/** The exports of 0.3 that legacy imitates. `termsIn` reads the list that a query is defined with. */
function oldStyleWraps(
  calls: Calls,
  declared: DeclaredComponents,
  termsIn: (list: unknown) => Term[],
): Record<string, Wrap> {
  const { findings } = calls;
  const { reading, readingSecond, writing, writingSecond } = wrapsFor(calls);
  const readQuery = (terms: () => Term[]) => ({ terms: terms() });
  const watchQuery = (real: unknown, terms: () => Term[]) =>
    wrapFunction(real, (run) => (world, clearsChanges) => {
      calls.query(world, terms, readQuery);
      return run(world, clearsChanges);
    });
  // 0.3 knows a query by its identity, so the library is always handed its own function.
  const deriving =
    (op: Term['op'], label: string): Wrap =>
    (run) =>
    (given) => {
      const real = originalOf(given);
      return watchQuery(run(real), () => [groupTerm(op, termsIn(listOf(real)), label)]);
    };
  const declareAll = (terms: readonly Term[]) => {
    for (const { op, component, inner } of terms) {
      if (op !== 'notExcluded') declare(findings, declared, component);
      declareAll(inner);
    }
  };
  return {
    defineComponent: afterMaking((component) => declare(findings, declared, component)),
    defineQuery:
      (run) =>
      (...args) => {
        declareAll(termsIn(args[0]));
        return watchQuery(run(...args), () => termsIn(args[0]));
      },
    enterQuery: deriving('recent', 'entered'),
    exitQuery: deriving('former', 'exited'),
    defineSerializer:
      (run) =>
      (...args) =>
        wrapFunction(run(...args), reading),
    defineDeserializer:
      (run) =>
      (...args) =>
        wrapFunction(run(...args), writing),
    hasComponent: readingSecond,
    addComponent: writingSecond,
    removeComponent: writingSecond,
  };
}

/** The list that a query of 0.3 or legacy was defined with. */
function listOf(query: unknown): unknown {
  if (typeof query !== 'function') return undefined;
  const key = Object.getOwnPropertySymbols(query).find(({ description }) => description === 'queryComponents');
  return ownValue(query, key ?? 'components');
}

function watchBitecs03(real: Exports, findings: Findings): Exports {
  const declared = new DeclaredComponents();
  const kind: WorldKind = {
    library: 'bitecs',
    declared,
    isWorld: (value) => hasSymbol(value, 'componentMap'),
    makeAdapter: (world) => fromBitecs(real, world),
  };
  const calls = new Calls(findings, {
    kind,
    componentOf: (part) => (isObjectOrFunction(part) ? part : undefined),
    met: (component) => own(findings, component),
  });
  const { writing } = wrapsFor(calls);
  const takingQuery: Wrap = (run) => (world, query) => {
    calls.reads.noteWorld(world);
    return run(world, originalOf(query));
  };
  return wrapExports(real, {
    ...sharedWraps(calls, kind),
    ...oldStyleWraps(calls, declared, oldTermsOf),
    defineSystem: afterMaking((system, [update]) => findings.gameFunctions.set(system as object, update)),
    enableManualEntityRecycling: writing,
    flushRemovedEntities: writing,
    removeQuery: takingQuery,
    resetChangedQuery: takingQuery,
  });
}

function watchBitecs04(real: Exports, findings: Findings): Exports {
  const { declared } = findings.bitecs;
  const componentsOf = (world: object) =>
    (ownValue(world, INTERNAL) as { componentMap?: Map<unknown, unknown> } | undefined)?.componentMap;
  const kind: WorldKind = {
    library: 'bitecs',
    declared,
    isWorld: (value) => Object.hasOwn(value, INTERNAL),
    makeAdapter: (world) => fromBitecs(real, world),
    holds: (world, value) => componentsOf(world)?.has(value) === true,
  };
  const calls = new Calls(findings, { kind, componentOf, met: (component) => own(findings, component) });
  const { writes } = calls;
  const { reading, readingThird, writing } = wrapsFor(calls);
  const notPrefab = componentTerm('notExcluded', real.Prefab);
  findings.bitecs.notPrefab = notPrefab;
  const readQuery = (terms: readonly unknown[]) => ({ terms: termsOf(terms, notPrefab) });
  const declaring = afterMaking((component) => {
    // A relation's `store` function makes a store for each target, and these turn into pairs.
    for (const each of declared) if (isPair(each)) declared.delete(each);
    declare(findings, declared, component);
  });
  const writingFrom =
    (start: number): Wrap =>
    (run) =>
    (...args) => {
      writes.noteAll(args[0], args, start);
      return run(...args);
    };
  const writingThird: Wrap = (run) => (world, eid, component, values) => {
    writes.note(world, component);
    return run(world, eid, component, values);
  };
  for (const builtIn of [real.Prefab, real.Wildcard]) own(findings, builtIn);
  findings.recognisers.push((value) => isPair(value) || isRelation(value));
  return wrapExports(real, {
    ...sharedWraps(calls, kind),
    createRelation: declaring,
    soa: declaring,
    aos: declaring,
    query:
      (run) =>
      (...args) => {
        if (Array.isArray(args[1])) calls.queryOfTerms(args[0], args[1], readQuery);
        return run(...args);
      },
    hasComponent: readingThird,
    getComponent: readingThird,
    getRelationTargets: readingThird,
    getHierarchyDepth: readingThird,
    getMaxHierarchyDepth: reading,
    observe: reading,
    registerQuery: reading,
    addEntity: writingFrom(1),
    addPrefab: writing,
    addComponent: writingThird,
    setComponent: writingThird,
    addComponents:
      (run) =>
      (...args) => {
        if (Array.isArray(args[2])) writes.noteAll(args[0], args[2]);
        else writes.noteAll(args[0], args, 2);
        return run(...args);
      },
    removeComponent: writingFrom(2),
    removeComponents: writingFrom(2),
  });
}

/** Wraps the exports of bitecs 0.3 or 0.4. */
export const watchBitecs = (real: Exports, findings: Findings): Exports =>
  real.defineComponent ? watchBitecs03(real, findings) : watchBitecs04(real, findings);

/** Wraps the exports of `bitecs/legacy`. It makes no worlds, and uses those of 0.4. */
export function watchBitecsLegacy(real: Exports, findings: Findings): Exports {
  const calls = new Calls(findings, { kind: undefined, componentOf, met: (component) => own(findings, component) });
  return wrapExports(
    real,
    oldStyleWraps(calls, findings.bitecs.declared, (list) => termsOf(list, findings.bitecs.notPrefab)),
  );
}
