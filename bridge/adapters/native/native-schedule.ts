import { type Condition, describeCondition, holds, leaves } from '../../../ecs/condition.js';
import type { Core } from '../../../ecs/core.js';
import type { ScheduledSystem, UsedQuery } from '../../../ecs/system.js';
import type { Part, Type } from '../../../ecs/type.js';
import type { EntityKey, FrameListener, ScheduleAdapter, SystemRef } from '../../protocol/adapter.js';
import { quoteName } from '../../protocol/query/tokenize.js';
import type { SystemOutline } from '../../protocol/views.js';

function termOf({ type, target }: Part): string {
  if (!type.variant) return target === 0 ? quoteName(type.name) : `(${quoteName(type.name)}, #${target})`;
  const { family, value } = type.variant;
  const literal =
    typeof value === 'string' ? quoteName(value) : `${family.family?.field.kind === 'entity' ? '#' : ''}${value}`;
  return `(${quoteName(family.name)} == ${literal})`;
}

function describeQuery({ selection }: UsedQuery): SystemOutline['queries'][number] {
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
  private readonly refs: SystemRef[] = [];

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

  systems(): SystemOutline[] {
    return this.core.schedule.systems.map(
      ({ id, name, phase, enabled, options, reads, writes, resources, queries }) => ({
        id: String(id),
        name,
        phase,
        enabled: Boolean(enabled),
        always: Boolean(options.always),
        reads: namesOf([...reads].filter((type) => !writes.has(type))),
        writes: namesOf(writes),
        resources: namesOf(resources),
        queries: Array.from(queries.values(), describeQuery),
      }),
    );
  }

  matching(entity: EntityKey): { id: string; name: string; fails: string | null }[] {
    const { core } = this;
    if (!core.index.isAlive(entity)) return [];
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

  get speed(): number {
    return this.core.schedule.speed;
  }

  set speed(speed: number) {
    this.core.schedule.speed = speed;
  }

  queriesOf(archetype: number): { system: SystemRef; text: string }[] {
    const table = this.core.graph.byId[archetype];
    return this.core.schedule.systems.flatMap((system) =>
      [...system.queries.values()]
        .filter(({ selection }) => table && holds(selection.condition, table) !== false)
        .map((query) => ({ system: this.refOf(system), text: describeQuery(query).text })),
    );
  }

  runOnce(id: string): void {
    for (const system of this.core.schedule.systems) if (String(system.id) === id) this.core.schedule.runOnce(system);
  }

  redraw(): void {
    this.core.schedule.redraw(0);
  }

  listen(listener: FrameListener): () => void {
    return this.core.schedule.listeners.add({
      advancing: () => listener.advancing(),
      systemDue: (system) => listener.systemDue(this.refOf(system)),
      systemStarted: (system) => listener.systemStarted(this.refOf(system)),
      systemEnded: (system) => listener.systemEnded(this.refOf(system)),
      systemFailed: (system, error) => listener.systemFailed(this.refOf(system), error),
      lateWorkEnded: (system) => listener.lateWorkEnded(system && this.refOf(system)),
      frameEnded: () => listener.frameEnded(),
    });
  }

  private refOf({ id, name }: ScheduledSystem): SystemRef {
    this.refs[id] ??= { id: String(id), name };
    return this.refs[id];
  }
}
