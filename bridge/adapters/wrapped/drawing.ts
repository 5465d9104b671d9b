import { type FrameCall, outermost, type SystemCall, withFreshArgs } from './calls.js';
import { despiteErrors, type Work } from './maybe-async.js';
import type { LoopHost } from './turn.js';
import type { Turns } from './turns.js';
import { warnOfError } from './warnings.js';
import type { WrappedFunctions } from './wrapped-functions.js';

/** Keeps the picture true while no frame runs, by repeating the latest frame's calls of `always` systems. */
export class Drawing {
  private readonly host: LoopHost;
  private readonly functions: WrappedFunctions;
  private readonly turns: Turns;

  constructor(host: LoopHost, functions: WrappedFunctions, turns: Turns) {
    this.host = host;
    this.functions = functions;
    this.turns = turns;
  }

  /** Draws the world as it is now, as after an edit or a seek. */
  redraw(): Work {
    return this.turns.between(() => {
      const { calls, current } = this.turns;
      if (calls && !current) this.draw([...this.functions.repeatable(calls), ...(calls.loop?.outside ?? [])]);
      return undefined;
    });
  }

  /** Draws in place of a call of the frame function, with that call's arguments. */
  inPlaceOf({ owner, args }: FrameCall): void {
    const { known } = this.turns;
    const [old, fresh] = [known.loop?.owner === owner ? known.loop.args : [], this.host.clock.timed(args)];
    const calls = this.functions.repeatable(known).map((call) => withFreshArgs(call, old, fresh));
    despiteErrors(() => this.draw(calls), warnOfError);
  }

  private draw(calls: readonly SystemCall[]): void {
    const { turns, host } = this;
    const drawn = outermost(calls, ({ system }) => system.draws);
    if (host.schedule.paused && host.schedule.frame > 0) turns.calls?.loop?.owner.checkPicture(turns.calls);
    turns.outsideFrame('drawing', (turn) =>
      turn.drawing(() => {
        for (const call of drawn) turn.call(call);
      }),
    );
  }
}
