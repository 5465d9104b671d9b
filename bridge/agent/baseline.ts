import type { ArchetypeReader, EntityKey, WorldReader } from '../protocol/adapter.js';
import { encodeValue } from '../protocol/encode-value.js';
import type { ComponentInfo, FieldInfo } from '../protocol/views.js';
import { cellsOf, copyCells } from './query/cells.js';

interface CopiedTable {
  readonly components: readonly string[];
  readonly entities: ArrayLike<EntityKey>;
  /** By component: a reader for each of its comparable cells. */
  readonly cells: Map<string, ((row: number) => unknown)[]>;
}

export interface EarlierPlace {
  readonly table: CopiedTable;
  readonly row: number;
}

const fingerprint = (value: unknown) => JSON.stringify(encodeValue(value, 8));

/** Whether copying a component means encoding a value for each entity, rather than copying columns. */
export const isCostly = ({ kind, fields }: ComponentInfo) =>
  kind === 'relation' || fields.some((field) => field.kind === 'object');

/** For each field, a reader of values that `Object.is` can compare. Objects are compared by their contents. */
export function comparableCells(
  archetype: ArchetypeReader,
  info: ComponentInfo,
  frozen: boolean,
): ((row: number) => unknown)[] {
  const byContents = (read: (row: number) => unknown) => {
    if (!frozen) return (row: number) => fingerprint(read(row));
    const prints = Array.from({ length: archetype.count }, (_, row) => fingerprint(read(row)));
    return (row: number) => prints[row];
  };
  if (info.kind === 'relation') return [byContents((row) => archetype.read(info.name, row))];
  return info.fields.map((field: FieldInfo) => {
    const isObject = field.kind === 'object';
    const read = cellsOf(archetype, info.name, field, frozen && !isObject);
    return isObject ? byContents(read) : read;
  });
}

/** A copy of a world's entities, and of the values of some components, as they were when a frame ended. */
export class Baseline {
  readonly frame: number;
  readonly components: ReadonlySet<string>;
  private readonly tables = new Map<number, CopiedTable>();

  constructor(reader: WorldReader, frame: number, infos: readonly ComponentInfo[]) {
    this.frame = frame;
    this.components = new Set(infos.map(({ name }) => name));
    for (const archetype of reader.archetypes()) {
      const { id, components, count, entities } = archetype;
      if (count === 0) continue;
      const held = infos.filter(({ name }) => components.includes(name));
      const cells = new Map(held.map((info) => [info.name, comparableCells(archetype, info, true)]));
      this.tables.set(id, { components, entities: copyCells(entities, count), cells });
    }
  }

  /** Gives the function that finds where an entity of the present world was. Most are in the row they had. */
  finder(reader: WorldReader): (archetype: number, row: number, entity: EntityKey) => EarlierPlace | undefined {
    const displaced = new Map<EntityKey, EarlierPlace>();
    const present = new Map(reader.archetypes().map((archetype) => [archetype.id, archetype]));
    for (const [id, table] of this.tables) {
      const { count = 0, entities = [] } = present.get(id) ?? {};
      for (let row = 0; row < table.entities.length; row++) {
        if (row >= count || entities[row] !== table.entities[row]) displaced.set(table.entities[row], { table, row });
      }
    }
    return (archetype, row, entity) => {
      const table = this.tables.get(archetype);
      return table?.entities[row] === entity ? { table, row } : displaced.get(entity);
    };
  }
}
