import type { Type } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { Monitors, Moved } from '../reactions/monitors.js';
import type { Rows } from '../storage/rows.js';
import type { TableGraph } from '../storage/table-graph.js';
import { type SlotColumns, Stamps } from './slot-columns.js';
import { Shadow } from './write-detector.js';

export interface TrackerNeeds {
  readonly graph: TableGraph;
  readonly monitors: Monitors;
  readonly rows: Rows;
  readonly slotColumns: SlotColumns;
  readonly schedule: { readonly clock: number };
}

/** When each entity gained, lost and changed one type; or, with no type, when it last had any structural change. */
export class Tracker {
  readonly added: Stamps;
  readonly removed: Stamps;
  readonly changed: Stamps;
  private readonly needs: TrackerNeeds;
  private readonly type: Type | undefined;
  private shadow: Shadow | undefined;

  constructor(needs: TrackerNeeds, type: Type | undefined) {
    this.needs = needs;
    this.type = type;
    this.added = needs.slotColumns.add(new Stamps());
    this.removed = needs.slotColumns.add(new Stamps());
    this.changed = needs.slotColumns.add(new Stamps());
    this.begin();
    needs.monitors.moves.add((entity, moved) => this.moved(entity, moved), true);
  }

  /** Starts looking for writes too. */
  watchValues(): void {
    if (this.shadow !== undefined || this.type === undefined) return;
    const shadow = new Shadow(this.needs, this.type);
    this.forEachOwner((entity) => shadow.remember(entity));
    this.shadow = shadow;
  }

  /** After a rewind to before it was made, starts afresh as it did then. */
  wake(): void {
    const { shadow } = this;
    if (shadow?.copies.some(({ lost }) => lost)) {
      for (const copy of shadow.copies) copy.lost = false;
      this.forEachOwner((entity) => shadow.remember(entity));
    }
    if (this.added.lost) this.begin();
  }

  /** Stamps the writes made since the last call. */
  readonly sync = (): void => {
    this.shadow?.compare((entity) => this.changed.set(entity, this.needs.schedule.clock));
  };

  private begin(): void {
    this.added.lost = false;
    this.removed.resize(0, 0);
    this.removed.version++;
    // What is already there is dated just before now, so that a system that is running sees it as new.
    this.forEachOwner((entity) => this.arrive(entity, this.needs.schedule.clock - 0.5));
  }

  private forEachOwner(visit: (entity: Entity) => void): void {
    for (const table of this.needs.graph.open) {
      if (this.type && !table.has(this.type)) continue;
      for (let row = 0; row < table.count; row++) visit(table.entities[row]);
    }
  }

  private arrive(entity: Entity, time: number): void {
    this.added.set(entity, time);
    // Half a tick later, so that the system that added it sees it as changed in its next run.
    this.changed.set(entity, time + 0.5);
    this.shadow?.remember(entity);
  }

  private moved(entity: Entity, { move, pairs }: Moved): void {
    const { type, needs } = this;
    if (move.to === needs.graph.nowhere) {
      this.removed.set(entity, 0);
      return;
    }
    const among = (parts: readonly { type: Type }[] = []) => parts.some((part) => part.type === type);
    if (type === undefined || move.added.includes(type) || among(pairs?.added))
      this.arrive(entity, needs.schedule.clock);
    if (type && (move.removed.includes(type) || among(pairs?.removed))) this.removed.set(entity, needs.schedule.clock);
  }
}
