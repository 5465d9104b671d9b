import { Listeners } from '../basics/listeners.js';
import type { Entity } from '../entities/entity.js';
import type { Links, PairChange, PairTest } from '../storage/relations.js';
import type { Move, Table } from '../storage/table.js';
import type { TableGraph } from '../storage/table-graph.js';
import { type Condition, holds } from '../terms/condition.js';
import type { Gate } from './command-queue.js';

/** Waits for entities to start or stop meeting a condition. */
export interface Watch {
  readonly condition: Condition;
  readonly callback: (entity: Entity) => void;
}

/** One entity's structural change. From `nowhere` it is a spawn, and to `nowhere` a despawn. */
export interface Moved {
  readonly move: Move;
  readonly pairs: PairChange | undefined;
}

interface Needs {
  readonly gate: Gate;
  readonly graph: TableGraph;
  readonly links: Links;
}

/** Holds a world's monitors, and works out which of them a change concerns. */
export class Monitors {
  /** How many wait for entities to change. While it is 0, those changes announce nothing to monitors. */
  count = 0;
  readonly enters = this.counted<Watch>();
  readonly exits = this.counted<Watch>();
  /** Called after every structural change of every entity. */
  readonly moves = this.counted<(entity: Entity, moved: Moved) => void>();
  readonly opened = new Listeners<(table: Table) => void>();
  readonly closed = new Listeners<(table: Table) => void>();
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  before(entity: Entity, { move, pairs }: Moved): void {
    if (this.exits.entries.length === 0) return;
    const now = this.needs.links.testOf(entity);
    this.cross(this.exits, entity, move.from, now, move.to, pairs?.testAfter(now) ?? now);
  }

  after(entity: Entity, moved: Moved): void {
    const { move, pairs } = moved;
    for (const entry of this.moves.entries) if (entry.active) this.needs.gate.monitor(entry.value, entity, moved);
    if (this.enters.entries.length === 0) return;
    const now = this.needs.links.testOf(entity);
    this.cross(this.enters, entity, move.to, now, move.from, pairs?.testBefore(now) ?? now);
  }

  tellTable(listeners: Listeners<(table: Table) => void>, table: Table): void {
    listeners.forEach((listener) => {
      this.needs.gate.monitor(listener, table, undefined);
    });
  }

  /** Calls the watches whose condition holds in the one state and not in the other. */
  private cross(
    watches: Listeners<Watch>,
    entity: Entity,
    inside: Table,
    a: PairTest,
    outside: Table,
    b: PairTest,
  ): void {
    const { gate, graph } = this.needs;
    if (inside === graph.nowhere) return;
    for (const entry of watches.entries) {
      const { condition, callback } = entry.value;
      if (!entry.active || !holds(condition, inside, a)) continue;
      if (outside === graph.nowhere || !holds(condition, outside, b)) gate.monitor(callback, entity, undefined);
    }
  }

  private counted<T>(): Listeners<T> {
    return new Listeners<T>((by) => {
      this.count += by;
    });
  }
}
