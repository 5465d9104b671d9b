import { sameItems } from '../../../history/snapshots/captured.js';
import type { Packed } from '../../../history/snapshots/packed.js';
import { descriptionOf } from '../../../values/described-classes.js';
import { inheritsKeys } from '../components/aos-layout.js';
import { compileFunction } from './monomorphic-copy.js';
import { keysCheck } from './struct-loop.js';

/**
 * Copies the current numbers of a packed record's object into `packs`. Returns a bit for each number that changed, or
 * -1 if anything other than those numbers may have changed.
 */
export type PackedReader = (object: unknown, record: Packed, packs: readonly Float64Array[], slot: number) => number;

/**
 * A game has only a few shapes of vector. With more shapes than this, the objects are dictionaries and get no generated
 * code.
 */
const MAX_READERS = 200;

const readers = new Map<string, PackedReader | undefined>();

/** A cache of the last shape asked for, since the next record usually has the same. */
let latest:
  | (Pick<Packed, 'kind' | 'keys' | 'mask'> & { prototype: unknown; reader: PackedReader | undefined })
  | undefined;

/** The source text that reads each of a record's values from `object`. */
function expressionsFor({ kind, source, keys }: Packed): string[] | undefined {
  const path = (names: readonly unknown[]) => `object${names.map((name) => `[${JSON.stringify(name)}]`).join('')}`;
  if (kind === 'object') return keys.map((key) => path([key]));
  const fields = kind === 'described' ? descriptionOf(source as object)?.fields : undefined;
  return fields?.every(({ isProperty }) => isProperty) ? fields.map((field) => path(field.keys)) : undefined;
}

/**
 * Generates a reader for records of this shape, or returns undefined if it cannot. With the property names written out
 * in the code, a mesh is read several times as fast.
 */
export function readerFor(record: Packed): PackedReader | undefined {
  const { kind, keys, mask, source } = record;
  const prototype = Object.getPrototypeOf(source);
  const isLikeLatest =
    latest?.kind === kind &&
    latest.mask === mask &&
    latest.prototype === prototype &&
    (kind === 'object' ? sameItems(latest.keys, keys) : latest.keys === keys);
  if (!isLikeLatest) latest = { kind, keys, mask, prototype, reader: makeReader(record) };
  return latest?.reader;
}

function makeReader(record: Packed): PackedReader | undefined {
  const expressions = expressionsFor(record);
  if (expressions === undefined) return undefined;
  const inherits = inheritsKeys(record.source as object);
  const id = `${record.kind} ${record.mask} ${inherits} ${expressions}`;
  if (readers.has(id) || readers.size >= MAX_READERS) return readers.get(id);
  const readNumber = (i: number) => `const numbers = packs[${i}];
    if (typeof value !== 'number') return -1;
    if (value !== numbers[slot] || (value === 0 && 1 / value !== 1 / numbers[slot])) {
      if (value === value || numbers[slot] === numbers[slot]) changed |= ${1 << i};
      numbers[slot] = value;
    }`;
  const readOther = (i: number) =>
    `if (value !== cells[${i}] && (typeof cells[${i}] !== 'object' || cells[${i}] === null || value !== cells[${i}].source)) return -1;`;
  const reader = compileFunction<PackedReader>(`function readPacked(object, record, packs, slot) {
    const cells = record.values, names = record.keys;
    let changed = 0, hasKeys = true;
    ${record.kind === 'object' ? keysCheck(record.keys, inherits) : ''}
    if (!hasKeys) return -1;
    ${expressions.map((text, i) => `{ const value = ${text}; ${record.mask & (1 << i) ? readNumber(i) : readOther(i)} }`).join('\n')}
    return changed;
  }`);
  readers.set(id, reader);
  return reader;
}
