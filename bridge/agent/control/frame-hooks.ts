import type { FrameListener, ScheduleAdapter, SystemRef, WorldAdapter } from '../../adapters/interface/adapter.js';
import { Listeners } from '../../from-runtime.js';
import type { History } from '../../history/history.js';
import type { Stop } from '../../protocol/history-views.js';
import { toErrorInfo } from '../../protocol/messages.js';
import type { Breakpoints, Hit } from './breakpoints.js';
import { RunAhead } from './run-ahead.js';
import type { Timings } from './timings.js';

/** Why the world is about to be stopped. */
type Reason = Hit & { readonly kind: 'breakpoint' | 'error'; readonly stack?: string | undefined };

const NO_STOP =
  "Without history, a game's own loop cannot stop in the middle of a frame. Breakpoints and steps by system stop at its end.";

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
 * The agent's only code inside the game's loop: it feeds history and timings, and stops the world for breakpoints and
 * errors. It stops nothing while no viewer is there to resume it, and with history off too it is not attached at all.
 */
export class FrameHooks implements FrameListener {
  /** Why the world is paused, if it is for a breakpoint or an error. */
  stop: Stop | undefined;
  /** Called after each system while a viewer is connected. */
  readonly afterSystem = new Listeners<(system: SystemRef | undefined) => void>();
  /** Called after each frame while a viewer is connected. */
  readonly afterFrame = new Listeners<() => void>();
  private readonly parts: Parts;
  private readonly schedule: ScheduleAdapter;
  private watched = false;
  private stopListening: (() => void) | undefined;
  private stopWatchingEvents: (() => void) | undefined;
  private stops = 0;
  /** When the running system started, or undefined between the systems of frames. */
  private started: number | undefined;
  /** A reason that waits for the running system to end. */
  private pending: Reason | undefined;
  /** Whether the next system is the one that the world was paused before, which must not stop it again. */
  private leaving = false;
  private stoppedBeforeSystem = false;
  /** Whether the stop is for a system that threw while only drawing, which says nothing of other moments. */
  private stoppedInRedraw = false;
  private isViewersDoing = false;
  private readonly runAhead: RunAhead<Reason> | undefined;
  /** Whether a step of one system is under way. */
  private oneSystem = false;
  /** For each system that is waiting for one that it called: how long it has run. */
  private readonly callers: number[] = [];
  /** Whether the running system has called another. */
  private isLaterPart = false;

  constructor(parts: Parts, schedule: ScheduleAdapter) {
    this.parts = parts;
    this.schedule = schedule;
    this.runAhead = parts.history && new RunAhead(parts.history);
    this.attach(parts.history !== undefined);
    parts.history?.drops.add(() => {
      this.stop = undefined;
    });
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
    if (watched) this.parts.breakpoints.rebase();
  }

  close(): void {
    this.setWatched(false);
    this.attach(false);
  }

  /** A viewer is resuming or stepping. A step of one system runs it whatever breakpoint it has. */
  proceed(oneSystem: boolean): void {
    this.leaving ||= oneSystem || this.stoppedBeforeSystem;
    this.stoppedBeforeSystem = false;
    this.stop = undefined;
    this.oneSystem = oneSystem;
  }

  /**
   * Goes on through the recorded rest of a frame of the game's own loop, with breakpoints heeded as if it ran now.
   * Gives false if there is none, so that the game's code has to run.
   */
  follow(): boolean {
    const { breakpoints } = this.parts;
    if (this.schedule.loop === undefined || this.runAhead === undefined) return false;
    return this.runAhead.follow(this.oneSystem, {
      before: (system) => {
        this.systemDue(system);
        this.leaving = false;
        return this.stop !== undefined;
      },
      after: (system, noted) => {
        if (noted) this.halt(noted, system, false);
        this.check(system, () => breakpoints.checkWorld());
        return this.stop !== undefined;
      },
      frameEnded: () => this.checkFrame(),
    });
  }

  /** A viewer has switched a system on or off. */
  switched(): void {
    this.runAhead?.outdate();
  }

  /** Runs a viewer's edit or seek, which is not for breakpoints to fire on. What the game did before it still is. */
  withoutBreakpoints<T>(work: () => T): T {
    const { breakpoints, history } = this.parts;
    const cursor = history?.cursor;
    const place = () => [history?.onlyLooking, this.schedule.frame, this.schedule.midFrame, this.schedule.next].join();
    const before = place();
    if (cursor === undefined) this.check(undefined, () => breakpoints.checkWorld());
    if (this.stoppedInRedraw) this.stop = undefined;
    this.isViewersDoing = true;
    try {
      return work();
    } finally {
      this.isViewersDoing = false;
      // An edit makes a past moment the present, and leaves the world before the same system.
      this.stoppedBeforeSystem &&= history?.cursor === cursor || (history?.cursor === undefined && place() === before);
      breakpoints.rebase();
    }
  }

  advancing(): void {
    if (!this.schedule.paused) this.stop = undefined;
    if (this.parts.history) this.parts.history.journal.needsDetail = this.watched && this.parts.breakpoints.needsDetail;
    this.parts.history?.advancing();
    if (this.parts.breakpoints.any) this.check(undefined, () => this.parts.breakpoints.checkWorld());
  }

  codeRan(system: SystemRef | undefined): void {
    const { history, breakpoints } = this.parts;
    if (system) {
      this.callers.push(performance.now() - (this.started ?? performance.now()));
      this.started = undefined;
      this.workEnded(system, undefined);
      return;
    }
    history?.journal.codeRan();
    if (breakpoints.any) this.checkWorld(undefined);
  }

  systemDue(system: SystemRef): void {
    if (this.runAhead?.isActive) return;
    if (this.parts.breakpoints.any && !this.leaving)
      this.check(system, () => this.parts.breakpoints.checkSystem(system));
    this.stoppedBeforeSystem = this.stop !== undefined;
  }

