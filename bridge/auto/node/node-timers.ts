import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';
import promises from 'node:timers/promises';
import type { GameTimers } from '../time/timers.js';

/** Makes the timers that a game imports from `node:timers` and `node:timers/promises` wait in a pause, as the global ones do. */
export function ownImportedTimers(game: GameTimers): void {
  const { setTimeout, setInterval, setImmediate, clearTimeout, clearInterval, clearImmediate } = globalThis;
  const sleep = promises.setTimeout;
  Object.assign(timers, { setTimeout, setInterval, setImmediate, clearTimeout, clearInterval, clearImmediate });
  promises.setTimeout = ((ms, value, options) =>
    game.claims(ms) && typeof ms === 'number' && options === undefined
      ? new Promise((resolve) => game.set('Timeout', [resolve, ms, value]))
      : sleep(ms, value, options)) as typeof sleep;
  syncBuiltinESMExports();
}
