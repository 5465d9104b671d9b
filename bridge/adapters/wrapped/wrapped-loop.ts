import type { Schedule } from '../../../ecs/schedule/schedule.js';
import { TickscopeError } from '../../from-runtime.js';
import type { GameFunction } from '../interface/adapter.js';
import type { OwnLoop } from '../polled/own-loop.js';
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
  withFreshArgs,
} from './calls.js';
import { FrameFunction } from './frame-function.js';
import { LoopPace } from './loop-pace.js';
import { after, despiteErrors, runThen } from './maybe-async.js';
import { OutsideCalls } from './outside-calls.js';
import { type Caller, type LoopHost, Turn } from './turn.js';
import { NOTHING_RUNS, notify, STOPPED, warnOfError, warnOfLoop } from './warnings.js';

/** How long anything waits for an async frame function before its frame is taken to have ended. */
const LONGEST_WAIT_MS = 1000;

type Work = Promise<void> | undefined;

/** How far a loop has come. */
interface LoopPlace {
  /** The calls of the latest frame, or undefined before the first. */
  readonly calls: FrameCalls | undefined;
  /** How many of them have begun, while that frame has not ended. */
  readonly begun: number | undefined;
}

/** A loop that the game runs itself, seen through the functions that `scope.system` and `scope.frame` give. */
export class WrappedLoop implements OwnLoop {
  private readonly host: LoopHost;
  private readonly schedule: Schedule;
  private readonly systems = new Map<string, WrappedSystem>();
  /** By name and source, since React makes a function anew on each render. */
  private readonly functions = new Map<string, FrameFunction>();
  private readonly pace = new LoopPace(() => this.noCallCame());
  private readonly outside = new OutsideCalls();
  private calls: FrameCalls | undefined;
  /** How many calls had begun, while the world stands in the middle of a frame. */
  private begun: number | undefined;
  private turn: Turn | undefined;
  private turnStamp: unknown;
  private isInFrameFunction = false;
  private stoppedNotice: string | undefined;
  /** The calls of the game's last turn, in a game without a frame function. */
  private lastTurn: readonly SystemCall[] | undefined;
  /** The calls of the frame that ran last, unless that was a step from the past which no call of the game has followed. */
  private newest: FrameCalls | undefined;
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

  set place(place: LoopPlace | undefined) {
    this.calls = place?.calls ?? this.calls;
    this.begun = place?.begun;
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
    const key = `${run.name} ${run}`;
    const owner = this.functions.get(key) ?? new FrameFunction(run, this.host.clock);
    this.functions.set(key, owner);
    const call = (self: unknown, args: unknown[]) => this.callFrame(owner, { run, self, args });
    return function (this: unknown, ...args) {
      return call(this, args);
    };
  }

  /** Hears that the world has been paused. */
  paused(): void {
    this.host.clock.paused();
    if (this.halt !== 'finish') this.halt = this.cannotStop ? 'finish' : 'stop';
  }

