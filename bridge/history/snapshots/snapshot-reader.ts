import type { ArchetypeReader, EntityKey, Place, WorldReader } from '../../adapters/interface/adapter.js';
import { sourcesByPairs } from '../../adapters/interface/sources.js';
import { nameFieldOf } from '../../fields/component-form.js';
import type { ComponentInfo, FieldInfo } from '../../protocol/views.js';
import { REST } from '../../values/kinds.js';
import { Captured, materialise, PRIVATE_FIELDS } from './captured.js';
import { cellAt, joinChunks } from './chunks.js';
import {
  cellOf,
  cellsAt,
  locate,
  type ResourceSnapshot,
  SLOT_MASK,
  type Snapshot,
  type TableSnapshot,
} from './snapshot.js';

/** A field's cell as the value that a viewer is shown. */
export function fieldValue({ kind, options }: FieldInfo, cell: unknown): unknown {
  if (kind === 'entity' && cell instanceof Captured && cell.kind === kind) return String(cell.values[0]);
  if (typeof cell !== 'number') return materialise(cell);
  if (kind === 'entity') return cell === 0 ? null : String(cell);
  return kind === 'bool' ? cell !== 0 : kind === 'enum' ? options?.[cell] : cell;
}

/** A relation's cell as each pair's cells, by target. */
export function pairsIn(cell: unknown): Map<EntityKey, ArrayLike<unknown>> {
  const { keys = [], values = [] } = cell instanceof Captured ? cell : {};
  return new Map(keys.map((target, i) => [target as EntityKey, (values[i] as Captured | undefined)?.values ?? []]));
}

/** A component's cells as the value that `ArchetypeReader.read` gives. */
export function componentValue({ kind, fields, hasPrivateFields }: ComponentInfo, cells: ArrayLike<unknown>): unknown {
  const valuesOf = (row: ArrayLike<unknown>) =>
    Object.fromEntries(fields.map((field, i) => [field.name, fieldValue(field, row[i])]));
  if (kind === 'relation')
    return Object.fromEntries(Array.from(pairsIn(cells[0]), ([target, row]) => [target, valuesOf(row)]));
  if (hasPrivateFields) return { ...valuesOf(cells), [REST]: materialise(PRIVATE_FIELDS) };
  return kind === 'resource' && fields.length === 0 && cells.length === 1 ? materialise(cells[0]) : valuesOf(cells);
}

export const resourceCells = ({ cells }: ResourceSnapshot): ArrayLike<unknown> => joinChunks(cells);

/** By the info of a resource, what was last shown of it. A pool takes long to build, and a view reads it again and again. */
const lastShown = new WeakMap<ComponentInfo, { resource: ResourceSnapshot; value: unknown }>();

function resourceValue(resource: ResourceSnapshot): unknown {
  const { info } = resource;
  const last = lastShown.get(info);
  if (last?.resource === resource) return last.value;
  const value = componentValue(info, resourceCells(resource));
  lastShown.set(info, { resource, value });
  return value;
}

export function nameIn(table: TableSnapshot, row: number): string | undefined {
  for (const member of table.shape.members.values()) {
    const field = nameFieldOf(member.info);
    const name = field && cellOf({ table, row }, member, member.info.fields.indexOf(field));
    if (typeof name === 'string') return name;
  }
  return undefined;
}

class TableReader implements ArchetypeReader {
  readonly id: number;
  readonly components: readonly string[];
  readonly count: number;
  private readonly table: TableSnapshot;
  private joined: ArrayLike<EntityKey> | undefined;

  constructor(table: TableSnapshot) {
    this.id = table.shape.id;
    this.components = [...table.shape.members.keys()];
    this.count = table.count;
    this.table = table;
  }

  get entities(): ArrayLike<EntityKey> {
    this.joined ??= joinChunks(this.table.entities) as ArrayLike<EntityKey>;
    return this.joined;
  }

  name(row: number): string | undefined {
    return nameIn(this.table, row);
  }

  read(component: string, row: number): unknown {
    const { table } = this;
    const member = table.shape.members.get(component);
    return member && componentValue(member.info, cellsAt({ table, row }, component) ?? []);
  }

  column(component: string, field: string): ArrayLike<unknown> | undefined {
    const member = this.table.shape.members.get(component);
    const index = member?.info.fields.findIndex(({ name, kind }) => name === field && kind !== 'object') ?? -1;
    if (member === undefined || index < 0 || member.shared || member.info.kind === 'relation') return undefined;
    const chunks = this.table.columns[member.column + index];
    // A library without schemas records booleans and entities as they are, and not as the numbers that a column must
    // hold.
    return ArrayBuffer.isView(chunks[0]) ||
      (member.info.fields[index].kind === 'string' && !(chunks[0]?.[0] instanceof Captured))
      ? joinChunks(chunks)
      : undefined;
  }
}

/** Reads a snapshot as if it were a world, so that every view and query works on the past too. */
export class SnapshotReader implements WorldReader {
  readonly snapshot: Snapshot;
  readonly components: () => readonly ComponentInfo[];
  private readonly readers = new Map<TableSnapshot, TableReader>();

  constructor(snapshot: Snapshot, components: () => readonly ComponentInfo[]) {
    this.snapshot = snapshot;
    this.components = components;
  }

  count(): number {
    return this.snapshot.count;
  }

  archetypes(): ArchetypeReader[] {
    return this.snapshot.tables.map((table) => this.readerOf(table));
  }

  locate(entity: EntityKey): Place | undefined {
    const place = locate(this.snapshot, entity);
    return place && { archetype: this.readerOf(place.table), row: place.row };
  }

  whyAbsent(entity: EntityKey): string {
    const { keys, tables } = this.snapshot.index;
    const latest = (cellAt(keys, entity & SLOT_MASK) ?? 0) as number;
    if (entity < 0 || entity > latest || (entity === 0 && (cellAt(tables, 0) as number) >= 0))
      return 'the entity did not exist yet';
    return `the entity was despawned${entity < latest ? '' : ` in frame ${-1 - (cellAt(tables, entity & SLOT_MASK) as number)}`}`;
  }

  sources(target: EntityKey, relation?: string): EntityKey[] {
    return sourcesByPairs(this, target, relation);
  }

  pairs(relation: string): { sources: EntityKey[]; targets: EntityKey[] } {
    const [sources, targets]: EntityKey[][] = [[], []];
    for (const { shape, count, entities, columns } of this.snapshot.tables) {
      const member = shape.members.get(relation);
      for (let row = 0; member?.info.kind === 'relation' && row < count; row++) {
        const pairs = cellAt(columns[member.column], row);
        for (const target of pairs instanceof Captured ? pairs.keys : []) {
          sources.push(cellAt(entities, row) as EntityKey);
          targets.push(target as EntityKey);
        }
      }
    }
    return { sources, targets };
  }

  resources(): { info: ComponentInfo; value: unknown }[] {
    return this.snapshot.resources.map((resource) => ({
      info: resource.info,
      value: resourceValue(resource),
    }));
  }

  private readerOf(table: TableSnapshot): TableReader {
    const reader = this.readers.get(table) ?? new TableReader(table);
    this.readers.set(table, reader);
    return reader;
  }
}
