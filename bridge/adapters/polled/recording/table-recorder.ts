import { sameItems, sameValue } from '../../../history/snapshots/captured.js';
import { type Chunks, captureColumn, NO_CHUNKS } from '../../../history/snapshots/chunks.js';
import { type Pack, Packed } from '../../../history/snapshots/packed.js';
import { type Member, type Shape, type TableSnapshot, widthOf } from '../../../history/snapshots/snapshot.js';
import type { Table } from '../mirror/mirror.js';
import type { ComponentCells } from './component-cells.js';
import { gather, type Rows, rowsOf } from './gather.js';
import type { SlotColumn } from './slot-column.js';

/**
 * A table's first shape has the table's id. It gets a new shape when more is learned of its fields, with an id from
 * here.
 */
let nextShapeId = 2 ** 20;

function gatherCells({ numbers, cells }: SlotColumn, rows: Rows, before: Chunks | undefined): Chunks {
  if (numbers) return gather(numbers, rows, before);
  return gather(
    cells,
    rows,
    before,
    rows.slots.every((slot) => typeof cells[slot] === 'number') ? Float64Array : Array,
  );
}

/** The packs that some of these slots use, a bit for each. */
function packsUsed({ cells, packs }: SlotColumn, slots: readonly number[]): number {
  let mask = 0;
  for (let row = 0; packs.length > 0 && row < slots.length; row++) {
    const cell = cells[slots[row]];
    if (cell instanceof Packed) mask |= cell.mask;
  }
  return mask;
}

function gatherPack(column: SlotColumn, rows: Rows, before: Pack | undefined, isMoved: boolean) {
  const isRemade = isMoved || column.changed;
  if (!isRemade && (before === undefined || column.changedPacks === 0)) return before;
  const used = isRemade ? packsUsed(column, rows.slots) : 0;
  const pack: (Chunks | undefined)[] = [];
  for (let i = 0; isRemade ? used >>> i !== 0 : i < (before as Pack).length; i++) {
    const earlier = before?.[i];
    const isUsed = isRemade ? (used & (1 << i)) !== 0 : earlier !== undefined;
    const isStale = isRemade || (column.changedPacks & (1 << i)) !== 0;
    pack.push(isUsed ? (isStale ? gather(column.packs[i], rows, earlier) : earlier) : undefined);
  }
  return pack.length === 0 ? undefined : before && sameItems(pack, before) ? before : pack;
}

/**
 * Whether two columns differ in value. A record can be new without a write: a list's is, when an entity in it is
 * despawned.
 */
function differInValue(chunks: Chunks, earlier: Chunks | undefined): boolean {
  if (earlier === undefined || ArrayBuffer.isView(chunks[0])) return true;
  return chunks.some(
    (chunk, i) => chunk !== earlier[i] && (chunk as unknown[]).some((cell, row) => !sameValue(cell, earlier[i]?.[row])),
  );
}

/** Keeps the snapshot of one table up to date, from the cells of its components. */
export class TableRecorder {
  readonly table: Table;
  /** The cells of each of the table's types. */
  parts: readonly ComponentCells[] = [];
  shape: Shape | undefined;
  snapshot: TableSnapshot | undefined;
  /** The table's version when `snapshot` was taken. */
  private version = -1;
  private rows = rowsOf([]);

  constructor(table: Table) {
    this.table = table;
  }

  /** Continues from a snapshot that has just been restored, or from none. */
  reset(snapshot: TableSnapshot | undefined): void {
    this.snapshot = snapshot;
    this.shape = snapshot?.shape ?? this.shape;
    this.version = -1;
  }

  /**
   * Returns the table's snapshot. If the table has the same rows as before, the components that changed are added to
   * `written`.
   */
  capture(written: string[]): TableSnapshot {
    const { table, parts, snapshot: before } = this;
    const isMoved = this.version !== table.version;
    let isChanged = isMoved;
    for (let i = 0; i < parts.length; i++) isChanged ||= parts[i].changed;
    if (before && !isChanged) return before;
    this.version = table.version;
    const { slots, keys } = table;
    if (isMoved) this.rows = rowsOf(slots);
    const { rows } = this;
    const shape = this.currentShape();
    const entities =
      before && !isMoved
        ? before.entities
        : captureColumn(new Float64Array(keys), keys.length, before?.entities ?? NO_CHUNKS);
    const columns: Chunks[] = [];
    let packs: (Pack | undefined)[] | undefined;
    let isSame = shape === before?.shape && entities === before.entities;
    for (const { info, columns: own } of parts) {
      const member = before?.shape.members.get(info.name);
      let isWritten = false;
      let isRenewed = false;
      for (let i = 0; i < widthOf(info); i++) {
        const at = member && i < widthOf(member.info) ? member.column + i : -1;
        const earlier = at < 0 ? undefined : before?.columns[at];
        const earlierPack = at < 0 ? undefined : before?.packs?.[at];
        const column = own[i];
        const isStale = isMoved || earlier === undefined;
        const chunks = isStale || column.changed ? gatherCells(column, rows, earlier) : earlier;
        const pack = column.numbers ? undefined : gatherPack(column, rows, earlierPack, isStale);
        if (pack) {
          packs ??= [];
          packs[columns.length] = pack;
        }
        columns.push(chunks);
        isRenewed ||= chunks !== earlier || pack !== earlierPack;
        isWritten ||=
          entities === before?.entities &&
          (pack !== earlierPack || (chunks !== earlier && differInValue(chunks, earlier)));
      }
      if (isWritten) written.push(info.name);
      isSame &&= !isRenewed;
    }
    if (!isSame || this.snapshot === undefined)
      this.snapshot = { shape, count: slots.length, entities, columns, packs };
    return this.snapshot;
  }

  private currentShape(): Shape {
    const { parts, shape: known } = this;
    let isKnown = known !== undefined;
    for (let i = 0; isKnown && i < parts.length; i++)
      isKnown = known?.members.get(parts[i].info.name)?.info === parts[i].info;
    if (known && isKnown) return known;
    const members = new Map<string, Member>();
    let column = 0;
    for (const { info } of parts) {
      members.set(info.name, { info, column });
      column += widthOf(info);
    }
    this.shape = { id: known ? nextShapeId++ : this.table.id, members };
    return this.shape;
  }
}
