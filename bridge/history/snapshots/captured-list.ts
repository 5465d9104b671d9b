// A long list, such as a pool of particles, is recorded in chunks, so that snapshots share those that have not changed.

import { isTypedArray, type TypedArray } from '../../protocol/value-shape.js';
import { Captured, NOTHING, sameValue } from './captured.js';
import { sameBits } from './same-bits.js';

/** A record whose items are kept in `chunks`. All of those have the same length, except the last. */
export class CapturedList extends Captured {
  private readonly count: number;

  constructor(kind: 'array' | 'typed', source: unknown, chunks: readonly Captured[]) {
    super(kind, source, NOTHING, chunks);
    this.count = chunks.reduce((sum, { length }) => sum + length, 0);
  }

  override get chunks(): readonly Captured[] {
    return this.items as Captured[];
  }

  override get length(): number {
    return this.count;
  }

  /** All the items in one piece, made anew. */
  override get values(): ArrayLike<unknown> {
    const { chunks } = this;
    if (this.kind === 'array') return chunks.flatMap((chunk) => Array.from(chunk.values));
    const whole = new (chunks[0].values.constructor as Float64ArrayConstructor)(this.count);
    for (const [i, chunk] of chunks.entries()) whole.set(chunk.values as Float64Array, i * chunks[0].length);
    return whole;
  }

  override get bytes(): number {
    return 200 + 8 * this.chunks.length;
  }

  override hasSameValues({ chunks }: Captured): boolean | undefined {
    if (chunks?.[0].length !== this.chunks[0].length) return undefined;
    return this.chunks.every((chunk, i) => sameValue(chunk, chunks[i]));
  }

  override valueAt(index: number): unknown {
    const size = this.chunks[0].length;
    return this.chunks[Math.floor(index / size)]?.valueAt(index % size);
  }
}

/** Some items of a list as they are: numbers in a typed array, or cells. */
export class PlainChunk extends Captured {
  private readonly heldBytes: number;

  /** `heldBytes` is the memory of anything else that it keeps alive. */
  constructor(values: ArrayLike<unknown>, heldBytes = 0) {
    super('array', undefined, NOTHING, values);
    this.heldBytes = heldBytes;
  }

  override get bytes(): number {
    const { items } = this;
    return this.heldBytes + (isTypedArray(items) ? 300 + items.byteLength : 120 + 8 * items.length);
  }

  override hasSameValues(other: Captured): boolean | undefined {
    const areNumbers =
      other instanceof PlainChunk && isTypedArray(this.items) && this.items.constructor === other.items.constructor;
    return areNumbers ? sameBits(this.items as TypedArray, 0, other.items as TypedArray) : undefined;
  }
}

/** What the items of a `StructChunk` have in common: their keys, and how the value under each is kept. */
export interface StructShape {
  readonly kind: 'object' | 'gameObject' | 'array' | 'typed';
  /** An array has none. */
  readonly keys: readonly string[];
  /** A small object inside the item, such as a vector, has a shape of its own. */
  readonly parts: readonly ('number' | 'cell' | StructShape)[];
  /** Undefined in a recording. */
  readonly prototype?: object | null;
}

/** How many objects, numbers and other cells one item has. */
export interface StructWidths {
  objects: number;
  numbers: number;
  cells: number;
}

export function widthsOf(
  { parts }: StructShape,
  widths: StructWidths = { objects: 0, numbers: 0, cells: 0 },
): StructWidths {
  widths.objects++;
  for (const part of parts) {
    if (typeof part === 'object') widthsOf(part, widths);
    else widths[part === 'number' ? 'numbers' : 'cells']++;
  }
  return widths;
}

/** A shape, with what is needed to write its items quickly. */
export interface StructLayout {
  readonly shape: StructShape;
  readonly widths: StructWidths;
  /**
   * Writes a chunk's values into its objects, and those into `list` from `start` on. Returns false if that was not
   * enough, as when an object has gained a key since.
   */
  write?(list: unknown[], start: number, chunk: StructChunk, cellValues: readonly unknown[]): boolean;
}

/** The objects of a `StructChunk`'s items. Chunks share it for as long as those stay the same. */
export class ChunkObjects extends PlainChunk {
  readonly objects: readonly object[];

  /** `newBytes` is the memory of the objects that no earlier chunk has had, which history may come to keep alive. */
  constructor(objects: readonly object[], newBytes: number) {
    super(NOTHING, 8 * objects.length + newBytes);
    this.objects = objects;
  }
}

/** Some like objects of a list, kept without a record for each. The arrays have each item's values in the shape's order. */
export class StructChunk extends Captured {
  readonly layout: StructLayout;
  readonly held: ChunkObjects;
  readonly numbers: Float64Array;
  readonly cells: PlainChunk;
  private readonly count: number;

  constructor(layout: StructLayout, count: number, held: ChunkObjects, numbers: Float64Array, cells: PlainChunk) {
    super('array', undefined, NOTHING, [held, cells]);
    this.layout = layout;
    this.count = count;
    this.held = held;
    this.numbers = numbers;
    this.cells = cells;
  }

  override get length(): number {
    return this.count;
  }

  /** A record of each item, made anew. */
  override get values(): Captured[] {
    return Array.from({ length: this.count }, (_, i) => this.valueAt(i));
  }

  override get bytes(): number {
    return 400 + this.numbers.byteLength;
  }

  override hasSameValues(other: Captured): boolean | undefined {
    if (!(other instanceof StructChunk) || other.layout !== this.layout) return undefined;
    return sameBits(this.numbers, 0, other.numbers) && sameValue(this.cells, other.cells);
  }

  override valueAt(index: number): Captured {
    const { shape, widths } = this.layout;
    return this.recordOf(shape, {
      objects: index * widths.objects,
      numbers: index * widths.numbers,
      cells: index * widths.cells,
    });
  }

  private recordOf({ kind, keys, parts }: StructShape, next: StructWidths): Captured {
    const source = this.held.objects[next.objects++];
    const values = parts.map((part) => {
      if (typeof part === 'object') return this.recordOf(part, next);
      return part === 'number' ? this.numbers[next.numbers++] : this.cells.values[next.cells++];
    });
    if (kind !== 'typed') return new Captured(kind, source, keys, values);
    return new Captured(
      kind,
      source,
      keys,
      ((source?.constructor ?? Float64Array) as Float64ArrayConstructor).from(values as number[]),
    );
  }
}
