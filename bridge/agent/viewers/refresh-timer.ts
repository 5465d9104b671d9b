import { BackgroundTimer, nextTask } from '../../transport/timers.js';

/** The mean time between two refreshes of open views. */
const PERIOD_MS = 48;

/** After a refresh at the end of a frame, the timer leaves room for three frames at 60 a second. */
const TIMER_AFTER_FRAME_MS = 56;

/** A timer goes off a little late. */
const TIMER_MS = PERIOD_MS - 3;

/**
 * Says when to refresh the open views. It prefers the end of a frame, since waking the game's thread once more would
 * cost about as much as the refresh. If no frame comes, a timer does it, since values also change between frames.
 */
export class RefreshTimer {
  private readonly refresh: () => void;
  private readonly alarm = new BackgroundTimer(() => this.refreshNow(performance.now() + PERIOD_MS, TIMER_MS));
  /** Infinity while it is not running. */
  private due = Infinity;
  private isQueued = false;

  constructor(refresh: () => void) {
    this.refresh = refresh;
  }

  setRunning(running: boolean): void {
    if (running === this.isRunning) return;
    this.due = running ? performance.now() + PERIOD_MS : Infinity;
    if (running) this.alarm.set(TIMER_MS);
    else this.alarm.cancel();
  }

  /** Called from inside the game's loop, so the refresh itself waits for the next task. */
  frameEnded(): void {
    const now = performance.now();
    if (now < this.due - PERIOD_MS / 4 || this.isQueued) return;
    this.isQueued = true;
    void nextTask().then(() => {
      this.isQueued = false;
      // Counting from when it was due keeps the mean period. A refresh that was missed altogether is not made up for.
      if (this.isRunning) this.refreshNow(Math.max(this.due, now - PERIOD_MS / 4) + PERIOD_MS, TIMER_AFTER_FRAME_MS);
    });
  }

  private get isRunning(): boolean {
    return this.due < Infinity;
  }

  private refreshNow(nextDue: number, alarmMs: number): void {
    this.due = nextDue;
    this.alarm.set(alarmMs);
    this.refresh();
  }
}
