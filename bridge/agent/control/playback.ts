import type { DebuggerSwitches, Done, ScheduleAdapter, WorldAdapter } from '../../adapters/interface/adapter.js';
import { findSystem } from '../../adapters/interface/find-in-world.js';
import { TickscopeError } from '../../from-runtime.js';
import type { History } from '../../history/history.js';
import { type WorldOverTime, whyNoFrames } from '../../history/world-over-time.js';
import { toErrorInfo } from '../../protocol/messages.js';
import { nextTask } from '../../transport/timers.js';
import { isPausedByDebugger } from './pausers.js';
import type { HowFar } from './stop-state.js';
import type { Stopper } from './stopper.js';
import { switchesOf } from './switches.js';

/** How long a step of many frames holds the game before it lets messages in. */
const STEP_SLICE_MS = 12;

/** Calls `work` once, when the systems that are now drawing the world have ended. */
function afterDrawing(schedule: ScheduleAdapter, work: () => void): void {
  const ignore = () => false;
  const stopListening = schedule.listen({
    advancing: ignore,
    systemDue: ignore,
    systemStarted: ignore,
    systemEnded: ignore,
    systemFailed: ignore,
    lateWorkEnded: ignore,
    frameEnded: ignore,
    drawingEnded: () => {
      stopListening();
      work();
    },
  });
}

/** Pauses, resumes, steps and rewinds a world, at once and whether or not the game is getting frames. */
export class Playback {
  /** Undefined for a world without systems. */
  private readonly switches: DebuggerSwitches | undefined;
  private readonly adapter: WorldAdapter;
  private readonly time: WorldOverTime;
  private readonly stopper: Stopper | undefined;
  /** Steps run one after another, in the order they came. */
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  /** Goes up to stop the steps that are under way. */
  private interruptions = 0;

  constructor(adapter: WorldAdapter, time: WorldOverTime, stopper: Stopper | undefined) {
    this.adapter = adapter;
    this.time = time;
    this.stopper = stopper;
    this.switches = typeof adapter.schedule === 'string' ? undefined : switchesOf(adapter.schedule);
  }

  /** The id of the system that runs alone. */
  get solo(): string | undefined {
    return this.switches?.solo;
  }

  /** Whether a step of many frames is under way. */
  get isStepping(): boolean {
    return this.waiting > 0;
  }

  pause(): void {
    this.interrupt();
    this.schedule.setPaused(true);
    this.time.history?.sync();
  }

  /** Ends the debugger's pause. If the debugger holds none, it ends the game's own. */
  resume(): void {
    const { schedule } = this;
    if (!isPausedByDebugger(schedule)) schedule.endGamePause?.();
    this.interrupt();
    this.stopper?.proceed('frames');
    if (this.stopper?.follow() && this.stopper.stop) {
      this.redraw();
      return;
    }
    this.time.history?.branch();
    schedule.setPaused(false);
  }

  interrupt(): void {
    this.interruptions++;
  }

  step(frames: number): Promise<void> | undefined {
    return this.advance(frames, 'frames');
  }

  stepSystem(): Promise<void> | undefined {
    return this.advance(1, 'oneSystem');
  }

  /** Puts the world at the moment that `find` gives, and has the game draw it. */
  seek(find: (history: History) => number, orLook?: boolean): void {
    const history = this.time.requireHistory();
    const lack = whyNoFrames(this.adapter);
    if (lack !== undefined) throw new TickscopeError('unsupported', lack);
    history.sync();
    const moment = find(history);
    this.interrupt();
    try {
      try {
        history.seek(moment, orLook);
      } finally {
        this.stopper?.sought();
      }
      this.redraw();
    } catch (error) {
      const { code, message } = toErrorInfo(error, 'game-error');
      throw code === 'unsupported'
        ? error
        : new TickscopeError('game-error', `The world was moved, and the game's own code threw: ${message}`);
    }
  }

  /** Takes a system's id, or its name where that is unique. */
  setSystemEnabled(wanted: string, enabled: boolean): null {
    this.checkNotFrozen();
    this.switches?.setEnabled(findSystem(this.adapter, wanted).id, enabled);
    this.stopper?.systemSwitched();
    return null;
  }

  setSystemAlways(wanted: string, always: boolean | null): null {
    const { setAlways } = this.schedule;
    const { id } = findSystem(this.adapter, wanted);
    if (setAlways === undefined)
      throw new TickscopeError(
        'unsupported',
        'This game says itself which systems run while paused, with the option always.',
      );
    setAlways(id, always ?? undefined);
    return null;
  }

  setSpeed(speed: number): null {
    this.schedule.speed = speed;
    return null;
  }

