import type { GameFunction } from '../interface/adapter.js';

const USUAL_FRAME_MS = 1000 / 60;

/** How old the timestamp of an animation frame can be when the frame function gets it. */
const OLDEST_TIMESTAMP_MS = 2000;

/** Whether a function's own source reads the time, by itself or through a three.js clock. */
export const readsClock = (run: GameFunction): boolean => /(performance|Date)\.now\(|\.getDelta\(/.test(String(run));

/** A time that goes on only with the game's frames. */
class PlayedTime {
  /** What the latest frame saw. */
  time = 0;
  /** How far that is ahead of the real time, in milliseconds. It is negative after a pause. */
  shift = 0;
  /** The real time of the latest frame that the game began. */
  private real: number | undefined;

  /** The game begins a frame, which is to be at most `longest` after the one before. */
  frame(real: number, longest: number | undefined): void {
    if (longest !== undefined && this.real !== undefined)
      this.shift = this.time + Math.min(longest, real - this.real) - real;
    this.real = real;
    this.time = real + this.shift;
  }

  step(elapsed: number, real: number): void {
    this.time = (this.real === undefined ? real : this.time) + elapsed;
    this.real ??= real;
    this.shift = this.time - real;
  }
}

/**
 * The time for code that works out its own `dt`, from a timestamp that it is passed or from the clock. It leaves out
 * pauses, and a step adds one frame's time to it. Until the first pause it is the real time.
 */
export class GameClock {
  /** Milliseconds between the game's last two calls with no pause between them. */
  elapsed = USUAL_FRAME_MS;
  private readonly clock = new PlayedTime();
  private stamps = new PlayedTime();
  /** Which argument of the frame function is a timestamp, or -1. */
  private index = -1;
  private lastArgs: unknown[] = [];
  /** When the game last called, unless there has been a pause since. */
  private lastCall: number | undefined;
  /** Whether time has gone by without frames since the game's last one. */
  private isInterrupted = false;

  paused(): void {
    this.lastCall = undefined;
    this.isInterrupted = true;
  }

  /** Hears each of the game's calls, and whether it is to be a frame. */
  called(args: unknown[], isFrame: boolean, isPaused: boolean): void {
    const now = performance.now();
    const lastStamp = this.findTimestamp(args, now);
    const stamp = args[this.index] as number;
    if (this.lastCall !== undefined) this.elapsed = lastStamp === undefined ? now - this.lastCall : stamp - lastStamp;
    this.lastCall = isPaused ? undefined : now;
    const longest = this.isInterrupted ? this.elapsed : undefined;
    this.isInterrupted = !isFrame;
    if (!isFrame) return;
    this.clock.frame(now, longest);
    if (this.index < 0) return;
    this.stamps.frame(stamp, longest);
    // An engine that passes a `dt` too has timers of its own, which the timestamp must not fall behind.
    if (this.stamps.shift < 0 && this.hasDt(args)) [this.stamps.shift, this.stamps.time] = [0, stamp];
  }

  /** Tickscope is about to run a frame. */
  step(elapsed: number): void {
    const now = performance.now();
    this.isInterrupted = true;
    this.clock.step(elapsed, now);
    if (this.index >= 0) this.stamps.step(elapsed, now);
  }

  /** The frame function's arguments, with the timestamp of the latest frame or step. */
  timed(args: unknown[]): unknown[] {
    const { time } = this.stamps;
    return time !== 0 && typeof args[this.index] === 'number' ? args.with(this.index, time) : args;
  }

  /** Those arguments as the game would pass them now. */
  renewed(args: unknown[], stamp: number | undefined): unknown[] {
    // A game that starts paused has made one call, which is too few to tell a timestamp by.
    const [first] = args;
    const isStamp = stamp !== undefined && typeof first === 'number' && isRecent(first, stamp);
    const index = this.index < 0 && isStamp ? 0 : this.index;
    return typeof args[index] === 'number' ? args.with(index, stamp ?? performance.now()) : args;
  }

  /** Whether the frame function is passed a number besides its timestamp. */
  hasDt(args: unknown[]): boolean {
    return args.some((arg, i) => i !== this.index && typeof arg === 'number');
  }

  /** Runs code that is to read this time from `performance.now()` and `Date.now()`. */
  inPlayedTime(run: () => unknown): unknown {
    return shifted(this.clock.shift, run);
  }

  /** Gives the timestamp before this one, if the arguments have one. */
  private findTimestamp(args: unknown[], now: number): number | undefined {
    const { lastArgs, index } = this;
    this.lastArgs = args;
    this.index = args.findIndex((arg, i) => {
      const last = lastArgs[i];
      if (typeof arg !== 'number' || typeof last !== 'number' || arg > now + USUAL_FRAME_MS) return false;
      return i === index ? arg >= last - USUAL_FRAME_MS : arg > last && isRecent(arg, now);
    });
    const last = lastArgs[this.index] as number | undefined;
    if (this.index === index) return last;
    this.stamps = new PlayedTime();
    // The first frame's timestamp was not known to be one.
    if (last !== undefined && this.clock.time !== 0) this.stamps.frame(last, undefined);
    return last;
  }
}

const isRecent = (time: number, now: number) => time > Math.max(now / 2, now - OLDEST_TIMESTAMP_MS);

/** The shift that `performance.now()` and `Date.now()` have at the moment. */
let applied = 0;

/** Runs code that is to read the real time, even inside code that does not. */
export const inRealTime = (run: () => unknown): unknown => shifted(0, run);

function shifted(shift: number, run: () => unknown): unknown {
  const before = applied;
  if (shift === before) return run();
  applied = shift;
  const undo = before === 0 ? [shiftNow(performance, () => applied), shiftNow(Date, () => Math.round(applied))] : [];
  try {
    return run();
  } finally {
    applied = before;
    for (const restore of undo) restore();
  }
}

function shiftNow(clock: { now(): number }, shift: () => number): () => void {
  const own = Object.getOwnPropertyDescriptor(clock, 'now');
  const real = clock.now.bind(clock);
  Reflect.defineProperty(clock, 'now', { value: () => real() + shift(), configurable: true, writable: true });
  return () => void (own ? Reflect.defineProperty(clock, 'now', own) : Reflect.deleteProperty(clock, 'now'));
}
