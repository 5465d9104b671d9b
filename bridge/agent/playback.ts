import type { ScheduleAdapter, WorldAdapter } from '../protocol/adapter.js';
import { didYouMean, TickscopeError } from '../protocol/basics.js';
import { toErrorInfo } from '../protocol/messages.js';
import type { ViewResult } from '../protocol/views.js';
import { nextTask } from '../transport/timers.js';
import type { FrameMemory } from './frame-memory.js';

/** How long a step of many frames holds the game before it lets messages in. */
const STEP_SLICE_MS = 12;

type Status = ViewResult<'status'>;

/** Pauses, resumes and steps a world, at once and whether or not the game is getting frames. */
export class Playback {
  private readonly adapter: WorldAdapter;
  private readonly memory: FrameMemory;
  /** Steps run one after another, in the order they came. */
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  /** Goes up to stop the steps that are under way. */
  private interruptions = 0;

  constructor(adapter: WorldAdapter, memory: FrameMemory) {
    this.adapter = adapter;
    this.memory = memory;
  }

  status(): Status {
    const { schedule, reader } = this.adapter;
    const entities = reader.count();
    if (typeof schedule === 'string')
      return { frame: 0, paused: false, midFrame: false, next: null, stepping: false, entities };
    const { frame, paused, midFrame } = schedule;
    return {
      frame,
      paused,
      midFrame,
      next: paused ? (schedule.next ?? null) : null,
      stepping: this.waiting > 0,
      entities,
    };
  }

  setPaused(paused: boolean): Status {
    this.interrupt();
    this.schedule.setPaused(paused);
    return this.status();
  }

  interrupt(): void {
    this.interruptions++;
  }

  step(frames: number): Status | Promise<Status> {
    return this.advance(frames, () => this.schedule.stepFrame());
  }

  stepSystem(): Status | Promise<Status> {
    return this.advance(1, () => this.schedule.stepSystem());
  }

  /** Takes a system's id, or its name where that is unique. */
  setSystemEnabled(wanted: string, enabled: boolean): null {
    const systems = this.schedule.systems();
    const byId = systems.filter(({ id }) => id === wanted);
    const found = byId.length > 0 ? byId : systems.filter(({ name }) => name === wanted);
    if (found.length === 0) {
      const hint = didYouMean(
        wanted,
        systems.map(({ name }) => name),
      );
      throw new TickscopeError('unknown-system', `Unknown system "${wanted}".${hint}`);
    }
    if (found.length > 1) {
      const ids = found.map(({ id }) => `"${id}"`).join(', ');
      throw new TickscopeError(
        'ambiguous-system',
        `${found.length} systems are called "${wanted}". Use one of the ids ${ids}.`,
      );
    }
    this.schedule.setEnabled(found[0].id, enabled);
    return null;
  }

  private get schedule(): ScheduleAdapter {
    const { schedule } = this.adapter;
    if (typeof schedule === 'string') throw new TickscopeError('unsupported', schedule);
    return schedule;
  }

  /** A short step is over before the next message is read; a long one goes on in slices. */
  private advance(count: number, once: () => void): Status | Promise<Status> {
    const { interruptions } = this;
    this.schedule.setPaused(true);
    let done = 0;
    const slice = () => {
      const deadline = performance.now() + STEP_SLICE_MS;
      do {
        if (this.interruptions !== interruptions) {
          throw new TickscopeError('interrupted', `The step was stopped after ${done} of ${count} frames.`);
        }
        if (done === count - 1) this.memory.beforeStep();
        this.guard(once);
      } while (++done < count && performance.now() < deadline);
    };
    if (this.waiting === 0) slice();
    if (done === count) return this.status();
    this.waiting++;
    const finished = this.queue
      .then(async () => {
        while (done < count) {
          await nextTask();
          slice();
        }
      })
      .finally(() => this.waiting--);
    this.queue = finished.catch(() => {});
    return finished.then(() => this.status());
  }

  /** A system that throws in a step has no game loop to throw into, so the viewer is told. */
  private guard(once: () => void): void {
    const { schedule } = this;
    const frame = schedule.frame + 1;
    let last: string | undefined;
    const stop = schedule.listen({
      systemStarted: () => {
        last = schedule.running;
      },
    });
    try {
      once();
    } catch (error) {
      const culprit = schedule.midFrame && last !== undefined ? `The system "${last}"` : 'The game';
      throw new TickscopeError('system-failed', `${culprit} threw in frame ${frame}: ${toErrorInfo(error).message}`);
    } finally {
      stop();
    }
  }
}