  /** Hears that the world has been resumed. */
  resumed(): void {
    this.pace.expectCall();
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
    // After a rewind, a step is the only way left to run a game that is over.
    if (!this.wasRewound) return after(this.pace.refuseIfStopped(), () => this.runFrame(justOne));
    const { isSilent } = this.pace;
    const failed = (error: unknown) => {
      throw isSilent && error instanceof Error ? new Error(`${error.message}. ${STOPPED}`, { cause: error }) : error;
    };
    return despiteErrors(() => this.runFrame(justOne), failed) as Work;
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
      if (this.calls && !this.turn) this.draw([...this.repeatable(this.calls), ...(this.calls.loop?.outside ?? [])]);
      return undefined;
    });
  }

  /** Before the first frame, only the calls of systems that need no arguments are known. */
  private repeatable(calls: FrameCalls): SystemCall[] {
    const all = callsToRepeat(calls, 0);
    return all.length > 0 ? all : [...this.systems.values()].flatMap((system) => system.bareCall ?? []);
  }

  private draw(calls: readonly SystemCall[]): void {
    const drawn = outermost(calls, ({ system }) => system.draws);
    if (this.schedule.paused && this.schedule.frame > 0) this.calls?.loop?.owner.checkPicture(this.calls);
    this.inTurn('drawing', (turn) =>
      turn.drawing(() => {
        for (const call of drawn) turn.call(call);
      }),
    );
  }

  private runFrame(justOne: boolean): Work {
    return this.betweenTurns(() => {
      const { loop, elapsed } = this.known;
      if (loop === undefined || this.begun !== undefined) return void this.runList(justOne);
      if (!this.advancing()) return undefined;
      this.host.clock.step(elapsed);
      const result = this.runFrameFunction(loop, elapsed, false);
      return after(result, () => {
        for (const call of this.halt ? [] : loop.outside) this.callOutside('extra', call);
        return undefined;
      });
    });
  }

  get notice(): string | undefined {
    return this.schedule.paused ? this.calls?.loop?.owner.pausedNotice : this.stoppedNotice;
  }

  /** The world is running, and the game has not called for a while. */
  private noCallCame(): void {
    if (this.schedule.paused) return;
    // The frame that is run here asks for the next one.
    const { wasSteady } = this.pace;
    if (this.calls?.loop?.owner.needsRestart(this.wasRewound, wasSteady))
      despiteErrors(() => this.runFrame(false), warnOfError);
    else if (wasSteady) this.stoppedNotice = notify(NOTHING_RUNS);
  }

  private betweenTurns(work: () => Work): Work {
    const wait = this.settle();
    return after(wait, () => {
      // An async function that calls itself at its end is never between two calls.
      if (wait && this.turn) this.endTurn(this.turn);
      return work();
    });
  }

  private get wasRewound(): boolean {
    return this.calls !== this.newest;
  }

  private get known(): FrameCalls {
    if (this.calls) return this.calls;
    throw notStarted(this.functions.size > 0 ? 'the function from scope.frame()' : 'any of its systems');
  }

  private callSystem(system: WrappedSystem, { run, self, args }: Call): unknown {
    if (system.single?.admits() === false) return system.standIn.resultFor(args);
    if (this.functions.size === 0) this.openTurn(system);
    const { turn } = this;
    const call = { system, run, self, args, depth: turn ? turn.listDepth + turn.depth : 0 };
    system.latest = run;
    system.lastCall = call;
    if (turn) return turn.call(call);
    const isPlay = this.outside.add(call) && !this.schedule.paused;
    return this.callOutside(isPlay ? 'extra' : 'drawing', call, true);
  }

  /** Without a frame function, the first system of an animation frame begins a turn. `always` systems alone are no frame. */
  private openTurn(system: WrappedSystem): void {
    const open = this.turn;
    if (open && (open.caller !== 'callbacks' || open.depth > 0)) return;
    if (open && this.turnStamp !== frameStamp()) this.endTurn(open);
    const early = this.turn;
    if (early && (system.isAlways || !early.isUndecided)) return;
    this.turn = undefined;
    // A frame that begins with an `always` system has to be recorded from there, before the others have come.
    const last = this.lastTurn;
    const opensFrames = !last || (last[0]?.system === system && last.some((call) => !call.system.isAlways));
    const isUndecided = system.isAlways && !opensFrames && this.schedule.systems.some(({ options }) => !options.always);
    const isFrame = !isUndecided && this.isFrameDue([]);
    const turn = this.begin(isFrame ? 'frame' : 'drawing', 'callbacks', noCalls(undefined, this.host.clock.elapsed));
    turn.calls.made.push(...(early?.calls.made ?? []));
    [turn.isGames, turn.isUndecided, this.turnStamp] = [true, isUndecided, frameStamp()];
    whenTurnEnds(() => this.endTurn(turn));
  }

  private callOutside(kind: 'drawing' | 'extra', call: SystemCall, isGames = false): unknown {
    return this.inTurn(kind, (turn) => {
      turn.isGames = isGames;
      if (kind === 'extra') turn.reportCode(undefined);
      return turn.call(call);
    });
  }

  private callFrame(owner: FrameFunction, call: Call): unknown {
    const { turn } = this;
    const { clock } = this.host;
    if (this.isInFrameFunction || (turn && turn.depth > 0)) return call.run.apply(call.self, call.args);
    if (!owner.admits(() => this.callFrame(owner, call))) return undefined;
    const run = () => {
      if (this.turn) this.endTurn(this.turn);
      const loop = { ...call, owner, outside: this.outside.take() };
      return this.isFrameDue(call.args) ? this.runFrameFunction(loop, clock.elapsed, true) : this.skipFrame(loop);
    };
    // Only an async function can be called while a step of it is under way.
    const own = turn && !turn.isGames ? this.settle() : undefined;
    return own ? own.then(run) : run();
  }

  /** In place of a call of the frame function, runs the `always` systems that it called in the latest frame. */
  private skipFrame(loop: FrameCall): unknown {
    const { owner, run, self } = loop;
    const { clock } = this.host;
    const result = owner.skip(loop.args, (args) => this.callFrame(owner, { run, self, args }));
    if (!this.schedule.paused) this.pace.expectCall();
    // Until a frame has run, this call is all there is to step with.
    if (this.schedule.frame === 0 && !this.calls?.made.length) this.calls = noCalls(loop, clock.elapsed);
    const { known } = this;
    const [old, fresh] = [known.loop?.owner === owner ? known.loop.args : [], clock.timed(loop.args)];
    const calls = this.repeatable(known).map((call) => withFreshArgs(call, old, fresh));
    despiteErrors(() => this.draw(calls), warnOfError);
    return result;
  }

  private runFrameFunction(loop: FrameCall, elapsed: number, isGames: boolean): unknown {
    const timed = { ...loop, args: this.host.clock.timed(loop.args) };
    const turn = this.begin('frame', 'function', noCalls(timed, elapsed));
    turn.isGames = isGames;
    return runThen(
      () => {
        this.isInFrameFunction = true;
        try {
          return loop.owner.call(timed, !isGames);
        } finally {
          this.isInFrameFunction = false;
        }
      },
      () => this.endTurn(turn),
    );
  }

  /** Runs the latest frame's systems again, or the rest of the frame that the world is in the middle of. */
  private runList(justOne: boolean): void {
    if (!this.advancing()) return;
    const { known, begun = 0 } = this;
    const planned = outermost(callsToRepeat(known, begun));
    if (this.begun === undefined) this.host.clock.step(known.elapsed);
    const turn = this.begin('frame', 'list', { ...known, made: known.made.slice(0, begun), planned });
    let stops = false;
    try {
      stops = turn.runPlanned((hasRun) => this.halt === 'stop' || (this.halt !== 'finish' && justOne && hasRun));
    } finally {
      if (stops) [this.begun, this.turn] = [turn.calls.made.length, undefined];
      else this.endTurn(turn);
    }
  }

  /** Says that systems are about to run. Gives false if a listener paused the world in answer. */
  private advancing(): boolean {
    this.stoppedNotice = undefined;
    this.halt = undefined;
    for (const { value } of this.schedule.listeners.entries) value.advancing?.();
    return this.halt === undefined;
  }

  /** Hears the game call for a frame, and says whether one is to run. */
  private isFrameDue(args: unknown[]): boolean {
    const { schedule } = this;
    this.pace.called();
    if (this.begun !== undefined && !schedule.paused) this.runList(false);
    // The small extra keeps ten tenths from adding up to just under one.
    if (!schedule.paused) this.owed += schedule.speed === 1 ? 1 : schedule.speed + 1e-12;
    const isDue = !schedule.paused && this.owed >= 1;
    if (isDue) this.owed--;
    const isFrame = isDue && this.advancing();
    this.host.clock.called(args, isFrame, schedule.paused);
    this.newest ??= this.calls;
    return isFrame;
  }

  private begin(kind: Turn['kind'], caller: Caller, calls: FrameCalls): Turn {
    this.turn = new Turn(this.host, kind, caller, calls, this.calls);
    if (kind !== 'frame') return this.turn;
    this.newest = this.wasRewound && this.schedule.paused ? undefined : calls;
    [this.calls, this.begun] = [calls, undefined];
    return this.turn;
  }

  private inTurn(kind: 'drawing' | 'extra', run: (turn: Turn) => unknown): unknown {
    const turn = this.begin(kind, 'list', noCalls());
    try {
      return run(turn);
    } finally {
      this.turn = undefined;
    }
  }

  private endTurn(turn: Turn): void {
    if (this.turn !== turn) return;
    const { schedule } = this;
    turn.calls.loop?.owner.callEnded();
    turn.end();
    this.turn = undefined;
    if (turn.caller === 'callbacks') this.lastTurn = turn.calls.made;
    // Until a frame has run, what the paused game would have called is all there is to step with.
    if (turn.isGames && schedule.frame === 0 && this.begun === undefined) this.calls = turn.calls;
    if (turn.calls === this.calls)
      schedule.systems = inCallOrder(
        schedule.systems,
        turn.calls.made.map(({ system }) => system.entry),
      );
    for (const wake of this.waiters.splice(0)) wake();
    if (turn.kind !== 'frame') return;
    const wasFinished = this.halt === 'finish';
    schedule.frame++;
    for (const { value } of schedule.listeners.entries) value.frameEnded?.();
    // A listener has taken the world back to where the pause came.
    if (wasFinished) despiteErrors(() => this.redraw(), warnOfError);
    if (turn.isGames) this.catchUp();
  }

  /** Runs the further frames that a speed above 1 asks for. */
  private catchUp(): Work {
    if (this.schedule.paused) this.owed %= 1;
    if (this.owed < 1) return undefined;
    this.owed--;
    return after(this.runFrame(false), () => this.catchUp());
  }
}

const notStarted = (what: string) =>
  new TickscopeError('not-started', `The game has not called ${what} yet, so the arguments to pass are not known.`);
