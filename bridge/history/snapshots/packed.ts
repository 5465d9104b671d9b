// A vector or scene object that changes in every frame would need a new record each time. So a table may "pack" such
// records: it stores their numbers in extra columns, which cost eight bytes a number and are shared while they stay the
// same.
import { isTypedArray } from '../../protocol/value-shape.js';
import { Captured, CapturedEntities, PRIVATE_FIELDS } from './captured.js';
import { type Chunks, cellAt } from './chunks.js';

const MAX_VALUES = 24;

/** A record whose numbers are stored in a `Pack`. `values` has a zero in place of each. */
export class Packed extends Captured {
  /** Bit i is set if value i is a packed number. */
  readonly mask: number;

  constructor({ kind, source, keys }: Captured, values: ArrayLike<unknown>, mask: number) {
    super(kind, source, keys, values);
    this.mask = mask;
  }
}

/** The packed numbers of one column of a table: item i is a column with value i of every row's record. */
export type Pack = readonly (Chunks | undefined)[];

/** The packed form of a small, flat record that has numbers. Undefined for any other. */
export function pack(record: Captured): Packed | undefined {
  const { kind } = record;
  const isPackable = kind === 'object' || kind === 'described' || kind === 'array' || kind === 'typed';
  if (!isPackable || record instanceof CapturedEntities || record.values.length > MAX_VALUES) return undefined;
  const values = Array.from(record.values);
  if (values.some((value) => value instanceof Captured && (value.kind !== 'instance' || value === PRIVATE_FIELDS)))
    return undefined;
  const mask = values.reduce<number>((bits, value, i) => (typeof value === 'number' ? bits | (1 << i) : bits), 0);
  if (mask === 0) return undefined;
  const blanked = values.map((value) => (typeof value === 'number' ? 0 : value));
  return new Packed(
    record,
    kind === 'typed' ? new (record.values.constructor as Float64ArrayConstructor)(values.length) : blanked,
    mask,
  );
}

/** A cell with its numbers back in place. */
export function unpack(cell: unknown, numbers: Pack | undefined, row: number): unknown {
  if (!(cell instanceof Packed)) return cell;
  const { kind, source, keys, values, mask } = cell;
  const whole = (isTypedArray(values) ? values.slice() : Array.from(values)) as unknown[];
  for (let i = 0; i < whole.length; i++) if (mask & (1 << i)) whole[i] = cellAt(numbers?.[i] as Chunks, row);
  return new Captured(kind, source, keys, whole);
}

/** Whether two packs have the same numbers in a row of one chunk. */
export function samePacked(a: Pack | undefined, b: Pack | undefined, chunk: number, row: number): boolean {
  for (let i = Math.max(a?.length ?? 0, b?.length ?? 0) - 1; i >= 0; i--)
    if (!Object.is(a?.[i]?.[chunk]?.[row] ?? 0, b?.[i]?.[chunk]?.[row] ?? 0)) return false;
  return true;
}

/** Whether two packs share all of one chunk. */
export function sharePack(a: Pack | undefined, b: Pack | undefined, chunk: number): boolean {
  return a === b || (a?.length === b?.length && a?.every((chunks, i) => chunks?.[chunk] === b?.[i]?.[chunk]) === true);
}
