import { warnOfError } from '../../adapters/wrapped/warnings.js';
import type { GameClock } from '../time/clock.js';
import type { GameLoop } from './game-loop.js';

const TICK_MS = 4;

/** A game that cannot keep up with its speed is owed no more than this much real time. */
const MOST_OWED_MS = 50;

/** A paused game that has no animation frames is drawn this often. */
const DRAW_MS = 50;

/** Keeps a held game going: at the speed that a viewer has set, or else just drawing. */
export class Pacer {
  private readonly loop: GameLoop;
  private readonly clock: GameClock;
  private readonly speed: () => number;
  private isRunning = false;

  /** `speed` gives 0 while the game is paused. */
  constructor(loop: GameLoop, clock: GameClock, speed: () => number) {
    this.loop = loop;
    this.clock = clock;
    this.speed = speed;
  }

  async start(): Promise<void> {
    const { loop, clock } = this;
    if (this.isRunning) return;
    this.isRunning = true;
    let [last, owed] = [clock.realNow(), 0];
    for (await this.sleep(TICK_MS); loop.sync(); await this.sleep(this.speed() > 0 ? TICK_MS : DRAW_MS)) {
      const now = clock.realNow();
      owed = this.speed() > 0 ? owed + Math.min(now - last, MOST_OWED_MS) * this.speed() : 0;
      last = now;
      if (this.speed() === 0 && now >= loop.restUntil) loop.drawWithoutDisplay();
      for (let due = loop.nextDue; due !== undefined && this.speed() > 0 && loop.sync(); due = loop.nextDue) {
        const wait = due - clock.engineTime;
        if (wait > owed) break;
        owed = clock.realNow() - now > MOST_OWED_MS ? 0 : owed - wait;
        // The frame draws the game, so the display's own frame need not.
        loop.restUntil = clock.realNow() + loop.display.gap;
        await loop.advance().catch(warnOfError);
        if (owed === 0) break;
      }
    }
    this.isRunning = false;
  }

  private sleep(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = this.loop.timers.native.setTimeout(resolve, ms) as { unref?(): void };
      timer.unref?.();
    });
  }
}
