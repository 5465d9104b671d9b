import { CHUNK_ROWS, type Chunks, NO_CHUNKS } from '../../../history/snapshots/chunks.js';
import { samePacked, sharePack } from '../../../history/snapshots/packed.js';
import { SLOT_MASK, type TableSnapshot, tableOf } from '../../../history/snapshots/snapshot.js';
import type { AosLayout } from '../components/aos-layout.js';
import type { Mirror } from '../mirror/mirror.js';
import { ARRAY, CHUNK } from './library-state.js';
import type { PolledSnapshot } from './polled-restore.js';

/** Where two snapshots of a world may differ. Everywhere else they have the very same values and objects. */
export interface ChangedSlots {
  readonly slots: ReadonlySet<number>;
  /** Whether any entity has come, gone, or changed its components or its row. */
  readonly isRestructured: boolean;
}

/** Adds the indexes at which two saved lists differ. Returns whether there are any. */
function addDifferences(ours: Chunks = NO_CHUNKS, theirs: Chunks = NO_CHUNKS, indexes: Set<number>): boolean {
  let isDifferent = false;
  for (let c = 0; ours !== theirs && c < Math.max(ours.length, theirs.length); c++) {
    const [a = [], b = []] = [ours[c], theirs[c]];
    for (let i = 0; a !== b && i < Math.max(a.length, b.length); i++) {
      if (a[i] === b[i]) continue;
      indexes.add(c * CHUNK + i);
      isDifferent = true;
    }
  }
  return isDifferent;
}

/** Adds the slots of the rows that `other` does not have just so. Returns whether any row has another entity. */
function addRows(table: TableSnapshot, other: TableSnapshot | undefined, slots: Set<number>): boolean {
  let isMoved = table.count !== other?.count;
  for (let chunk = 0; chunk * CHUNK_ROWS < table.count; chunk++) {
    const [keys, otherKeys] = [table.entities[chunk] as ArrayLike<number>, other?.entities[chunk]];
    for (let row = 0; keys !== otherKeys && row < keys.length; row++) {
      if (keys[row] === otherKeys?.[row]) continue;
      slots.add(keys[row] & SLOT_MASK);
      isMoved = true;
    }
    if (other === undefined || otherKeys === undefined) continue;
    for (const [i, column] of table.columns.entries()) {
      const [cells, otherCells, pack, otherPack] = [
        column[chunk],
        other.columns[i][chunk],
        table.packs?.[i],
        other.packs?.[i],
      ];
      const isPackShared = sharePack(pack, otherPack, chunk);
      if (cells === otherCells && isPackShared) continue;
      for (let row = 0; row < keys.length; row++)
        if (!Object.is(cells[row], otherCells[row]) || !(isPackShared || samePacked(pack, otherPack, chunk, row)))
          slots.add(keys[row] & SLOT_MASK);
    }
  }
  return isMoved;
}

/** Compares two snapshots of a world, skipping all that they share. */
export function changedSlots(
  { entities, library }: Mirror<unknown>,
  layouts: readonly AosLayout[],
  present: PolledSnapshot,
  wanted: PolledSnapshot,
): ChangedSlots {
  const slots = new Set<number>();
  const differs = (list: unknown[]) =>
    addDifferences(present.libraryState.find(list, ARRAY), wanted.libraryState.find(list, ARRAY), slots);
  let isRestructured =
    [entities.entryAt, entities.keys].map(differs).includes(true) || present.tables.length !== wanted.tables.length;
  for (const { recorded } of layouts) for (const list of [recorded.objects, recorded.keys]) differs(list);
  for (const table of wanted.tables) {
    const other = tableOf(present, table.shape.id);
    if (table !== other && addRows(table, other, slots)) isRestructured = true;
  }
  if (library.singletonSlot !== undefined && present.resources !== wanted.resources) slots.add(library.singletonSlot);
  return { slots, isRestructured };
}
