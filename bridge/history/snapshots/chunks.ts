import { Captured, NOTHING, sameItems } from './captured.js';

const SHIFT = 13;

/** Rows in every chunk of a column but the last. */
export const CHUNK_ROWS = 1 << SHIFT;

export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** Some rows of one column. It is never changed, so snapshots share it for as long as those rows stay the same. */
export type Chunk = Numbers | readonly unknown[];

/** A column at one moment. */
export type Chunks = readonly Chunk[];

export const NO_CHUNKS: Chunks = [];

export const cellAt = (chunks: Chunks, row: number): unknown => chunks[row >>> SHIFT]?.[row & (CHUNK_ROWS - 1)];

/** Compares bits, so that NaN equals NaN and -0 differs from 0. */
function sameNumbers(live: Numbers, start: number, chunk: Numbers): boolean {
  const size = live.BYTES_PER_ELEMENT;
  const last = chunk.length - 1;
  // If a system has changed every row, the first or last differs, and the rest need no comparing.
  if (!Object.is(live[start], chunk[0]) || !Object.is(live[start + last], chunk[last])) return false;
  if (chunk.length <= 32) return sameItems(live.subarray(start, start + chunk.length), chunk);
  const words = (chunk.length * size) >>> 2;
  const a = new Int32Array(live.buffer, live.byteOffset + start * size, words);
  const b = new Int32Array(chunk.buffer, chunk.byteOffset, words);
  let i = 0;
  for (; i + 3 < words; i += 4) {
    if (((a[i] ^ b[i]) | (a[i + 1] ^ b[i + 1]) | (a[i + 2] ^ b[i + 2]) | (a[i + 3] ^ b[i + 3])) !== 0) return false;
  }
  for (let row = Math.floor((i * 4) / size); row < last; row++)
    if (!Object.is(live[start + row], chunk[row])) return false;
  return true;
}

function captureItems(
  live: ArrayLike<unknown>,
  start: number,
  end: number,
  before: Chunk | undefined,
  capture: CaptureCell | undefined,
): Chunk {
  let copy: unknown[] | undefined = before?.length === end - start ? undefined : [];
  for (let i = 0; i < end - start; i++) {
    const cell = capture ? capture(live[start + i], before?.[i]) : live[start + i];
    if (copy === undefined && Object.is(cell, before?.[i])) continue;
    copy ??= (before as unknown[]).slice(0, i);
    copy.push(cell);
  }
  return copy ?? (before as Chunk);
}

/** Turns a live value into a cell, given the cell that its row had. */
export type CaptureCell = (value: unknown, before: unknown) => unknown;

/** The first `count` rows of a live column. It shares chunks with `before`, and is `before` if all are the same. */
export function captureColumn(live: ArrayLike<unknown>, count: number, before: Chunks, capture?: CaptureCell): Chunks {
  const chunks: Chunk[] = [];
  let same = before.length === Math.ceil(count / CHUNK_ROWS);
  for (let start = 0; start < count; start += CHUNK_ROWS) {
    const end = Math.min(count, start + CHUNK_ROWS);
    const earlier = before[chunks.length];
    let chunk: Chunk;
    if (!ArrayBuffer.isView(live)) chunk = captureItems(live, start, end, earlier, capture);
    else if (earlier?.length === end - start && sameNumbers(live as Numbers, start, earlier as Numbers))
      chunk = earlier;
    else chunk = (live as Numbers).slice(start, end);
    same &&= chunk === earlier;
    chunks.push(chunk);
  }
  return same ? before : chunks.slice();
}

/** Writes `wanted` into a live column that now holds `present`, touching only the chunks that differ. */
export function restoreColumn(
  live: ArrayLike<unknown>,
  wanted: Chunks,
  present: Chunks,
  restore?: (cell: unknown) => unknown,
): void {
  for (const [i, chunk] of wanted.entries()) {
    const earlier = present[i];
    if (chunk === earlier) continue;
    if (ArrayBuffer.isView(live)) {
      (live as Numbers).set(chunk as Numbers, i * CHUNK_ROWS);
      continue;
    }
    for (let row = 0; row < chunk.length; row++) {
      if (row < (earlier?.length ?? 0) && Object.is(chunk[row], earlier[row])) continue;
      (live as unknown[])[i * CHUNK_ROWS + row] = restore ? restore(chunk[row]) : chunk[row];
    }
  }
}

export const lengthOf = (chunks: Chunks) =>
  chunks.length === 0 ? 0 : (chunks.length - 1) * CHUNK_ROWS + chunks[chunks.length - 1].length;

/** A column in one piece. */
export function joinChunks(chunks: Chunks): ArrayLike<unknown> {
  if (chunks.length <= 1) return chunks[0] ?? [];
  if (!ArrayBuffer.isView(chunks[0])) return chunks.flat();
  const whole = new (chunks[0].constructor as Float64ArrayConstructor)(lengthOf(chunks));
  restoreColumn(whole, chunks, NO_CHUNKS);
  return whole;
}

/** About how many bytes a cell holds that `other` does not. */
function cellBytesBeyond(cell: unknown, other: unknown, counted: Set<Captured>): number {
  if (cell === other) return 0;
  if (typeof cell === 'string') return 24 + cell.length;
  // A library's own objects are kept by reference for a rewind, which keeps them alive.
  if (!(cell instanceof Captured)) return typeof cell === 'object' && cell !== null ? 96 : 0;
  if (counted.has(cell)) return 0;
  counted.add(cell);
  const [children, others] = [cell.children, other instanceof Captured ? other.children : NOTHING];
  let { bytes } = cell;
  for (let i = 0; i < children.length; i++) bytes += cellBytesBeyond(children[i], others[i], counted);
  return bytes;
}

/** About how many bytes a column holds that `other` does not. The constants are what an engine spends on each object. */
export function bytesBeyond(chunks: Chunks, other: Chunks = NO_CHUNKS): number {
  if (chunks === other) return 0;
  let bytes = 48 + 8 * chunks.length;
  for (let i = 0; i < chunks.length; i++) {
    const chunk = chunks[i];
    if (chunk === other[i]) continue;
    if (ArrayBuffer.isView(chunk)) {
      bytes += 208 + chunk.byteLength;
      continue;
    }
    const counted = new Set<Captured>();
    bytes += 176 + 12 * chunk.length;
    for (let row = 0; row < chunk.length; row++) bytes += cellBytesBeyond(chunk[row], other[i]?.[row], counted);
  }
  return bytes;
}
