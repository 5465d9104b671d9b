import type { Schedule } from '../../../ecs/schedule.js';
import type { ScheduledSystem } from '../../../ecs/system.js';
import type { WorldAdapter } from '../../protocol/adapter.js';
import { callsInside, type FrameCalls, outermost, type SystemCall } from './calls.js';
import { isPromise } from './maybe-async.js';
import { StillWorld } from './still-world.js';

/** What a wrapped loop needs of the schedule that it belongs to. */
export interface LoopHost {
  /** Keeps the systems, the frame number, the switches and the listeners. It runs nothing itself. */
  readonly schedule: Schedule;
  adapter(): WorldAdapter;
  add(name: string): ScheduledSystem;
  /** A system is about to run. Other code may have run before it. */
  beforeSystem(): void;
  /** A system has run or, without a name, code outside any. */
  afterCode(name: string | undefined): void;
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
  private readonly host: LoopHost;
  /** The latest frame's calls, which say what a skipped system would have called. */
  private readonly known: FrameCalls | undefined;
  private readonly still: StillWorld | undefined;

  constructor(host: LoopHost, kind: TurnKind, caller: Caller, calls: FrameCalls, known?: FrameCalls) {
    this.host = host;
    this.kind = kind;
    this.caller = caller;
    this.calls = calls;
    this.known = known;
    if (kind !== 'drawing' || caller !== 'function') return;
    for (const { value } of host.schedule.listeners.entries) value.drawingBegan?.();
    this.still = new StillWorld(host.adapter());
    this.still.hold();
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
    const { enabled, options } = call.system.entry;
    if (enabled && (this.kind !== 'drawing' || options.always)) return this.run(call);
    this.calls.made.push(call);
    if (this.kind === 'drawing' && enabled) this.drawInside(call);
    return call.system.standIn(call.args);
  }

  /** Reports what has run since the last system. */
  end(): void {
    const { schedule } = this.host;
    if (this.kind === 'frame' && this.caller !== 'list') this.reportCode(undefined);
    if (this.still === undefined) return;
    this.still.takeBack();
    for (const { value } of schedule.listeners.entries) value.drawingEnded?.();
  }

  /** Says that code has run outside any system, or in the part of `outer` that comes before a call of another. */
  reportCode(outer: ScheduledSystem | undefined): void {
    const { host } = this;
    host.afterCode(outer?.name);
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

  /** What a system that runs while paused writes is kept, as it is with any other schedule. */
  private draw(call: SystemCall): unknown {
    const { schedule } = this.host;
    const outer = schedule.running;
    if (!outer && this.still) this.still.takeBack();
    else if (!outer) for (const { value } of schedule.listeners.entries) value.drawingBegan?.();
    try {
      return this.invoke(call);
    } finally {
      schedule.running = outer;
      if (!outer && this.still) this.still.hold();
      else if (!outer) for (const { value } of schedule.listeners.entries) value.drawingEnded?.();
    }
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
    const { system, run, self, args } = call;
    this.calls.made.push(call);
    host.schedule.running = system.entry;
    this.depth++;
    try {
      host.beforeSystem();
      if (!this.isGames) system.single?.ownCallBegins();
      const result = run.apply(self, args);
      system.noteResult(result, args);
      if (!isPromise(result)) return result;
      return result.then((value) => {
        system.noteValue(value, args);
        return value;
      });
    } catch (error) {
      if (!host.schedule.isHandled(system.entry, error)) throw error;
      return system.standIn(args);
    } finally {
      this.depth--;
      system.single?.callEnded();
      host.afterCode(system.entry.name);
      host.schedule.running = undefined;
    }
  }
}
