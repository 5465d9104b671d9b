import type { GameFunction } from '../interface/adapter.js';
import type { Call, FrameCalls } from './calls.js';
import { type GameClock, readsClock } from './game-clock.js';
import { type Request, SingleLoop } from './single-loop.js';
import { StandIn } from './stand-in.js';
import { notify, STILL_PICTURE } from './warnings.js';

/** How many of the game's calls are watched, to learn whether the function asks for its own next one. */
const WATCHED_CALLS = 5;

/** A paused game is drawn no more often than this, in milliseconds. */
const SHORTEST_TIMER_MS = 16;

/** A function from `scope.frame`. It is not called while the world is paused, so this keeps its loop going. */
export class FrameFunction {
  /** What a viewer should know whenever this function is paused. */
  pausedNotice: string | undefined;
  private readonly source: string;
  private readonly clock: GameClock;
  private readonly readsClock: boolean;
  private readonly single = new SingleLoop();
  private readonly standIn: StandIn;
  private calls = 0;
  /** When its last call began. */
  private began: number | undefined;
  /** How long its last call took, in milliseconds. */
  private duration = 0;
  /** Takes back the request that was made in its place. */
  private cancel: (() => void) | undefined;
  /** How many more of the game's calls may have been asked for by the function itself. */
  private asked = 1;
  private wasSkipped = false;
  /** Whether calls have gone on coming while it was skipped. */
  private isCalledByOthers = false;
  private isPictureChecked = false;

  constructor(run: GameFunction, clock: GameClock) {
    this.source = String(run);
    this.clock = clock;
    this.readsClock = readsClock(run);
    this.standIn = new StandIn(run);
  }

  /** Whether a call that the game makes now should go ahead. `again` makes it later. */
  admits(again: () => void): boolean {
    if (!this.single.admits(again)) return false;
    this.cancel?.();
    this.cancel = undefined;
    return true;
  }

  /** Calls the function, for the game or on Tickscope's own account. `callEnded` has to follow. */
  call({ run, self, args }: Call, isOwn: boolean): unknown {
    const { clock } = this;
    this.asked = isOwn ? this.asked + 1 : 1;
    this.wasSkipped &&= isOwn;
    this.began = performance.now();
    if (isOwn || this.calls < WATCHED_CALLS) this.single.watch(isOwn);
    if (!isOwn) this.calls++;
    const apply = () => run.apply(self, args);
    // A function that is given no `dt` may get one from a helper that reads the clock.
    return this.standIn.learn(this.readsClock || !clock.hasDt(args) ? clock.inPlayedTime(apply) : apply(), args);
  }

  callEnded(): void {
    this.single.callEnded();
    this.duration = performance.now() - (this.began ?? 0);
  }

  /** Gives the result of a call that is skipped. If the function would have asked for its next call, has `again` make it. */
  skip(args: unknown[], again: (args: unknown[]) => void): unknown {
    const { request, standIn } = this;
    this.wasSkipped = true;
    this.isCalledByOthers ||= --this.asked < 0;
    if (request === 'animation frame') {
      const id = requestAnimationFrame((stamp) => again(this.clock.renewed(args, stamp)));
      this.cancel = () => cancelAnimationFrame(id);
    } else if (request !== undefined) {
      const id = setTimeout(() => again(this.clock.renewed(args, undefined)), Math.max(request, SHORTEST_TIMER_MS));
      this.cancel = () => clearTimeout(id);
    }
    const value = standIn.valueFor(args);
    // With a promise that is settled already, `while (true) await update()` would never let anything else run.
    return standIn.isAsync ? new Promise((resolve) => setTimeout(resolve, Math.min(this.duration, 100), value)) : value;
  }

  /** Whether a loop that has gone silent waits for a call of the function, which would ask for the next. */
  needsRestart(wasRewound: boolean, wasSteady: boolean): boolean {
    if (this.request !== undefined) return wasRewound && !this.cancel;
    // It may ask in a way that cannot be watched, such as a copy of `requestAnimationFrame`.
    return this.wasSkipped && !this.isCalledByOthers && (wasSteady || this.began === undefined);
  }

  /** Says once that the picture stands still, if the function seems to draw by lines of its own. */
  checkPicture({ made, loop }: FrameCalls): void {
    if (this.isPictureChecked) return;
    this.isPictureChecked = true;
    if ([...made, ...(loop?.outside ?? [])].some(({ system }) => system.isAlways)) return;
    if (this.request === 'animation frame' || /render|draw|paint/i.test(this.source))
      this.pausedNotice = notify(STILL_PICTURE);
  }

  /** Until the function has been seen to ask for its next call, or seen not to, its source is all there is to go by. */
  private get request(): Request | undefined {
    if (this.single.request !== undefined || this.calls > 0) return this.single.request;
    if (this.source.includes('requestAnimationFrame') && 'requestAnimationFrame' in globalThis)
      return 'animation frame';
    return /set(Timeout|Immediate)\(/.test(this.source) && !this.standIn.isAsync ? 0 : undefined;
  }
}
