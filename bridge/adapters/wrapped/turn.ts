import type { ScheduledSystem } from '../../../ecs/schedule/system.js';
import type { ScheduleHost } from '../polled/own-loop.js';
import { callsInside, type FrameCalls, outermost, type SystemCall, sharedCalls } from './calls.js';
import { type GameClock, inRealTime } from './game-clock.js';

export interface LoopHost extends ScheduleHost {
  readonly clock: GameClock;
}

/** A frame; a pass that only draws; or a run of one system outside any frame. */
export type TurnKind = 'frame' | 'drawing' | 'extra';

/** What makes a turn's calls: the frame function, the callbacks of an animation frame, or Tickscope from a list. */
export type Caller = 'function' | 'callbacks' | 'list';

/** One pass through the game's loop. It runs or skips each system that is called, and reports those that it runs. */
export class Turn {
  readonly kind: TurnKind;
  readonly caller: Caller;
  readonly calls: FrameCalls;
  /** How many systems are running, one inside the other. */
  depth = 0;
  /** The depth that the call now being made from a list had when it was recorded. */
  listDepth = 0;
  /** Whether the game began it, and not a step or a redraw. */
  isGames = false;
  /** Whether it only draws because the game has called nothing but `always` systems so far. */
  isUndecided = false;
  private isDrawing = false;
  private readonly host: LoopHost;
  /** The calls of the frame before, which say what a skipped system would have called. */
  private readonly known: FrameCalls | undefined;

  constructor(host: LoopHost, kind: TurnKind, caller: Caller, calls: FrameCalls, known?: FrameCalls) {
    this.host = host;
    this.kind = kind;
    this.caller = caller;
    this.calls = calls;
    this.known = known;
  }

  /** Whether the game's code is in the middle of a frame, which only the game can bring to its end. */
  get cannotStop(): boolean {
    return this.kind === 'frame' && (this.caller !== 'list' || this.depth > 0);
  }

  /** Runs a system whether or not it is switched on. */
  run(call: SystemCall): unknown {
    return this.kind === 'drawing' ? this.draw(call) : this.report(call);
  }

  /** Runs a system if it should run, and otherwise gives what lets its caller go on. */
  call(call: SystemCall): unknown {
    const { entry, isAlways, standIn } = call.system;
    // In an undecided turn, only an `always` system can have called one that is not.
    const mayRun = this.kind !== 'drawing' || isAlways || (this.isUndecided && !this.host.schedule.paused);
    if (entry.isOn && mayRun) return this.run(call);
    // Listeners hear of a paused turn even if nothing runs in it.
    if (this.kind === 'drawing' && this.calls.made.length === 0) this.drawing(() => {});
    this.calls.made.push(call);
    if (this.kind === 'drawing' && entry.isOn) this.drawInside(call);
    return standIn.resultFor(call.args);
  }

  /** Makes the calls that are planned. Gives true if `mustStop` has ended that before a system. */
  runPlanned(mustStop: (hasRun: boolean) => boolean): boolean {
    const { planned } = this.calls;
    for (let hasRun = false; planned.length > 0; ) {
      const next = planned.findIndex(({ system }) => system.entry.isOn);
      if (next >= 0) {
        const { entry } = planned[next].system;
        if (!mustStop(hasRun)) for (const { value } of this.host.schedule.listeners.entries) value.systemDue?.(entry);
        if (mustStop(hasRun)) return true;
        hasRun = true;
      }
      // Calls that are switched off are only passed now, so one that is switched on during a stop still gets its turn.
      for (let left = Math.max(next, 0); left >= 0; left--) {
        const call = planned.shift() as SystemCall;
        this.listDepth = call.depth;
        this.call(call);
      }
    }
    return false;
  }

  /** Reports what has run since the last system. */
  end(): void {
    if (this.kind === 'frame' && this.caller !== 'list') this.reportCode(undefined);
    if (this.kind === 'frame') this.calls.made = sharedCalls(this.calls.made, this.known?.made);
  }

  /** Tells the listeners before and after code that does not advance the world. */
  drawing(run: () => unknown): unknown {
    const { listeners } = this.host.schedule;
    if (this.isDrawing) return run();
    for (const { value } of listeners.entries) value.drawingBegan?.();
    this.isDrawing = true;
    try {
      return run();
    } finally {
      this.isDrawing = false;
      for (const { value } of listeners.entries) value.drawingEnded?.();
    }
  }

  /** Says that code has run outside any system, or in the part of `outer` that comes before a call of another. */
  reportCode(outer: ScheduledSystem | undefined): void {
    const { host } = this;
    host.afterCode(outer);
    host.schedule.running = undefined;
    for (const { value } of host.schedule.listeners.entries) value.codeRan?.(outer);
  }

  private report(call: SystemCall): unknown {
    const { schedule } = this.host;
    const { entry } = call.system;
    const outer = schedule.running;
    if (outer || this.caller !== 'list') {
      // Without a frame function, a frame begins with its first call, and the world has just been looked at.
      if (outer || this.caller === 'function' || this.calls.made.length > 0) this.reportCode(outer);
      for (const { value } of schedule.listeners.entries) value.systemDue?.(entry);
    }
    for (const { value } of schedule.listeners.entries) value.systemStarted?.(entry);
    try {
      return this.invoke(call);
    } finally {
      for (const { value } of schedule.listeners.entries) value.systemEnded?.(entry);
      schedule.running = outer;
    }
  }

  private draw(call: SystemCall): unknown {
    const { schedule } = this.host;
    const outer = schedule.running;
    return this.drawing(() => {
      try {
        return this.invoke(call);
      } finally {
        schedule.running = outer;
      }
    });
  }

  /** Runs the `always` systems that a skipped system called in the latest frame. */
  private drawInside({ system }: SystemCall): void {
    const made = this.known?.made ?? [];
    const index = made.findIndex((call) => call.system === system);
    if (index < 0) return;
    for (const call of outermost(callsInside(made, index), ({ system }) => system.draws)) this.draw(call);
  }

  private invoke(call: SystemCall): unknown {
    const { host } = this;
    const { system, args } = call;
    this.calls.made.push(call);
    host.schedule.running = system.entry;
    this.depth++;
    try {
      host.beforeSystem();
      if (!this.isGames) system.single?.watch(true);
      return system.standIn.learn(this.onTime(call), args);
    } catch (error) {
      if (!host.schedule.isHandled(system.entry, error)) throw error;
      return system.standIn.resultFor(args);
    } finally {
      this.depth--;
      system.single?.callEnded();
      host.afterCode(system.entry);
      host.schedule.running = undefined;
    }
  }

  /** An `always` system goes on through a pause, so the real time is the one without a jump for it. */
  private onTime({ system, run, self, args }: SystemCall): unknown {
    if (system.isAlways) return inRealTime(() => run.apply(self, args));
    return system.readsClock ? this.host.clock.inPlayedTime(() => run.apply(self, args)) : run.apply(self, args);
  }
}
