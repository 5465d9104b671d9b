import { TickscopeError } from '../../from-runtime.js';
import type { GameLoop } from '../loop/game-loop.js';
import type { Source, Turn } from '../loop/turn.js';
import type { GameClock } from '../time/clock.js';

export const STOPPED = 'The game has stopped calling its loop, as games do at game over.';

/** How long a step waits for a game's first frame, in the game's time. */
const FIRST_FRAME_MS = 2000;

/** When a world's frames have come, and from where. */
export class FramePace {
  /** How many have run. A rewind does not change it. */
  frames = 0;
  source: Source | undefined;
  /** Whether turns without a frame have come between its latest frames, as in a fixed-step loop on a fast display. */
  private isIrregular = false;
  private lastTurn = 0;
  private lastAt = 0;
  private longestGap = 0;
  private regularFrames = 0;

  frameRan(source: Source | undefined, time: number): void {
    const isNext = source !== this.source || (source?.liveTurns ?? 0) - this.lastTurn <= 1;
    this.regularFrames = isNext ? this.regularFrames + 1 : 0;
    this.isIrregular = !isNext || (this.isIrregular && this.regularFrames < 60);
    if (this.frames++ > 0)
      this.longestGap = Math.min(FIRST_FRAME_MS, Math.max(time - this.lastAt, 0.95 * this.longestGap));
    [this.source, this.lastTurn, this.lastAt] = [source, source?.liveTurns ?? 0, time];
  }

  /** Whether a turn that has just begun is sure to be a frame. */
  expects({ source }: Turn): boolean {
    return (
      source === this.source && source.liveTurns - this.lastTurn === 1 && this.regularFrames > 2 && !this.isIrregular
    );
  }

  /** Runs a held game until `isDone`. It gives up if the game goes on for longer than its frames have been apart. */
  async runUntil(
    { loop, clock }: { loop: GameLoop; clock: GameClock },
    isDone: () => boolean,
    advance = () => loop.advance(),
  ): Promise<void> {
    const patience = this.frames < 2 ? FIRST_FRAME_MS : 2.5 * Math.max(this.longestGap, this.source?.gap ?? 0) + 50;
    const deadline = clock.engineTime + patience;
    while (!isDone()) {
      const due = loop.nextDue;
      if (due === undefined || due > deadline) {
        const cause = this.frames === 0 ? 'The game has no loop that uses this world yet.' : STOPPED;
        throw new TickscopeError(this.frames === 0 ? 'not-started' : 'loop-stopped', `Cannot step. ${cause}`);
      }
      await advance();
    }
  }
}
