import { describeValue, TickscopeError } from '../basics/error.js';
import { throwAll } from '../basics/exceptions.js';
import { Listeners } from '../basics/listeners.js';
import type { Rewindable } from '../basics/rewindable.js';
import { didYouMean } from '../basics/suggest.js';
import { ScheduledSystem, type Solo, type SystemClocks, type SystemOptions } from './system.js';

export const DEFAULT_PHASES = ['input', 'preUpdate', 'update', 'postUpdate', 'render'] as const;

/** The `dt` of a step in a world that has never been ticked. */
const DEFAULT_DT = 1 / 60;

/** The first `dt` after a pause is replaced by the usual one if it is this many times longer. */
const LONG_DT_FACTOR = 10;

/** Is told as frames and systems run. A listener that calls `pause` stops the frame before its next system. */
export interface ScheduleListener {
  /** A tick or step is about to run systems. */
  advancing?(): void;
  /** A system is next. It does not run if the world is paused now. Not called in a frame that `every` makes it skip. */
  systemDue?(system: ScheduledSystem): void;
  /** Not called for the runs of `always` systems in a paused world. */
  systemStarted?(system: ScheduledSystem): void;
  systemEnded?(system: ScheduledSystem): void;
  /** Returns true to keep the exception from the game. */
  systemFailed?(system: ScheduledSystem, error: unknown): boolean;
  /** Work that was left for the end of the frame has been done, for this system or for code outside any. */
  lateWorkEnded?(system: ScheduledSystem | undefined): void;
  frameEnded?(): void;
  /** Code has run outside any system, or in a system up to its call of another. Only a game's own loop has such code. */
  codeRan?(system: ScheduledSystem | undefined): void;
  /** Called around the runs of `always` systems that do not advance the world. */
  drawingBegan?(): void;
  drawingEnded?(): void;
}

/** How far a schedule has come. */
export interface SchedulePlace {
  readonly frame: number;
  readonly order: readonly ScheduledSystem[] | undefined;
  readonly cursor: number;
  readonly dt: number | undefined;
}

interface ScheduleState extends SchedulePlace {
  /** The systems whose `setup` had yet to run, if there were any. */
  readonly awaitingSetup: readonly ScheduledSystem[] | undefined;
  /** Left out unless change filters, signals or `every` depend on them, since history keeps a state for each system run. */
  readonly clocks: { readonly clock: number; readonly systems: readonly [ScheduledSystem, SystemClocks][] } | undefined;
}

const NEVER_RUN: SystemClocks = { clock: 0, previousClock: 0, skippedTime: 0 };

/** Who can pause a world. Each has a pause of its own, and the world runs only while neither holds it. */
export type Pauser = 'game' | 'debugger';

/** What a schedule needs of the world that it runs. */
interface ScheduledWorld {
  frameStarted(): void;
  frameEnding(): void;
  /** Whether anything in the world is dated by the schedule's clock. */
  usesClock?(): boolean;
}

/** Runs systems in order, a frame or one system at a time. */
export class Schedule implements Rewindable<ScheduleState> {
  readonly phases: readonly string[];
  readonly listeners = new Listeners<ScheduleListener>();
  /** In run order. Replaced on every change. */
  systems: readonly ScheduledSystem[] = [];
  /** Frames completed. */
  frame = 0;
  /** The frame that a change made now belongs to. */
  frameInProgress = 0;
  /** Goes up before and after each run of a system. */
  clock = 1;
  /** Goes up whenever a system's `queries` change. */
  queriesLearned = 0;
  running: ScheduledSystem | undefined = undefined;
  /** Whether anyone has paused the world. */
  paused = false;
  /** Frames for each tick. Frames are repeated or left out, and never stretched, so the game's results stay the same. */
  speed = 1;
  /** Ends when its system is removed. */
  solo: Solo | undefined = undefined;
  private readonly pausers = new Set<Pauser>();
  /** At a `speed` other than 1: the frames, or the fraction of one, that ticks have asked for and that have yet to run. */
  private framesDue = 0;
  /** The systems of the frame in progress, if one is. */
  private order: readonly ScheduledSystem[] | undefined = undefined;
  /** The index in `order` that follows the last system to have run. */
  private cursor = 0;
  /** The `dt` of the latest frame, which a step uses again. */
  private usualDt: number | undefined = undefined;
  /** Whether the next tick is the first after a pause. */
  private resumed = false;
  /** Who has paused since systems last began to run, and not resumed. A step runs through a pause that is older. */
  private readonly haltedBy = new Set<Pauser>();
  /** Whether `haltedBy` has anyone. */
  private halted = false;
  private nextId = 1;
  private readonly world: ScheduledWorld;

