import type { WorldAdapter } from '../../adapters/interface/adapter.js';

/** The modules whose exports a transformed game gets through Tickscope. */
export const LIBRARIES = ['bitecs', 'bitecs/legacy', 'koota', 'miniplex', 'tickscope'] as const;

export type LibraryName = (typeof LIBRARIES)[number];

/** A world that the game has made. */
export interface MadeWorld {
  /** The library's own object. */
  readonly world: object;
  readonly library: LibraryName;
  /** Builds its adapter, with components named as in the game's source. */
  makeAdapter(): WorldAdapter;
}

/** What some code does with a world. Each of the later ones says more than those before it. */
export type Use = 'read' | 'query' | 'write';

/** What the watchers of the libraries need of the rest of a transformed game. */
export interface LibraryHost<Usage> {
  /** Where the calls of the running system are noted. Undefined outside any system. */
  readonly usage: Usage | undefined;
  /** Goes up whenever other code takes over: when a system or a turn of the loop begins or ends. */
  readonly stamp: number;
  /** Whether a turn of the loop is under way. A query's result from then is not kept for later frames. */
  readonly isInTurn?: boolean;
  worldMade(made: MadeWorld): void;
  /** Called before the game destroys a world, after which its adapter cannot be read. It may be made again later. */
  worldEnded?(world: object): void;
  /**
   * Called before the library does its work. It need be called only once for each world and use while `stamp` stays
   * the same.
   */
  worldUsed(world: object, use: Use): void;
  /** The name that the game's source gives to a component, if it gives one. This searches, so it is slow. */
  nameOf(value: object): string | undefined;
}
