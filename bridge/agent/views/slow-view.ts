import { Job, WAIT_FACTOR, type Work } from '../job.js';
import type { View, ViewContext, ViewUse } from './view.js';

/** A view whose result takes work in slices. It shows the last result while the next is being worked out. */
export class SlowView<T> implements View<T> {
  /** Whether the last `read` worked its result out there and then. */
  isFresh = false;
  private readonly context: ViewContext;
  private readonly use: ViewUse;
  private readonly start: () => Work<T>;
  private readonly inputs: (() => unknown) | undefined;
  private job: Job<T> | undefined;
  private outcome: Job<T>['outcome'];
  private basis: unknown;
  private revision = -1;
  private restUntil = 0;

  /** With `inputs`, the work is only repeated when what that gives has changed. */
  constructor(context: ViewContext, use: ViewUse, start: () => Work<T>, inputs?: () => unknown) {
    this.context = context;
    this.use = use;
    this.start = start;
    this.inputs = inputs;
  }

  /** Whether its result was worked out from the inputs as they are now. */
  get isCurrent(): boolean {
    return this.job === undefined && this.inputs !== undefined && this.inputs() === this.basis;
  }

  read(): T | undefined {
    this.isFresh = false;
    if (this.job === undefined && this.isDue()) {
      this.revision = this.context.revision;
      this.basis = this.inputs?.();
      this.job = new Job(this.start(), () => {
        this.collect();
        this.use.wake();
      });
      this.isFresh = this.collect();
    }
    const { outcome } = this;
    if (outcome && 'error' in outcome) throw outcome.error;
    return outcome?.value;
  }

  close(): void {
    this.job?.cancel();
  }

  private isDue(): boolean {
    if (this.outcome === undefined) return true;
    if (this.use.once || this.isCurrent) return false;
    return this.revision !== this.context.revision || performance.now() >= this.restUntil;
  }

  private collect(): boolean {
    if (this.job?.outcome === undefined) return false;
    this.outcome = this.job.outcome;
    this.restUntil = performance.now() + this.job.cost * WAIT_FACTOR;
    this.job = undefined;
    return true;
  }
}
