import { TickscopeError } from '../../from-runtime.js';
import { type FrameCalls, inCallOrder, noCalls, type SystemCall } from './calls.js';
import { after, type Work } from './maybe-async.js';
import { type Caller, type LoopHost, Turn } from './turn.js';
import type { WrappedFunctions } from './wrapped-functions.js';

/** How long anything waits for an async frame function before its frame is taken to have ended. */
const LONGEST_WAIT_MS = 1000;

/** How far a loop has come. */
export interface LoopPlace {
  /** The calls of the latest frame, or undefined before the first. */
  readonly calls: FrameCalls | undefined;
  /** How many of them have begun, while that frame has not ended. */
  readonly begun: number | undefined;
}

export const notStarted = (what: string) =>
  new TickscopeError('not-started', `The game has not called ${what} yet, so the arguments to pass are not known.`);

/** Begins and ends the turns of a game's loop, one at a time, and knows how far the loop has come. */
export class Turns {
  current: Turn | undefined;
  /** The calls of the latest frame, or of the one that the world has been rewound to. */
  calls: FrameCalls | undefined;
  /** How many calls had begun, while the world stands in the middle of a frame. */
  begun: number | undefined;
  /** The calls of the game's last turn, in a game without a frame function. */
  lastCallbacks: readonly SystemCall[] | undefined;
  /** Whether the frame function is on the stack. An async one that waits is not. */
  isInFrameFunction = false;
  private readonly host: LoopHost;
  private readonly functions: WrappedFunctions;
  private readonly frameEnded: (turn: Turn) => void;
  /** The calls of the frame that ran last, unless that was a step from the past which no call of the game has followed. */
  private newest: FrameCalls | undefined;
  private readonly waiters: (() => void)[] = [];

  constructor(host: LoopHost, functions: WrappedFunctions, frameEnded: (turn: Turn) => void) {
    this.host = host;
    this.functions = functions;
    this.frameEnded = frameEnded;
  }

  get place(): LoopPlace {
    const begun = this.current?.kind === 'frame' ? this.current.calls.made.length : this.begun;
    return { calls: this.calls, begun };
  }

  set place(place: LoopPlace | undefined) {
    this.calls = place?.calls ?? this.calls;
    this.begun = place?.begun;
  }

  get wasRewound(): boolean {
    return this.calls !== this.newest;
  }

  /** Like `calls`, but throws before the game's first call. */
  get known(): FrameCalls {
    if (this.calls) return this.calls;
    throw notStarted(this.functions.hasFrameFunction ? 'the function from scope.frame()' : 'any of its systems');
  }

  /** Hears that the game has called for a frame, and so is going on from where the world is. */
  gameCalled(): void {
    this.newest ??= this.calls;
  }

  begin(kind: Turn['kind'], caller: Caller, calls: FrameCalls): Turn {
    this.current = new Turn(this.host, kind, caller, calls, this.calls);
    if (kind !== 'frame') return this.current;
    this.newest = this.wasRewound && this.host.schedule.paused ? undefined : calls;
    [this.calls, this.begun] = [calls, undefined];
    return this.current;
  }

  /** Leaves the world in the middle of a frame that is run from a list. */
  stopWithin(turn: Turn): void {
    [this.begun, this.current] = [turn.calls.made.length, undefined];
  }

  /** Does nothing if the turn has ended already. */
  end(turn: Turn): void {
    if (this.current !== turn) return;
    const { schedule } = this.host;
    turn.calls.loop?.owner.callEnded();
    turn.end();
    this.current = undefined;
    if (turn.caller === 'callbacks') this.lastCallbacks = turn.calls.made;
    // Until a frame has run, what the paused game would have called is all there is to step with.
    if (turn.isGames && schedule.frame === 0 && this.begun === undefined) this.calls = turn.calls;
    if (turn.calls === this.calls)
      schedule.systems = inCallOrder(
        schedule.systems,
        turn.calls.made.map(({ system }) => system.entry),
      );
    for (const wake of this.waiters.splice(0)) wake();
    if (turn.kind === 'frame') this.frameEnded(turn);
  }

  /** Runs code in a turn of its own that is no frame. */
  outsideFrame(kind: 'drawing' | 'extra', run: (turn: Turn) => unknown): unknown {
    const turn = this.begin(kind, 'list', noCalls());
    try {
      return run(turn);
    } finally {
      this.current = undefined;
    }
  }

  /** Makes a call of a system that the game calls beside its frame function. */
  callOutsideFrame(kind: 'drawing' | 'extra', call: SystemCall, isGames = false): unknown {
    return this.outsideFrame(kind, (turn) => {
      turn.isGames = isGames;
      if (kind === 'extra') turn.reportCode(undefined);
      return turn.call(call);
    });
  }

  /** Ends a frame whose callbacks have all run. Gives a promise if an async frame has to be waited for. */
  settle(): Work {
    const turn = this.current;
    if (turn === undefined || turn.depth > 0 || turn.caller === 'list' || this.isInFrameFunction) return undefined;
    if (turn.caller === 'callbacks') return void this.end(turn);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.end(turn), LONGEST_WAIT_MS);
      this.waiters.push(() => resolve(clearTimeout(timer)));
    });
  }

  /** Does `work` once the turn in progress is over. */
  between(work: () => Work): Work {
    const wait = this.settle();
    return after(wait, () => {
      // An async function that calls itself at its end is never between two calls.
      if (wait && this.current) this.end(this.current);
      return work();
    });
  }
}
