import { CHUNK_ROWS, type Chunk, type Chunks } from '../snapshots/chunks.js';
import { type Pack, samePacked, sharePack, unpack } from '../snapshots/packed.js';
import type { Shape, TableSnapshot } from '../snapshots/snapshot.js';

interface Unpacked {
  readonly table: TableSnapshot;
  readonly columns: readonly Chunks[];
}

/** Gives tables' columns with whole records in them, as a file has them. What has not changed stays shared. */
export class UnpackedTables {
  private readonly latest = new Map<Shape, Unpacked>();

  /** Yields after each chunk that it has to unpack. */
  *columnsOf(table: TableSnapshot): Generator<void, readonly Chunks[]> {
    const before = this.latest.get(table.shape);
    const columns = [...table.columns];
    for (const [column, chunks] of table.columns.entries()) {
      const pack = table.packs?.[column];
      if (pack === undefined) continue;
      const made: Chunk[] = [];
      for (const [i, chunk] of chunks.entries()) yield void made.push(unpackChunk(chunk, pack, column, i, before));
      const earlier = before?.columns[column];
      const isSame = earlier?.length === made.length && made.every((chunk, i) => chunk === earlier[i]);
      columns[column] = isSame ? earlier : made;
    }
    this.latest.set(table.shape, { table, columns });
    return columns;
  }
}

function unpackChunk(chunk: Chunk, pack: Pack, column: number, i: number, before: Unpacked | undefined): Chunk {
  const [cells, earlierPack] = [before?.table.columns[column][i], before?.table.packs?.[column]];
  const made = before?.columns[column][i];
  if (made && cells === chunk && sharePack(pack, earlierPack, i)) return made;
  return Array.from(chunk as unknown[], (cell, row) =>
    made && row < made.length && cell === cells?.[row] && samePacked(pack, earlierPack, i, row)
      ? made[row]
      : unpack(cell, pack, i * CHUNK_ROWS + row),
  );
}
