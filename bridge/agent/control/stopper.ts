import type { EntityKey, ScheduleAdapter, SystemRef, WorldAdapter } from '../../adapters/interface/adapter.js';
import type { History } from '../../history/history.js';
import { endedBy } from '../../history/moment-log.js';
import type { Stop } from '../../protocol/history-views.js';
import { toErrorInfo } from '../../protocol/messages.js';
import type { Breakpoints, Hit } from './breakpoints.js';
import { RunAhead } from './run-ahead.js';
import { type HowFar, StopState } from './stop-state.js';

/** Why the world is about to be stopped. */
export type Reason = Hit & { readonly kind: 'breakpoint' | 'error'; readonly stack?: string | undefined };

export function errorReason(error: unknown): Reason {
  const stack = error instanceof Error ? error.stack?.slice(0, 8000) : undefined;
  return { kind: 'error', label: toErrorInfo(error).message.slice(0, 2000), entity: undefined, ids: [], stack };
}

const NO_STOP =
  "Without history, a game's own loop cannot stop in the middle of a frame. Breakpoints and steps by system stop at its end.";

interface Parts {
  readonly adapter: WorldAdapter;
  readonly history: History | undefined;
  readonly breakpoints: Breakpoints;
  /** False where no viewer could resume the game. */
  readonly mayStop: boolean;
  /** Whether any viewer is connected. */
  isWatched(): boolean;
  warn(message: string): void;
}

/** Checks breakpoints, and stops the world for them and for errors. It stops nothing while no viewer is there to resume it. */
export class Stopper {
  private readonly parts: Parts;
  private readonly schedule: ScheduleAdapter;
  private readonly state = new StopState();
  /** Undefined without history. */
  private readonly runAhead: RunAhead<Reason> | undefined;
  private stops = 0;

  constructor(parts: Parts, schedule: ScheduleAdapter) {
    this.parts = parts;
    this.schedule = schedule;
    this.runAhead = parts.history && new RunAhead(parts.history);
    // A stop, and a hit that has yet to be reported, go with the future that they were in.
    parts.history?.drops.add(() => {
      if (this.stop) this.state.leave('frames');
      parts.breakpoints.forgetNoted();
    });
  }

  /** Why the world is paused, if it is for a breakpoint or an error. */
  get stop(): Stop | undefined {
    return this.state.stop;
  }

  /** Whether a system's exception stops the world, instead of reaching the game. */
  get stopsForErrors(): boolean {
    return this.parts.mayStop && this.parts.isWatched();
  }

  /** Whether a stop or a step holds a game's own loop inside a frame. History counts that as the past, but no viewer went back. */
  get isHeldMidFrame(): boolean {
    return this.runAhead?.isHeld ?? false;
  }

  /** A viewer has moved the world. A stop that it has been moved beyond is over. */
  sought(): void {
    if (this.runAhead?.releaseIfPassed()) this.state.leave('frames');
  }

  /** Runs a system that a viewer has asked for, which does not count as going on from a stop. */
  outOfTurn(run: () => void): void {
    this.state.outOfTurn(run);
  }

  /** A viewer is resuming or stepping. */
  proceed(howFar: HowFar): void {
    this.state.leave(howFar);
  }

  /**
   * Goes on through the recorded rest of a frame of the game's own loop, and checks breakpoints as if it ran now.
   * Gives false if there is none, so that the game's code has to run.
   */
  follow(): boolean {
    const { runAhead, state } = this;
    const { breakpoints } = this.parts;
    if (this.schedule.loop === undefined || runAhead === undefined) return false;
    const followed = runAhead.follow(state.isSteppingSystem, {
      starting: () => {
        breakpoints.forgetNoted();
        this.ignoreChanges();
      },
      before: (system) => {
        this.systemDue(system);
        state.systemStarted();
        return this.stop !== undefined;
      },
      after: (system, noted) => {
        if (noted && (noted.kind === 'error' || breakpoints.isAnyEnabled(noted.ids))) this.stopAfter(noted, system);
        this.stopForHit(this.findChanges(), system);
        return this.stop !== undefined;
      },
      frameEnded: () => {
        state.frameEnded();
        this.checkFrame();
      },
    });
    if (followed) state.systemEnded();
    return followed;
  }

