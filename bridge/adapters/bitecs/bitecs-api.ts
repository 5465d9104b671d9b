import { describeValue, TickscopeError } from '../../protocol/basics.js';
import { isRoster, publicRoster, type Roster } from '../polled/roster.js';

const INTERNAL = Symbol.for('bitecs_internal');

/** What both versions export. They take a component and an entity in opposite orders. */
interface Bitecs {
  addEntity(world: object): number;
  removeEntity(world: object, eid: number): void;
  addComponent(world: object, a: unknown, b: unknown): void;
  removeComponent(world: object, a: unknown, b: unknown): void;
  getAllEntities(world: object): number[];
  getEntityComponents(world: object, eid: number): unknown[];
  getWorldComponents(world: object): unknown[];
  defineComponent?: unknown;
  Prefab?: object;
  IsA?: object;
}

/** One world of either version. */
export interface Api {
  readonly version: '0.3' | '0.4';
  /** What 0.4 keeps on the world. */
  readonly internals: unknown;
  /** The library's own components, by name. */
  readonly builtIn: object;
  /** Undefined if it cannot be found among the library's private parts. */
  ownRoster(): Roster | undefined;
  roster(): Roster;
  components(): unknown[];
  spawn(): number;
  despawn(eid: number): void;
  add(eid: number, component: unknown): void;
  remove(eid: number, component: unknown): void;
}

const refuse = (cause: string) => new TickscopeError('bad-argument', `fromBitecs(bitecs, world, options) ${cause}.`);

/** Tells the version by the world, since `bitecs/legacy` looks like 0.3 and makes worlds of 0.4. */
export function apiOf(library: object, world: object): Api {
  const bitecs = library as Bitecs;
  const needed = ['addEntity', 'removeEntity', 'addComponent', 'getAllEntities', 'getEntityComponents'] as const;
  if (!needed.every((name) => typeof bitecs?.[name] === 'function')) {
    const hint = bitecs?.defineComponent ? "'bitecs/legacy'" : describeValue(library);
    throw refuse(`takes import * as bitecs from 'bitecs' first, not ${hint}`);
  }
  const held = world as Record<symbol, { entityComponents?: unknown } | undefined>;
  const isOld = !(INTERNAL in world) && bitecs.defineComponent !== undefined;
  try {
    bitecs.getAllEntities(world);
  } catch {
    throw refuse('takes a world that this copy of bitecs made second');
  }
  // 0.3 does not export its symbols, which are known by their descriptions.
  const oldKey = Object.getOwnPropertySymbols(world).find(({ description }) => description === 'entityComponents');
  const fallback = publicRoster(
    () => bitecs.getAllEntities(world),
    (eid) => bitecs.getEntityComponents(world, eid),
  );
  // `bitecs/legacy` has the order of 0.3 too, and a game may pass it merged with the rest.
  const inOrder = (eid: number, component: unknown): [unknown, unknown] =>
    bitecs.defineComponent ? [component, eid] : [eid, component];
  const ownRoster = () => {
    const own = isOld ? oldKey && held[oldKey] : held[INTERNAL]?.entityComponents;
    return isRoster(own) ? own : undefined;
  };
  return {
    version: isOld ? '0.3' : '0.4',
    internals: held[INTERNAL],
    builtIn: { Prefab: bitecs.Prefab, IsA: bitecs.IsA },
    ownRoster,
    roster: () => ownRoster() ?? fallback(),
    components: () => bitecs.getWorldComponents(world),
    spawn: () => bitecs.addEntity(world),
    despawn: (eid) => bitecs.removeEntity(world, eid),
    add: (eid, component) => bitecs.addComponent(world, ...inOrder(eid, component)),
    remove: (eid, component) => bitecs.removeComponent(world, ...inOrder(eid, component)),
  };
}
