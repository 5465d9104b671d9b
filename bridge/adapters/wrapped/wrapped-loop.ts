import type { Schedule } from '../../../ecs/schedule.js';
import type { GameFunction, GameLoop } from '../../protocol/adapter.js';
import { TickscopeError } from '../../protocol/basics.js';
import { frameStamp, whenTurnEnds } from './animation-frame.js';
import {
  type Call,
  callsToRepeat,
  type FrameCall,
  type FrameCalls,
  inCallOrder,
  noCalls,
  outermost,
  type SystemCall,
  WrappedSystem,
} from './calls.js';
import { callOnTime, FrameClock } from './frame-clock.js';
import { after, despiteErrors, isPromise, runThen } from './maybe-async.js';
import { OutsideCalls } from './outside-calls.js';
import { SingleLoop } from './single-loop.js';
import { type Caller, type LoopHost, Turn } from './turn.js';
import { warnOfDrawing, warnOfLoop } from './warnings.js';

/** How long anything waits for an async frame function before its frame is taken to have ended. */
const LONGEST_WAIT_MS = 1000;

type Work = Promise<void> | undefined;

/** How far a loop has come. */
export interface LoopPlace {
  /** The calls of the latest frame, or undefined before the first. */
  readonly calls: FrameCalls | undefined;
  /** How many of them have begun, while that frame has not ended. */
  readonly begun: number | undefined;
}

/** A loop that the game runs itself, seen through the functions that `scope.system` and `scope.frame` give. */
export class WrappedLoop implements GameLoop {
  private readonly host: LoopHost;
  private readonly schedule: Schedule;
  private readonly systems = new Map<string, WrappedSystem>();
  private readonly single = new SingleLoop();
  private readonly clock = new FrameClock();
  private readonly outside = new OutsideCalls();
  private hasFrameFunction = false;
  private calls: FrameCalls | undefined;
  /** How many calls had begun, while the world stands in the middle of a frame. */
  private begun: number | undefined;
  private turn: Turn | undefined;
  private turnStamp: unknown;
  private isInFrameFunction = false;
  /** Whether the frame function threw while only drawing, and so may not have asked for its next call. */
  private mayHaveEnded = false;
  /** What a pause has asked of the frame in progress. */
  private halt: 'stop' | 'finish' | undefined;
  /** Frames that the speed has asked for and that have not run. */
  private owed = 0;
  private readonly waiters: (() => void)[] = [];

  constructor(host: LoopHost) {
    this.host = host;
    this.schedule = host.schedule;
  }

  get cannotStop(): boolean {
    return this.turn?.cannotStop ?? false;
  }

  get place(): LoopPlace {
    const begun = this.turn?.kind === 'frame' ? this.turn.calls.made.length : this.begun;
    return { calls: this.calls, begun };
  }

  set place({ calls, begun }: LoopPlace) {
    this.calls = calls ?? this.calls;
    this.begun = begun;
  }

  get midFrame(): boolean {
    return this.turn?.kind === 'frame' || this.begun !== undefined;
  }

  get next(): string | undefined {
    const { calls, begun = 0 } = this;
    const coming = calls ? [...calls.made.slice(begun), ...calls.planned].map(({ system }) => system.entry) : undefined;
    return (coming ?? this.schedule.systems).find(({ enabled }) => enabled)?.id.toString();
  }

  wrapSystem(name: string, run: GameFunction, always: boolean): GameFunction {
    const system = this.systems.get(name) ?? new WrappedSystem(this.host.add(name), run);
    if (system.single && !always && !this.systems.has(name)) warnOfLoop(name);
    this.systems.set(name, system);
    system.latest = run;
    system.entry.options.always = always;
    const call = (self: unknown, args: unknown[]) => this.callSystem(system, { run, self, args });
    return function (this: unknown, ...args) {
      return call(this, args);
    };
  }

  wrapFrame(run: GameFunction): GameFunction {
    this.hasFrameFunction = true;
    const call = (self: unknown, args: unknown[]) => this.callFrame({ run, self, args });
    return function (this: unknown, ...args) {
      return call(this, args);
    };
  }

  /** Hears that the world has been paused. */
  paused(): void {
    if (this.halt !== 'finish') this.halt = this.cannotStop ? 'finish' : 'stop';
  }

  /** Hears that the world has been resumed. */
  resumed(): void {
    if (!this.mayHaveEnded) return;
    this.mayHaveEnded = false;
    // The frame that is run here asks for the next one.
    despiteErrors(() => this.step(false), warnOfDrawing);
  }

