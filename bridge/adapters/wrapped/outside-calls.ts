import type { SystemCall, WrappedSystem } from './calls.js';

/** Finds the systems that a game calls in every frame, but outside its frame function: from another `useFrame`, say. */
export class OutsideCalls {
  private calls: SystemCall[] = [];
  private before = new Set<WrappedSystem>();

  add(call: SystemCall): void {
    // A game that has stopped calling its frame function must not fill the memory.
    if (this.calls.length < 10_000) this.calls.push(call);
  }

  /** Gives the calls since the last frame, without one-off ones such as an event handler makes. */
  take(): readonly SystemCall[] {
    const { calls, before } = this;
    if (calls.length + before.size === 0) return NONE;
    this.calls = [];
    this.before = new Set(calls.map(({ system }) => system));
    return calls.filter(({ system }) => before.has(system));
  }
}

const NONE: readonly SystemCall[] = [];
