import type { EntityKey, WorldAdapter } from '../../adapters/interface/adapter.js';
import type { LibraryHost, LibraryName } from './host.js';
import type { Usage } from './usage.js';
import { type Match, matchOf, outlineOf, queryTextsOf, type UsageOutline } from './usage-answers.js';
import { WATCHED_EXPORTS } from './watched-exports.js';
import { watchBitecs, watchBitecsLegacy } from './watchers/bitecs-watcher.js';
import { Findings } from './watchers/findings.js';
import { watchKoota } from './watchers/koota-watcher.js';
import { watchMiniplex } from './watchers/miniplex-watcher.js';
import { watchNative } from './watchers/native-watcher.js';
import { type Exports, originalOf } from './watchers/wrappers.js';

interface Watcher {
  /** An export that every supported version has, by which one copy of the library is told from another. */
  readonly identifyingExport: string;
  /** Gives the exports to be replaced. */
  watch(real: Exports, findings: Findings): Exports;
}

const WATCHERS: Record<LibraryName, Watcher> = {
  bitecs: { identifyingExport: 'createWorld', watch: watchBitecs },
  'bitecs/legacy': { identifyingExport: 'defineQuery', watch: watchBitecsLegacy },
  koota: { identifyingExport: 'createWorld', watch: watchKoota },
  miniplex: { identifyingExport: 'World', watch: watchMiniplex },
  tickscope: { identifyingExport: 'World', watch: watchNative },
};

/** Watches a game's calls to its ECS libraries, to find its worlds and learn what each system uses. */
export class Libraries {
  private readonly findings: Findings;
  /** The wrapped exports of each copy of a library, by the value of its `identifyingExport`. */
  private readonly watched = new WeakMap<object, Exports>();

  constructor(host: LibraryHost<Usage>) {
    this.findings = new Findings(host);
  }

  /**
   * All the exports of a library, with those in `WATCHED_EXPORTS` wrapped. The result is the same for the same copy of
   * a library. A module that is no supported version of the library comes back as it is.
   */
  watch(name: LibraryName, namespace: object): Record<string, unknown> {
    const given = namespace as Exports;
    const { identifyingExport, watch } = WATCHERS[name];
    const key = originalOf(given[identifyingExport]);
    if (typeof key !== 'function') return given;
    const known = this.watched.get(key);
    if (known) return known;
    const real: Exports = {};
    for (const each of Object.keys(given)) real[each] = originalOf(given[each]);
    const wrapped = watch(real, this.findings);
    const watched = { ...real };
    for (const each of WATCHED_EXPORTS[name]) if (wrapped[each] !== undefined) watched[each] = wrapped[each];
    // Node gives a CommonJS library as its own default export too, and compiled imports look for `__esModule`.
    if (originalOf((real.default as Exports | undefined)?.[identifyingExport]) === key) watched.default = watched;
    if (Object.hasOwn(given, '__esModule')) Object.defineProperty(watched, '__esModule', { value: given.__esModule });
    this.watched.set(key, watched);
    return watched;
  }

  /** A world, query, component, relation, entity object, action set or watched function. It runs none of the game's getters. */
  owns(value: unknown): boolean {
    return this.findings.owns(value);
  }

  /** For a function that a library made around the game's, as `defineSystem` does, the game's own. Else `run` itself. */
  unwrap(run: unknown): unknown {
    const inner = this.findings.gameFunctions.get(run as object);
    return inner === undefined ? run : this.unwrap(inner);
  }

  /** `writes` has only what was written through the library, and `reads` leaves those out. */
  outline(usage: Usage, adapter: WorldAdapter): UsageOutline {
    return outlineOf(usage, adapter);
  }

  /** Undefined if the system has no query in this world, or the entity is not alive. */
  match(usage: Usage, adapter: WorldAdapter, entity: EntityKey): Match | undefined {
    return matchOf(usage, adapter, entity);
  }

  /** The system's queries that entities of an archetype can match, as text. */
  queriesOf(usage: Usage, adapter: WorldAdapter, archetype: number): string[] {
    return queryTextsOf(usage, adapter, archetype);
  }
}