  constructor(phases: readonly string[], world: ScheduledWorld) {
    this.phases = phases;
    this.world = world;
  }

  /** Whether a frame has begun and not ended. */
  get midFrame(): boolean {
    return this.order !== undefined;
  }

  /** The system that runs next in this frame or, between frames, first in the next. One that skips that frame does not count. */
  get next(): ScheduledSystem | undefined {
    const order = this.order ?? this.systems;
    return order[this.indexOfNext(order, this.order ? this.cursor : 0)];
  }

  /** A system added during a frame first runs in the next. */
  add(name: string, run: (dt: number) => void, options: SystemOptions): ScheduledSystem {
    const system = new ScheduledSystem(this.nextId++, name, run, options, this);
    this.check(system);
    const rank = ({ phase }: ScheduledSystem) => this.phases.indexOf(phase);
    const priority = (of: ScheduledSystem) => of.options.priority ?? 0;
    this.systems = [...this.systems, system].sort((a, b) => rank(a) - rank(b) || priority(b) - priority(a));
    return system;
  }

  isPausedBy(pauser: Pauser): boolean {
    return this.pausers.has(pauser);
  }

  pause(by: Pauser): void {
    this.pausers.add(by);
    this.haltedBy.add(by);
    this.paused = true;
    this.halted = true;
  }

  resume(by: Pauser): void {
    this.pausers.delete(by);
    this.haltedBy.delete(by);
    this.halted = this.haltedBy.size > 0;
    if (this.pausers.size > 0) return;
    this.resumed ||= this.paused;
    this.paused = false;
  }

  /** Runs a frame, or the rest of one that was stepped into. While paused, runs only the `always` systems. */
  tick(dt: number): void {
    this.checkIdle();
    if (this.paused) {
      if (dt > 0) this.usualDt ??= dt;
      this.redraw(dt);
      return;
    }
    const isTooLong =
      this.resumed && this.usualDt !== undefined && this.usualDt > 0 && dt > this.usualDt * LONG_DT_FACTOR;
    this.resumed = false;
    if (!isTooLong && !this.midFrame) this.usualDt = dt;
    try {
      if (this.speed === 1) this.advance(false);
      else this.advanceAtSpeed(dt);
    } catch (error) {
      try {
        // The game may catch the exception and tick again, which must start a whole frame.
        if (this.midFrame && !this.paused) this.endFrame();
      } catch (atFrameEnd) {
        throwAll([error, atFrameEnd]);
      }
      throw error;
    }
  }

  /** Runs the `always` systems without advancing the world. */
  redraw(dt: number): void {
    this.checkIdle();
    for (const { value } of this.listeners.entries) value.drawingBegan?.();
    try {
      for (const system of this.systems) {
        if (system.options.always && system.isOn && !system.removed) this.run(system, dt, false);
      }
    } finally {
      for (const { value } of this.listeners.entries) value.drawingEnded?.();
    }
  }

  /** Runs to the end of a frame with the `dt` last used. After an exception, the next step goes on with the next system. */
  stepFrame(): void {
    this.checkIdle();
    this.advance(false);
  }

