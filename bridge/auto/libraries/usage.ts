import { QueryLog } from './queries/query-log.js';

/** A game may make up components as it runs, so each list stops growing here. */
const MAX_COMPONENTS = 512;

export type ComponentList = 'reads' | 'writes' | 'resources';

/** What one system has been seen to do with one world. A component is the library's own object or key. */
export class WorldUsage {
  readonly reads = new Set<unknown>();
  readonly writes = new Set<unknown>();
  readonly resources = new Set<unknown>();
  readonly queries = new QueryLog();

  add(list: ComponentList, component: unknown): void {
    const components = this[list];
    if (components.size < MAX_COMPONENTS) components.add(component);
  }
}

/** What one system has been seen to do, in all worlds. It keeps no world alive. */
export class Usage {
  /** Whether it has spawned, despawned, added, removed or set through the library. koota's `updateEach` does not count. */
  hasWritten = false;
  private worlds = new WeakMap<object, WorldUsage>();

  /** Forgets everything, for a system whose code has been replaced. */
  clear(): void {
    this.hasWritten = false;
    this.worlds = new WeakMap();
  }

  /** Undefined for a world that the system has not used. */
  find(world: object | undefined): WorldUsage | undefined {
    return world && this.worlds.get(world);
  }

  /** Like `find`, but starts a record where there is none. */
  in(world: object): WorldUsage {
    let usage = this.worlds.get(world);
    if (usage === undefined) {
      usage = new WorldUsage();
      this.worlds.set(world, usage);
    }
    return usage;
  }
}
