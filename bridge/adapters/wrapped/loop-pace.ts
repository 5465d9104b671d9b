import { TickscopeError } from '../../from-runtime.js';
import { REMEDY, STOPPED } from './warnings.js';

/** So many calls in a row, each a moment after the other, are a loop. Fewer may be a script's, or the moves of a board game. */
const STEADY_CALLS = 20;
const [SHORTEST_GAP_MS, LONGEST_GAP_MS] = [2, 1000];

/** How many animation frames have to go by without a call, and how long each is waited for. */
const SILENT_FRAMES = 4;
const LONGEST_WAIT_MS = 2000;

/** A game that has called within this time is taken to be still calling. */
const RECENT_MS = 50;

/** Notices that a game which called for frames steadily has stopped. */
export class LoopPace {
  private readonly noCallCame: () => void;
  private calls = 0;
  private steadyCalls = 0;
  private last = 0;
  /** The longest of the recent gaps between calls, fading with each call. */
  private gap = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The number of calls when the page was last found to get no animation frames. */
  private withoutFrames = -1;

  constructor(noCallCame: () => void) {
    this.noCallCame = noCallCame;
  }

  get wasSteady(): boolean {
    return this.steadyCalls >= STEADY_CALLS && !globalThis.document?.hidden;
  }

  get isSilent(): boolean {
    return this.wasSteady && performance.now() - this.last > LONGEST_GAP_MS;
  }

  called(): void {
    const now = performance.now();
    const gap = now - this.last;
    const isForInput = typeof UIEvent === 'function' && globalThis.event instanceof UIEvent;
    if (isForInput) this.steadyCalls = 0;
    else if (gap >= SHORTEST_GAP_MS && gap < LONGEST_GAP_MS) this.steadyCalls++;
    if (gap < LONGEST_GAP_MS) this.gap = Math.max(gap, this.gap * 0.9);
    this.calls++;
    this.last = now;
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Reports it if the game does not call soon. */
  expectCall(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.noCallCame, LONGEST_GAP_MS + 2 * this.gap);
    this.timer.unref?.();
  }

  /**
   * Gives a promise if the game is late, which is rejected if the page goes on getting animation frames and the game
   * does not call. A game that gets none, as in a background tab or in Node, may just be waiting.
   */
  refuseIfStopped(): Promise<void> | undefined {
    const { calls } = this;
    const isLate = performance.now() - this.last > RECENT_MS;
    if (!isLate || !this.wasSteady || calls === this.withoutFrames || !globalThis.document) return undefined;
    return new Promise((resolve, reject) => {
      const look = (frames: number) => {
        if (this.calls !== calls) return resolve();
        if (frames >= SILENT_FRAMES && performance.now() - this.last > 2 * this.gap)
          return reject(new TickscopeError('loop-stopped', `Cannot step. ${STOPPED} ${REMEDY}`));
        const timer = setTimeout(() => {
          this.withoutFrames = calls;
          resolve();
        }, LONGEST_WAIT_MS);
        requestAnimationFrame(() => {
          clearTimeout(timer);
          look(frames + 1);
        });
      };
      look(0);
    });
  }
}
