import { describeValue, TickscopeError } from '../../from-runtime.js';
import { type EntityMap, entityMapFromPublicApi, isEntityMap } from '../polled/mirror/entity-map.js';
import { callAsAdapter } from '../polled/watched-game.js';
import { exposedOf } from './old/exposed.js';
import { OldEditor } from './old/old-editor.js';
import { followOldWorld } from './old/old-world.js';

const INTERNAL = Symbol.for('bitecs_internal');

/** The exports used from bitecs 0.3 and 0.4. The two versions take a component and an entity in opposite orders. */
interface Bitecs {
  addEntity(world: object): number;
  removeEntity(world: object, eid: number): void;
  addComponent(world: object, a: unknown, b: unknown): void;
  removeComponent(world: object, a: unknown, b: unknown): void;
  hasComponent(world: object, a: unknown, b: unknown): boolean;
  getAllEntities(world: object): number[];
  getEntityComponents(world: object, eid: number): unknown[];
  getWorldComponents(world: object): unknown[];
  getComponent?(world: object, eid: number, component: unknown): Record<string, unknown> | undefined;
  setComponent?(world: object, eid: number, component: unknown, data: unknown): void;
  defineComponent?: unknown;
  Prefab?: object;
  IsA?: object;
}

const CALLED = [
  'addEntity',
  'removeEntity',
  'addComponent',
  'removeComponent',
  'hasComponent',
  'getAllEntities',
  'getEntityComponents',
  'getWorldComponents',
  'getComponent',
  'setComponent',
] satisfies (keyof Bitecs)[];

/** How 0.4 hands out ids. Those in `dense` from `aliveCount` on are free, and are used again in that order. */
interface EntityIndex {
  readonly aliveCount: number;
  readonly maxId: number;
  readonly dense: number[];
  readonly sparse: number[];
  readonly versioning: boolean;
}

/** The operations on one bitecs world, with the differences between 0.3 and 0.4 hidden. */
export interface BitecsApi {
  readonly version: '0.3' | '0.4';
  /** The internal state that 0.4 keeps on the world. */
  readonly internals: unknown;
  /** The library's own components, by name. */
  readonly builtIn: { readonly Prefab?: object | undefined; readonly IsA?: object | undefined };
  /** The library's own entity map, or undefined if it cannot be found among its internals. */
  internalEntityMap(): EntityMap | undefined;
  entityMap(): EntityMap;
  components(): unknown[];
  /** The new entity has the id `wanted` if that is free and the version of bitecs allows it. */
  spawn(wanted?: number): number;
  /** The id that the next entity will get. Undefined in 0.3, which does not expose it. */
  nextId(): number | undefined;
  despawn(eid: number): void;
  add(eid: number, component: unknown): void;
  remove(eid: number, component: unknown): void;
  /** The calls that reach `onGet` and `onSet` observers, which 0.3 lacks. `get` is undefined where none answers. */
  readonly observers:
    | {
        get(eid: number, component: unknown): Record<string, unknown> | undefined;
        set(eid: number, component: unknown, data: unknown): void;
      }
    | undefined;
}

/** Moves a free id to the front of the free list, so that the next entity gets it. */
function makeNext({ dense, sparse, aliveCount, versioning }: EntityIndex, eid: number): void {
  const place = sparse[eid];
  if (versioning || place < aliveCount || dense[place] !== eid) return;
  const other = dense[aliveCount];
  [dense[aliveCount], dense[place], sparse[eid], sparse[other]] = [eid, other, aliveCount, place];
}

/** The library's exports, with each function called through `callAsAdapter`. */
function withOwnCalls(library: object): Bitecs {
  const own = Object.create(Object(library));
  for (const name of CALLED) {
    const run = own[name];
    const value = (...args: unknown[]) => callAsAdapter(() => run(...args));
    if (typeof run === 'function') Object.defineProperty(own, name, { value });
  }
  return own;
}

const refuse = (cause: string) => new TickscopeError('bad-argument', `fromBitecs(bitecs, world, options) ${cause}.`);

