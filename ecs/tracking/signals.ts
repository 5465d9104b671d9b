import { TickscopeError } from '../basics/error.js';
import type { Rewindable } from '../basics/rewindable.js';
import type { Registry } from '../components/registry.js';
import type { Type } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { Monitors } from '../reactions/monitors.js';
import type { Observers } from '../reactions/observers.js';
import type { Rows } from '../storage/rows.js';
import type { TableGraph } from '../storage/table-graph.js';
import { type SlotColumns, Timestamps } from './slot-columns.js';
import { WriteDetector } from './write-detector.js';

interface State {
  readonly type: Type;
  readonly detector: WriteDetector;
  /** The round in which each entity's signal is active. */
  readonly active: Timestamps;
}

interface Needs {
  readonly graph: TableGraph;
  readonly monitors: Monitors;
  readonly observers: Observers;
  readonly registry: Registry;
  readonly rows: Rows;
  readonly slotColumns: SlotColumns;
}

/** Decides, as each frame begins, which signals are active during it. */
export class Signals implements Rewindable<number> {
  private readonly needs: Needs;
  private readonly states = new Map<Type, State>();
  /** Counts frames. Unlike `world.frame`, a reset or a load does not set it back. */
  private round = 1;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  /** Call it before any entity has `type`. */
  watch(type: Type): void {
    const state: State = {
      type,
      detector: new WriteDetector(this.needs, type),
      active: this.needs.slotColumns.add(new Timestamps()),
    };
    this.states.set(type, state);
    this.needs.monitors.moves.add((entity, { move }) => {
      if (!move.added.includes(type)) return;
      state.detector.remember(entity);
      // With `onCreate`, adding the signal counts as a change, so it is active in the next frame.
      state.active.set(entity, type.signal?.onAdd && !this.needs.observers.muted ? this.round + 1 : 0);
    }, true);
  }

  startFrame(): void {
    const round = ++this.round;
    if (this.states.size === 0) return;
    for (const { type, detector, active } of this.states.values()) {
      const needed = type.signal?.all ? type.fields.length : 1;
      detector.compare((entity, fields) => {
        if (fields >= needed) active.set(entity, round);
      });
    }
  }

  /** Saves the round. Which signals are active in it is kept in slot columns. */
  save(): number {
    return this.round;
  }

  restore(round: number): void {
    this.round = round;
  }

  /** The test for whether an entity that has `type` has it active. */
  testOf(type: Type): (entity: Entity) => boolean {
    this.needs.registry.add(type);
    const state = this.states.get(type);
    if (state === undefined) {
      throw new TickscopeError('bad-argument', `${type.name} is never active: it was not defined with signal().`);
    }
    return (entity) => state.active.get(entity) === this.round;
  }
}