  settle(): Work {
    const { turn } = this;
    if (turn === undefined || turn.depth > 0 || turn.caller === 'list' || this.isInFrameFunction) return undefined;
    if (turn.caller === 'callbacks') return void this.endTurn(turn);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.endTurn(turn), LONGEST_WAIT_MS);
      this.waiters.push(() => resolve(clearTimeout(timer)));
    });
  }

  /** Runs to the end of a frame. With `justOne` it stops after one system, where the frame can stop. */
  step(justOne: boolean): Work {
    return this.betweenTurns(() => {
      const { loop } = this.known;
      if (loop === undefined || this.begun !== undefined) return void this.runList(justOne);
      if (!this.advancing()) return undefined;
      return after(this.callOwn('frame', loop), () => {
        for (const call of this.halt ? [] : (loop.outside ?? [])) this.callOutside('extra', call);
        return undefined;
      });
    });
  }

  runOnce(id: string): void {
    const system = [...this.systems.values()].find(({ entry }) => String(entry.id) === id);
    const { made, planned } = this.known;
    const call = [...made, ...planned].find((each) => each.system === system) ?? system?.lastCall;
    if (call === undefined) throw notStarted(`the system "${system?.entry.name}"`);
    this.inTurn('extra', (turn) => turn.run({ ...call, run: call.system.latest }));
  }

  redraw(): Work {
    return this.betweenTurns(() => {
      const { calls } = this;
      if (calls === undefined || this.turn) return undefined;
      const { loop } = calls;
      const others = loop ? (loop.outside ?? []) : callsToRepeat(calls, 0);
      return after(loop && this.callOwn('drawing', loop), () => {
        for (const call of outermost(others, ({ system }) => system.draws)) this.callOutside('drawing', call);
        return undefined;
      });
    });
  }

  private betweenTurns(work: () => Work): Work {
    const wait = this.settle();
    return after(wait, () => {
      // An async function that calls itself at its end is never between two calls.
      if (wait && this.turn) this.endTurn(this.turn);
      return work();
    });
  }

  private get known(): FrameCalls {
    if (this.calls) return this.calls;
    throw notStarted(this.hasFrameFunction ? 'the function from scope.frame()' : 'any of its systems');
  }

  private callSystem(system: WrappedSystem, { run, self, args }: Call): unknown {
    if (system.single?.admits() === false) return system.standIn(args);
    const open = this.turn;
    if (open?.caller === 'callbacks' && open.depth === 0 && this.turnStamp !== frameStamp()) this.endTurn(open);
    if (this.turn === undefined && !this.hasFrameFunction) {
      const turn = this.beginGamesTurn('callbacks', undefined);
      this.turnStamp = frameStamp();
      whenTurnEnds(() => this.endTurn(turn));
    }
    const { turn } = this;
    const call = { system, run, self, args, depth: turn ? turn.listDepth + turn.depth : 0 };
    system.latest = run;
    system.lastCall = call;
    if (turn) return turn.call(call);
    this.outside.add(call);
    return this.callOutside(this.schedule.paused ? 'drawing' : 'extra', call, true);
  }

  private callOutside(kind: 'drawing' | 'extra', call: SystemCall, isGames = false): unknown {
    return this.inTurn(kind, (turn) => {
      turn.isGames = isGames;
      if (kind === 'extra') turn.reportCode(undefined);
      return turn.call(call);
    });
  }

  private callFrame(call: Call): unknown {
    const { turn } = this;
    if (this.isInFrameFunction || (turn && turn.depth > 0)) return call.run.apply(call.self, call.args);
    if (!this.single.admits(() => this.callFrame(call))) return undefined;
    const run = () => {
      if (this.turn) this.endTurn(this.turn);
      const timed = { ...this.clock.forGame(call, this.schedule.paused), outside: this.outside.take() };
      const begun = this.beginGamesTurn('function', timed);
      this.mayHaveEnded = false;
      if (begun.kind === 'frame') return this.runFrameFunction(begun, timed);
      // The function may have counted on what a skipped system does, and an exception would end most loops for good.
      return despiteErrors(
        () => this.runFrameFunction(begun, timed),
        (error) => this.drawingFailed(error),
      );
    };
    // Only an async function can be called while a step or redraw of it is under way.
    const own = turn && !turn.isGames ? this.settle() : undefined;
    return own ? own.then(run) : run();
  }

  private drawingFailed(error: unknown): void {
    warnOfDrawing(error);
    this.mayHaveEnded = true;
    if (!this.schedule.paused) this.resumed();
  }

  private runFrameFunction(turn: Turn, call: FrameCall): unknown {
    return runThen(
      () => {
        this.isInFrameFunction = true;
        try {
          return callOnTime(call);
        } finally {
          this.isInFrameFunction = false;
        }
      },
      () => this.endTurn(turn),
    );
  }

  /** Calls the frame function on Tickscope's own account. */
  private callOwn(kind: 'frame' | 'drawing', recorded: FrameCall): Work {
    const call = this.clock.forOwn(recorded, kind === 'frame');
    const turn = this.begin(kind, 'function', noCalls(call));
    this.single.ownCallBegins();
    const result = this.runFrameFunction(turn, call);
    return isPromise(result) ? result.then(() => {}) : undefined;
  }

  /** Runs the latest frame's systems again, or the rest of the frame that the world is in the middle of. */
  private runList(justOne: boolean): void {
    const { schedule } = this;
    if (!this.advancing()) return;
    const { known, begun = 0 } = this;
    const planned = outermost(callsToRepeat(known, begun));
    const turn = this.begin('frame', 'list', { loop: known.loop, made: known.made.slice(0, begun), planned });
    let stops = false;
    try {
      for (let ran = false; planned.length > 0; ) {
        const [call] = planned;
        const { entry } = call.system;
        const mustStop = () => entry.enabled && this.halt !== 'finish' && (this.halt === 'stop' || (justOne && ran));
        if (entry.enabled && !mustStop()) for (const { value } of schedule.listeners.entries) value.systemDue?.(entry);
        stops = mustStop();
        if (stops) break;
        planned.shift();
        ran ||= entry.enabled;
        turn.listDepth = call.depth;
        turn.call(call);
      }
    } finally {
      if (stops) [this.begun, this.turn] = [turn.calls.made.length, undefined];
      else this.endTurn(turn);
    }
  }

  /** Says that systems are about to run. Gives false if a listener paused the world in answer. */
  private advancing(): boolean {
    this.halt = undefined;
    for (const { value } of this.schedule.listeners.entries) value.advancing?.();
    return this.halt === undefined;
  }

  private beginGamesTurn(caller: Caller, loop: FrameCall | undefined): Turn {
    const { schedule } = this;
    if (this.begun !== undefined && !schedule.paused) this.runList(false);
    // The small extra keeps ten tenths from adding up to just under one.
    if (!schedule.paused) this.owed += schedule.speed === 1 ? 1 : schedule.speed + 1e-12;
    const isDue = !schedule.paused && this.owed >= 1;
    if (isDue) this.owed--;
    const turn = this.begin(isDue && this.advancing() ? 'frame' : 'drawing', caller, noCalls(loop));
    turn.isGames = true;
    return turn;
  }

  private begin(kind: Turn['kind'], caller: Caller, calls: FrameCalls): Turn {
    if (kind === 'frame') [this.calls, this.begun] = [calls, undefined];
    this.turn = new Turn(this.host, kind, caller, calls, this.calls);
    return this.turn;
  }

  private inTurn(kind: 'drawing' | 'extra', run: (turn: Turn) => unknown): unknown {
    const turn = this.begin(kind, 'list', noCalls(undefined));
    try {
      return run(turn);
    } finally {
      this.turn = undefined;
    }
  }

  private endTurn(turn: Turn): void {
    if (this.turn !== turn) return;
    const { schedule } = this;
    this.single.callEnded();
    turn.end();
    this.turn = undefined;
    // Until a frame has run, what the paused game would have called is all there is to step with.
    if (turn.isGames && schedule.frame === 0 && this.begun === undefined) this.calls = turn.calls;
    if (turn.calls === this.calls) schedule.systems = inCallOrder(schedule.systems, turn.calls.made);
    for (const wake of this.waiters.splice(0)) wake();
    if (turn.kind !== 'frame') return;
    const wasFinished = this.halt === 'finish';
    schedule.frame++;
    for (const { value } of schedule.listeners.entries) value.frameEnded?.();
    // A listener has taken the world back to where the pause came.
    if (wasFinished) despiteErrors(() => this.redraw(), warnOfDrawing);
    if (turn.isGames) this.catchUp();
  }

  /** Runs the further frames that a speed above 1 asks for. */
  private catchUp(): Work {
    if (this.schedule.paused) this.owed %= 1;
    if (this.owed < 1) return undefined;
    this.owed--;
    return after(this.step(false), () => this.catchUp());
  }
}

const notStarted = (what: string) =>
  new TickscopeError('not-started', `The game has not called ${what} yet, so the arguments to pass are not known.`);
