import { warnOfError } from '../../adapters/wrapped/warnings.js';
import { AnimationFrames, type FrameRequest } from '../time/animation-frames.js';
import { type GameClock, USUAL_FRAME_MS } from '../time/clock.js';
import { type GameTimer, GameTimers, settlesPromise } from '../time/timers.js';
import { TimerSources } from './timer-sources.js';
import { NEXT_TO_NO_TIME, Source, type Turn } from './turn.js';
import type { Turns } from './turns.js';

/** Beside a faster loop, a timer of this many milliseconds or more is not one itself. */
const SLOW_TIMER_MS = 200;

/** After a resume, a first frame that comes within this time is given the usual `dt`. */
const PROMPT_MS = 100;

/** What the loop needs to know of the game's worlds and calls. */
export interface LoopHost {
  /** Whether a viewer has paused the game, or changed its speed. */
  isHeld(): boolean;
  /** The game's loop function that is running, if one is. */
  readonly asker: object | undefined;
  runDrawingSystems(): void;
  /** One of the loop's callbacks has returned. */
  callbackEnded(): void;
}

/** Makes turns of the game's animation frames and timers, and holds them back while the game is paused. */
export class GameLoop {
  readonly frames: AnimationFrames;
  readonly timers: GameTimers;
  readonly display = new Source('animation frames', USUAL_FRAME_MS);
  /** The real time before which a paused game is not drawn again. */
  restUntil = 0;
  private readonly clock: GameClock;
  private readonly turns: Turns;
  private readonly host: LoopHost;
  private readonly timerSources = new TimerSources((timer) => this.timers.has(timer));
  private wasHeld = false;
  private isResuming = false;
  /** The real timestamp of the latest animation frame, and how many requests had been made before it. */
  private batch = { stamp: -1, requests: 0 };
  private lastStamp = 0;

  constructor(clock: GameClock, turns: Turns, host: LoopHost) {
    this.clock = clock;
    this.turns = turns;
    this.host = host;
    this.frames = new AnimationFrames({
      get asker() {
        return host.asker;
      },
      mayRun: (stamp) => this.displayFrameCame(stamp),
      run: (request) => this.answer(request),
    });
    this.timers = new GameTimers(clock, {
      get setting() {
        const kind = turns.current?.kind;
        return kind === undefined ? 'outside' : kind === 'drawing' ? 'dropped' : 'in a turn';
      },
      wasSet: (timer) => this.timerSources.assign(timer, turns.current?.source),
      isHeld: () => this.sync(),
      run: (timer) => void this.runTimer(timer),
    });
  }

  /** Stops or starts the clock and the timers, to match the worlds. Returns whether the game is held. */
  sync(): boolean {
    const { clock, timers } = this;
    const isHeld = this.host.isHeld();
    const kind = this.turns.current?.kind;
    if (isHeld && kind !== 'live' && kind !== 'aside') clock.stop(true);
    if (isHeld === this.wasHeld) return isHeld;
    this.wasHeld = isHeld;
    this.isResuming = !isHeld;
    if (isHeld) timers.hold();
    else {
      clock.runFrom(clock.engineTime);
      timers.release();
    }
    return isHeld;
  }

  /** The engine's time of what the game is waiting for next, if it is waiting for anything. */
  get nextDue(): number | undefined {
    const due = Math.min(
      this.timers.next?.due ?? Infinity,
      this.frames.pending.length > 0 ? this.display.due : Infinity,
    );
    return due === Infinity ? undefined : Math.max(due, this.clock.engineTime);
  }

  /** Moves a held game's time on to what it is waiting for next, and runs that. It rejects if the game throws. */
  async advance(): Promise<void> {
    const { clock, timers, frames } = this;
    this.turns.end();
    const [due, timer, requests] = [this.nextDue, timers.next, frames.pending];
    if (due === undefined) return;
    const gap = Math.min(this.display.gap, due - (this.display.due - this.display.gap));
    clock.runFrom(due);
    try {
      if (timer && timer.due <= due) timers.fire(timer);
      else {
        const turn = this.beginDisplayTurn('live', this.lastStamp + gap);
        for (const request of requests) if (frames.take(request.id)) this.call(turn, request);
      }
    } finally {
      if (this.turns.current) await this.turns.settle(this.turns.current);
    }
  }

