import type { Exposed } from './exposed.js';
import type { OldWorld, Query } from './old-world.js';
import { SharedIds } from './shared-ids.js';

/** Makes an edit's calls to bitecs 0.3, so that an entity which an undo brings back has its old id. */
export class OldEditor {
  private readonly world: object;
  private readonly parts: () => OldWorld;
  private readonly exposed: Exposed;
  /** For each entity that is coming back, the queries whose exit queues have yet to report its despawn. */
  private readonly unreported = new Map<number, Set<Query>>();

  constructor(world: object, parts: () => OldWorld, exposed: Exposed) {
    this.world = world;
    this.parts = parts;
    this.exposed = exposed;
  }

  /** Calls `addEntity`, which then gives the id `wanted` if that is free, and no world in the past may need it. */
  spawn(addEntity: () => number, wanted: number | undefined): number {
    const { exposed } = this;
    const { removed, recycled, cursor } = exposed;
    const free = [removed, recycled].find((ids) => wanted !== undefined && ids.includes(wanted));
    if (wanted === undefined || free === undefined || SharedIds.of(exposed).isAnotherInPast(this.world))
      return addEntity();
    free.splice(free.indexOf(wanted), 1);
    this.noteUnreported(wanted);
    this.commitRemovalsOf(wanted);
    // Without free ids, the library takes the one at its cursor.
    const others = removed.splice(0);
    exposed.cursor = wanted;
    try {
      return addEntity();
    } finally {
      exposed.cursor = cursor;
      for (const eid of others) removed.push(eid);
      this.dropEntries(wanted);
    }
  }

  /** Calls `addComponent`. */
  add(addComponent: () => void, eid: number): void {
    this.commitRemovalsOf(eid);
    addComponent();
    this.dropEntries(eid);
  }

  /** A paused game commits no removals, and 0.3.34 reports no entry for an id whose removal is pending. */
  private commitRemovalsOf(eid: number): void {
    for (const query of this.parts().dirtyQueries) {
      if (!query.toRemove.has(eid)) continue;
      query.toRemove.remove(eid);
      query.remove(eid);
    }
  }

  /**
   * When an id enters a query again, the library drops its unreported exit,
   * and a game would make a second sprite for it. So the entry is dropped too.
   */
  private dropEntries(eid: number): void {
    const queries = this.unreported.get(eid);
    for (const query of queries ?? []) {
      if (!query.has(eid) || query.toRemove.has(eid)) continue;
      query.entered.remove(eid);
      query.exited.remove(eid);
      queries?.delete(query);
    }
    if (queries?.size === 0) this.unreported.delete(eid);
  }

  private noteUnreported(eid: number): void {
    const queries = [...this.parts().queries].filter(({ entered, exited }) => exited.has(eid) && !entered.has(eid));
    this.unreported.set(eid, new Set(queries));
  }
}
