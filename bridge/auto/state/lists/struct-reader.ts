import { sameItems } from '../../../history/snapshots/captured.js';
import {
  ChunkObjects,
  PlainChunk,
  StructChunk,
  type StructLayout,
  type StructShape,
  type StructWidths,
  widthsOf,
} from '../../../history/snapshots/captured-list.js';
import { sameBits } from '../../../history/snapshots/same-bits.js';
import { generatedLoops, interpretedReader, type StructLoops } from './struct-loops.js';
import { hasOutline, isSameShape, type KindOf } from './struct-shape.js';

/** What reading a list needs of the snapshot that is being taken. */
export interface ItemCapturer {
  readonly kindOf: KindOf;
  /** Whether an object is someone else's to restore, as an entity is. */
  isOthers(object: object): boolean;
  capture(value: unknown, before: unknown): unknown;
  /** Whether a value is still as a cell recorded it. */
  readonly matches: (value: unknown, cell: unknown) => boolean;
}

/** Items in a chunk of objects. */
export const CHUNK_ITEMS = 256;

/** The readers of this many shapes are kept, for lists that are made anew in each frame. */
const MAX_READERS = 64;

/** What an engine spends on an object, and on each of its values. */
const [OBJECT_BYTES, VALUE_BYTES] = [32, 20];

const NO_OBJECTS: readonly object[] = [];

const readers: StructReader[] = [];

/** Makes the chunks of objects that have one shape, and writes them back. */
export class StructReader implements StructLayout {
  readonly shape: StructShape;
  readonly widths: StructWidths;
  private readonly loops: StructLoops;
  private readonly numbers: Float64Array;
  /** By shape, the objects that are known to have no getters in place of its keys. */
  private readonly admitted = new Map<StructShape, WeakSet<object>>();

  private constructor(shape: StructShape) {
    this.shape = shape;
    this.widths = widthsOf(shape);
    this.loops = generatedLoops(shape) ?? { read: interpretedReader(shape) };
    this.numbers = new Float64Array(CHUNK_ITEMS * this.widths.numbers);
  }

  static for(shape: StructShape): StructReader {
    const known = readers.find((reader) => isSameShape(reader.shape, shape));
    if (known) return known;
    if (readers.push(new StructReader(shape)) > MAX_READERS) readers.shift();
    return readers[readers.length - 1];
  }

  /** The chunk of some items, which is `earlier` if they are unchanged. Undefined if any lacks the shape. */
  read(
    list: readonly unknown[],
    start: number,
    count: number,
    earlier: unknown,
    capturer: ItemCapturer,
  ): StructChunk | undefined {
    const { widths } = this;
    const before = earlier instanceof StructChunk && earlier.layout === this ? earlier : undefined;
    const isAsLong = before?.length === count;
    if (
      isAsLong &&
      this.loops.isUnchanged?.(
        list as unknown[],
        start,
        count,
        before.held.objects,
        before.numbers,
        before.cells.values,
        capturer.matches,
      )
    )
      return before;
    const known = isAsLong
      ? before.held.objects
      : (before?.held.objects.slice(0, count * widths.objects) ?? NO_OBJECTS);
    const values: unknown[] = new Array(count * widths.cells);
    let newObjects = 0;
    const admit = (object: unknown, shape: StructShape) => {
      const admitted = this.admitted.get(shape) ?? new WeakSet();
      if (admitted.has(object as object)) return true;
      if (!hasOutline(object, shape) || capturer.isOthers(object)) return false;
      this.admitted.set(shape, admitted.add(object as object));
      newObjects++;
      return true;
    };
    const objects = this.loops.read(list, start, count, known, this.numbers, values, admit);
    if (objects === undefined) return undefined;
    const objectBytes = OBJECT_BYTES + (VALUE_BYTES * (widths.numbers + widths.cells)) / widths.objects;
    const held =
      objects === before?.held.objects ? before.held : new ChunkObjects(objects, Math.round(newObjects * objectBytes));
    const length = count * widths.numbers;
    const hasSameNumbers = isAsLong && sameBits(this.numbers, 0, before.numbers);
    // Capturing the cells may use this reader again, for a list inside an item.
    const numbers = hasSameNumbers ? before.numbers : this.numbers.slice(0, length);
    const cells = this.cellsOf(values, before?.cells, capturer);
    return hasSameNumbers && held === before.held && cells === before.cells
      ? before
      : new StructChunk(this, count, held, numbers, cells);
  }

  write(
    list: unknown[],
    start: number,
    { length, held, numbers }: StructChunk,
    cellValues: readonly unknown[],
  ): boolean {
    try {
      this.loops.write?.(list, start, length, held.objects, numbers, cellValues);
      const hasShape =
        this.loops.write && this.loops.read(list, start, length, held.objects, this.numbers, [], () => false);
      return hasShape !== undefined;
    } catch {
      // An object has been frozen or destroyed since.
      return false;
    }
  }

  /** Turns the values that are no numbers into cells, in place. */
  private cellsOf(values: unknown[], before: PlainChunk | undefined, capturer: ItemCapturer): PlainChunk {
    const [earlier, width] = [before?.values, this.widths.cells];
    // Flags and names are their own cells, and seldom change.
    if (earlier?.length === values.length && values.every((value, i) => value === earlier[i] && value !== 0))
      return before as PlainChunk;
    for (let column = 0; column < width; column++) {
      // Items often share an object, such as their type or their owner.
      let [last, lastCell]: unknown[] = [undefined, undefined];
      for (let i = column; i < values.length; i += width) {
        const value = values[i];
        if (typeof value === 'boolean' || typeof value === 'string' || value === null) continue;
        if (value !== last || typeof value === 'number') lastCell = capturer.capture(value, earlier?.[i]);
        last = value;
        values[i] = lastCell;
      }
    }
    return before && earlier && sameItems(values, earlier) ? before : new PlainChunk(values);
  }
}
