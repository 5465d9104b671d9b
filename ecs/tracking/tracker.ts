import type { Type } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { Monitors, StructuralChange } from '../reactions/monitors.js';
import type { Rows } from '../storage/rows.js';
import type { TableGraph } from '../storage/table-graph.js';
import { type SlotColumns, Timestamps } from './slot-columns.js';
import { WriteDetector } from './write-detector.js';

export interface TrackerNeeds {
  readonly graph: TableGraph;
  readonly monitors: Monitors;
  readonly rows: Rows;
  readonly slotColumns: SlotColumns;
  readonly schedule: { readonly clock: number };
}

/** When each entity gained, lost and changed one type; or, with no type, when it last had any structural change. */
export class Tracker {
  readonly added: Timestamps;
  readonly removed: Timestamps;
  readonly changed: Timestamps;
  private readonly needs: TrackerNeeds;
  private readonly type: Type | undefined;
  private detector: WriteDetector | undefined;

  constructor(needs: TrackerNeeds, type: Type | undefined) {
    this.needs = needs;
    this.type = type;
    this.added = needs.slotColumns.add(new Timestamps());
    this.removed = needs.slotColumns.add(new Timestamps());
    this.changed = needs.slotColumns.add(new Timestamps());
    this.begin();
    needs.monitors.moves.add((entity, moved) => this.moved(entity, moved), true);
  }

  /** Starts looking for writes too. */
  watchValues(): void {
    if (this.detector !== undefined || this.type === undefined) return;
    const detector = new WriteDetector(this.needs, this.type);
    this.forEachEntity((entity) => detector.remember(entity));
    this.detector = detector;
  }

  /** After a rewind to before this tracker was made, fills its columns as if it were made now. */
  restartIfNeeded(): void {
    const { detector } = this;
    if (detector?.copies.some(({ needsRestart }) => needsRestart)) {
      for (const copy of detector.copies) copy.needsRestart = false;
      this.forEachEntity((entity) => detector.remember(entity));
    }
    if (this.added.needsRestart) this.begin();
  }

  /** Gives the present time to the writes made since the last call. */
  readonly detectWrites = (): void => {
    this.detector?.compare((entity) => this.changed.set(entity, this.needs.schedule.clock));
  };

  private begin(): void {
    this.added.needsRestart = false;
    this.removed.resize(0, 0);
    this.removed.version++;
    // What is already there is dated just before now, so that a system that is running sees it as new.
    this.forEachEntity((entity) => this.markAdded(entity, this.needs.schedule.clock - 0.5));
  }

  private forEachEntity(visit: (entity: Entity) => void): void {
    for (const table of this.needs.graph.open) {
      if (this.type && !table.has(this.type)) continue;
      for (let row = 0; row < table.count; row++) visit(table.entities[row]);
    }
  }

  private markAdded(entity: Entity, time: number): void {
    this.added.set(entity, time);
    // Half a tick later, so that the system that added it sees it as changed in its next run.
    this.changed.set(entity, time + 0.5);
    this.detector?.remember(entity);
  }

  private moved(entity: Entity, { move, pairs }: StructuralChange): void {
    const { type, needs } = this;
    if (move.to === needs.graph.nowhere) {
      this.removed.set(entity, 0);
      return;
    }
    const among = (parts: readonly { type: Type }[] = []) => parts.some((part) => part.type === type);
    if (type === undefined || move.added.includes(type) || among(pairs?.added))
      this.markAdded(entity, needs.schedule.clock);
    if (type && (move.removed.includes(type) || among(pairs?.removed))) this.removed.set(entity, needs.schedule.clock);
  }
}
