import type { FrameListener, ScheduleAdapter, SystemRef, WorldAdapter } from '../../adapters/interface/adapter.js';
import { Listeners } from '../../from-runtime.js';
import type { History } from '../../history/history.js';
import type { Stop } from '../../protocol/history-views.js';
import type { Breakpoints } from './breakpoints.js';
import { errorReason, type Reason, Stopper } from './stopper.js';
import type { Timings } from './timings.js';

/** A system whose run is being timed and recorded. */
interface InSystem {
  readonly is: 'system';
  /** When it started, moved on by the time spent in systems that it called. */
  readonly since: number;
  /** `later` once it has called another system, and that has returned. */
  readonly part: 'first' | 'later';
  /** An error or event in it, for which the world stops when it has ended. */
  reason: Reason | undefined;
  readonly outer: Activity;
}

/** Whose code is running. One that began inside another goes back to that `outer` one. */
type Activity =
  /** The game's code outside any system, or none. */
  | { readonly is: 'outside' }
  | InSystem
  /** A system has run for `ms`, and now calls another. */
  | { readonly is: 'calling'; readonly ms: number; readonly outer: Activity }
  /** The `always` systems run without advancing the world: in a pause, between slowed frames, or for a viewer's command. */
  | { readonly is: 'drawing'; readonly during: 'pause' | 'play' | 'command'; readonly outer: Activity }
  /** A viewer's edit or seek, with all that the game does in answer. */
  | { readonly is: 'command' };

const OUTSIDE: Activity = { is: 'outside' };

interface Parts {
  readonly adapter: WorldAdapter;
  readonly history: History | undefined;
  readonly breakpoints: Breakpoints;
  readonly timings: Timings;
  /** False where no viewer could resume the game. */
  readonly mayStop: boolean;
  warn(message: string): void;
}

/**
 * The agent's only code inside the game's loop. It follows whose code is running, and passes that on to history, to the
 * timings and to the `Stopper`. With no viewer and no history it is not attached at all.
 */
export class FrameHooks implements FrameListener {
  /** Called after each system while a viewer is connected. */
  readonly afterSystem = new Listeners<(system: SystemRef | undefined) => void>();
  /** Called after each frame while a viewer is connected. */
  readonly afterFrame = new Listeners<() => void>();
  readonly stopper: Stopper;
  private readonly parts: Parts;
  private readonly schedule: ScheduleAdapter;
  private activity = OUTSIDE;
  private watched = false;
  private stopListening: (() => void) | undefined;
  private stopWatchingEvents: (() => void) | undefined;

  constructor(parts: Parts, schedule: ScheduleAdapter) {
    this.parts = parts;
    this.schedule = schedule;
    this.stopper = new Stopper({ ...parts, isWatched: () => this.watched }, schedule);
    this.attach(parts.history !== undefined);
  }

  /** Why the world is paused, if it is for a breakpoint or an error. */
  get stop(): Stop | undefined {
    return this.stopper.stop;
  }

  /** Says whether any viewer is connected. */
  setWatched(watched: boolean): void {
    if (watched === this.watched) return;
    this.watched = watched;
    this.attach(watched || this.parts.history !== undefined);
    this.stopWatchingEvents?.();
    this.stopWatchingEvents = watched
      ? this.parts.adapter.watchEvents?.((name, entity) => this.eventEmitted(name, entity))
      : undefined;
    if (watched) this.stopper.ignoreChanges();
  }

  close(): void {
    this.setWatched(false);
    this.attach(false);
  }

  /** Runs a viewer's edit or seek, which sets off no breakpoint. What the game changed before it still does. */
  withoutBreakpoints<T>(work: () => T): T {
    const outer = this.activity;
    this.stopper.beforeCommand();
    this.activity = { is: 'command' };
    try {
      return work();
    } finally {
      this.activity = outer;
      this.stopper.ignoreChanges();
    }
  }

  advancing(): void {
    const { history, breakpoints } = this.parts;
    if (history) history.journal.needsDetail = this.watched && breakpoints.needsDetail;
    history?.advancing();
    this.stopper.advancing();
  }

