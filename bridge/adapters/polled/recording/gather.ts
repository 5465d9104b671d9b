// Builds a table's columns, which are in row order, from the recorder's copies, which are in slot order.

import { CHUNK_ROWS, type Chunk, type Chunks, NO_CHUNKS } from '../../../history/snapshots/chunks.js';
import { monomorphicCopy } from './monomorphic-copy.js';

type Cells = unknown[];

/** Whether `chunk` already has the values of its rows, whose slots begin at `slots[start]`. */
function holds(chunk: Cells, bySlot: Cells, slots: readonly number[], start: number): boolean {
  for (let i = 0; i < chunk.length; i++) {
    const a = chunk[i];
    const b = bySlot[slots[start + i]];
    if (a === b ? a === 0 && 1 / a !== 1 / (b as number) : !Object.is(a, b)) return false;
  }
  return true;
}

function fill(chunk: Cells, bySlot: Cells, slots: readonly number[], start: number): void {
  for (let i = 0; i < chunk.length; i++) chunk[i] = bySlot[slots[start + i]];
}

type Maker = new (length: number) => Chunk;

/** A copy of the two loops for each class of source array and each class of chunk. See `monomorphicCopy`. */
const loops = new Map<unknown, Map<Maker, { holds: typeof holds; fill: typeof fill }>>();

function loopsFor(bySlot: ArrayLike<unknown>, Made: Maker) {
  const byMade = loops.get(bySlot.constructor) ?? new Map();
  let found = byMade.get(Made);
  if (found === undefined) {
    found = { holds: monomorphicCopy(holds, [], [], [], 0), fill: monomorphicCopy(fill, [], [], [], 0) };
    loops.set(bySlot.constructor, byMade.set(Made, found));
  }
  return found;
}

/** The slots of a table's rows. */
export interface Rows {
  readonly slots: readonly number[];
  /** Whether the slots are consecutive, as they are until an entity leaves the table. A chunk is then a plain slice. */
  readonly isRun: boolean;
}

export function rowsOf(slots: readonly number[]): Rows {
  let i = 1;
  while (i < slots.length && slots[i] === slots[0] + i) i++;
  return { slots, isRun: i >= slots.length };
}

/** Builds a table's column from values by slot. It reuses the unchanged chunks of `before`, or all of `before`. */
export function gather(
  bySlot: ArrayLike<unknown>,
  { slots, isRun }: Rows,
  before: Chunks = NO_CHUNKS,
  Made = bySlot.constructor as Maker,
): Chunks {
  const loop = loopsFor(bySlot, Made);
  const count = Math.ceil(slots.length / CHUNK_ROWS);
  let chunks: Chunk[] | undefined = before.length === count ? undefined : before.slice(0, count);
  for (let i = 0; i < count; i++) {
    const start = i * CHUNK_ROWS;
    const length = Math.min(CHUNK_ROWS, slots.length - start);
    const earlier = before[i];
    if (earlier?.length === length && earlier.constructor === Made && loop.holds(earlier, bySlot, slots, start))
      continue;
    chunks ??= before.slice();
    const isSlice = isRun && Made === bySlot.constructor;
    chunks[i] = isSlice ? (bySlot as Cells).slice(slots[start], slots[start] + length) : new Made(length);
    if (!isSlice) loop.fill(chunks[i], bySlot, slots, start);
  }
  return chunks ?? before;
}