  systemStarted(): void {
    this.leaving = false;
    this.isLaterPart = false;
    this.started = performance.now();
  }

  systemFailed(system: SystemRef, error: unknown): boolean {
    const stack = error instanceof Error ? error.stack?.slice(0, 8000) : undefined;
    const reason: Reason = {
      kind: 'error',
      label: toErrorInfo(error).message.slice(0, 2000),
      entity: undefined,
      stack,
    };
    if (!this.watched || !this.parts.mayStop) {
      // The game gets it, and a recording saved by its crash handler shows where.
      if (this.started !== undefined) this.pending = reason;
      return false;
    }
    // A system that runs while paused may throw in every display frame, and is reported once.
    if (this.started !== undefined) this.pending = reason;
    else if (this.stop?.kind !== 'error') this.halt(reason, system);
    return true;
  }

  systemEnded(system: SystemRef): void {
    const ms = performance.now() - (this.started ?? performance.now());
    this.started = undefined;
    if (this.watched) this.parts.timings.add(system.id, ms);
    this.workEnded(system, ms);
    const callerMs = this.callers.pop();
    this.isLaterPart = callerMs !== undefined;
    if (callerMs !== undefined) this.started = performance.now() - callerMs;
  }

  drawingBegan(): void {
    this.parts.history?.drawingBegan();
  }

  drawingEnded(): void {
    this.parts.history?.drawingEnded();
  }

  lateWorkEnded(system: SystemRef | undefined): void {
    this.workEnded(system, undefined);
  }

  frameEnded(): void {
    this.parts.history?.journal.frameEnded();
    if (this.runAhead?.isActive) this.goBack();
    if (!this.watched) return;
    if (this.parts.history?.cursor === undefined) this.checkFrame();
    for (const { value } of this.afterFrame.entries) value();
  }

  private checkFrame(): void {
    if (this.parts.breakpoints.any) this.check(undefined, () => this.parts.breakpoints.checkFrame(this.schedule.frame));
  }

  private goBack(): void {
    try {
      this.runAhead?.goBack(this.stop === undefined);
      this.parts.breakpoints.rebase();
    } catch (error) {
      this.parts.warn(`The world could not be taken back to where it was stopped. ${toErrorInfo(error).message}`);
    }
  }

  /** Has a frame that cannot stop here come back to this place, once it has ended. */
  private comeBack(): void {
    if (!this.schedule.loop?.cannotStop || this.runAhead?.isActive) return;
    this.schedule.setPaused(true);
    this.runAhead?.begin();
    if (this.runAhead?.isActive) return;
    this.parts.warn(NO_STOP);
    if (this.stop?.kind === 'breakpoint') this.stop.label += ' (without history, the frame was finished)';
  }

  private workEnded(system: SystemRef | undefined, ms: number | undefined): void {
    const { pending } = this;
    this.pending = undefined;
    this.parts.history?.journal.systemLeft(system, ms);
    if (this.isLaterPart) this.runAhead?.noteLaterPart();
    if (pending && this.watched && this.parts.mayStop) this.halt(pending, system);
    else if (pending) this.parts.history?.mark(pending.kind, pending.label);
    if (this.parts.breakpoints.any || this.afterSystem.entries.length > 0) this.checkWorld(system);
    if (this.oneSystem && this.stop === undefined) this.comeBack();
  }

  private checkWorld(system: SystemRef | undefined): void {
    const { recorder } = this.parts.adapter;
    // The rest of a frame is checked when the world is moved through it, unless the world cannot be moved.
    const isLater = this.runAhead?.isActive && typeof recorder !== 'string' && typeof recorder.restore !== 'string';
    this.check(system, () => {
      for (const { value } of this.afterSystem.entries) value(system);
      return isLater ? undefined : this.parts.breakpoints.checkWorld();
    });
  }

  private eventEmitted(name: string, entity: number | undefined): void {
    const hit = this.isViewersDoing ? undefined : this.parts.breakpoints.checkEvent(name, entity);
    if (hit === undefined) return;
    if (this.started !== undefined) this.pending ??= { kind: 'breakpoint', ...hit };
    // The world may be in the middle of a change, so this stop gets no snapshot of its own.
    else this.halt({ kind: 'breakpoint', ...hit }, undefined, false);
  }

  private check(system: SystemRef | undefined, look: () => Hit | undefined): void {
    if (!this.watched) return;
    try {
      const hit = look();
      if (hit && (this.stop === undefined || this.runAhead?.isActive))
        this.halt({ kind: 'breakpoint', ...hit }, system);
    } catch (error) {
      this.parts.warn(`A breakpoint could not be checked. ${toErrorInfo(error).message}`);
    }
  }

  private halt(reason: Reason, system: SystemRef | undefined, marked = true): void {
    const { schedule, runAhead } = this;
    const { history } = this.parts;
    const { kind, label, entity, stack } = reason;
    schedule.setPaused(true);
    if (marked && schedule.running === undefined) history?.mark(kind, label);
    if (runAhead?.isActive) {
      runAhead.note(reason);
      return;
    }
    const frame = schedule.frame + (schedule.midFrame ? 1 : 0);
    const who = { system: system?.name ?? null, systemId: system?.id ?? null, entity: entity?.toString() ?? null };
    this.stoppedInRedraw = schedule.running !== undefined;
    this.stop = { serial: ++this.stops, kind, label, frame, ...who, stack };
    this.comeBack();
  }

  private attach(wanted: boolean): void {
    if (wanted) {
      this.stopListening ??= this.schedule.listen(this);
      return;
    }
    this.stopListening?.();
    this.stopListening = undefined;
  }
}
