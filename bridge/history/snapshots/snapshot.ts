import type { EntityKey } from '../../adapters/interface/adapter.js';
import type { ComponentInfo } from '../../protocol/views.js';
import { bytesBeyond, type Chunks, captureColumn, cellAt, NO_CHUNKS, type Numbers } from './chunks.js';
import { type Pack, unpack } from './packed.js';

/** Where one component's values are in a table. */
export interface Member {
  readonly info: ComponentInfo;
  /**
   * The index of its first column. A component has a column for each field. A relation has one, of maps from target to
   * fields.
   */
  readonly column: number;
  /** For a shared value, which has no columns: the cell of each field. */
  readonly shared?: readonly unknown[] | undefined;
}

/** An archetype's components and their columns. It never changes. */
export interface Shape {
  readonly id: number;
  readonly members: ReadonlyMap<string, Member>;
}

export interface TableSnapshot {
  readonly shape: Shape;
  readonly count: number;
  readonly entities: Chunks;
  /** Cells are as `ArchetypeReader.column` gives them, and a `Captured` for an object. */
  readonly columns: readonly Chunks[];
  /** By column, the numbers of its `Packed` cells. `cellOf` puts the two together. */
  readonly packs?: readonly (Pack | undefined)[] | undefined;
}

export interface ResourceSnapshot {
  readonly info: ComponentInfo;
  /** One row: a cell for each field, or for a resource without fields just the object. */
  readonly cells: Chunks;
  /** For a variable, which may be given another object: the cell of its value as a whole. */
  readonly whole?: { readonly cell: unknown };
}

/** A world at one moment. It is never changed, and shares all that it can with the one before. */
export interface Snapshot {
  readonly count: number;
  /** In the order that queries visit them. */
  readonly tables: readonly TableSnapshot[];
  /**
   * Three columns by slot (`key & SLOT_MASK`): the latest key, the id of its table's shape, and its row. For a
   * despawned entity, `tables` holds `-1 - frame`, with the frame in which it was despawned.
   */
  readonly index: { readonly keys: Chunks; readonly tables: Chunks; readonly rows: Chunks };
  readonly resources: readonly ResourceSnapshot[];
  /** Variables that are recorded and restored, but not shown. */
  readonly unlisted?: readonly ResourceSnapshot[];
  /** A variable that was first recorded after this snapshot, with the value that it had until then. */
  foundLater?(name: string): ResourceSnapshot | undefined;
  /** Further columns that only a rewind needs. */
  readonly hidden: readonly Chunks[];
}

/** A resource or variable as it was at a snapshot, whether or not it was shown then. */
export function resourceIn(snapshot: Snapshot, name: string): ResourceSnapshot | undefined {
  const isNamed = ({ info }: ResourceSnapshot) => info.name === name;
  return snapshot.resources.find(isNamed) ?? snapshot.unlisted?.find(isNamed) ?? snapshot.foundLater?.(name);
}

/** The bits of an entity's key that are its slot. The rest are its generation. */
export const SLOT_MASK = 0x7f_ffff;

/** Captures the first `used` slots of a live index. Returns `before` if all are the same. */
export function captureIndex(
  live: Record<keyof Snapshot['index'], Numbers>,
  used: number,
  before: Snapshot['index'] | undefined,
): Snapshot['index'] {
  const keys = captureColumn(live.keys, used, before?.keys ?? NO_CHUNKS);
  const tables = captureColumn(live.tables, used, before?.tables ?? NO_CHUNKS);
  const rows = captureColumn(live.rows, used, before?.rows ?? NO_CHUNKS);
  return before?.keys === keys && before.tables === tables && before.rows === rows ? before : { keys, tables, rows };
}

export interface SnapshotPlace {
  readonly table: TableSnapshot;
  readonly row: number;
}

/** A snapshot's table of one shape. `hint` is where it probably is in the list, and is kept up to date. */
export function tableOf({ tables }: Snapshot, id: number, hint = { at: 0 }): TableSnapshot | undefined {
  if (tables[hint.at]?.shape.id !== id) hint.at = tables.findIndex(({ shape }) => shape.id === id);
  return tables[hint.at];
}

