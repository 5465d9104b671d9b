import { describeValue, TickscopeError } from '../basics/error.js';
import { Listeners } from '../basics/listeners.js';
import type { Registry } from '../components/registry.js';
import type { Part } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { Relations } from '../storage/relations.js';
import type { Rows } from '../storage/rows.js';
import { type Condition, holds, onlyOf } from '../terms/condition.js';
import { conditionOf, type Test } from '../terms/term.js';
import type { CommandQueue } from './command-queue.js';
import type { EventKind, GameEvent, Trigger } from './event.js';

/** Which entities an observer is called for. */
export interface ObserverFilter {
  with?: readonly Test[];
  without?: readonly Test[];
  /** The entity has nothing but `with` and the event's own components. */
  exclusive?: boolean;
}

export function conditionOfFilter(
  { with: needed = [], without = [], exclusive }: ObserverFilter,
  trigger: Trigger,
): Condition {
  const inner = needed.map(conditionOf);
  if (exclusive)
    inner.push(
      onlyOf(
        inner,
        trigger.parts.map(({ type }) => type),
      ),
    );
  for (const test of without) inner.push({ op: 'not', inner: conditionOf(test) });
  return { op: 'all', inner };
}

interface Observer {
  readonly trigger: Trigger;
  readonly filter: Condition | undefined;
  readonly callback: (entity: Entity, detail: unknown) => void;
}

const concerns = (wanted: Part, part: Part) =>
  wanted.type === part.type && (wanted.target === 0 || wanted.target === part.target);

interface Needs {
  readonly commands: CommandQueue;
  readonly relations: Relations;
  readonly registry: Registry;
  readonly rows: Rows;
}

/** Holds a world's observers and calls those that an event concerns, in the order they were added. */
export class Observers {
  /** How many observers wait for structural changes. While it is 0, those changes announce nothing to observers. */
  structural = 0;
  /** While true, no observer is called. */
  muted = false;
  readonly emitted = new Listeners<(entity: Entity, event: GameEvent) => void>();
  private readonly needs: Needs;
  private readonly lists: Record<EventKind, Listeners<Observer>>;

  constructor(needs: Needs) {
    const counted = () =>
      new Listeners<Observer>((by) => {
        this.structural += by;
      });
    this.needs = needs;
    this.lists = {
      spawn: counted(),
      despawn: counted(),
      add: counted(),
      remove: counted(),
      set: new Listeners(),
      custom: new Listeners(),
    };
  }

  add<Detail>(
    trigger: Trigger<Detail>,
    callback: (entity: Entity, detail: Detail) => void,
    filter?: Condition,
    first = false,
  ): () => void {
    if (!Object.hasOwn(this.lists, trigger?.kind) || typeof callback !== 'function') {
      const found = `${describeValue(trigger)} and ${describeValue(callback)}`;
      throw new TickscopeError(
        'bad-argument',
        `observe() takes an event such as on.add(Health) and a callback, not ${found}.`,
      );
    }
    for (const { type } of trigger.parts) this.needs.registry.add(type);
    return this.lists[trigger.kind].add({ trigger, filter, callback: callback as Observer['callback'] }, first);
  }

  /** Whether any observer waits for `part` to be set. */
  wantsSet(part: Part): boolean {
    const { entries } = this.lists.set;
    return entries.length > 0 && entries.some(({ value }) => this.isAbout(value, part));
  }

  notify(kind: EventKind, entity: Entity, part: Part | undefined, detail: unknown): void {
    for (const entry of this.lists[kind].entries) {
      if (entry.active && (part === undefined || this.isAbout(entry.value, part)))
        this.call(entry.value, entity, detail);
    }
  }

  emit(event: GameEvent, data: unknown, entity: Entity): void {
    this.emitted.forEach((listener) => {
      this.needs.commands.monitor(listener, entity, event);
    });
    this.lists.custom.forEach((observer) => {
      if (observer.trigger === event) this.call(observer, entity, data);
    });
  }

  private isAbout({ trigger }: Observer, part: Part): boolean {
    // A shared value is announced beside its component, and only to those who asked for that value.
    if (trigger.parts.length === 0) return part.type.variant === undefined;
    return trigger.parts.some((wanted) => concerns(wanted, part));
  }

  private call({ filter, callback }: Observer, entity: Entity, detail: unknown): void {
    const { needs } = this;
    if (this.muted) return;
    if (filter && !(entity !== 0 && holds(filter, needs.rows.tableOf(entity), needs.relations.testOf(entity)))) return;
    needs.commands.call(callback, entity, detail);
  }
}
