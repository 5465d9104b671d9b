import { type Condition, describeCondition, holds, leaves } from '../../../ecs/condition.js';
import type { Core } from '../../../ecs/core.js';
import type { UsedQuery } from '../../../ecs/system.js';
import type { Part, Type } from '../../../ecs/type.js';
import type { EntityKey, FrameListener, ScheduleAdapter } from '../../protocol/adapter.js';
import { quoteName } from '../../protocol/query/tokenize.js';
import type { SystemInfo } from '../../protocol/views.js';

function termOf({ type, target }: Part): string {
  if (!type.variant) return target === 0 ? quoteName(type.name) : `(${quoteName(type.name)}, #${target})`;
  const { family, value } = type.variant;
  const literal =
    typeof value === 'string' ? quoteName(value) : `${family.family?.field.kind === 'entity' ? '#' : ''}${value}`;
  return `(${quoteName(family.name)} == ${literal})`;
}

function describeQuery({ selection }: UsedQuery): SystemInfo['queries'][number] {
  const { conditions, filters, condition, whole } = selection;
  const terms = conditions.map((each) => describeCondition(each, termOf));
  const sayable = filters.length === 0 && leaves(condition).every(({ op }) => op !== 'only');
  const text = [...terms, ...filters.map((filter) => filter.text)].join(', ');
  return { text, query: sayable ? text : null, count: whole ? selection.count() : null };
}

function describeFailure(condition: Condition): string {
  if (condition.op === 'only') return 'has other components';
  return condition.op === 'not' ? `has ${describeCondition(condition.inner)}` : `lacks ${describeCondition(condition)}`;
}

const namesOf = (types: Iterable<Type>) => Array.from(types, ({ name }) => name);

/** Drives the schedule of a world of the runtime in `ecs/`. */
export class NativeSchedule implements ScheduleAdapter {
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  get frame(): number {
    return this.core.schedule.frame;
  }

  get midFrame(): boolean {
    return this.core.schedule.midFrame;
  }

  get paused(): boolean {
    return this.core.schedule.paused;
  }

  get next(): string | undefined {
    return this.core.schedule.next?.id.toString();
  }

  get running(): string | undefined {
    return this.core.schedule.running?.name;
  }

  systems(): Omit<SystemInfo, 'ms'>[] {
    return this.core.schedule.systems.map(({ id, name, phase, enabled, options, reads, writes, queries }) => ({
      id: String(id),
      name,
      phase,
      enabled: Boolean(enabled),
      always: Boolean(options.always),
      reads: namesOf([...reads].filter((type) => !writes.has(type))),
      writes: namesOf(writes),
      queries: Array.from(queries.values(), describeQuery),
    }));
  }

  matching(entity: EntityKey): { id: string; name: string; fails: string | null }[] {
    const { core } = this;
    const fails = (condition: Condition) => !holds(condition, core.tableOf(entity), core.links.testOf(entity));
    return core.schedule.systems.flatMap(({ id, name, queries }) => {
      const failures = Array.from(queries.values(), ({ selection }) => selection.conditions.filter(fails));
      const [nearest] = failures.sort((a, b) => a.length - b.length);
      return nearest
        ? [{ id: String(id), name, fails: nearest.length === 0 ? null : describeFailure(nearest[0]) }]
        : [];
    });
  }

  setEnabled(id: string, enabled: boolean): void {
    for (const system of this.core.schedule.systems) if (String(system.id) === id) system.enabled = enabled;
  }

  setPaused(paused: boolean): void {
    this.core.world.paused = paused;
  }

  stepFrame(): void {
    this.core.schedule.stepFrame();
  }

  stepSystem(): void {
    this.core.schedule.stepSystem();
  }

  listen(listener: FrameListener): () => void {
    return this.core.schedule.listeners.add({
      systemStarted: ({ id }) => listener.systemStarted?.(String(id)),
      systemEnded: ({ id }) => listener.systemEnded?.(String(id)),
      frameEnded: () => listener.frameEnded?.(),
    });
  }
}