const tooOld = () =>
  new TickscopeError('unsupported', 'This bitecs is too old. Tickscope works with bitecs 0.3.34 to 0.4.');

/**
 * Checks the arguments of `fromBitecs`, and builds the `BitecsApi`. The version is detected from the world, since
 * `bitecs/legacy` looks like 0.3 but makes 0.4 worlds.
 */
export function apiOf(library: object, world: object): BitecsApi {
  const bitecs = withOwnCalls(library);
  const needed = ['addEntity', 'removeEntity', 'addComponent', 'getEntityComponents'] as const;
  if (!needed.every((name) => typeof bitecs?.[name] === 'function')) {
    if (bitecs?.defineComponent && 'createWorld' in bitecs) throw tooOld();
    const hint = bitecs?.defineComponent ? "'bitecs/legacy'" : describeValue(library);
    throw refuse(`takes import * as bitecs from 'bitecs' first, not ${hint}`);
  }
  const held = world as Record<symbol, { entityComponents?: unknown; entityIndex?: EntityIndex } | undefined>;
  const isOld = !(INTERNAL in world) && bitecs.defineComponent !== undefined;
  try {
    if (isOld) bitecs.hasComponent(world, {}, 0);
    else bitecs.getAllEntities(world);
  } catch {
    throw refuse('takes a world that this copy of bitecs made second');
  }
  const oldParts = isOld ? followOldWorld(world) : undefined;
  // Before 0.3.40 there is no `getAllEntities`, so the world's private parts are the only way to its entities.
  if (oldParts === undefined && typeof bitecs.getAllEntities !== 'function') throw tooOld();
  const exposed = oldParts && exposedOf(oldParts());
  const oldEditor = oldParts && exposed && new OldEditor(world, oldParts, exposed);
  const fallback = entityMapFromPublicApi(
    () => bitecs.getAllEntities(world),
    (eid) => bitecs.getEntityComponents(world, eid),
  );
  // `bitecs/legacy` also has the argument order of 0.3, and a game may pass it merged with the 0.4 exports.
  const inOrder = (eid: number, component: unknown): [unknown, unknown] =>
    bitecs.defineComponent ? [component, eid] : [eid, component];
  const internalEntityMap = () => {
    const own = isOld ? oldParts?.().entityComponents : held[INTERNAL]?.entityComponents;
    return isEntityMap(own) ? own : undefined;
  };
  const entityIndex = () => {
    const index = held[INTERNAL]?.entityIndex;
    return Array.isArray(index?.dense) && Array.isArray(index.sparse) ? index : undefined;
  };
  const { getComponent, setComponent } = bitecs;
  return {
    version: isOld ? '0.3' : '0.4',
    internals: held[INTERNAL],
    builtIn: { Prefab: bitecs.Prefab, IsA: bitecs.IsA },
    internalEntityMap,
    entityMap: () => internalEntityMap() ?? fallback(),
    components: () => (oldParts ? [...oldParts().componentMap.keys()] : bitecs.getWorldComponents(world)),
    spawn: (wanted) => {
      if (oldEditor) return oldEditor.spawn(() => bitecs.addEntity(world), wanted);
      const index = entityIndex();
      if (index && wanted !== undefined) makeNext(index, wanted);
      return bitecs.addEntity(world);
    },
    nextId: () => {
      const index = entityIndex();
      return index && (index.dense[index.aliveCount] ?? index.maxId + 1);
    },
    observers:
      getComponent && setComponent
        ? {
            get: (eid, component) => {
              const data = getComponent(world, eid, component);
              return data && Object.keys(data).length > 0 ? data : undefined;
            },
            set: (eid, component, data) => setComponent(world, eid, component, data),
          }
        : undefined,
    despawn: (eid) => bitecs.removeEntity(world, eid),
    add: (eid, component) => {
      const add = () => bitecs.addComponent(world, ...inOrder(eid, component));
      if (oldEditor) oldEditor.add(add, eid);
      else add();
    },
    remove: (eid, component) => bitecs.removeComponent(world, ...inOrder(eid, component)),
  };
}
