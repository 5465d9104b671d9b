import { callsToRepeat, type FrameCall, noCalls, outermost } from './calls.js';
import type { Drawing } from './drawing.js';
import { LoopPace } from './loop-pace.js';
import { after, despiteErrors, runThen, type Work } from './maybe-async.js';
import type { LoopHost, Turn } from './turn.js';
import type { Turns } from './turns.js';
import { NOTHING_RUNS, notify, STOPPED, warnOfError } from './warnings.js';

/** Decides when a frame runs, and runs it: for the game, for a step, or for a speed above 1. */
export class FrameRunner {
  readonly pace = new LoopPace(() => this.noCallCame());
  /** Set while the world is not paused, but the game has stopped calling for frames. */
  stoppedNotice: string | undefined;
  private readonly host: LoopHost;
  private readonly turns: Turns;
  private readonly drawing: Drawing;
  /** What a pause has asked of the frame in progress. */
  private halt: 'stop' | 'finish' | undefined;
  /** Frames that the speed has asked for and that have not run. */
  private owed = 0;

  constructor(host: LoopHost, turns: Turns, drawing: Drawing) {
    this.host = host;
    this.turns = turns;
    this.drawing = drawing;
  }

  /** Hears that the world has been paused. */
  paused(): void {
    this.host.clock.paused();
    if (this.halt !== 'finish') this.halt = this.turns.current?.cannotStop ? 'finish' : 'stop';
  }

  /** Runs to the end of a frame. With `justOne` it stops after one system, where the frame can stop. */
  step(justOne: boolean): Work {
    // After a rewind, a step is the only way left to run a game that is over.
    if (!this.turns.wasRewound) return after(this.pace.refuseIfStopped(), () => this.runFrame(justOne));
    const { isSilent } = this.pace;
    const failed = (error: unknown) => {
      throw isSilent && error instanceof Error ? new Error(`${error.message}. ${STOPPED}`, { cause: error }) : error;
    };
    return despiteErrors(() => this.runFrame(justOne), failed) as Work;
  }

  /** Hears the game call for a frame, and says whether one is to run. */
  isFrameDue(args: unknown[]): boolean {
    const { schedule, clock } = this.host;
    this.pace.called();
    if (this.turns.begun !== undefined && !schedule.paused) this.runList(false);
    // The small extra keeps ten tenths from adding up to just under one.
    if (!schedule.paused) this.owed += schedule.speed === 1 ? 1 : schedule.speed + 1e-12;
    const isDue = !schedule.paused && this.owed >= 1;
    if (isDue) this.owed--;
    const isFrame = isDue && this.advancing();
    clock.called(args, isFrame, schedule.paused);
    this.turns.gameCalled();
    return isFrame;
  }

  /** Makes a frame of one call of the frame function. `isGames` says that the game has made the call. */
  runFrameFunction(loop: FrameCall, elapsed: number, isGames: boolean): unknown {
    const { turns } = this;
    const timed = { ...loop, args: this.host.clock.timed(loop.args) };
    const turn = turns.begin('frame', 'function', noCalls(timed, elapsed));
    turn.isGames = isGames;
    return runThen(
      () => {
        turns.isInFrameFunction = true;
        try {
          return loop.owner.call(timed, !isGames);
        } finally {
          turns.isInFrameFunction = false;
        }
      },
      () => turns.end(turn),
    );
  }

  /** Counts and reports a frame whose turn has ended. */
  frameEnded(turn: Turn): void {
    const { schedule } = this.host;
    const wasFinished = this.halt === 'finish';
    schedule.frame++;
    for (const { value } of schedule.listeners.entries) value.frameEnded?.();
    // A listener has taken the world back to where the pause came.
    if (wasFinished) despiteErrors(() => this.drawing.redraw(), warnOfError);
    if (turn.isGames) this.catchUp();
  }

  private runFrame(justOne: boolean): Work {
    const { turns } = this;
    return turns.between(() => {
      const { loop, elapsed } = turns.known;
      if (loop === undefined || turns.begun !== undefined) return void this.runList(justOne);
      if (!this.advancing()) return undefined;
      this.host.clock.step(elapsed);
      const result = this.runFrameFunction(loop, elapsed, false);
      return after(result, () => {
        for (const call of this.halt ? [] : loop.outside) turns.callOutsideFrame('extra', call);
        return undefined;
      });
    });
  }

  /** Runs the latest frame's systems again, or the rest of the frame that the world is in the middle of. */
  private runList(justOne: boolean): void {
    if (!this.advancing()) return;
    const { turns } = this;
    const { known, begun = 0 } = turns;
    const planned = outermost(callsToRepeat(known, begun));
    if (turns.begun === undefined) this.host.clock.step(known.elapsed);
    const turn = turns.begin('frame', 'list', { ...known, made: known.made.slice(0, begun), planned });
    let stops = false;
    try {
      stops = turn.runPlanned((hasRun) => this.halt === 'stop' || (this.halt !== 'finish' && justOne && hasRun));
    } finally {
      if (stops) turns.stopWithin(turn);
      else turns.end(turn);
    }
  }

  /** Says that systems are about to run. Gives false if a listener paused the world in answer. */
  private advancing(): boolean {
    this.stoppedNotice = undefined;
    this.halt = undefined;
    for (const { value } of this.host.schedule.listeners.entries) value.advancing?.();
    return this.halt === undefined;
  }

  /** Runs the further frames that a speed above 1 asks for. */
  private catchUp(): Work {
    if (this.host.schedule.paused) this.owed %= 1;
    if (this.owed < 1) return undefined;
    this.owed--;
    return after(this.runFrame(false), () => this.catchUp());
  }

  /** The world is running, and the game has not called for a while. */
  private noCallCame(): void {
    if (this.host.schedule.paused) return;
    const { calls, wasRewound } = this.turns;
    const { wasSteady } = this.pace;
    // The frame that is run here asks for the next one.
    if (calls?.loop?.owner.needsRestart(wasRewound, wasSteady)) despiteErrors(() => this.runFrame(false), warnOfError);
    else if (wasSteady) this.stoppedNotice = notify(NOTHING_RUNS);
  }
}
