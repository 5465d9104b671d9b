import { nextTask } from '../transport/timers.js';

/** How long slow work holds the game at a time. */
const SLICE_MS = 1;

/** After reading a view, the agent waits this many times as long as that took. So it uses at most a tenth of the game's time. */
export const WAIT_FACTOR = 9;

/** Work that can be paused wherever it yields. */
export type Work<T> = Generator<void, T>;

/** Does work a slice at a time, letting the game run in between. The first slice is done at once. */
export class Job<T> {
  /** Undefined until the work has ended. */
  outcome: { value: T } | { error: unknown } | undefined;
  /** The milliseconds that it has taken. */
  cost = 0;
  private work: Work<T> | undefined;

  /** `ended` is only called for work that takes more than its first slice. */
  constructor(work: Work<T>, ended: () => void) {
    this.work = work;
    this.slice();
    if (this.work) void this.goOn(ended);
  }

  cancel(): void {
    this.work = undefined;
  }

  private slice(): void {
    const start = performance.now();
    try {
      while (this.work && this.outcome === undefined && performance.now() - start < SLICE_MS) {
        const step = this.work.next();
        if (step.done) this.outcome = { value: step.value };
      }
    } catch (error) {
      this.outcome = { error };
    }
    if (this.outcome) this.work = undefined;
    this.cost += performance.now() - start;
  }

  private async goOn(ended: () => void): Promise<void> {
    while (this.work) {
      await nextTask();
      this.slice();
    }
    if (this.outcome) ended();
  }
}

/** The result of work that is done in slices. */
export function inSlices<T>(work: Work<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const settle = () =>
      job.outcome && ('error' in job.outcome ? reject(job.outcome.error) : resolve(job.outcome.value));
    const job = new Job(work, settle);
    settle();
  });
}
