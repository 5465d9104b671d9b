import type { WorldAdapter } from '../../../adapters/interface/adapter.js';
import { watchedGame } from '../../../adapters/polled/watched-game.js';
import type { LibraryHost, LibraryName, Use } from '../host.js';
import type { Term } from '../queries/term.js';
import type { Usage, WorldUsage } from '../usage.js';
import { isObjectOrFunction, isWrapper } from './wrappers.js';

/** A game may declare components as it runs. Beyond this many, one is listed only once a world uses it. */
const MAX_DECLARED = 512;

const USE_BITS: Record<Use, number> = { read: 1, query: 2, write: 4 };

/** The components that a game has declared for one library. */
export class DeclaredComponents extends Set<object> {
  declare(component: unknown): void {
    if (isObjectOrFunction(component) && this.size < MAX_DECLARED) this.add(component);
  }
}

/** What differs between the worlds of one library and those of another. */
export interface WorldKind {
  readonly library: LibraryName;
  /** Undefined for a library whose components have names of their own. */
  readonly declared?: DeclaredComponents;
  isWorld(value: object): boolean;
  /** Called before a world is reported. */
  prepare?(world: object): void;
  makeAdapter(world: object): WorldAdapter;
  /** Whether a value is a part of this world, such as an entity or a component. */
  holds?(world: object, value: object): boolean;
}

interface FoundWorld {
  readonly world: WeakRef<object>;
  readonly kind: WorldKind;
  /** The uses that the host has been told of under this stamp, as a sum of `USE_BITS`. */
  stamp: number;
  uses: number;
}

/** All that the watchers have found: the worlds, and which objects are a library's. It tells the host. */
export class Findings {
  readonly host: LibraryHost<Usage>;
  /** Objects and functions that belong to a library. */
  readonly owned = new WeakSet<object>();
  /** Each recognises more of those by their shape. */
  readonly recognisers: ((value: object) => boolean)[] = [];
  /** By the function that a library made around it. */
  readonly gameFunctions = new WeakMap<object, unknown>();
  /** Shared by `bitecs` 0.4 and `bitecs/legacy`, which work on the same worlds. */
  readonly bitecs: { readonly declared: DeclaredComponents; notPrefab?: Term } = { declared: new DeclaredComponents() };
  private readonly byWorld = new WeakMap<object, FoundWorld>();
  private readonly worlds = new Set<FoundWorld>();
  private readonly collected = new FinalizationRegistry<FoundWorld>((found) => this.worlds.delete(found));

  constructor(host: LibraryHost<Usage>) {
    this.host = host;
  }

  /** Reports a new world. An object that has been made into a world before counts as another world. */
  worldMade(world: object, kind: WorldKind): FoundWorld {
    const { host } = this;
    const { library, declared } = kind;
    this.worldEnded(world);
    const found = { world: new WeakRef(world), kind, stamp: host.stamp, uses: 0 };
    this.byWorld.set(world, found);
    this.worlds.add(found);
    this.collected.register(world, found);
    this.owned.add(world);
    kind.prepare?.(world);
    if (declared) watchedGame.sources.set(world, { nameOf: (each) => host.nameOf(each), declared: () => declared });
    host.worldMade({ world, library, makeAdapter: () => kind.makeAdapter(world) });
    return found;
  }

  worldEnded(world: unknown): void {
    const found = this.byWorld.get(world as object);
    if (found === undefined) return;
    this.host.worldEnded?.(world as object);
    this.byWorld.delete(world as object);
    this.worlds.delete(found);
  }

  /**
   * Reports a use of a world, and first the world itself if code that is not watched has made it. Returns the running
   * system's record for that world, if a system is running.
   */
  worldUsed(world: unknown, use: Use, kind: WorldKind | undefined): WorldUsage | undefined {
    if (!isObjectOrFunction(world)) return undefined;
    const { host } = this;
    const found = this.byWorld.get(world) ?? (kind?.isWorld(world) ? this.worldMade(world, kind) : undefined);
    if (found === undefined) return undefined;
    const told = found.stamp === host.stamp ? found.uses : 0;
    if ((told & USE_BITS[use]) === 0) {
      found.stamp = host.stamp;
      found.uses = told | USE_BITS[use];
      host.worldUsed(world, use);
    }
    // It is read only now, since the host may have just decided that the running function is a system.
    const { usage } = host;
    if (usage && use === 'write') usage.hasWritten = true;
    return usage?.in(world);
  }

  owns(value: unknown): boolean {
    if (!isObjectOrFunction(value)) return false;
    if (this.owned.has(value) || isWrapper(value)) return true;
    for (const { world, kind } of this.worlds) {
      const alive = kind.holds && world.deref();
      if (alive && kind.holds?.(alive, value)) return true;
    }
    try {
      return this.recognisers.some((recognises) => recognises(value));
    } catch {
      // A revoked proxy throws on any access.
      return false;
    }
  }
}
