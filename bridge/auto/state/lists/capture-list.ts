import { Captured, sameItems } from '../../../history/snapshots/captured.js';
import { CapturedList, PlainChunk, StructChunk } from '../../../history/snapshots/captured-list.js';
import { sameBits } from '../../../history/snapshots/same-bits.js';
import { isTypedArray, type TypedArray } from '../../../protocol/value-shape.js';
import { CHUNK_ITEMS, type ItemCapturer, StructReader } from './struct-reader.js';
import { shapeOf } from './struct-shape.js';

/** A list is recorded in chunks from this many items on. */
const LONG = 64;

/** The size of a chunk of numbers. */
const CHUNK_BYTES = 16_384;

/** What capturing a list needs besides. */
export interface ListCapturer extends ItemCapturer {
  /** Hears of each chunk, with the share of the list that is done. Returns false to give up on the rest. */
  weigh(chunk: Captured, share: number): boolean;
}

export const isLongList = (list: ArrayLike<unknown>): boolean => list.length >= LONG;

const scratch = new Float64Array(CHUNK_BYTES / 8);

function typedChunk(list: TypedArray, start: number, count: number, before: Captured | undefined): Captured {
  if (before?.length === count && sameBits(list, start, before.values as TypedArray)) return before;
  // Node's Buffer has a `slice` of its own, which makes no copy.
  return new PlainChunk(Uint8Array.prototype.slice.call(list, start, start + count));
}

function numberChunk(
  list: readonly unknown[],
  start: number,
  count: number,
  before: Captured | undefined,
): Captured | undefined {
  for (let i = 0; i < count; i++) {
    const value = list[start + i];
    if (typeof value !== 'number') return undefined;
    scratch[i] = value;
  }
  return typedChunk(
    scratch,
    0,
    count,
    before instanceof PlainChunk && isTypedArray(before.values) ? before : undefined,
  );
}

function structChunk(
  list: readonly unknown[],
  start: number,
  count: number,
  [before, previous]: (Captured | undefined)[],
  capturer: ListCapturer,
): Captured | undefined {
  if (typeof list[start] !== 'object' || count > CHUNK_ITEMS) return undefined;
  const isAsBefore = (cell: unknown, i: number) => (cell instanceof Captured ? cell.source : cell) === list[start + i];
  // These very items have been found to be unlike.
  if (before instanceof PlainChunk && before.length === count && Array.prototype.every.call(before.values, isAsBefore))
    return undefined;
  const like = before instanceof StructChunk ? before : previous;
  const chunk =
    like instanceof StructChunk ? (like.layout as StructReader).read(list, start, count, before, capturer) : undefined;
  if (chunk) return chunk;
  // One item alone cannot show which of its objects are its own.
  const shape = count > 1 ? shapeOf(list.slice(start, start + count), capturer.kindOf) : undefined;
  return shape && StructReader.for(shape).read(list, start, count, before, capturer);
}

function cellChunk(
  list: readonly unknown[],
  start: number,
  count: number,
  before: Captured | undefined,
  capturer: ListCapturer,
): Captured {
  const earlier = before instanceof PlainChunk ? before.values : undefined;
  const cells: unknown[] = [];
  for (let i = 0; i < count; i++) cells.push(capturer.capture(list[start + i], earlier?.[i]));
  return earlier && sameItems(cells, earlier) ? (before as Captured) : new PlainChunk(cells);
}

/** The record of a long array or typed array. It shares chunks with `earlier`, and is that itself if all are the same. */
export function captureList(
  list: unknown[] | TypedArray,
  earlier: Captured | undefined,
  capturer: ListCapturer,
): Captured {
  const isTyped = isTypedArray(list);
  const size = isTyped
    ? CHUNK_BYTES / list.BYTES_PER_ELEMENT
    : typeof list[0] === 'number'
      ? scratch.length
      : CHUNK_ITEMS;
  const known = earlier?.chunks ?? [];
  // Chunks of another size hold other items.
  const before = known.length === 1 || known[0]?.length === size ? known : [];
  const chunks: Captured[] = [];
  for (let start = 0; start < list.length; start += size) {
    const [count, own] = [Math.min(size, list.length - start), before[chunks.length]];
    const chunk = isTyped
      ? typedChunk(list, start, count, own)
      : (numberChunk(list, start, count, own) ??
        structChunk(list, start, count, [own, chunks.at(-1)], capturer) ??
        cellChunk(list, start, count, own, capturer));
    chunks.push(chunk);
    if (!capturer.weigh(chunk, (start + count) / list.length)) break;
  }
  return earlier && sameItems(chunks, known) ? earlier : new CapturedList(isTyped ? 'typed' : 'array', list, chunks);
}
