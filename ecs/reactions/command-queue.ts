import { TickscopeError } from '../basics/error.js';
import { throwAll } from '../basics/exceptions.js';
import type { Part } from '../components/type.js';
import type { Entity } from '../entities/entity.js';

/** Observers that keep answering each other's changes for this many rounds are taken to be in a loop. */
const MAX_ROUNDS = 1_000_000;

/** Callbacks within callbacks, as `set` and `emit` make, are taken to be in a loop at this depth. */
const MAX_DEPTH = 100;

/** What a deferred change has yet to add and remove. */
interface DeferredChange {
  adds: readonly Part[];
  removes: readonly Part[];
}

interface Command extends DeferredChange {
  readonly entity: Entity;
  readonly run: () => void;
}

const NONE: readonly never[] = [];

/**
 * Holds back structural changes while a query is iterated or a callback runs, and makes them when that is over.
 * It holds back the callbacks' exceptions too, so that the change that called them is never left half made.
 */
export class CommandQueue {
  /** Iterations and callbacks in progress. Structural changes are deferred while it is above 0. */
  depth = 0;
  /** Whether `flush` has work. */
  needsFlush = false;
  /** Monitors in progress. The world is read-only while it is above 0. */
  monitoring = 0;
  /** Set once callbacks nest too deeply. No more observers are called until the outermost has returned. */
  private isLooping = false;
  private isFlushing = false;
  private queue: Command[] = [];
  /** Commands are only sorted into `byEntity` when `waitingFor` is called, which is rare. */
  private unindexed: Command[] = [];
  private readonly byEntity = new Map<Entity, Command[]>();
  private errors: unknown[] = [];

  /** Throws inside a monitor. */
  checkWritable(): void {
    if (this.monitoring === 0) return;
    throw new TickscopeError(
      'monitor-write',
      'A monitor may not change the world. Use world.observe() for game logic.',
    );
  }

  /** Throws inside an iteration or callback, for work that cannot be deferred. */
  checkIdle(action: string): void {
    if (this.depth === 0) return;
    throw new TickscopeError('world-busy', `Cannot ${action} inside a query's iteration, an observer or a monitor.`);
  }

  /** Runs `run` once nothing is being iterated. It will give `adds` to `entity` and take `removes` away. */
  defer(run: () => void, entity: Entity = 0, adds: readonly Part[] = NONE, removes: readonly Part[] = NONE): void {
    const command = { entity, adds, removes, run };
    this.queue.push(command);
    if (entity !== 0) this.unindexed.push(command);
    this.needsFlush = true;
  }

  /** The waiting changes of `entity`, in order. */
  waitingFor(entity: Entity): readonly DeferredChange[] {
    if (this.unindexed.length > 0) {
      for (const command of this.unindexed.splice(0)) {
        const commands = this.byEntity.get(command.entity);
        if (commands) commands.push(command);
        else this.byEntity.set(command.entity, [command]);
      }
    }
    return this.byEntity.get(entity) ?? NONE;
  }

  /** Runs a callback of the game in the middle of a change. Its own structural changes and its exception wait for `flush`. */
  call<A, B>(callback: (a: A, b: B) => void, a: A, b: B): void {
    if (this.depth >= MAX_DEPTH && !this.isLooping) {
      this.isLooping = true;
      this.keepError(
        new TickscopeError(
          'observer-loop',
          `Observers set each other off ${MAX_DEPTH} deep. One that sets what it observes must stop once the value is right.`,
        ),
      );
    }
    if (this.isLooping && this.depth > 0 && this.monitoring === 0) return;
    this.depth++;
    try {
      callback(a, b);
    } catch (error) {
      this.keepError(error);
    } finally {
      this.depth--;
    }
  }

  /** Like `call`, for a callback that may not change the world. */
  monitor<A, B>(callback: (a: A, b: B) => void, a: A, b: B): void {
    this.monitoring++;
    try {
      this.call(callback, a, b);
    } finally {
      this.monitoring--;
    }
  }

  /** Keeps `error` for `flush` to throw. */
  keepError(error: unknown): void {
    this.errors.push(error);
    this.needsFlush = true;
  }

  /** Once nothing is in progress: applies the waiting commands in order, then throws the kept exceptions. */
  flush(): void {
    if (!this.needsFlush || this.depth > 0 || this.isFlushing) return;
    this.isFlushing = true;
    this.isLooping = false;
    for (let round = 0; this.queue.length > 0; round++) {
      const commands = this.queue;
      this.queue = [];
      if (round === MAX_ROUNDS) {
        this.keepError(
          new TickscopeError(
            'observer-loop',
            `Observers were still undoing or repeating each other's changes after ${round} rounds.`,
          ),
        );
        break;
      }
      for (const command of commands) {
        command.adds = NONE;
        command.removes = NONE;
        try {
          command.run();
        } catch (error) {
          this.keepError(error);
        }
      }
    }
    const { errors } = this;
    this.errors = [];
    this.unindexed = [];
    this.byEntity.clear();
    this.isFlushing = false;
    this.isLooping = false;
    this.needsFlush = false;
    throwAll(errors);
  }
}
