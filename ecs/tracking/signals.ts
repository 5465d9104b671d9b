import { TickscopeError } from '../basics/error.js';
import type { Type } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { Core } from '../world/core.js';
import { Shadow, Stamps } from './tracker.js';

interface State {
  readonly type: Type;
  readonly shadow: Shadow;
  /** The round in which each entity's signal is active. */
  readonly active: Stamps;
}

/** Decides, as each frame begins, which signals are active during it. */
export class Signals {
  private readonly core: Core;
  private readonly states = new Map<Type, State>();
  /** Counts frames, and never goes back as the world's own count does on a reset or a load. */
  round = 1;

  constructor(core: Core) {
    this.core = core;
  }

  /** Call it before any entity has `type`. */
  watch(type: Type): void {
    const state: State = { type, shadow: new Shadow(this.core, type), active: new Stamps(this.core) };
    this.states.set(type, state);
    this.core.monitors.moves.add((entity, { move }) => {
      if (!move.added.includes(type)) return;
      state.shadow.remember(entity);
      // Being new is as good as a change, and takes effect when the next frame begins.
      state.active.set(entity, type.signal?.onAdd && !this.core.observers.muted ? this.round + 1 : 0);
    }, true);
  }

  startFrame(): void {
    const round = ++this.round;
    if (this.states.size === 0) return;
    for (const { type, shadow, active } of this.states.values()) {
      const needed = type.signal?.all ? type.fields.length : 1;
      shadow.compare((entity, fields) => {
        if (fields >= needed) active.set(entity, round);
      });
    }
  }

  /** The test for whether an entity that has `type` has it active. */
  testOf(type: Type): (entity: Entity) => boolean {
    this.core.registry.add(type);
    const state = this.states.get(type);
    if (state === undefined) {
      throw new TickscopeError('bad-argument', `${type.name} is never active: it was not defined with signal().`);
    }
    return (entity) => state.active.get(entity) === this.round;
  }
}
