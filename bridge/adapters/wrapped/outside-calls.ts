import type { SystemCall, WrappedSystem } from './calls.js';

/** A fast display draws a game with a fixed time step several times for each frame. */
const MOST_DRAWS = 4;

/** Finds the systems that a game calls in every frame, but outside its frame function: from another `useFrame`, say. */
export class OutsideCalls {
  private calls: SystemCall[] = [];
  private counts = new Map<WrappedSystem, number>();
  private before = new Map<WrappedSystem, number>();

  /** Gives false for an `always` system that goes on being called although no frames come, as on a game-over screen. */
  add(call: SystemCall): boolean {
    const count = (this.counts.get(call.system) ?? 0) + 1;
    this.counts.set(call.system, count);
    if (call.system.isAlways && count > MOST_DRAWS) return false;
    // A game that has stopped calling its frame function must not fill the memory.
    if (this.calls.length < 10_000) this.calls.push(call);
    return true;
  }

  /** Gives the calls since the last frame, without one-off ones such as an event handler makes. */
  take(): readonly SystemCall[] {
    const { calls, before } = this;
    if (calls.length + before.size === 0) return NONE;
    this.calls = [];
    [this.before, this.counts] = [this.counts, new Map()];
    return calls.filter(({ system }) => before.has(system));
  }
}

const NONE: readonly SystemCall[] = [];
