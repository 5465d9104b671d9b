import type { FrameListener } from '../protocol/adapter.js';

/** Means are taken over this long, since a browser's clock is coarser than many a system. */
const WINDOW_MS = 500;

/** Times systems while a viewer is connected. */
export class Timings implements FrameListener {
  private readonly sums = new Map<string, { ms: number; runs: number }>();
  private readonly means = new Map<string, number>();
  private started = 0;
  private windowStart = 0;

  systemStarted(): void {
    this.started = performance.now();
  }

  systemEnded(id: string): void {
    const ms = performance.now() - this.started;
    const sum = this.sums.get(id);
    if (sum === undefined) {
      this.sums.set(id, { ms, runs: 1 });
    } else {
      sum.ms += ms;
      sum.runs++;
    }
  }

  /** Mean milliseconds per run, by system id. With `now`, the window in progress is closed early. */
  read(now: boolean): ReadonlyMap<string, number> {
    const due = now || performance.now() - this.windowStart >= WINDOW_MS;
    for (const [id, { ms, runs }] of this.sums) if (due || !this.means.has(id)) this.means.set(id, ms / runs);
    if (due) {
      this.sums.clear();
      this.windowStart = performance.now();
    }
    return this.means;
  }
}
