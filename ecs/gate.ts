import type { Entity } from './entity.js';
import { TickscopeError } from './error.js';
import type { Part, Type } from './type.js';

/** Observers that keep answering each other's changes for this many rounds are taken to be in a loop. */
const MAX_ROUNDS = 1_000_000;

interface Command {
  readonly entities: readonly Entity[];
  adds: readonly Part[];
  readonly run: () => void;
}

const NONE: readonly never[] = [];

/**
 * Decides when a change may happen. While a query is iterated or a callback runs, structural changes wait here.
 * A callback's exception waits too, so that the change it interrupted is never left half made.
 */
export class Gate {
  /** Iterations and callbacks in progress. Structural changes are deferred while it is above 0. */
  depth = 0;
  /** Whether `settle` has work. */
  unsettled = false;
  private monitoring = 0;
  private settling = false;
  private queue: Command[] = [];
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

  /** Runs `run` once nothing is being iterated. It will give `adds` to `entities`. */
  defer(run: () => void, entities: readonly Entity[] = NONE, adds: readonly Part[] = NONE): void {
    const command = { entities, adds, run };
    this.queue.push(command);
    if (adds.length > 0) this.unindexed.push(command);
    this.unsettled = true;
  }

  /** Whether a waiting command gives `type` to `entity`. */
  willAdd(entity: Entity, type: Type): boolean {
    if (this.unindexed.length > 0) {
      for (const command of this.unindexed.splice(0)) {
        for (const each of command.entities) {
          const commands = this.byEntity.get(each);
          if (commands) commands.push(command);
          else this.byEntity.set(each, [command]);
        }
      }
    }
    if (this.byEntity.size === 0) return false;
    return this.byEntity.get(entity)?.some(({ adds }) => adds.some((part) => part.type === type)) ?? false;
  }

  /** Runs game code in the middle of a change. */
  call<A, B>(callback: (a: A, b: B) => void, a: A, b: B): void {
    this.depth++;
    try {
      callback(a, b);
    } catch (error) {
      this.fail(error);
    }
    this.depth--;
  }

  /** Like `call`, for code that may only look. */
  monitor<A, B>(callback: (a: A, b: B) => void, a: A, b: B): void {
    this.monitoring++;
    this.call(callback, a, b);
    this.monitoring--;
  }

  /** Keeps `error` for `settle` to throw. */
  fail(error: unknown): void {
    this.errors.push(error);
    this.unsettled = true;
  }

  /** Once nothing is in progress: applies the waiting commands in order, then throws the first kept exception. */
  settle(): void {
    if (!this.unsettled || this.depth > 0 || this.settling) return;
    this.settling = true;
    for (let round = 0; this.queue.length > 0; round++) {
      const commands = this.queue;
      this.queue = [];
      if (round === MAX_ROUNDS) {
        this.fail(
          new TickscopeError(
            'observer-loop',
            `Observers were still undoing or repeating each other's changes after ${round} rounds.`,
          ),
        );
        break;
      }
      for (const command of commands) {
        command.adds = NONE;
        try {
          command.run();
        } catch (error) {
          this.fail(error);
        }
      }
    }
    const { errors } = this;
    this.errors = [];
    this.unindexed = [];
    this.byEntity.clear();
    this.settling = false;
    this.unsettled = false;
    if (errors.length > 0) throw errors[0];
  }
}
