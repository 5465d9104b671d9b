import type { Type } from '../../../ecs/components/type.js';
import type { UsedQuery } from '../../../ecs/schedule/system.js';
import { type Condition, describeCondition, holds, leaves } from '../../../ecs/terms/condition.js';
import type { Core } from '../../../ecs/world/core.js';
import type { SystemMatch, SystemOutline } from '../../protocol/views.js';
import type { EntityKey, ScheduleAdapter, SystemRef } from '../interface/adapter.js';
import { ScheduleDriver } from '../schedule-driver.js';
import { termOf } from './term-text.js';

function describeQuery(query: UsedQuery): SystemOutline['queries'][number] {
  const { conditions, filters, matchesWholeTables } = query;
  const terms = conditions.map((each) => describeCondition(each, termOf));
  const isExpressible = filters.length === 0 && conditions.flatMap(leaves).every(({ op }) => op !== 'only');
  const text = [...terms, ...filters.map((filter) => filter.text)].join(', ');
  return { text, query: isExpressible ? text : null, count: matchesWholeTables ? query.count() : null };
}

function describeFailure(condition: Condition): string {
  if (condition.op === 'only') return 'has other components';
  return condition.op === 'not'
    ? `has ${describeCondition(condition.inner, termOf)}`
    : `lacks ${describeCondition(condition, termOf)}`;
}

const namesOf = (types: Iterable<Type>) => Array.from(types, ({ name }) => name);

/** Drives the schedule of a world of the runtime in `ecs/`. */
export class NativeSchedule extends ScheduleDriver implements ScheduleAdapter {
  private readonly core: Core;

  constructor(core: Core) {
    super(core.schedule);
    this.core = core;
  }

  systems(): SystemOutline[] {
    return this.schedule.systems.map((system) => ({
      ...this.outlineOf(system),
      reads: namesOf([...system.reads].filter((type) => !system.writes.has(type))),
      writes: namesOf(system.writes),
      resources: namesOf(system.resources),
      queries: Array.from(system.queries.values(), describeQuery),
    }));
  }

  matching(entity: EntityKey): SystemMatch[] {
    const { core } = this;
    if (!core.index.isAlive(entity)) return [];
    const fails = (condition: Condition) => !holds(condition, core.rows.tableOf(entity), core.relations.testOf(entity));
    return core.schedule.systems.flatMap(({ id, name, queries, enabled }) => {
      const tried = Array.from(queries.values(), ({ conditions, filters }) => ({
        failed: conditions.filter(fails),
        filters,
      }));
      const [nearest] = tried.sort((a, b) => a.failed.length - b.failed.length || a.filters.length - b.filters.length);
      if (nearest === undefined) return [];
      const [failed] = nearest.failed;
      const filter =
        nearest.filters.length > 0 ? `only if ${nearest.filters.map(({ text }) => text).join(', ')}` : undefined;
      const caveat = failed ? undefined : enabled ? filter : 'switched off';
      return { id: String(id), name, fails: failed ? describeFailure(failed) : null, caveat };
    });
  }

  queriesOf(archetype: number): { system: SystemRef; text: string }[] {
    const table = this.core.graph.byId[archetype];
    return this.core.schedule.systems.flatMap((system) =>
      [...system.queries.values()]
        .filter(({ conditions }) => table && conditions.every((condition) => holds(condition, table) !== false))
        .map((query) => ({ system: this.refOf(system), text: describeQuery(query).text })),
    );
  }
}
