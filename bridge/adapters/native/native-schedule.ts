import type { Part, Type } from '../../../ecs/components/type.js';
import type { LoggedQuery, Varying } from '../../../ecs/schedule/query-log.js';
import type { PairTest } from '../../../ecs/storage/relations.js';
import type { Table } from '../../../ecs/storage/table.js';
import { type Condition, describeCondition, holds, leaves } from '../../../ecs/terms/condition.js';
import type { Core } from '../../../ecs/world/core.js';
import { quoteName } from '../../protocol/query/tokenize.js';
import type { SystemMatch, SystemOutline } from '../../protocol/views.js';
import type { EntityKey, ScheduleAdapter, SystemRef } from '../interface/adapter.js';
import { ScheduleDriver } from '../schedule-driver.js';
import { termOf } from './term-text.js';

/** A condition as text, with `?` for each target or shared value that varies. */
function describe(condition: Condition, varying: Varying): string {
  if (varying === 'nothing') return describeCondition(condition, termOf);
  const term = (part: Part) => {
    const { name, variant } = part.type;
    if (variant && varying === 'targets and shared values') return `(${quoteName(variant.family.name)} == ?)`;
    return part.target === 0 ? termOf(part) : `(${quoteName(name)}, ?)`;
  };
  return describeCondition(condition, term, () => '?');
}

function describeQuery({ query, varying }: LoggedQuery): SystemOutline['queries'][number] {
  const { conditions, filters } = query;
  const terms = new Set(conditions.map((condition) => describe(condition, varying)));
  const text = [...terms, ...filters.map((filter) => filter.text)].join(', ');
  if (varying !== 'nothing') return { text, query: null, count: null };
  const isExpressible = filters.length === 0 && conditions.flatMap(leaves).every(({ op }) => op !== 'only');
  return { text, query: isExpressible ? text : null, count: query.matchesWholeTables ? query.count() : null };
}

function describeFailure(condition: Condition, varying: Varying): string {
  if (condition.op === 'only') return 'has other components';
  return condition.op === 'not' ? `has ${describe(condition.inner, varying)}` : `lacks ${describe(condition, varying)}`;
}

/** Like `holds`, and also undefined where the answer depends on a target or shared value that varies. */
function mayHold(condition: Condition, varying: Varying, table: Table, hasPair?: PairTest): boolean | undefined {
  if (varying === 'nothing') return holds(condition, table, hasPair);
  const familyOf = (leaf: Condition) => (leaf.op === 'has' ? leaf.part.type.variant?.family : undefined);
  if (varying === 'targets' || !leaves(condition).some(familyOf)) return holds(condition, table);
  const needed = familyOf(condition);
  return needed && !table.has(needed) ? false : undefined;
}

/** The conditions of a query that an entity fails, and the terms that only the running system can decide. */
function tryQuery({ query, varying }: LoggedQuery, table: Table, hasPair: PairTest) {
  const giving = (result: boolean | undefined) =>
    query.conditions.filter((condition) => mayHold(condition, varying, table, hasPair) === result);
  const undecided = new Set(giving(undefined).map((condition) => describe(condition, varying)));
  return {
    failures: giving(false).map((condition) => describeFailure(condition, varying)),
    undecided: [...undecided, ...query.filters.map(({ text }) => text)],
  };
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
      queries: system.queries.all().map(describeQuery),
    }));
  }

  matching(entity: EntityKey): SystemMatch[] {
    const { index, relations, rows, schedule } = this.core;
    if (!index.isAlive(entity)) return [];
    return schedule.systems.flatMap(({ id, name, queries, isOn }) => {
      const tried = queries.all().map((query) => tryQuery(query, rows.tableOf(entity), relations.testOf(entity)));
      const [nearest] = tried.sort(
        (a, b) => a.failures.length - b.failures.length || a.undecided.length - b.undecided.length,
      );
      if (nearest === undefined) return [];
      const [fails = null] = nearest.failures;
      const onlyIf = nearest.undecided.length > 0 ? `only if ${nearest.undecided.join(', ')}` : undefined;
      return { id: String(id), name, fails, caveat: fails ? undefined : isOn ? onlyIf : 'switched off' };
    });
  }

  queriesOf(archetype: number): { system: SystemRef; text: string }[] {
    const table = this.core.graph.byId[archetype];
    return this.core.schedule.systems.flatMap((system) =>
      system.queries
        .all()
        .filter(
          ({ query, varying }) => table && query.conditions.every((each) => mayHold(each, varying, table) !== false),
        )
        .map((query) => ({ system: this.refOf(system), text: describeQuery(query).text })),
    );
  }
}
