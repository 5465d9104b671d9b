import { CLOSE } from '../protocol/constants.js';
import type { Closed } from '../transport/transport.js';

/** How many messages may come at once, and how many a second after that. */
interface Rate {
  readonly burst: number;
  readonly perSecond: number;
}

export const VIEWER_RATE: Rate = { burst: 100_000, perSecond: 30_000 };

/** For what no viewer asked for. A game earns the answers to each message that it is sent. */
export const GAME_RATE: Rate = { burst: 10_000, perSecond: 1000 };

/** The messages that one connection may still send. */
export class Allowance {
  private readonly rate: Rate;
  private left: number;
  private earned = 0;
  private counted = performance.now();

  constructor(rate: Rate) {
    this.rate = rate;
    this.left = rate.burst;
  }

  /** Allows so many messages more, so that a busy viewer can never get a game cut off. */
  earn(messages: number): void {
    this.earned += messages;
  }

  /** Counts a message, and gives the refusal if it is one too many. */
  spend(): Closed | undefined {
    if (this.earned > 0) {
      this.earned--;
      return undefined;
    }
    const { burst, perSecond } = this.rate;
    const now = performance.now();
    this.left = Math.min(burst, this.left + ((now - this.counted) / 1000) * perSecond) - 1;
    this.counted = now;
    if (this.left >= 0) return undefined;
    return {
      code: CLOSE.tooMany,
      reason: `Too many messages: the limit is ${burst} at once, then ${perSecond} a second.`,
    };
  }
}
