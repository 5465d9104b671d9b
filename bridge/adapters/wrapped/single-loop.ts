const SCHEDULERS = ['requestAnimationFrame', 'setTimeout', 'setImmediate'] as const;

/** How many `await`s may lie between a callback and the call of the frame function that it leads to. */
const AWAITS = 8;

/** How long after a spare timer the game's own may still come. */
const LATEST_TIMER_MS = 1000;

/** How a function asks for its next call: for an animation frame, or for a timer of so many milliseconds. */
export type Request = 'animation frame' | number;

type Scheduler = (...args: unknown[]) => unknown;

interface Asking {
  readonly name: (typeof SCHEDULERS)[number];
  readonly request: Request;
  readonly isOwn: boolean;
  /** Is emptied when the call that asked has ended. */
  readonly undo: unknown[];
}

/**
 * Keeps a function that asks for its own next call to one loop. When Tickscope calls it, for a step or to redraw,
 * the game's request is still waiting, so a call that comes of the new request is dropped. The game's other timers,
 * such as one for a respawn, work as usual.
 */
export class SingleLoop {
  /** How the function has been seen to ask for its own next call. */
  request: Request | undefined;
  private gameCalls = 0;
  /** What the callback that is running came of, if it was asked for in a watched call. */
  private cause: (() => Request | undefined) | undefined;
  /** Whether the callback that is running was asked for in one of Tickscope's calls, and is one too many. */
  private isSpare = false;
  /** Whether it is a timer that has come before the game's own, if the game still has one. */
  private isEarly = false;
  /** Puts the global functions back. It is empty between watched calls. */
  private undo: (() => void)[] = [];

  /** Whether a call that the game makes now should go ahead. `again` makes it later. */
  admits(again?: () => void): boolean {
    const { gameCalls } = this;
    this.request = this.cause?.() ?? this.request;
    if (!this.isSpare) this.gameCalls++;
    else if (this.isEarly && again) setTimeout(() => this.gameCalls === gameCalls && again(), LATEST_TIMER_MS);
    return !this.isSpare;
  }

  /** Watches what the function asks for until `callEnded`. `isOwn` says that the call is Tickscope's. */
  watch(isOwn: boolean): void {
    this.callEnded();
    const global = globalThis as unknown as Record<string, Scheduler | undefined>;
    const undo: (() => void)[] = [];
    this.undo = undo;
    for (const name of SCHEDULERS) {
      const original = global[name];
      if (original === undefined) continue;
      const marking = new Proxy(original, {
        apply: (_, __, [callback, ...rest]) => {
          const request = name === 'requestAnimationFrame' ? 'animation frame' : Number(rest[0]) || 0;
          return original(undo.length > 0 ? this.marked(callback, { name, request, isOwn, undo }) : callback, ...rest);
        },
      });
      global[name] = marking;
      undo.push(() => {
        if (global[name] === marking) global[name] = original;
      });
    }
  }

  callEnded(): void {
    for (const restore of this.undo.splice(0)) restore();
  }

  private marked(callback: unknown, { name, request, isOwn, undo }: Asking): unknown {
    if (typeof callback !== 'function') return callback;
    const { gameCalls } = this;
    const enter = () => {
      this.cause = () => request;
      if (!isOwn) return;
      // The other two serve requests in order, so if the game's own has not come first, its loop had ended.
      this.isEarly = name === 'setTimeout' && this.gameCalls === gameCalls;
      this.isSpare = this.isEarly || this.gameCalls !== gameCalls;
    };
    const leave = async () => {
      // An async function that is still going on may have been waiting for this, as in `await sleep(16); update()`.
      // Once it has ended, a call is that of whoever awaited it.
      this.cause = () => (undo.length > 0 ? request : undefined);
      if (undo.length > 0) for (let i = 0; i < AWAITS; i++) await undefined;
      this.cause = undefined;
      this.isSpare = false;
    };
    return function (this: unknown, ...args: unknown[]) {
      enter();
      try {
        return callback.apply(this, args);
      } finally {
        leave();
      }
    };
  }
}
