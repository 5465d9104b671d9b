import { TickscopeError } from '../from-runtime.js';

const MAX_ENTRIES = 100;

/** An edit that can be taken back and made again. */
export interface Undoable {
  readonly label: string;
  /** The moment in which it was last made or taken back. */
  moment: number;
  readonly apply: (forward: boolean) => void;
  /** For several edits merged into one: the first one's `apply`, which is what takes them all back. */
  readonly undo?: ((forward: boolean) => void) | undefined;
}

/** The edits of all viewers of one world. */
export class UndoStack {
  private done: Undoable[] = [];
  private undone: Undoable[] = [];

  get labels(): { undo: string | null; redo: string | null } {
    return { undo: this.done.at(-1)?.label ?? null, redo: this.undone.at(-1)?.label ?? null };
  }

  push(entry: Undoable, merge = false): void {
    const first = merge && this.done.at(-1)?.label === entry.label ? this.done.pop() : undefined;
    const undo = first?.undo ?? first?.apply;
    const apply = undo ? (forward: boolean) => (forward ? entry.apply(true) : undo(false)) : entry.apply;
    this.done = [...this.done.slice(1 - MAX_ENTRIES), { ...entry, apply, undo }];
    this.undone = [];
  }

  /** Forgets the edits of a future that has been dropped. */
  dropAfter(moment: number): void {
    this.done = this.done.filter((entry) => entry.moment <= moment);
    this.undone = this.undone.filter((entry) => entry.moment <= moment);
  }

  /** `record` runs the change and gives its moment. An entry that can no longer be applied is dropped. */
  step(forward: boolean, record: (label: string, run: () => void) => number): void {
    const verb = forward ? 'redo' : 'undo';
    const entry = (forward ? this.undone : this.done).pop();
    if (entry === undefined) throw new TickscopeError('cannot-undo', `There is nothing to ${verb}.`);
    try {
      entry.moment = record(`${verb} ${entry.label}`, () => entry.apply(forward));
    } catch (error) {
      throw new TickscopeError('cannot-undo', `Cannot ${verb} "${entry.label}". ${(error as Error).message}`);
    }
    (forward ? this.done : this.undone).push(entry);
  }
}
