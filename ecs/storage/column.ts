import { ARRAY_TYPES, type Field } from '../components/field.js';

/** A column's storage, seen without its element type. */
export interface Cells {
  [row: number]: unknown;
  readonly length: number;
  slice(start?: number, end?: number): Cells;
}

type Bits = Uint8Array | Uint16Array | Int32Array | Float64Array;

const BITS = { 1: Uint8Array, 2: Uint16Array, 4: Int32Array, 8: Float64Array } as const;

function allocate(field: Field, capacity: number): { cells: Cells; bits: Bits } | undefined {
  if (field.kind === 'string' || field.kind === 'object') return undefined;
  const cells = new ARRAY_TYPES[field.kind](capacity);
  return { cells, bits: new BITS[cells.BYTES_PER_ELEMENT as keyof typeof BITS](cells.buffer) };
}

/** The values of one field for every row of one table. */
export class Column {
  readonly field: Field;
  cells: Cells;
  /**
   * A typed column's memory as one of four array types, or undefined for strings and objects.
   * Rows are moved through it, since JavaScript engines only optimise code that sees at most four array types.
   */
  bits: Bits | undefined;
  private readonly initialBits: number;

  constructor(field: Field) {
    const probe = allocate(field, 1);
    if (probe) probe.cells[0] = field.initial();
    const empty = allocate(field, 0);
    this.field = field;
    this.initialBits = probe?.bits[0] ?? 0;
    this.cells = empty?.cells ?? [];
    this.bits = empty?.bits;
  }

  /** Reallocates to `capacity` rows, keeping the first `count`. */
  resize(capacity: number, count: number): void {
    const next = allocate(this.field, capacity);
    if (next && this.bits) {
      next.bits.set(this.bits.subarray(0, count));
      this.cells = next.cells;
      this.bits = next.bits;
      return;
    }
    const cells = this.cells.slice(0, count) as unknown[];
    while (cells.length < capacity) cells.push(undefined);
    this.cells = cells;
  }

  reset(row: number): void {
    if (this.bits !== undefined) this.bits[row] = this.initialBits;
    else this.cells[row] = this.field.initial();
  }

  resetRange(start: number, end: number): void {
    if (this.bits !== undefined) this.bits.fill(this.initialBits, start, end);
    else for (let row = start; row < end; row++) this.cells[row] = this.field.initial();
  }

  fill(cell: unknown, start: number, end: number): void {
    (this.cells as unknown[]).fill(cell, start, end);
  }

  copy(row: number, from: Column, fromRow: number): void {
    if (this.bits !== undefined) this.bits[row] = (from.bits as Bits)[fromRow];
    else this.cells[row] = from.cells[fromRow];
  }

  /** Copies rows `start` up to `end` of `from` to the rows from `at` on. */
  copyRange(at: number, from: Column, start: number, end: number): void {
    if (this.bits !== undefined) this.bits.set((from.bits as Bits).subarray(start, end), at);
    else for (let row = start; row < end; row++) this.cells[at + row - start] = from.cells[row];
  }

  /** Clears any objects from the first `count` rows, so that they can be garbage collected. */
  release(count: number): void {
    if (this.bits === undefined) this.fill(undefined, 0, count);
  }

  /** Moves row `last` into `row`, and clears any object from row `last`. */
  swapRemove(row: number, last: number): void {
    if (this.bits !== undefined) {
      this.bits[row] = this.bits[last];
      return;
    }
    this.cells[row] = this.cells[last];
    this.cells[last] = undefined;
  }
}