  /** Runs the system that `next` names, if there is one, and ends the frame if that was its last. */
  stepSystem(): void {
    this.checkIdle();
    this.advance(true);
  }

  /** Runs one system out of turn, enabled or not. The frame does not advance. */
  runOnce(system: ScheduledSystem): void {
    this.checkIdle();
    this.run(system, this.usualDt ?? DEFAULT_DT, true);
  }

  get place(): SchedulePlace {
    return { frame: this.frame, order: this.order, cursor: this.cursor, dt: this.usualDt };
  }

  set place({ frame, order, cursor, dt }: SchedulePlace) {
    this.frame = frame;
    this.frameInProgress = order ? frame + 1 : frame;
    this.order = order;
    this.cursor = cursor;
    this.usualDt = dt ?? this.usualDt;
  }

  save(): ScheduleState {
    const { frame, order, cursor, usualDt, clock } = this;
    const usesClock = this.world.usesClock?.() === true;
    const timed = this.systems.filter(({ options }) => usesClock || options.every !== undefined);
    const awaitingSetup = this.systems.filter(({ options, isSetUp }) => options.setup && !isSetUp);
    return {
      frame,
      order,
      cursor,
      dt: usualDt,
      awaitingSetup: awaitingSetup.length > 0 ? awaitingSetup : undefined,
      clocks:
        usesClock || timed.length > 0 ? { clock, systems: timed.map((system) => [system, system.save()]) } : undefined,
    };
  }

  /** Systems that were added or removed since stay that way, and each keeps its switch. */
  restore(state: ScheduleState): void {
    const { awaitingSetup, clocks } = state;
    const saved = new Map(clocks?.systems);
    this.place = state;
    this.clock = clocks?.clock ?? this.clock;
    for (const system of this.systems) {
      // What an `always` system sets up is outside the world, and is still there.
      if (system.options.always) system.rewound = true;
      else if (system.hasRun) system.isSetUp = !awaitingSetup?.includes(system);
      if (clocks) system.restore(saved.get(system) ?? NEVER_RUN);
      else system.skippedTime = 0;
    }
  }

  /** Moves to the end of `frame`, leaving any frame in progress. */
  jumpTo(frame: number): void {
    this.order = undefined;
    this.frame = frame;
    this.frameInProgress = frame;
    for (const system of this.systems) system.skippedTime = 0;
  }

  checkIdle(action = 'tick'): void {
    if (this.running === undefined) return;
    throw new TickscopeError('world-busy', `Cannot ${action} from inside the system "${this.running.name}".`);
  }

  private advance(justOne: boolean): void {
    if (this.halted) this.haltedBy.clear();
    this.halted = false;
    for (const { value } of this.listeners.entries) value.advancing?.();
    if (this.halted) return;
    const order = this.order ?? this.startFrame();
    const dt = this.usualDt ?? DEFAULT_DT;
    for (let ran = false; ; ran = true) {
      const index = this.indexOfNext(order, this.cursor);
      if (index === order.length) break;
      const system = order[index];
      if (this.halted || (justOne && ran)) return;
      for (const { value } of this.listeners.entries) value.systemDue?.(system);
      if (this.halted) return;
      // The cursor only moves now, so a system that is switched on during a stop still gets its turn.
      this.passOver(order, index, dt);
      this.cursor++;
      if (system.options.every === undefined) this.run(system, dt, true);
      else this.runWithSkippedTime(system, dt);
    }
    this.passOver(order, order.length, dt);
    this.endFrame();
  }

  /** The first system from `start` on that runs in the coming or current frame, or else the length of `order`. */
  private indexOfNext(order: readonly ScheduledSystem[], start: number): number {
    let i = start;
    while (i < order.length && (!order[i].isOn || order[i].removed || order[i].skips(this.frame + 1))) i++;
    return i;
  }