export function locate(snapshot: Snapshot, entity: EntityKey, hint?: { at: number }): SnapshotPlace | undefined {
  const { keys, tables, rows } = snapshot.index;
  const slot = entity & SLOT_MASK;
  const id = cellAt(tables, slot) as number;
  if (cellAt(keys, slot) !== entity || id < 0) return undefined;
  const table = tableOf(snapshot, id, hint);
  const row = cellAt(rows, slot) as number;
  return table && cellAt(table.entities, row) === entity ? { table, row } : undefined;
}

/** How many cells a component has in a row. */
export const widthOf = ({ kind, fields }: ComponentInfo) => (kind === 'relation' ? 1 : fields.length);

/**
 * One field's cell. Undefined if the field was unknown at the time, in a library whose fields are learned from values.
 */
export function cellOf({ table, row }: SnapshotPlace, { info, column, shared }: Member, field: number): unknown {
  if (field >= widthOf(info)) return undefined;
  if (shared) return shared[field];
  return unpack(cellAt(table.columns[column + field], row), table.packs?.[column + field], row);
}

/** All of a component's cells, or undefined if the entity lacks it. */
export function cellsAt(place: SnapshotPlace | undefined, component: string): unknown[] | undefined {
  const member = place?.table.shape.members.get(component);
  return place && member && Array.from({ length: widthOf(member.info) }, (_, field) => cellOf(place, member, field));
}

/** What an engine spends on a variable's `whole`, besides the cells of its fields. */
const WHOLE_BYTES = 400;

function resourceBytes(resources: readonly ResourceSnapshot[] = [], others: readonly ResourceSnapshot[] = []): number {
  if (resources === others) return 0;
  let bytes = 8 * resources.length;
  for (let i = 0; i < resources.length; i++) {
    if (resources[i] === others[i]) continue;
    const { info, cells, whole } = resources[i];
    const other = others[i]?.info.name === info.name ? others[i] : others.find((each) => each.info.name === info.name);
    if (other !== resources[i]) bytes += bytesBeyond(cells, other?.cells) + (whole ? WHOLE_BYTES : 0);
  }
  return bytes;
}

/** About how many bytes a snapshot holds that `other` does not. */
export function snapshotBytes(snapshot: Snapshot, other: Snapshot | undefined): number {
  if (snapshot === other) return 0;
  let bytes = 112 + (snapshot.tables === other?.tables ? 0 : 48 + 8 * snapshot.tables.length);
  const hint = { at: 0 };
  for (const table of snapshot.tables) {
    const theirs = other && tableOf(other, table.shape.id, hint);
    hint.at++;
    if (table === theirs) continue;
    bytes += 112 + 8 * table.columns.length + bytesBeyond(table.entities, theirs?.entities);
    for (let i = 0; i < table.columns.length; i++) {
      bytes += bytesBeyond(table.columns[i], theirs?.columns[i]);
      const [pack, theirPack] = [table.packs?.[i], theirs?.packs?.[i]];
      if (pack === undefined || pack === theirPack) continue;
      bytes += 48 + 8 * pack.length;
      for (const [place, chunks] of pack.entries()) if (chunks) bytes += bytesBeyond(chunks, theirPack?.[place]);
    }
  }
  if (snapshot.index !== other?.index)
    for (const key of ['keys', 'tables', 'rows'] as const) bytes += bytesBeyond(snapshot.index[key], other?.index[key]);
  bytes += resourceBytes(snapshot.resources, other?.resources) + resourceBytes(snapshot.unlisted, other?.unlisted);
  if (snapshot.hidden === other?.hidden) return bytes;
  bytes += 32 * snapshot.hidden.length;
  for (const [i, column] of snapshot.hidden.entries()) bytes += bytesBeyond(column, other?.hidden[i]);
  return bytes;
}
