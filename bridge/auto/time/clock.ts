/** The time between two frames, until the game has shown its own. */
export const USUAL_FRAME_MS = 1000 / 60;

interface NodeClocks {
  hrtime: ((since?: [number, number]) => [number, number]) & { bigint(): bigint };
  uptime(): number;
}

/**
 * - `real` is for Tickscope, React's scheduler and all else outside the game's loop.
 * - `engine` is for libraries, while the loop runs. It stands still in a pause. It never goes back, since an engine's own
 *   state is not rewound.
 * - `played` is for the game's source. It is the engine's, and goes back with a rewind.
 */
export type Reader = 'real' | 'engine' | 'played';

/**
 * The clocks of a game, in the milliseconds of `performance.now()`. Until the game is first paused, all three are the
 * real one.
 */
export class GameClock {
  /** Whose time `performance.now()` and `Date.now()` give at the moment. */
  reader: Reader = 'real';
  /** How far the played time is from the engine's. */
  rewound = 0;
  /** Is added to the played time while a paused game draws, so that its code sees a frame go by. */
  ahead = 0;
  readonly realNow: () => number;
  private shift = 0;
  private stopped: { readonly at: number; readonly date: number } | undefined;
  /** The engine's first reading since `mark`, or the time of that call. */
  private marked = 0;
  private isMarkRead = true;
  private readonly realDate: () => number;

  constructor() {
    this.realNow = performance.now.bind(performance);
    this.realDate = Date.now;
    this.marked = this.realNow();
    replace(performance, 'now', () => this.now());
    replace(Date, 'now', () => this.date());
    const node = (globalThis as { process?: Partial<NodeClocks> }).process;
    if (node?.hrtime?.bigint) this.shiftNodeClocks(node as NodeClocks);
  }

  get isStopped(): boolean {
    return this.stopped !== undefined;
  }

  get engineTime(): number {
    return this.stopped?.at ?? this.realNow() + this.shift;
  }

  /** The engine's time for a real one, such as the timestamp of an animation frame. */
  toEngine(real: number): number {
    return real + this.shift;
  }

  /** Runs code that is to read the played time. */
  played<T>(read: () => T): T {
    const { reader } = this;
    this.reader = 'played';
    try {
      return read();
    } finally {
      this.reader = reader;
    }
  }

  /** A turn of the loop begins. */
  mark(): void {
    this.marked = this.engineTime;
    this.isMarkRead = false;
  }

  /**
   * Stops the time. With `atMark` it stops where the engine first read it in the latest turn, so that the engine finds
   * that none has passed since.
   */
  stop(atMark: boolean): void {
    if (this.stopped) return;
    const at = atMark ? this.marked : this.engineTime;
    this.stopped = { at, date: this.realDate() + Math.round(at - this.realNow()) };
  }

  /** Lets the time run on from `time`. */
  runFrom(time: number): void {
    this.stopped = undefined;
    this.shift = time - this.realNow();
  }

  private get beyondEngine(): number {
    return this.reader === 'played' ? this.rewound + this.ahead : 0;
  }

  /** What has to be added to a real reading. */
  private get offset(): number {
    if (this.reader === 'real') return 0;
    return (this.stopped ? this.stopped.at - this.realNow() : this.shift) + this.beyondEngine;
  }

  private now(): number {
    if (this.reader === 'real') return this.realNow();
    const time = this.engineTime;
    if (!this.isMarkRead) [this.marked, this.isMarkRead] = [time, true];
    return time + this.beyondEngine;
  }

  private date(): number {
    if (this.stopped && this.reader !== 'real') return this.stopped.date + Math.round(this.beyondEngine);
    return this.realDate() + Math.round(this.offset);
  }

  private shiftNodeClocks(node: NodeClocks): void {
    const { hrtime, uptime } = node;
    const real = hrtime.bigint;
    const bigint = () => real() + BigInt(Math.round(this.offset * 1e6));
    const shifted = (since?: [number, number]): [number, number] => {
      if (this.offset === 0) return hrtime(since);
      const nanoseconds = bigint() - (since ? BigInt(since[0]) * 1_000_000_000n + BigInt(since[1]) : 0n);
      return [Number(nanoseconds / 1_000_000_000n), Number(nanoseconds % 1_000_000_000n)];
    };
    node.hrtime = Object.assign(shifted, { bigint });
    node.uptime = () => uptime() + this.offset / 1000;
  }
}

function replace(clock: object, name: string, read: () => number): void {
  Reflect.defineProperty(read, 'name', { value: name });
  Reflect.defineProperty(clock, name, { value: read, configurable: true, writable: true });
}
