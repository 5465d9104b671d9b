import { describeValue, TickscopeError } from '../basics/error.js';
import { Name } from '../components/component.js';
import { type Part, typeOf } from '../components/type.js';
import { type Entity, entityText } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { Relations } from './relations.js';
import type { Rows } from './rows.js';
import type { TableGraph } from './table-graph.js';

/** The values of a component or pair, by field name. */
export type FieldValues = Readonly<Record<string, unknown>>;

interface Needs {
  readonly graph: TableGraph;
  readonly index: EntityIndex;
  readonly relations: Relations;
  readonly rows: Rows;
}

/** Reads and writes the values of one entity's components and pairs. It tells no observer, and only `has` checks its arguments. */
export class EntityValues {
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  has(entity: Entity, part: Part): boolean {
    const { needs } = this;
    const type = typeOf(part);
    if (!needs.index.isAlive(entity) || !needs.rows.tableOf(entity).has(type)) return false;
    return part.target === 0 || (needs.relations.pairsOf(entity, type)?.has(part.target) ?? false);
  }

  /** A frozen copy of the values of something that the entity has. */
  read(entity: Entity, { type, target }: Part): FieldValues {
    const { needs } = this;
    if (type.isRelation) return needs.relations.pairsOf(entity, type)?.get(target) as FieldValues;
    const table = needs.rows.tableOf(entity);
    if (type.family || type.variant) return Object.freeze({ value: (table.variantOf(type) ?? type).variant?.value });
    return Object.freeze(table.store(type).read(needs.rows.rowOf(entity)));
  }

  write(entity: Entity, part: Part, cells: readonly unknown[]): void {
    const { needs } = this;
    if (part.type.isRelation) needs.relations.write(entity, part, cells);
    else needs.rows.tableOf(entity).store(part.type).write(needs.rows.rowOf(entity), cells);
  }

  /** Everything a living entity has, with its values, as the parts that would spawn a copy of it. */
  partsOf(entity: Entity, map: (value: unknown) => unknown = (value) => value): Part[] {
    const { needs } = this;
    if (needs.rows.tableOf(entity) === needs.graph.nowhere) {
      throw new TickscopeError(
        'world-busy',
        `Cannot copy ${entityText(entity)}: it was spawned inside an iteration or observer, and arrives when that ends.`,
      );
    }
    return needs.rows.tableOf(entity).types.flatMap((type): Part[] => {
      if (type.family) return [];
      const targets = type.isRelation ? [...(needs.relations.pairsOf(entity, type)?.keys() ?? [])] : [0];
      return targets.map((target) => {
        const bare = type.part(undefined, target);
        return type.fields.length === 0 ? bare : type.part(type.toCells(this.read(entity, bare)).map(map), target);
      });
    });
  }

  /** An entity as messages name it: `"Van 12" (#2041)`, or `#2041`. */
  describe(entity: Entity): string {
    if (!this.has(entity, Name)) return entityText(entity);
    return `${describeValue(this.read(entity, Name).value)} (${entityText(entity)})`;
  }
}