  /** Moves the cursor up to `end`. A system that `every` makes skip this frame gets its time at its next run. */
  private passOver(order: readonly ScheduledSystem[], end: number, dt: number): void {
    for (; this.cursor < end; this.cursor++) {
      const system = order[this.cursor];
      if (system.isOn && !system.removed) system.skippedTime += dt;
    }
  }

  private advanceAtSpeed(dt: number): void {
    // The small extra keeps ten tenths from adding up to just under one.
    this.framesDue += this.speed + 1e-12;
    if (this.framesDue < 1) this.redraw(dt);
    while (this.framesDue >= 1) {
      this.framesDue--;
      if (!this.paused) this.advance(false);
    }
  }

  private runWithSkippedTime(system: ScheduledSystem, dt: number): void {
    const time = system.skippedTime + dt;
    system.skippedTime = 0;
    this.run(system, time, true);
  }

  private startFrame(): readonly ScheduledSystem[] {
    this.order = this.systems;
    this.cursor = 0;
    this.frameInProgress = this.frame + 1;
    this.world.frameStarted();
    return this.order;
  }

  private endFrame(): void {
    try {
      this.world.frameEnding();
    } finally {
      this.order = undefined;
      this.frame = this.frameInProgress;
      for (const { value } of this.listeners.entries) value.frameEnded?.();
    }
  }

  private run(system: ScheduledSystem, dt: number, reported: boolean): void {
    const { when, setup } = system.options;
    const { clock, previousClock } = system;
    this.running = system;
    system.previousClock = clock;
    system.clock = ++this.clock;
    if (reported) for (const { value } of this.listeners.entries) value.systemStarted?.(system);
    let ran = false;
    try {
      if (system.aroundRun.size > 0) for (const work of system.aroundRun) work();
      if (when !== undefined && !(typeof when === 'function' ? when() : !when.isEmpty())) return;
      ran = true;
      if (!system.isSetUp) {
        system.isSetUp = true;
        system.hasRun = true;
        setup?.();
      }
      system.run(dt);
    } catch (error) {
      if (!this.isHandled(system, error)) throw error;
    } finally {
      if (ran && system.aroundRun.size > 0) for (const work of system.aroundRun) work();
      if (!ran) {
        system.clock = clock;
        system.previousClock = previousClock;
      }
      system.rewound &&= !ran;
      this.running = undefined;
      this.clock++;
      if (reported) for (const { value } of this.listeners.entries) value.systemEnded?.(system);
    }
  }

  /** Whether a listener keeps a system's exception from the game. */
  isHandled(system: ScheduledSystem, error: unknown): boolean {
    return this.listeners.entries.some(({ value }) => value.systemFailed?.(system, error));
  }

  remove(system: ScheduledSystem): void {
    if (system.removed) return;
    system.removed = true;
    if (this.solo?.system === system) this.solo = undefined;
    this.systems = this.systems.filter((other) => other !== system);
    if (system.hasRun) system.options.teardown?.();
  }

  private check({ name, run, phase, options: { every = 1, priority = 0 } }: ScheduledSystem): void {
    const fail = (code: string, cause: string) =>
      new TickscopeError(code, `Cannot add the system ${describeValue(name)}: ${cause}`);
    if (typeof name !== 'string' || name === '' || typeof run !== 'function') {
      throw fail('bad-argument', "it needs a name and a function, as in world.system('move', (dt) => {}).");
    }
    if (!this.phases.includes(phase)) {
      const hint = didYouMean(String(phase), this.phases);
      throw fail('unknown-phase', `${describeValue(phase)} is not one of the phases ${this.phases.join(', ')}.${hint}`);
    }
    if (!Number.isInteger(every) || every < 1) {
      throw fail('bad-argument', `every must be a whole number from 1, not ${describeValue(every)}.`);
    }
    if (!Number.isFinite(priority))
      throw fail('bad-argument', `priority must be a number, not ${describeValue(priority)}.`);
  }
}