  /** A viewer has switched a system on or off, so recorded frames are not what would run now. */
  systemSwitched(): void {
    this.runAhead?.markRecordedFramesStale();
  }

  /** A viewer is about to edit or seek. What the game has changed until now must not pass for the viewer's doing. */
  beforeCommand(): void {
    this.state.retryDrawing();
    this.noteChanges();
    if (this.stop === undefined && this.parts.history?.cursor === undefined) this.reportOutsideCode();
  }

  /** Keeps what the game has changed in the present for the next check, since changes that do not count are about to follow. */
  noteChanges(): void {
    if (this.parts.history?.cursor === undefined) this.look(() => this.parts.breakpoints.noteWorld());
  }

  /** What has changed since the last check sets off no breakpoint. */
  ignoreChanges(): void {
    this.look(() => this.parts.breakpoints.rebase());
  }

  /** Systems are about to run. */
  advancing(): void {
    if (this.stop) this.state.leave('frames');
    this.runAhead?.advancing();
    this.noteChanges();
    this.reportOutsideCode();
  }

  systemDue(system: SystemRef): void {
    if (this.runAhead?.isActive || this.state.isSteppingSystem || !this.parts.breakpoints.any) return;
    const hit = this.look(() => this.parts.breakpoints.checkSystem(system, this.state.toSkipAt(this.framesDone)));
    if (hit && this.stop === undefined) this.stopBefore(hit, system);
  }

  systemStarted(): void {
    this.state.systemStarted();
  }

  /** Code of the game's own loop has run between two systems. */
  codeRan(): void {
    this.stopForHit(this.findChanges(), undefined);
  }

  /** The part of a system that follows its call of another has just been recorded. */
  laterPartEnded(): void {
    this.runAhead?.noteLaterPart();
  }

  /** A system has run, and has just been recorded. `reason` is an error or event in it. */
  workEnded(system: SystemRef | undefined, reason: Reason | undefined): void {
    const hit = this.findChanges();
    if (reason) this.mark(reason);
    if (reason && this.stopsForErrors) this.stopAfter(reason, system);
    else this.stopForHit(hit, system);
    if (this.state.isSteppingSystem) this.pauseHere();
    this.state.systemEnded();
  }

  frameEnded(): void {
    this.runAhead?.frameEnded();
    if (this.runAhead?.isActive) this.goBack(this.runAhead);
    this.state.frameEnded();
    if (this.parts.history?.cursor === undefined) this.checkFrame();
  }

  /** A system that runs while paused may throw in every display frame, and is reported once. */
  drawingFailed(system: SystemRef, reason: Reason): void {
    if (!this.stopsForErrors || this.stop?.kind === 'error') return;
    this.schedule.setPaused(true);
    this.state.drawingFailed(this.describe(reason, system));
  }

  /** The changes that a system left for the end of the frame have thrown. */
  lateWorkFailed(system: SystemRef, reason: Reason): void {
    if (!this.stopsForErrors || this.stop?.kind === 'error') return;
    this.mark(reason);
    this.stopAfter(reason, system);
  }

  /** If the world is stopped already, the event stops it again when it goes on. */
  eventOutsideSystems(name: string, entity: EntityKey | undefined): void {
    const { breakpoints } = this.parts;
    if (!breakpoints.any) return;
    breakpoints.noteEvent(name, entity);
    const hit = this.stop ? undefined : breakpoints.reportNoted(this.state.toSkipAt(this.framesDone));
    // The world may be in the middle of a change, so this stop gets no mark, which would take a snapshot.
    if (hit) this.stopBefore(hit, undefined, 'unmarked');
  }

