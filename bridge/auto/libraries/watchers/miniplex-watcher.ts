import { fromMiniplex } from '../../../adapters/miniplex/index.js';
import type { Query, World } from '../../../adapters/miniplex/miniplex-internals.js';
import type { MiniplexWorld } from '../../../adapters/miniplex/miniplex-library.js';
import type { GameQuery } from '../queries/query-log.js';
import { filter, has, not } from '../queries/term.js';
import { Calls } from './calls.js';
import type { Findings, WorldKind } from './findings.js';
import { type Exports, isObjectOrFunction, ownValue, type Wrap, wrapClass, wrapMethods } from './wrappers.js';

const EVERY_ENTITY: GameQuery = { terms: [] };

const everyEntity = () => EVERY_ENTITY;

const prototypeOf = (made: unknown): object | undefined => (typeof made === 'function' ? made.prototype : undefined);

function whereTerm(predicate: unknown) {
  const name = typeof predicate === 'function' ? ownValue(predicate, 'name') : undefined;
  return filter(`where(${typeof name === 'string' && name !== '' ? name : '…'})`);
}

/** Reads a query's `config`. That neither connects the query nor runs its predicates. */
function readQuery(query: Query): GameQuery {
  const { with: required, without, predicates } = query.config;
  const terms = [...required.map(has), ...without.map(has).map(not), ...predicates.map(whereTerm)];
  // A game may set or delete a property without telling miniplex, and the query then keeps its old answer.
  const lists = (entity: unknown) => (query._isConnected ? query.entityPositions.has(entity as object) : undefined);
  return { terms, lists: predicates.length === 0 ? lists : undefined };
}

function watchWorlds(calls: Calls, prototype: object): void {
  const { reads, writes } = calls;
  const noteKeys = (world: unknown, values: unknown) => {
    writes.noteAll(world, isObjectOrFunction(values) ? Object.keys(values) : []);
  };
  const writing =
    (note: (world: unknown, args: unknown[]) => void): Wrap =>
    (run) =>
      function (...args) {
        note(this, args);
        return calls.inside(this, run, this, args);
      };
  const writingWorld = writing((world) => writes.noteWorld(world));
  const writingSecond = writing((world, args) => writes.note(world, args[1]));
  const reading: Wrap = (run) =>
    function (argument) {
      reads.noteWorld(this);
      return run.call(this, argument);
    };
  const iterating: Wrap = (run) =>
    function () {
      calls.query(this, EVERY_ENTITY, everyEntity);
      return run.call(this);
    };
  wrapMethods(prototype, {
    // `size` and `first` read `entities`, and `with`, `without` and `where` call `query`.
    entities: iterating,
    [Symbol.iterator]: iterating,
    query: reading,
    has: reading,
    id: reading,
    entity: reading,
    add: writing((world, args) => noteKeys(world, args[0])),
    update: writing((world, [, change]) =>
      typeof change === 'string' ? writes.note(world, change) : noteKeys(world, change),
    ),
    addComponent: writingSecond,
    removeComponent: writingSecond,
    remove: writingWorld,
    clear: writingWorld,
    reindex: writingWorld,
  });
}

function watchQueries(calls: Calls, prototype: object): void {
  const worldOf = (query: unknown) => (query as { world: unknown }).world;
  const iterating: Wrap = (run) =>
    function () {
      calls.query(worldOf(this), this as Query, readQuery);
      // The first read connects the query.
      return (this as Query)._isConnected ? run.call(this) : calls.inside(worldOf(this), run, this, []);
    };
  wrapMethods(prototype, {
    entities: iterating,
    [Symbol.iterator]: iterating,
    has: (run) =>
      function (entity) {
        calls.reads.noteWorld(worldOf(this));
        return run.call(this, entity);
      },
    connect: (run) =>
      function (...args) {
        calls.reads.noteWorld(worldOf(this));
        return calls.inside(worldOf(this), run, this, args);
      },
  });
}

/** Wraps the class `World` of miniplex 2, and the methods of its worlds and queries. */
export function watchMiniplex(real: Exports, findings: Findings): Exports {
  const [worlds, queries] = [prototypeOf(real.World), prototypeOf(real.Query)];
  if (worlds === undefined || queries === undefined || !('reindex' in worlds)) return {};
  const kind: WorldKind = {
    library: 'miniplex',
    isWorld: (value) => ownValue(value, 'queries') instanceof Set,
    makeAdapter: (world) => fromMiniplex(world as MiniplexWorld<object>),
    holds: (world, value) => (world as World).entityPositions.has(value) || (world as World)._entities === value,
  };
  const componentOf = (key: unknown) => (typeof key === 'string' || typeof key === 'symbol' ? key : undefined);
  const calls = new Calls(findings, { kind, componentOf });
  watchWorlds(calls, worlds);
  watchQueries(calls, queries);
  findings.recognisers.push((value) => Object.prototype.isPrototypeOf.call(queries, value));
  return { World: wrapClass(real.World, (world) => findings.worldMade(world, kind)) };
}
