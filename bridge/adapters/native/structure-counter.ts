import type { Schedule } from '../../../ecs/schedule/schedule.js';
import type { Core } from '../../../ecs/world/core.js';

/** Tells whether a world has changed in structure from the counters that its tables keep, so the game does no work for it. */
export class StructureCounter {
  private readonly core: Core;
  private changes = 0;
  private versions = 0;
  private rows = 0;
  private readonly switches: boolean[] = [];
  private systems: Schedule['systems'] | undefined;

  constructor(core: Core) {
    this.core = core;
  }

  /** Higher than at the last call if rows, pairs, the arrays of columns, systems, their switches or their queries have changed since. */
  read(): number {
    const { graph, schedule } = this.core;
    // Versions only go up, and while they stand still rows can only go, so no two changes cancel out in the sums.
    let versions = schedule.queriesLearned;
    let rows = 0;
    for (let i = 0; i < graph.byId.length; i++) {
      const table = graph.byId[i];
      versions += table.version;
      rows += table.count;
      if (table.hasRelations)
        for (const type of table.types) if (type.isRelation) versions += table.store(type).version;
    }
    for (let i = 0; i < schedule.systems.length; i++) {
      if (this.switches[i] !== schedule.systems[i].isOn) this.changes++;
      this.switches[i] = schedule.systems[i].isOn;
    }
    if (versions !== this.versions || rows !== this.rows || schedule.systems !== this.systems) this.changes++;
    this.versions = versions;
    this.rows = rows;
    this.systems = schedule.systems;
    return this.changes;
  }
}