  setSolo(wanted: string | null): null {
    this.checkNotFrozen();
    this.switches?.setSolo(wanted === null ? undefined : findSystem(this.adapter, wanted).id);
    this.stopper?.systemSwitched();
    return null;
  }

  /** Pauses, and runs one system out of turn. History records it like any other run. */
  runOnce(wanted: string): null {
    const { schedule } = this;
    const { id } = findSystem(this.adapter, wanted);
    this.pause();
    this.stopper?.proceed('frames');
    this.time.history?.advancing();
    this.stopper?.advancing();
    this.guarded(() => {
      if (this.stopper) this.stopper.outOfTurn(() => schedule.runOnce(id));
      else schedule.runOnce(id);
      this.redraw();
    });
    return null;
  }

  /** Ends all that viewers have done to the way the world runs, and brings it back to the present. */
  close(): void {
    const { schedule } = this.adapter;
    if (typeof schedule === 'string') return;
    this.interrupt();
    this.switches?.reset();
    if (schedule.speed !== 1) schedule.speed = 1;
    if (schedule.running === undefined || this.time.history?.cursor === undefined) {
      this.leaveHistory(schedule, false);
      return;
    }
    // The game is detaching from inside a system that draws the past, and a world cannot be restored under a system.
    schedule.setPaused(false);
    afterDrawing(schedule, () => this.leaveHistory(schedule, isPausedByDebugger(schedule)));
  }

  /** The pause is set as asked even if the game's own listeners throw as the present is restored. */
  private leaveHistory(schedule: ScheduleAdapter, staysPaused: boolean): void {
    const { history } = this.time;
    try {
      history?.noticeJump();
      if (history?.cursor !== undefined) history.seek(history.log.moments.last);
    } finally {
      history?.clear();
      schedule.setPaused(staysPaused);
    }
  }

  private redraw(): void {
    const { schedule } = this.adapter;
    // A redraw that has to wait for an async frame meets the same errors in the next paused tick.
    if (typeof schedule !== 'string') schedule.redraw()?.catch(() => {});
  }

  private checkNotFrozen(): void {
    const { schedule } = this.adapter;
    const lack = typeof schedule === 'string' ? schedule : schedule.frozen;
    if (lack !== undefined) throw new TickscopeError('unsupported', lack);
  }

  private get schedule(): ScheduleAdapter {
    this.checkNotFrozen();
    return this.adapter.schedule as ScheduleAdapter;
  }

  /** A short step is over before the next message is read; a long one goes on in slices. A breakpoint ends either early. */
  private advance(count: number, howFar: HowFar): Promise<void> | undefined {
    const { interruptions, schedule, stopper } = this;
    schedule.setPaused(true);
    let done = 0;
    const step = () => {
      if (stopper?.follow()) return schedule.redraw();
      return howFar === 'oneSystem' ? schedule.stepSystem() : schedule.stepFrame();
    };
    const stepped = () => {
      done = stopper?.stop ? count : done + 1;
    };
    const slice = (): Promise<void> | undefined => {
      const deadline = performance.now() + STEP_SLICE_MS;
      do {
        if (this.interruptions !== interruptions) {
          throw new TickscopeError('interrupted', `The step was stopped after ${done} of ${count} frames.`);
        }
        stopper?.proceed(howFar);
        const pending = this.guarded(step);
        if (pending) return pending.then(stepped);
        stepped();
      } while (done < count && performance.now() < deadline);
      return undefined;
    };
    const first = this.waiting === 0 ? slice() : undefined;
    if (done === count) return undefined;
    this.waiting++;
    const finished = (first ?? this.queue)
      .then(async () => {
        while (done < count) {
          await nextTask();
          await slice();
        }
      })
      .finally(() => this.waiting--);
    this.queue = finished.catch(() => {});
    return finished;
  }

  /** A step does not run inside the game's loop, so an exception in it goes to the viewer. */
  private guarded(run: () => Done): Promise<void> | undefined {
    const frame = this.schedule.frame + 1;
    const failed = (who: string, message: string) =>
      new TickscopeError('system-failed', `${who} threw in frame ${frame}: ${message}`);
    const threw = (error: unknown) => {
      const { code, message } = toErrorInfo(error);
      throw code === 'not-started' || code === 'loop-stopped' ? error : failed('The game', message);
    };
    const ended = () => {
      const stop = this.stopper?.stop;
      if (stop?.kind === 'error') throw failed(`The system "${stop.system}"`, stop.label);
    };
    try {
      const pending = run();
      if (pending) return pending.then(ended, threw);
    } catch (error) {
      threw(error);
    }
    ended();
    return undefined;
  }
}
