import { BackgroundTimer, nextTask } from '../../transport/timers.js';

/** The mean time between two refreshes of open views. */
const PERIOD_MS = 48;

/** After a refresh at the end of a frame, the timer leaves room for three frames at 60 a second. */
const STANDBY_MS = 56;

/** A timer goes off a little late. */
const TIMER_MS = PERIOD_MS - 3;

/**
 * Says when open views are due for a look. It prefers the end of a frame, since waking the game's thread once more
 * would cost about as much as the look. A timer stands in where no frame comes: values also change between frames.
 */
export class RefreshTimer {
  private readonly refresh: () => void;
  private readonly alarm = new BackgroundTimer(() => this.beat(performance.now() + PERIOD_MS, TIMER_MS));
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

  /** Called from inside the game's loop, so the refresh waits until the game has handed its frame over. */
  frameEnded(): void {
    const now = performance.now();
    if (now < this.due - PERIOD_MS / 4 || this.isQueued) return;
    this.isQueued = true;
    void nextTask().then(() => {
      this.isQueued = false;
      // A beat that is a little early or late leaves the mean as it is. One that was missed is not made up for.
      if (this.isRunning) this.beat(Math.max(this.due, now - PERIOD_MS / 4) + PERIOD_MS, STANDBY_MS);
    });
  }

  private get isRunning(): boolean {
    return this.due < Infinity;
  }

  private beat(nextDue: number, alarmMs: number): void {
    this.due = nextDue;
    this.alarm.set(alarmMs);
    this.refresh();
  }
}