  codeRan(system: SystemRef | undefined): void {
    const { activity } = this;
    if (system === undefined) {
      this.parts.history?.journal.codeRan();
      if (this.parts.breakpoints.any) this.tellListeners(undefined);
      this.stopper.codeRan();
    } else if (activity.is === 'system') {
      this.activity = { is: 'calling', ms: performance.now() - activity.since, outer: activity.outer };
      this.workEnded(system, undefined, activity);
    }
  }

  systemDue(system: SystemRef): void {
    this.stopper.systemDue(system);
  }

  systemStarted(): void {
    this.stopper.systemStarted();
    this.activity = { is: 'system', since: performance.now(), part: 'first', reason: undefined, outer: this.activity };
  }

  systemFailed(system: SystemRef, error: unknown): boolean {
    const { activity, stopper } = this;
    const reason = errorReason(error);
    // An error that cannot stop the world is still marked, so that a recording saved by the game's crash handler shows it.
    if (activity.is === 'system') activity.reason = reason;
    else if (activity.is === 'drawing') stopper.drawingFailed(system, reason);
    else stopper.lateWorkFailed(system, reason);
    return stopper.stopsForErrors;
  }

  systemEnded(system: SystemRef): void {
    const { activity } = this;
    if (activity.is !== 'system') {
      // The game has called `inspect` from inside this system.
      this.workEnded(system, 0, undefined);
      return;
    }
    const ms = performance.now() - activity.since;
    const { outer } = activity;
    this.activity = outer;
    if (this.watched) this.parts.timings.add(system.id, ms);
    this.workEnded(system, ms, activity);
    if (outer.is !== 'calling') return;
    const since = performance.now() - outer.ms;
    this.activity = { is: 'system', since, part: 'later', reason: undefined, outer: outer.outer };
  }

  drawingBegan(): void {
    const outer = this.activity;
    const during = outer.is === 'command' ? 'command' : this.schedule.paused ? 'pause' : 'play';
    this.parts.history?.drawingBegan();
    if (during === 'pause') this.stopper.noteChanges();
    this.activity = { is: 'drawing', during, outer };
  }

  drawingEnded(): void {
    const { activity } = this;
    this.parts.history?.drawingEnded();
    if (activity.is !== 'drawing') return;
    this.activity = activity.outer;
    if (activity.during === 'pause') this.stopper.ignoreChanges();
  }

  lateWorkEnded(system: SystemRef | undefined): void {
    this.workEnded(system, undefined, undefined);
  }

  frameEnded(): void {
    this.parts.history?.journal.frameEnded();
    this.stopper.frameEnded();
    if (this.watched) for (const { value } of this.afterFrame.entries) value();
  }

  /** A system has run, or a part of one, or the changes that it left for the end of the frame have been made. */
  private workEnded(system: SystemRef | undefined, ms: number | undefined, run: InSystem | undefined): void {
    this.parts.history?.journal.systemLeft(system, ms);
    if (run?.part === 'later') this.stopper.laterPartEnded();
    this.tellListeners(system);
    this.stopper.workEnded(system, run?.reason);
  }

  private tellListeners(system: SystemRef | undefined): void {
    if (!this.watched || this.afterSystem.entries.length === 0) return;
    this.stopper.guarded(() => {
      for (const { value } of this.afterSystem.entries) value(system);
    });
  }

  private eventEmitted(name: string, entity: number | undefined): void {
    const { activity } = this;
    if (activity.is === 'command' || (activity.is === 'drawing' && activity.during !== 'play')) return;
    if (activity.is !== 'system') this.stopper.eventOutsideSystems(name, entity);
    else {
      const hit = this.parts.breakpoints.checkEvent(name, entity);
      if (hit) activity.reason ??= { kind: 'breakpoint', ...hit };
    }
  }

  private attach(wanted: boolean): void {
    if (wanted) {
      this.stopListening ??= this.schedule.listen(this);
      return;
    }
    this.stopListening?.();
    this.stopListening = undefined;
    this.activity = OUTSIDE;
  }
}
