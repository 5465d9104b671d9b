import { CHUNK_ROWS, type Chunk, type Chunks, NO_CHUNKS } from '../../../history/snapshots/chunks.js';
import { privateCopy } from './private-copy.js';

type Cells = unknown[];

/** Whether `chunk` holds the cells of some rows, which start at `start` in `slots`. */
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

/** By the kind of array that is read, and the kind that is made. */
const loops = new Map<unknown, Map<Maker, { holds: typeof holds; fill: typeof fill }>>();

function loopsFor(bySlot: ArrayLike<unknown>, Made: Maker) {
  const byMade = loops.get(bySlot.constructor) ?? new Map();
  let found = byMade.get(Made);
  if (found === undefined) {
    found = { holds: privateCopy(holds, [], [], [], 0), fill: privateCopy(fill, [], [], [], 0) };
    loops.set(bySlot.constructor, byMade.set(Made, found));
  }
  return found;
}

/** A table's column from values by slot. It shares chunks with `before`, and is `before` if all are the same. */
export function gather(
  bySlot: ArrayLike<unknown>,
  slots: readonly number[],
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
    chunks[i] = new Made(length);
    loop.fill(chunks[i], bySlot, slots, start);
  }
  return chunks ?? before;
}
