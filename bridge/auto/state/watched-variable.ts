import { isSame, Unwatched } from '../../history/snapshots/captured.js';
import type { ResourceSnapshot } from '../../history/snapshots/snapshot.js';
import { ComparingPlan } from './comparing-plan.js';
import { UNREADABLE } from './game-variables.js';
import type { Variable } from './variable.js';
import type { VariableResource } from './variable-resource.js';

/** One variable in a snapshot. */
export interface SavedVariable extends ResourceSnapshot {
  readonly whole: { readonly cell: unknown };
  readonly variable: Variable;
  readonly isListed: boolean;
  /** Later ones have higher numbers. */
  readonly order: number;
}

/** A variable keeps the values with which it was added this many times: the first, and the latest. */
const MAX_ARRIVALS = 16;

/** Whether a cell stands for the object of another variable, which has the record of it. */
export const isAliasCell = (cell: unknown): cell is Unwatched => cell instanceof Unwatched;

/** What one world knows of one variable. */
export class WatchedVariable {
  readonly variable: Variable;
  readonly plan = new ComparingPlan();
  /** The value that it had when last read. */
  value: unknown = UNREADABLE;
  isState = false;
  /** The variable that holds the same object and is its resource. It is this one itself if there is no other. */
  primary: WatchedVariable = this;
  /** The other variables whose `primary` this is. */
  aliases: WatchedVariable[] = [];
  /** Its latest record. Undefined while it is not being recorded. */
  saved: SavedVariable | undefined;
  /** Whether a snapshot has ever found it changed. */
  hasChanged = false;
  resource: VariableResource | undefined;
  /** Each time that it began to be recorded: its value then, and the number of the last snapshot that lacks it. */
  private arrivals: { readonly after: number; readonly saved: SavedVariable }[] = [];

  constructor(variable: Variable) {
    this.variable = variable;
  }

  /** The name of its resource, as of the last time that the variables were regrouped. */
  get name(): string | undefined {
    return this.resource?.name;
  }

  arrived(after: number, saved: SavedVariable): void {
    const { arrivals } = this;
    const latest = arrivals.at(-1);
    if (latest?.after === after) return;
    if (latest && isSame(latest.saved.whole.cell, saved.whole.cell)) arrivals.pop();
    if (arrivals.push({ after, saved }) > MAX_ARRIVALS) arrivals.splice(1, 1);
  }

  /** What to restore it to for a snapshot that lacks it: the value that it had when it was next recorded. */
  firstAfter(snapshot: number): SavedVariable | undefined {
    return this.arrivals.find(({ after }) => after >= snapshot)?.saved;
  }

  /** Lets go of its records. */
  release(): void {
    this.saved = undefined;
    this.arrivals = [];
  }
}
