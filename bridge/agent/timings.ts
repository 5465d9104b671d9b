/** Means are taken over this long, since a browser's clock is coarser than many a system. */
const WINDOW_MS = 500;

/** The mean times of systems, gathered while a viewer is connected. */
export class Timings {
  private readonly sums = new Map<string, { ms: number; runs: number }>();
  private readonly means = new Map<string, number>();
  private windowStart = 0;

  add(id: string, ms: number): void {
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
