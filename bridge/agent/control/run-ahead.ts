import type { SystemRef } from '../../adapters/interface/adapter.js';
import type { History } from '../../history/history.js';
import type { Moment } from '../../history/snapshots/moment.js';

/** What is asked at each recorded moment that the world is moved through. `before` and `after` give true to stop there. */
export interface Checks<Reason> {
  /** The world is exactly as it was recorded at the moment that it goes on from. */
  starting(): void;
  before(system: SystemRef): boolean;
  after(system: SystemRef | undefined, noted: Reason | undefined): boolean;
  frameEnded(): void;
}

/** What a snapshot does not tell about the code that led to a moment. */
interface Notes<Reason> {
  /** Why the world should stop there. */
  reason?: Reason;
  /** Whether it was the part of a system that follows its call of another, and so is not that system's start. */
  isLaterPart?: boolean;
  /** Whether the frame was paused there. Edits and drawing of that pause are no part of what the game would do again. */
  wasPaused?: boolean;
}

type State =
  | { readonly is: 'idle' }
  /** The game is finishing a frame, after which the world goes back to the moment `target`. */
  | { readonly is: 'finishingFrame'; readonly target: number };

const IDLE: State = { is: 'idle' };

/**
 * Stops a loop that cannot be suspended. The game finishes its frame, and the world is then taken back to where the
 * stop came. Going on from there moves through what was recorded, so no code runs twice and none is left out.
 */
export class RunAhead<Reason> {
  private readonly history: History;
  private state = IDLE;
  /** Where the world was last taken back to. If that was before a frame's first system, it is the end of the frame before. */
  private stoppedAt: Moment | undefined;
  /** The moment at which a stop or a step has left the world, while the rest of that frame is only recorded. */
  private heldAt: number | undefined;
  private readonly notes = new WeakMap<Moment, Notes<Reason>>();
  /** The notes of the last moment in this frame that has any. */
  private latestNotes: { readonly number: number; readonly notes: Notes<Reason> } | undefined;
  /** The newest moment that was recorded before a system was switched on or off. */
  private staleUpTo = -1;

  constructor(history: History) {
    this.history = history;
    history.drops.add((after) => {
      this.staleUpTo = Math.min(this.staleUpTo, after);
      this.latestNotes = undefined;
      this.stoppedAt = undefined;
      this.heldAt = undefined;
      this.state = IDLE;
    });
  }

  get isActive(): boolean {
    return this.state.is === 'finishingFrame';
  }

  /** Whether the world is where a stop or a step has left it, short of the end of its frame. */
  get isHeld(): boolean {
    return this.heldAt !== undefined && this.heldAt === this.history.cursor;
  }

  /** Forgets where the world was held if it is now beyond that, and says whether it is. */
  releaseIfPassed(): boolean {
    const { cursor, log } = this.history;
    if (this.heldAt === undefined || (cursor ?? log.moments.last) <= this.heldAt) return false;
    this.heldAt = undefined;
    return true;
  }

  /** Takes the present as the place to come back to, and has the rest of the frame recorded in full. */
  begin(): void {
    const { history } = this;
    history.advancing();
    if (history.log.newest) this.state = { is: 'finishingFrame', target: history.log.moments.last };
  }

  /** Notes a reason to stop at the newest moment. The first one counts. */
  note(reason: Reason): void {
    this.notesOfNewest().reason ??= reason;
  }

  noteLaterPart(): void {
    this.notesOfNewest().isLaterPart = true;
  }

  /** Systems are about to run. If that is in the middle of a frame, the frame has been paused. */
  advancing(): void {
    this.heldAt = undefined;
    if (this.history.log.newest?.midFrame) this.notesOfNewest().wasPaused = true;
  }

  /** What has been recorded so far is no longer what would happen if it ran again. */
  markRecordedFramesStale(): void {
    this.staleUpTo = this.history.log.moments.last;
  }

  /** The journal ends a frame by replacing its last moment with a copy, which needs the same notes. */
  frameEnded(): void {
    const { history, latestNotes } = this;
    this.latestNotes = undefined;
    if (latestNotes && history.log.moments.has(latestNotes.number))
      this.notes.set(history.at(latestNotes.number), latestNotes.notes);
  }

  /** Goes back, once the frame has ended. After a step of the frame's last system it stays at the end, and gives false. */
  goBack(isStep: boolean): boolean {
    const { history, state } = this;
    const { moments } = history.log;
    this.state = IDLE;
    if (state.is === 'idle' || !moments.has(state.target)) return false;
    if (isStep && !this.hasSystems(state.target, moments.last)) return false;
    if (state.target < moments.last) this.stoppedAt = history.at(state.target);
    history.seek(state.target, true);
    this.heldAt = history.cursor;
    return true;
  }

  /** Moves on through the frame that the world is in, if the rest of that is recorded. Gives false if it is not. */
  follow(oneSystem: boolean, checks: Checks<Reason>): boolean {
    const { history } = this;
    const start = history.cursor;
    const end = start === undefined ? undefined : this.endOfFrameAfter(start);
    if (start === undefined || end === undefined) return false;
    // This takes back what `always` systems have written while they drew the moment.
    history.seek(start, true);
    this.heldAt = start;
    checks.starting();
    for (let number = start + 1; number <= end; number++) {
      const moment = history.at(number);
      const { system } = moment;
      const notes = this.notes.get(moment);
      if (system && !notes?.isLaterPart && checks.before(system)) return true;
      history.seek(number, true);
      if (number === end) history.branch();
      this.heldAt = history.cursor;
      const stops = checks.after(system, notes?.reason);
      if (number < end && (stops || (oneSystem && system && this.hasSystems(number, end)))) return true;
    }
    checks.frameEnded();
    return true;
  }

  /** The moment that ends the frame which `start` is in, if all up to it is what the game would do again. */
  private endOfFrameAfter(start: number): number | undefined {
    const { history } = this;
    const { log } = history;
    if (!history.at(start).midFrame && history.at(start) !== this.stoppedAt) return undefined;
    let end = start + 1;
    while (log.moments.has(end) && !history.at(end).endsFrame) end++;
    if (!log.moments.has(end)) return undefined;
    // A world that cannot be restored is at the end of its newest frame, whatever is being looked at.
    if (history.onlyLooking) return history.at(end).frame === log.newest?.frame ? end : undefined;
    const wasPaused = log.moments.slice(start + 1, end).some((moment) => this.notes.get(moment)?.wasPaused);
    return start >= this.staleUpTo && !wasPaused ? end : undefined;
  }

  private notesOfNewest(): Notes<Reason> {
    const { newest, moments } = this.history.log;
    if (newest === undefined) return {};
    const notes = this.notes.get(newest) ?? {};
    this.notes.set(newest, notes);
    this.latestNotes = { number: moments.last, notes };
    return notes;
  }

  private hasSystems(after: number, upTo: number): boolean {
    return this.history.log.moments.slice(after + 1, upTo).some(({ system }) => system !== undefined);
  }
}
