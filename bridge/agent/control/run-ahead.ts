import type { SystemRef } from '../../adapters/interface/adapter.js';
import type { History } from '../../history/history.js';
import type { Moment } from '../../history/snapshots/moment.js';

/** What looks at each recorded moment that the world is moved through. Each call gives true to stop there. */
export interface Checks<Reason> {
  before(system: SystemRef): boolean;
  after(system: SystemRef | undefined, noted: Reason | undefined): boolean;
  frameEnded(): void;
}

/**
 * Stops a loop that cannot be suspended. The game finishes its frame, and the world is then taken back to where the
 * stop came. Going on from there moves through what was recorded, so no code runs twice and none is left out.
 */
export class RunAhead<Reason> {
  private readonly history: History;
  /** The number of the moment to go back to, while the frame is being finished. */
  private target: number | undefined;
  /** Where the world was last taken back to. */
  private stoppedAt: Moment | undefined;
  /** Reasons to stop that came while a frame was being finished. */
  private readonly noted = new WeakMap<Moment, Reason>();
  /** Moments that end a later part of a system, after its call of another. */
  private readonly laterParts = new WeakSet<Moment>();
  /** The newest moment that was recorded before a system was switched on or off. */
  private outdatedUpTo = -1;

  constructor(history: History) {
    this.history = history;
    history.drops.add((after) => {
      this.outdatedUpTo = Math.min(this.outdatedUpTo, after);
      this.target = undefined;
    });
  }

  get isActive(): boolean {
    return this.target !== undefined;
  }

  /** Takes the present as the place to come back to, and has the rest of the frame recorded in full. */
  begin(): void {
    const { history } = this;
    history.advancing();
    if (history.log.newest) this.target = history.log.moments.last;
  }

  note(reason: Reason): void {
    const { newest } = this.history.log;
    if (newest && !this.noted.has(newest)) this.noted.set(newest, reason);
  }

  noteLaterPart(): void {
    const { newest } = this.history.log;
    if (newest) this.laterParts.add(newest);
  }

  /** A system has been switched on or off, so the recorded rest of a frame is no longer what would happen. */
  outdate(): void {
    this.outdatedUpTo = this.history.log.moments.last;
  }

  /** Goes back, once the frame has ended. After a step of the frame's last system, the world stays at its end. */
  goBack(isStep: boolean): void {
    const { history, target } = this;
    const { moments } = history.log;
    this.target = undefined;
    if (target === undefined || !moments.has(target) || (isStep && !this.hasSystems(target, moments.last))) return;
    this.stoppedAt = history.at(target);
    history.seek(target, true);
  }

  /** Moves on through the frame that the world is in, if the rest of that is recorded. Gives false if it is not. */
  follow(oneSystem: boolean, checks: Checks<Reason>): boolean {
    const { history } = this;
    const end = this.endOfFrame();
    if (end === undefined) return false;
    for (let number = (history.cursor as number) + 1; number <= end; number++) {
      const moment = history.at(number);
      const { system } = moment;
      if (system && !this.laterParts.has(moment) && checks.before(system)) return true;
      history.seek(number, true);
      if (number === end) history.branch();
      const stops = checks.after(system, this.noted.get(moment));
      if (number < end && (stops || (oneSystem && system && this.hasSystems(number, end)))) return true;
    }
    checks.frameEnded();
    return true;
  }

  private endOfFrame(): number | undefined {
    const { history } = this;
    const { cursor, onlyLooking, log } = history;
    if (cursor === undefined || !(history.at(cursor).midFrame || history.at(cursor) === this.stoppedAt)) return;
    let end = cursor + 1;
    while (log.moments.has(end) && !history.at(end).endsFrame) end++;
    if (!log.moments.has(end)) return undefined;
    // A world that cannot be restored is at the end of its newest frame, whatever is being looked at.
    if (onlyLooking) return history.at(end).frame === log.newest?.frame ? end : undefined;
    return end > this.outdatedUpTo ? end : undefined;
  }

  private hasSystems(after: number, upTo: number): boolean {
    return this.history.log.moments.slice(after + 1, upTo).some(({ system }) => system !== undefined);
  }
}
