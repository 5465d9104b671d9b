import { CLOSE } from '../protocol/constants.js';
import type { Closed } from '../transport/transport.js';

/** How many messages may come at once, and how many a second after that. */
interface Rate {
  readonly burst: number;
  readonly perSecond: number;
}

export const VIEWER_RATE: Rate = { burst: 100_000, perSecond: 30_000 };

/** The limit for messages that no viewer asked for. Answers do not count: see `allowAnswers`. */
export const GAME_RATE: Rate = { burst: 10_000, perSecond: 1000 };

/** Limits how fast one connection may send messages. */
export class RateLimiter {
  private readonly rate: Rate;
  private left: number;
  private answersDue = 0;
  private counted = performance.now();

  constructor(rate: Rate) {
    this.rate = rate;
    this.left = rate.burst;
  }

  /** Allows this many messages on top of the limit, so that a busy viewer can never get a game cut off. */
  allowAnswers(messages: number): void {
    this.answersDue += messages;
  }

  /** Counts a message, and gives the refusal if it is one too many. */
  count(): Closed | undefined {
    if (this.answersDue > 0) {
      this.answersDue--;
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
