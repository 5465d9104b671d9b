import type { GameClock } from './clock.js';

const KINDS = ['Timeout', 'Interval', 'Immediate'] as const;
type Kind = (typeof KINDS)[number];
type Schedule = (...args: unknown[]) => unknown;

/** The longest delay that a timer can have. */
const FOR_EVER = 2 ** 31 - 1;

/** A timer that the game's own source has set. */
export interface GameTimer {
  readonly kind: Kind;
  readonly callback: Schedule;
  readonly args: readonly unknown[];
  readonly delay: number;
  /** Whether a turn of the loop set it. */
  readonly isFromTurn: boolean;
  /** What the game was given to clear it with. */
  handle: unknown;
  /** In the engine's time. */
  due: number;
  /** Clears the real timer that stands behind it. */
  disarm: (() => void) | undefined;
}

/** What the timers need of the loop. */
export interface TimerRunner {
  /** What becomes of a timer that the game sets now. One that is set while a paused game draws is dropped. */
  readonly setting: 'in a turn' | 'outside' | 'dropped';
  wasSet(timer: GameTimer): void;
  /** Whether timers have to wait. */
  isHeld(): boolean;
  run(timer: GameTimer): void;
}

/** Whether its callback is a promise's `resolve`, which does its work only once. A bound function has a name. */
export const settlesPromise = ({ callback }: GameTimer): boolean =>
  callback.name === '' && String(callback).includes('[native code]');

const keepsAlive = ({ handle }: GameTimer) => (handle as { hasRef?(): boolean })?.hasRef?.() !== false;

/**
 * The timers that the game's source sets. They are real timers until the game is first held, and then wait for the
 * game's time. Other timers, such as a socket's heartbeat, are left alone.
 */
export class GameTimers {
  /** Goes up whenever the list changes. */
  version = 0;
  readonly native = {} as Record<`${'set' | 'clear'}${Kind}`, Schedule>;
  private readonly timers = new Map<unknown, GameTimer>();
  private readonly clock: GameClock;
  private readonly runner: TimerRunner;
  /** The first argument of the call that the game's source is making. */
  private announced: unknown;
  /** Keeps a Node process running while its timers wait. */
  private lifeline: unknown;

  constructor(clock: GameClock, runner: TimerRunner) {
    const global = globalThis as unknown as Record<string, Schedule | undefined>;
    this.clock = clock;
    this.runner = runner;
    for (const kind of KINDS) {
      const [set, clear] = [global[`set${kind}`], global[`clear${kind}`]];
      if (!set || !clear) continue;
      this.native[`set${kind}`] = (...args) => set(...args);
      this.native[`clear${kind}`] = (handle) => clear(handle);
      global[`set${kind}`] = new Proxy(set, {
        apply: (_, __, args) =>
          typeof args[0] === 'function' && this.claims(args[0]) ? this.set(kind, args) : set(...args),
      });
      global[`clear${kind}`] = new Proxy(clear, {
        apply: (_, __, [handle]) => {
          const timer = this.timers.get(handle);
          if (timer) this.remove(timer);
          return clear(handle);
        },
      });
    }
  }

  get all(): GameTimer[] {
    return [...this.timers.values()];
  }

  get next(): GameTimer | undefined {
    let next: GameTimer | undefined;
    for (const timer of this.timers.values()) if (!next || timer.due < next.due) next = timer;
    return next;
  }

  has(timer: GameTimer): boolean {
    return this.timers.get(timer.handle) === timer;
  }

  announce(firstArgument: unknown): void {
    this.announced = firstArgument;
  }

  /** Whether a call with this first argument is the one that was announced. */
  claims(firstArgument: unknown): boolean {
    const isOwn = this.announced === firstArgument;
    if (isOwn) this.announced = undefined;
    return isOwn;
  }

  /** Does what `setTimeout` and the others do, for the game. */
  set(kind: Kind, [callback, ...rest]: unknown[]): unknown {
    const [given, args] = kind === 'Immediate' ? [0, rest] : [rest[0], rest.slice(1)];
    const delay = Math.max(1, Number(given) || 0);
    const { setting } = this.runner;
    const due = this.clock.engineTime + delay;
    const isFromTurn = setting === 'in a turn';
    const timer: GameTimer = {
      kind,
      callback: callback as Schedule,
      args,
      delay,
      isFromTurn,
      due,
      handle: 0,
      disarm: undefined,
    };
    timer.handle = this.arm(timer, kind, given);
    if (setting === 'dropped') timer.disarm?.();
    else {
      this.runner.wasSet(timer);
      this.add(timer);
    }
    return timer.handle;
  }

  add(timer: GameTimer): void {
    this.timers.set(timer.handle, timer);
    this.version++;
  }

  remove(timer: GameTimer): void {
    timer.disarm?.();
    this.timers.delete(timer.handle);
    this.version++;
  }

  /** Runs a timer whose time has come. */
  fire(timer: GameTimer): void {
    if (timer.kind === 'Interval') timer.due = this.clock.engineTime + timer.delay;
    else this.timers.delete(timer.handle);
    this.version++;
    this.runner.run(timer);
  }

  hold(): void {
    if (this.all.some(keepsAlive)) this.lifeline ??= this.native.setInterval(() => {}, FOR_EVER);
    for (const timer of this.timers.values()) timer.disarm?.();
  }

  /** Sets a real timer for the time that each has left. */
  release(): void {
    this.native.clearInterval(this.lifeline);
    this.lifeline = undefined;
    for (const timer of this.timers.values()) this.rearm(timer, 'Timeout', timer.due - this.clock.engineTime);
  }

  private rearm(timer: GameTimer, kind: Kind, ms: number): void {
    timer.disarm?.();
    const handle = this.arm(timer, kind, Math.max(0, ms));
    if (!keepsAlive(timer)) (handle as { unref(): void }).unref();
  }

  private arm(timer: GameTimer, kind: Kind, ms: unknown): unknown {
    const rang = () => {
      if (this.runner.isHeld()) return;
      // Node's `refresh` starts a timer again that has run already.
      if (timer.kind === 'Timeout') this.timers.set(timer.handle, timer);
      if (timer.kind === 'Interval' && kind !== 'Interval') this.rearm(timer, 'Interval', timer.delay);
      this.fire(timer);
    };
    const handle = kind === 'Immediate' ? this.native.setImmediate(rang) : this.native[`set${kind}`](rang, ms);
    timer.disarm = () => void this.native[`clear${kind}`](handle);
    return handle;
  }
}
