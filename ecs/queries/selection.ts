import type { Entity } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { Relations } from '../storage/relations.js';
import type { Rows } from '../storage/rows.js';
import type { Table } from '../storage/table.js';
import type { TableGraph } from '../storage/table-graph.js';
import { type Condition, holds, namesTarget } from '../terms/condition.js';

/** A test of single entities that their components alone do not decide. */
export interface RowFilter {
  readonly text: string;
  /** Gives the test for the present moment. */
  prepare(): (entity: Entity) => boolean;
}

/** Neighbouring rows of one table. */
export interface RowRange {
  readonly table: Table;
  readonly start: number;
  end: number;
}

export interface SelectionNeeds {
  readonly graph: TableGraph;
  readonly index: EntityIndex;
  readonly relations: Relations;
  readonly rows: Rows;
}

/** Finds the entities that meet a query's conditions and filters. */
export class Selection {
  readonly conditions: readonly Condition[];
  readonly condition: Condition;
  readonly filters: readonly RowFilter[];
  readonly namesTarget: boolean;
  /** Whether a table's rows match all together or not at all. */
  readonly matchesWholeTables: boolean;
  private readonly needs: SelectionNeeds;
  private matched: Table[] = [];
  private source: readonly Table[] | undefined = undefined;
  private checked = 0;

  constructor(needs: SelectionNeeds, conditions: readonly Condition[], filters: readonly RowFilter[]) {
    this.needs = needs;
    this.conditions = conditions;
    this.condition = { op: 'all', inner: conditions };
    this.filters = filters;
    this.namesTarget = namesTarget(this.condition);
    this.matchesWholeTables = filters.length === 0 && !this.namesTarget;
  }

  /** The tables that can hold matches. Each open table is tested once, when next asked. */
  get tables(): readonly Table[] {
    const { open } = this.needs.graph;
    if (open !== this.source || open.length !== this.checked) this.catchUp(open);
    return this.matched;
  }

  /** The test for one entity, at the present moment. */
  prepare(filtered = true): (entity: Entity) => boolean {
    const { needs, condition } = this;
    const tests = filtered ? this.filters.map((filter) => filter.prepare()) : [];
    return (entity) => {
      if (!needs.index.isAlive(entity)) return false;
      const table = needs.rows.tableOf(entity);
      if (!table.open || !holds(condition, table, this.namesTarget ? needs.relations.testOf(entity) : undefined))
        return false;
      return tests.every((test) => test(entity));
    };
  }

  /** The matching rows, decided now. */
  ranges(filtered = true): RowRange[] {
    if (!this.namesTarget && !(filtered && this.filters.length > 0)) {
      return this.tables.filter(({ count }) => count > 0).map((table) => ({ table, start: 0, end: table.count }));
    }
    const candidates =
      this.sources() ?? this.tables.flatMap(({ entities, count }) => Array.from(entities.subarray(0, count)));
    return this.rangesOf(candidates, filtered);
  }

  /** The rows of those of `entities` that match, in their order. */
  rangesOf(entities: Iterable<Entity>, filtered = true): RowRange[] {
    const { needs } = this;
    const matches = this.prepare(filtered);
    const ranges: RowRange[] = [];
    let last: RowRange | undefined;
    for (const entity of entities) {
      if (!matches(entity)) continue;
      const table = needs.rows.tableOf(entity);
      const row = needs.rows.rowOf(entity);
      if (last?.table === table && last.end === row) {
        last.end++;
      } else {
        last = { table, start: row, end: row + 1 };
        ranges.push(last);
      }
    }
    return ranges;
  }

  count(filtered = true): number {
    let count = 0;
    if (this.matchesWholeTables) for (const table of this.tables) count += table.count;
    else for (const { start, end } of this.ranges(filtered)) count += end - start;
    return count;
  }

  entities(): Entity[] {
    const list: Entity[] = [];
    for (const { table, start, end } of this.ranges())
      for (let row = start; row < end; row++) list.push(table.entities[row]);
    return list;
  }

  /** Where a condition needs a target, only that target's sources have to be looked at. */
  private sources(): Entity[] | undefined {
    for (const condition of this.conditions) {
      if (condition.op === 'targets') return this.needs.relations.sourcesOf(condition.target);
      if (condition.op === 'has' && condition.part.target !== 0) {
        return this.needs.relations.sourcesOf(condition.part.target, condition.part.type);
      }
    }
    return undefined;
  }

  private catchUp(open: readonly Table[]): void {
    if (open !== this.source) {
      this.source = open;
      this.matched = [];
      this.checked = 0;
    }
    for (; this.checked < open.length; this.checked++) {
      if (holds(this.condition, open[this.checked]) !== false) this.matched.push(open[this.checked]);
    }
  }
}
