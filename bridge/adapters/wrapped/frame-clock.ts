import type { Call, FrameCall } from './calls.js';

const USUAL_FRAME_MS = 1000 / 60;

/** How old the timestamp of an animation frame can be when the frame function gets it. */
const OLDEST_TIMESTAMP_MS = 2000;

/** The source of a function that works out its `dt` from `performance.now()`, by itself or through a three.js clock. */
const READS_CLOCK = /performance\.now\(|\.getDelta\(/;

/**
 * The time for a frame function that works out its own `dt`, from a timestamp that it is passed or from the clock.
 * An old timestamp would give it a negative `dt`, and the real one next to none. So a step adds one frame's time to
 * the last that the function saw, and a redraw adds nothing. Until the first step, the time is the real one.
 */
export class FrameClock {
  /** Which argument is a timestamp, or -1. */
  private index = -1;
  private lastArgs: unknown[] = [];
  private lastReal: number | undefined;
  /** The last time that the function saw. */
  private time = 0;
  /** How far steps have put that ahead of the real time. Paused ticks let the real time catch up. */
  private ahead = 0;

  /** Gives the call to make for one that the game has made. */
  forGame(call: Call, isPaused: boolean): FrameCall {
    const now = performance.now();
    const { lastArgs } = this;
    this.index = call.args.findIndex((arg, i) => {
      const last = lastArgs[i];
      if (typeof arg !== 'number' || typeof last !== 'number' || arg < last || arg > now + USUAL_FRAME_MS) return false;
      return i === this.index || (arg > last && arg > Math.max(now / 2, now - OLDEST_TIMESTAMP_MS));
    });
    const real = this.index < 0 ? now : (call.args[this.index] as number);
    const lastReal = this.index < 0 ? this.lastReal : (lastArgs[this.index] as number);
    const elapsed = lastReal === undefined ? USUAL_FRAME_MS : real - lastReal;
    if (isPaused) this.ahead = Math.max(0, this.ahead - elapsed);
    [this.lastArgs, this.lastReal, this.time] = [call.args, now, real + this.ahead];
    return { ...call, args: this.timed(call.args), elapsed, shift: this.ahead };
  }

  /** Gives the call to make for a step, which repeats a recorded one, or for a redraw. */
  forOwn(call: FrameCall, advances: boolean): FrameCall {
    const elapsed = advances ? call.elapsed : 0;
    this.time += elapsed;
    this.ahead += elapsed;
    return { ...call, args: this.timed(call.args), shift: this.time - performance.now() };
  }

  private timed(args: unknown[]): unknown[] {
    return typeof args[this.index] === 'number' ? args.with(this.index, this.time) : args;
  }
}

/** Makes a call, with `performance.now()` moved by its shift if the function reads that. */
export function callOnTime({ run, self, args, shift }: FrameCall): unknown {
  if (shift === 0 || !READS_CLOCK.test(String(run))) return run.apply(self, args);
  const own = Object.getOwnPropertyDescriptor(performance, 'now');
  const real = performance.now.bind(performance);
  Object.defineProperty(performance, 'now', { value: () => real() + shift, configurable: true, writable: true });
  try {
    return run.apply(self, args);
  } finally {
    if (own) Object.defineProperty(performance, 'now', own);
    else Reflect.deleteProperty(performance, 'now');
  }
}
