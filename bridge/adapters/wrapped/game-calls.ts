import { frameStamp, whenTurnEnds } from './animation-frame.js';
import { type Call, type FrameCall, noCalls, type WrappedSystem } from './calls.js';
import type { Drawing } from './drawing.js';
import type { FrameFunction } from './frame-function.js';
import type { FrameRunner } from './frame-runner.js';
import { OutsideCalls } from './outside-calls.js';
import type { LoopHost } from './turn.js';
import type { Turns } from './turns.js';
import type { WrappedFunctions } from './wrapped-functions.js';

export interface LoopParts {
  readonly host: LoopHost;
  readonly functions: WrappedFunctions;
  readonly turns: Turns;
  readonly drawing: Drawing;
  readonly runner: FrameRunner;
}

/** Answers the game's calls of the functions that it has wrapped, and finds the turn that each belongs to. */
export class GameCalls {
  private readonly parts: LoopParts;
  private readonly outside = new OutsideCalls();
  /** The animation frame in which the latest turn of callbacks began. */
  private turnStamp: unknown;

  constructor(parts: LoopParts) {
    this.parts = parts;
  }

  callSystem(system: WrappedSystem, { run, self, args }: Call): unknown {
    const { host, functions, turns } = this.parts;
    if (system.single?.admits() === false) return system.standIn.resultFor(args);
    if (!functions.hasFrameFunction) this.openTurn(system);
    const turn = turns.current;
    const call = { system, run, self, args, depth: turn ? turn.listDepth + turn.depth : 0 };
    system.latest = run;
    system.lastCall = call;
    if (turn) return turn.call(call);
    const isPlay = this.outside.add(call) && !host.schedule.paused;
    return turns.callOutsideFrame(isPlay ? 'extra' : 'drawing', call, true);
  }

  callFrame(owner: FrameFunction, call: Call): unknown {
    const { host, turns, runner } = this.parts;
    const turn = turns.current;
    if (turns.isInFrameFunction || (turn && turn.depth > 0)) return call.run.apply(call.self, call.args);
    if (!owner.admits(() => this.callFrame(owner, call))) return undefined;
    const run = () => {
      if (turns.current) turns.end(turns.current);
      const loop = { ...call, owner, outside: this.outside.take() };
      return runner.isFrameDue(call.args)
        ? runner.runFrameFunction(loop, host.clock.elapsed, true)
        : this.skipFrame(loop);
    };
    // Only an async function can be called while a step of it is under way.
    const own = turn && !turn.isGames ? turns.settle() : undefined;
    return own ? own.then(run) : run();
  }

  /** Without a frame function, the first system of an animation frame begins a turn. `always` systems alone are no frame. */
  private openTurn(system: WrappedSystem): void {
    const { host, turns, runner } = this.parts;
    const open = turns.current;
    if (open && (open.caller !== 'callbacks' || open.depth > 0)) return;
    if (open && this.turnStamp !== frameStamp()) turns.end(open);
    const early = turns.current;
    if (early && (system.isAlways || !early.isUndecided)) return;
    turns.current = undefined;
    // A frame that begins with an `always` system has to be recorded from there, before the others have come.
    const last = turns.lastCallbacks;
    const opensFrames = !last || (last[0]?.system === system && last.some((call) => !call.system.isAlways));
    const isUndecided = system.isAlways && !opensFrames && host.schedule.systems.some(({ options }) => !options.always);
    const isFrame = !isUndecided && runner.isFrameDue([]);
    const turn = turns.begin(isFrame ? 'frame' : 'drawing', 'callbacks', noCalls(undefined, host.clock.elapsed));
    turn.calls.made.push(...(early?.calls.made ?? []));
    [turn.isGames, turn.isUndecided, this.turnStamp] = [true, isUndecided, frameStamp()];
    whenTurnEnds(() => turns.end(turn));
  }

  /** In place of a call of the frame function, keeps the game's loop going, and draws. */
  private skipFrame(loop: FrameCall): unknown {
    const { host, turns, drawing, runner } = this.parts;
    const { owner, run, self } = loop;
    const result = owner.skip(loop.args, (args) => this.callFrame(owner, { run, self, args }));
    if (!host.schedule.paused) runner.pace.expectCall();
    // Until a frame has run, this call is all there is to step with.
    if (host.schedule.frame === 0 && !turns.calls?.made.length) turns.calls = noCalls(loop, host.clock.elapsed);
    drawing.inPlaceOf(loop);
    return result;
  }
}