  /** Runs code that reads the world from inside the game's loop, which no fault of that code may reach. */
  guarded<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      this.parts.warn(`A breakpoint could not be checked. ${toErrorInfo(error).message}`);
      return undefined;
    }
  }

  /** Frames completed at the place that viewers see. A world that cannot be restored is itself further on. */
  private get framesDone(): number {
    const { history } = this.parts;
    return history?.onlyLooking ? endedBy(history.at(history.resolve({}))) : this.schedule.frame;
  }

  private look<T>(read: () => T): T | undefined {
    return this.parts.breakpoints.any && this.parts.isWatched() ? this.guarded(read) : undefined;
  }

  /** Stops for what the game has done since its last system, such as in an event handler. */
  private reportOutsideCode(): void {
    const hit = this.look(() => this.parts.breakpoints.reportNoted(this.state.toSkipAt(this.framesDone)));
    if (hit) this.stopBefore(hit, undefined);
  }

  private findChanges(): Hit | undefined {
    const { adapter, breakpoints } = this.parts;
    const canRestore = typeof adapter.recorder !== 'string' && typeof adapter.recorder.restore !== 'string';
    // The rest of a frame is checked when the world is moved through it, unless the world cannot be moved.
    return this.runAhead?.isActive && canRestore ? undefined : this.look(() => breakpoints.checkWorld());
  }

  private checkFrame(): void {
    const hit = this.look(() => this.parts.breakpoints.checkFrame(this.schedule.frame));
    this.stopForHit(hit, undefined);
  }

  /** Of several hits at one place, all are counted and the first is shown. */
  private stopForHit(hit: Hit | undefined, system: SystemRef | undefined): void {
    if (hit === undefined || (this.stop && !this.runAhead?.isActive)) return;
    const reason: Reason = { kind: 'breakpoint', ...hit };
    this.mark(reason);
    this.stopAfter(reason, system);
  }

  private stopAfter(reason: Reason, system: SystemRef | undefined): void {
    const { runAhead } = this;
    // Going through this moment again finds a breakpoint's change anew, but not an error.
    if (runAhead?.isActive || (reason.kind === 'error' && this.parts.history?.cursor === undefined))
      runAhead?.note(reason);
    if (runAhead?.isActive) return;
    this.state.stoppedAfter(this.describe(reason, system));
    this.pauseHere();
  }

  /** `system` is the one whose breakpoint has fired, or undefined for a hit in code outside any. */
  private stopBefore(hit: Hit, system: SystemRef | undefined, marking: 'marked' | 'unmarked' = 'marked'): void {
    const reason: Reason = { kind: 'breakpoint', ...hit };
    const frame = this.framesDone;
    if (marking === 'marked') this.mark(reason);
    const stop = this.describe(reason, system);
    this.state.stoppedBefore(system ? { ...stop, frame: frame + 1 } : stop, { frame, breakpoints: hit.ids });
    this.pauseHere();
  }

  private mark({ kind, label }: Reason): void {
    if (this.schedule.running === undefined) this.parts.history?.mark(kind, label);
  }

  private describe({ kind, label, entity, stack }: Reason, system: SystemRef | undefined): Stop {
    const frame = this.schedule.frame + (this.schedule.midFrame ? 1 : 0);
    const who = { system: system?.name ?? null, systemId: system?.id ?? null, entity: entity?.toString() ?? null };
    return { serial: ++this.stops, kind, label, frame, ...who, stack };
  }

  /** Pauses. A frame of the game's own loop runs on to its end, and the world is then taken back to here. */
  private pauseHere(): void {
    const { schedule, runAhead, stop } = this;
    schedule.setPaused(true);
    if (!schedule.loop?.cannotStop || runAhead?.isActive) return;
    runAhead?.begin();
    if (runAhead?.isActive) return;
    this.parts.warn(NO_STOP);
    if (stop?.kind === 'breakpoint') stop.label += ' (without history, the frame was finished)';
  }

  private goBack(runAhead: RunAhead<Reason>): void {
    try {
      // Where the world stays at the frame's end, the code after the last system has yet to be checked.
      if (runAhead.goBack(this.stop === undefined)) this.ignoreChanges();
      else this.stopForHit(this.findChanges(), undefined);
    } catch (error) {
      this.parts.warn(`The world could not be taken back to where it was stopped. ${toErrorInfo(error).message}`);
    }
  }
}