  /** Whether a source is sure to call a loop function again, or no longer calls anything. Undefined if neither is known. */
  willCall(source: Source, fn: object): boolean | undefined {
    const { pending } = this.frames;
    if (source.kind === 'calls' || pending.some(({ by }) => by === fn)) return true;
    const isWaiting =
      source === this.display ? pending.length > 0 : this.timers.all.some((each) => this.sourceOf(each) === source);
    return isWaiting || this.turns.current?.source === source ? undefined : false;
  }

  /**
   * Draws a paused game that has no animation frames. In a page that is done by the callback of its timer. Elsewhere
   * that would print or send, so only the systems that draw run.
   */
  drawWithoutDisplay(): void {
    const timer = this.drawingTimer;
    if (this.frames.pending.length > 0 || this.turns.current) return;
    if (timer === undefined) return void despite(() => this.host.runDrawingSystems());
    const turn = this.turns.begin('drawing', this.sourceOf(timer));
    this.guarded(turn, () => timer.callback(...timer.args));
    this.turns.end();
  }

  sourceOf(timer: GameTimer): Source {
    return this.timerSources.of(timer);
  }

  /** Whether animation frames or a timer have made a frame lately. */
  hasLoopBesides(other?: Source): boolean {
    const since = this.clock.engineTime - 1000;
    return [this.display, ...this.timerSources.all].some((each) => each !== other && each.lastFrameAt > since);
  }

  private get drawingTimer(): GameTimer | undefined {
    const isLoop = (timer: GameTimer) => this.sourceOf(timer).isLoop && !settlesPromise(timer);
    return globalThis.document ? this.timers.all.find(isLoop) : undefined;
  }

  private displayFrameCame(stamp: number): boolean {
    const { clock, display } = this;
    if (this.batch.stamp === stamp && this.turns.current?.source === display) return true;
    this.turns.end();
    const isHeld = this.sync();
    if (isHeld && clock.realNow() < this.restUntil) return false;
    const isPrompt = !isHeld && this.isResuming && Math.abs(clock.engineTime - display.due) < PROMPT_MS;
    if (!isHeld) this.isResuming = false;
    if (isPrompt) clock.runFrom(display.due);
    const given = isPrompt ? this.lastStamp + display.gap : Math.max(clock.toEngine(stamp), this.lastStamp);
    this.batch = { stamp, requests: this.frames.made };
    this.beginDisplayTurn(isHeld ? 'drawing' : 'live', isHeld ? this.lastStamp + NEXT_TO_NO_TIME : given);
    return true;
  }

  private beginDisplayTurn(kind: 'live' | 'drawing', stamp: number): Turn {
    const turn = this.turns.begin(kind, this.display);
    turn.stamp = stamp;
    this.lastStamp = stamp;
    return turn;
  }

  private answer(request: FrameRequest): void {
    const turn = this.turns.current as Turn;
    try {
      this.call(turn, request);
    } finally {
      if (this.frames.waitsFor(this.batch.requests)) turn.isSettling = true;
      else this.turns.settle(turn);
    }
  }

  private call(turn: Turn, request: FrameRequest): void {
    const { callback, by, id } = request;
    const { clock, frames } = this;
    // The game's own loop gets the played time, and an engine's does not.
    const stamp = (turn.stamp as number) + (by ? clock.rewound + clock.ahead : 0);
    let hasThrown = true;
    this.guarded(turn, () => {
      callback(stamp);
      hasThrown = false;
    });
    // A loop must outlive a pause, also if it decides to stop there, or throws on something that a rewind has left out.
    const isAsked = (each: FrameRequest) => (by ? each.by === by : each.callback === callback);
    if (turn.kind === 'drawing' && (by || hasThrown) && !frames.pending.some(isAsked)) frames.add(callback, by, id);
  }

  private runTimer(timer: GameTimer): void {
    const source = this.sourceOf(timer);
    const isRepeated = timer.kind === 'Interval' || source.liveTurns > 0;
    const isLive = isRepeated && !(timer.delay >= SLOW_TIMER_MS && this.hasLoopBesides(source));
    const turn = this.turns.begin(isLive ? 'live' : 'aside', source);
    try {
      this.guarded(turn, () => timer.callback.apply(timer.handle, [...timer.args]));
    } finally {
      this.turns.settle(turn);
    }
  }

  private guarded(turn: Turn, run: () => void): void {
    turn.isSettling = false;
    try {
      if (turn.kind !== 'drawing') run();
      else despite(run);
    } finally {
      this.host.callbackEnded();
    }
  }
}

function despite(run: () => void): void {
  try {
    run();
  } catch (error) {
    warnOfError(error);
  }
}
