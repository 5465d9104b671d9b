// What `exposeOldBitecs` adds to bitecs 0.3, and the adapter relies on.

import type { OldWorld } from './old-world.js';

/**
 * The property that holds a copy's `Exposed`, on each world's private list of entity masks. It is not on the world
 * itself, where one more property would make V8 slower to read all of them.
 */
export const EXPOSED_KEY = 'exposedToTickscope';

/** What a game can read of a query: its entities, its enter queue or its exit queue. */
export type QueryPart = 'members' | 'entered' | 'exited';

/** `query` is what `defineQuery` gave. A result takes the place of the library's own answer. */
export type Answerer = (query: object, part: QueryPart) => number[] | undefined;

/**
 * The module variables of one copy of bitecs 0.3, which all its worlds share, and two hooks into its functions. The
 * hooks are set when a world is first recorded.
 */
export interface Exposed {
  /** The lowest id that has never been used. */
  cursor: number;
  /** The free ids, in the order in which they are used again. */
  readonly removed: number[];
  /** With manual recycling, the free ids that wait for `flushRemovedEntities`. */
  readonly recycled: number[];
  /** The world that has each id, or had it last. */
  readonly eidToWorld: Map<number, object>;
  /** Hears that a world is about to take an id or free one. */
  idWatcher?: { beforeUse(world: object): void };
  /** By world, what is asked first whenever one of its queries is read. */
  answerers?: WeakMap<object, Answerer>;
}

/** Undefined unless the world is one of a transformed copy. */
export const exposedOf = ({ entityMasks }: OldWorld): Exposed | undefined => Reflect.get(entityMasks, EXPOSED_KEY);
