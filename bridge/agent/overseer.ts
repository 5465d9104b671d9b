import type { History } from '../history/history.js';
import type { FrameListener, ScheduleAdapter, SystemRef, WorldAdapter } from '../protocol/adapter.js';
import { Listeners } from '../protocol/basics.js';
import type { Stop } from '../protocol/history-views.js';
import { toErrorInfo } from '../protocol/messages.js';
import type { Breakpoints, Hit } from './breakpoints.js';
import type { Timings } from './timings.js';

/** Why the world is about to be stopped. */
type Reason = Hit & { readonly kind: 'breakpoint' | 'error'; readonly stack?: string | undefined };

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
export class Overseer implements FrameListener {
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

  constructor(parts: Parts, schedule: ScheduleAdapter) {
    this.parts = parts;
    this.schedule = schedule;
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
  }

  /** Runs a viewer's edit or seek, which is not for breakpoints to fire on. What the game did before it still is. */
  unnoticed<T>(work: () => T): T {
    const { breakpoints, history } = this.parts;
    const cursor = history?.cursor;
    if (cursor === undefined) this.check(undefined, () => breakpoints.checkWorld());
    if (this.stoppedInRedraw) this.stop = undefined;
    this.isViewersDoing = true;
    try {
      return work();
    } finally {
      this.isViewersDoing = false;
      this.stoppedBeforeSystem &&= history?.cursor === cursor;
      breakpoints.rebase();
    }
  }

  advancing(): void {
    if (!this.schedule.paused) this.stop = undefined;
    if (this.parts.history) this.parts.history.needsDetail = this.watched && this.parts.breakpoints.needsDetail;
    this.parts.history?.advancing();
    if (this.parts.breakpoints.any) this.check(undefined, () => this.parts.breakpoints.checkWorld());
  }

  systemDue(system: SystemRef): void {
    if (this.parts.breakpoints.any && !this.leaving)
      this.check(system, () => this.parts.breakpoints.checkSystem(system));
    this.stoppedBeforeSystem = this.stop !== undefined;
  }

  systemStarted(): void {
    this.leaving = false;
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
  }

  lateWorkEnded(system: SystemRef | undefined): void {
    this.workEnded(system, undefined);
  }

  frameEnded(): void {
    this.parts.history?.frameEnded();
    if (!this.watched) return;
    if (this.parts.breakpoints.any) this.check(undefined, () => this.parts.breakpoints.checkFrame(this.schedule.frame));
    for (const { value } of this.afterFrame.entries) value();
  }

  private workEnded(system: SystemRef | undefined, ms: number | undefined): void {
    const { pending } = this;
    this.pending = undefined;
    this.parts.history?.systemEnded(system, ms);
    if (pending && this.watched && this.parts.mayStop) this.halt(pending, system);
    else if (pending) this.parts.history?.mark(pending.kind, pending.label);
    if (!this.parts.breakpoints.any && this.afterSystem.entries.length === 0) return;
    this.check(system, () => {
      for (const { value } of this.afterSystem.entries) value(system);
      return this.parts.breakpoints.checkWorld();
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
      if (hit && this.stop === undefined) this.halt({ kind: 'breakpoint', ...hit }, system);
    } catch (error) {
      this.parts.warn(`A breakpoint could not be checked. ${toErrorInfo(error).message}`);
    }
  }

  private halt({ kind, label, entity, stack }: Reason, system: SystemRef | undefined, marked = true): void {
    const { schedule } = this;
    schedule.setPaused(true);
    if (marked && schedule.running === undefined) this.parts.history?.mark(kind, label);
    const frame = schedule.frame + (schedule.midFrame ? 1 : 0);
    const who = { system: system?.name ?? null, systemId: system?.id ?? null, entity: entity?.toString() ?? null };
    this.stoppedInRedraw = schedule.running !== undefined;
    this.stop = { serial: ++this.stops, kind, label, frame, ...who, stack };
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
