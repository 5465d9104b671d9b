import type { FieldInfo } from '../../../protocol/views.js';
import type { Identify } from '../../../values/kinds.js';

const TYPED_KINDS: Record<string, string | undefined> = {
  Int8Array: 'i8',
  Int16Array: 'i16',
  Int32Array: 'i32',
  Uint8Array: 'u8',
  Uint8ClampedArray: 'u8',
  Uint16Array: 'u16',
  Uint32Array: 'u32',
  Float32Array: 'f32',
  Float64Array: 'f64',
};

const PRIMITIVE_KINDS: Record<string, string | undefined> = { number: 'f64', string: 'string', boolean: 'bool' };

/** The field kind of a typed array, such as `f32`. Undefined for any other array. */
export const kindOfArray = (array: unknown): string | undefined =>
  ArrayBuffer.isView(array) ? TYPED_KINDS[(array as Uint8Array)[Symbol.toStringTag]] : undefined;

/**
 * A field of a library that has no schemas. Its kind is learned from the values that it holds: it is `f64` while all
 * have been numbers, and becomes `object` once they have been of several kinds.
 */
export class Field {
  /** Replaced when the kind changes. */
  info: FieldInfo;
  /** A value with this `typeof` cannot change the field's kind, so `learn` skips it. */
  usual: string | undefined;
  private seen: string | undefined;
  private readonly identify: Identify;

  constructor(name: string, identify: Identify, kind?: string) {
    this.info = { name, kind: kind ?? 'object' };
    this.seen = kind;
    this.usual = kind && 'number';
    this.identify = identify;
  }

  learn(value: unknown): void {
    const { seen } = this;
    if (typeof value === this.usual || value === undefined || seen === 'object') return;
    const found = this.kindOf(value);
    const isLink = [found, seen].every((kind) => kind === 'entity' || kind === 'null');
    this.seen = seen === undefined || seen === found ? found : isLink ? 'entity' : 'object';
    this.usual = this.seen === PRIMITIVE_KINDS[typeof value] ? typeof value : undefined;
    const kind = this.seen === 'null' ? 'object' : this.seen;
    if (kind !== this.info.kind) this.info = { name: this.info.name, kind };
  }

  private kindOf(value: unknown): string {
    if (typeof value !== 'object') return PRIMITIVE_KINDS[typeof value] ?? 'object';
    return value === null ? 'null' : typeof this.identify(value) === 'number' ? 'entity' : 'object';
  }
}

/** Collects one field of many rows into a column: a `Float64Array`, or a plain array once a value is not a number. */
export class ColumnBuilder {
  cells: Float64Array | unknown[];
  private numbers: Float64Array | undefined;
  private readonly field: Field;

  constructor(field: Field, scratch: Float64Array) {
    this.field = field;
    this.numbers = field.usual === 'number' ? scratch : undefined;
    this.cells = this.numbers ?? [];
  }

  /** Call it once for each row, in order. */
  put(row: number, value: unknown): void {
    const { numbers } = this;
    if (numbers !== undefined && typeof value === 'number') {
      numbers[row] = value;
      return;
    }
    if (numbers !== undefined) this.cells = Array.from(numbers.subarray(0, row));
    this.numbers = undefined;
    this.field.learn(value);
    (this.cells as unknown[]).push(value);
  }
}
