// What the adapters share with the code that watches a transformed game's calls to its library.

/** The components of a transformed game, as its source has them. */
export interface SourceComponents {
  /** The name that the source gives to a component or relation. It is slow, and is asked once for each. */
  nameOf(component: object): string | undefined;
  /** The components and relations that the game has declared, used or not. */
  declared(): Iterable<object>;
}

interface WatchedGame {
  /** How many calls from an adapter to a library are under way. Calls are the game's only while this is 0. */
  adapterCalls: number;
  /** By world. */
  readonly sources: WeakMap<object, SourceComponents>;
}

const KEY = Symbol.for('tickscope.watchedGame');

/** It is global because a bundler may give the game's own adapter another copy of this module. */
export const watchedGame: WatchedGame = Reflect.get(globalThis, KEY) ?? { adapterCalls: 0, sources: new WeakMap() };
Reflect.defineProperty(globalThis, KEY, { value: watchedGame });

/** Makes calls to a library that must not be taken for the game's. Every call that an adapter makes goes through here. */
export function callAsAdapter<T>(call: () => T): T {
  watchedGame.adapterCalls++;
  try {
    return call();
  } finally {
    watchedGame.adapterCalls--;
  }
}
