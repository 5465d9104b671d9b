import { Listeners } from '../basics/listeners.js';
import type { Entity } from '../entities/entity.js';
import type { PairChange, PairTest, Relations } from '../storage/relations.js';
import type { Move, Table } from '../storage/table.js';
import type { TableGraph } from '../storage/table-graph.js';
import { type Condition, holds } from '../terms/condition.js';
import type { CommandQueue } from './command-queue.js';

/** Waits for entities to start or stop meeting a condition. */
export interface Monitor {
  readonly condition: Condition;
  readonly callback: (entity: Entity) => void;
}

/** One entity's structural change. From `nowhere` it is a spawn, and to `nowhere` a despawn. */
export interface StructuralChange {
  readonly move: Move;
  readonly pairs: PairChange | undefined;
}

interface Needs {
  readonly commands: CommandQueue;
  readonly graph: TableGraph;
  readonly relations: Relations;
}

/** Holds a world's monitors, and works out which of them a change concerns. */
export class Monitors {
  /** How many monitors wait for entities to change. While it is 0, those changes announce nothing to monitors. */
  count = 0;
  readonly enters = this.counted<Monitor>();
  readonly exits = this.counted<Monitor>();
  /** Called after every structural change of every entity. */
  readonly moves = this.counted<(entity: Entity, moved: StructuralChange) => void>();
  readonly opened = new Listeners<(table: Table) => void>();
  readonly closed = new Listeners<(table: Table) => void>();
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  /** Calls the `exits` monitors, before the change is made. */
  before(entity: Entity, { move, pairs }: StructuralChange): void {
    if (this.exits.entries.length === 0) return;
    const now = this.needs.relations.testOf(entity);
    this.callCrossed(this.exits, entity, move.from, now, move.to, pairs?.testAfter(now) ?? now);
  }

  /** Calls the `moves` and `enters` monitors, after the change is made. */
  after(entity: Entity, moved: StructuralChange): void {
    const { move, pairs } = moved;
    for (const entry of this.moves.entries) if (entry.active) this.needs.commands.monitor(entry.value, entity, moved);
    if (this.enters.entries.length === 0) return;
    const now = this.needs.relations.testOf(entity);
    this.callCrossed(this.enters, entity, move.to, now, move.from, pairs?.testBefore(now) ?? now);
  }

  announceTable(listeners: Listeners<(table: Table) => void>, table: Table): void {
    listeners.forEach((listener) => {
      this.needs.commands.monitor(listener, table, undefined);
    });
  }

  /** Calls the monitors whose condition holds for the entity in the table `inside`, and not in `outside`. */
  private callCrossed(
    monitors: Listeners<Monitor>,
    entity: Entity,
    inside: Table,
    pairsInside: PairTest,
    outside: Table,
    pairsOutside: PairTest,
  ): void {
    const { commands, graph } = this.needs;
    if (inside === graph.nowhere) return;
    for (const entry of monitors.entries) {
      const { condition, callback } = entry.value;
      if (!entry.active || !holds(condition, inside, pairsInside)) continue;
      if (outside === graph.nowhere || !holds(condition, outside, pairsOutside))
        commands.monitor(callback, entity, undefined);
    }
  }

  private counted<T>(): Listeners<T> {
    return new Listeners<T>((by) => {
      this.count += by;
    });
  }
}
