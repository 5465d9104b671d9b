import { TickscopeError } from '../from-runtime.js';

const MAX_STEPS = 100;

/** A change to the world that can be taken back and made again. */
export interface Change {
  /** About how much memory it keeps alive. */
  readonly bytes: number;
  /** Gives what the game's callbacks threw in answer. It throws only if the change could not be made. */
  apply(forward: boolean): unknown[];
}

/** One step of undo. Where several edits were merged into it, `first` takes them all back and `last` makes them again. */
interface Step {
  readonly label: string;
  /** The moment in which it was last made or taken back. */
  moment: number;
  readonly first: Change;
  readonly last: Change;
}

const bytesOf = ({ first, last }: Step) => first.bytes + (last === first ? 0 : last.bytes);

const latestUpTo = (steps: readonly Step[], moment: number) => steps.findLast((step) => step.moment <= moment);

/** The edits of all viewers of one world. */
export class UndoStack {
  private done: Step[] = [];
  private undone: Step[] = [];

  /** The next step in each direction, for a world that is at `moment`. */
  labelsAt(moment: number): { undo: string | null; redo: string | null } {
    return { undo: latestUpTo(this.done, moment)?.label ?? null, redo: latestUpTo(this.undone, moment)?.label ?? null };
  }

  /** About how much memory all steps keep alive. */
  get bytes(): number {
    return [...this.done, ...this.undone].reduce((sum, step) => sum + bytesOf(step), 0);
  }

  /** With `merge`, the change joins the step before if that has the same label. */
  push(label: string, moment: number, change: Change, merge = false): void {
    const merged = merge && this.done.at(-1)?.label === label ? this.done.pop() : undefined;
    this.done = [...this.done.slice(1 - MAX_STEPS), { label, moment, first: merged?.first ?? change, last: change }];
    this.undone = [];
  }

  /** Forgets the edits of a future that has been dropped. */
  dropAfter(moment: number): void {
    this.done = this.done.filter((step) => step.moment <= moment);
    this.undone = this.undone.filter((step) => step.moment <= moment);
  }

  /**
   * Forgets the steps that are furthest from the present until the rest fit. The last one may be larger, for as long as
   * history has the moment before it, since the two then share their memory.
   */
  shrink(allowed: number, oldestMoment: number): void {
    const { done, undone } = this;
    for (let { bytes } = this; bytes > allowed; ) {
      const steps = done.length >= undone.length ? done : undone;
      if (done.length + undone.length === 1 && steps[0].moment > oldestMoment) return;
      bytes -= bytesOf(steps.shift() as Step);
    }
  }

  /**
   * Undoes or redoes in a world that is at `moment`, and gives what the game's callbacks threw. `record` runs the change
   * and gives its moment. A step that can no longer be applied is dropped.
   */
  step(forward: boolean, moment: number, record: (label: string, run: () => void) => number): unknown[] {
    const verb = forward ? 'redo' : 'undo';
    const steps = forward ? this.undone : this.done;
    const step = latestUpTo(steps, moment);
    if (step === undefined) throw new TickscopeError('cannot-undo', `There is nothing to ${verb}.`);
    steps.splice(steps.indexOf(step), 1);
    let thrown: unknown[] = [];
    try {
      step.moment = record(`${verb} ${step.label}`, () => {
        thrown = (forward ? step.last : step.first).apply(forward);
      });
    } catch (error) {
      throw new TickscopeError('cannot-undo', `Cannot ${verb} "${step.label}". ${(error as Error).message}`);
    }
    (forward ? this.done : this.undone).push(step);
    return thrown;
  }
}
