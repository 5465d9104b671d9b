import { setOwn } from './copy-value.js';
import { describeValue, TickscopeError } from './error.js';

/** A value in a form that JSON carries exactly. What JSON lacks is an object with a `$` key. */
export type Tagged = null | boolean | number | string | Tagged[] | { [key: string]: Tagged };

/** How deeply an encoded value may nest. */
export const MAX_DEPTH = 64;

const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];

const NUMBERS = new Map([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

const malformed = (what: string) => new TickscopeError('bad-value', `An encoded value is malformed: ${what}.`);

/** Encodes anything but an object, a function or a symbol, for which it gives undefined. */
export function encodePrimitive(value: unknown): Tagged | undefined {
  switch (typeof value) {
    case 'boolean':
    case 'string':
      return value;
    case 'number':
      if (Object.is(value, -0)) return { $: 'number', v: '-0' };
      return Number.isFinite(value) ? value : { $: 'number', v: String(value) };
    case 'undefined':
      return { $: 'undefined' };
    case 'bigint':
      return { $: 'bigint', v: String(value) };
    default:
      return value === null ? null : undefined;
  }
}

/** An object from values that are already encoded. */
export function encodeEntries(entries: [string, Tagged][]): Tagged {
  const plain: Record<string, Tagged> = {};
  for (const [key, value] of entries) {
    // Assigning to `__proto__` would make no property.
    if (key === '$' || key === '__proto__')
      return entries.some(([each]) => each === '$') ? { $: 'object', v: entries } : Object.fromEntries(entries);
    plain[key] = value;
  }
  return plain;
}

/** Encodes a date, map, set or typed array, with `child` for what it holds. */
export function encodeBuiltIn(value: object, child: (item: unknown) => Tagged): Tagged {
  if (value instanceof Date) return { $: 'date', v: child(value.getTime()) };
  if (value instanceof Map) return { $: 'map', v: Array.from(value, ([key, item]) => [child(key), child(item)]) };
  const v = Array.from(value as Iterable<unknown>, (item) => child(item));
  return value instanceof Set ? { $: 'set', v } : { $: 'typed', type: (value as Uint8Array)[Symbol.toStringTag], v };
}

/** Decodes a value. `other` is first asked about each tagged object, and may give something in its place. */
export function fromTagged(encoded: unknown, other?: (tagged: Record<string, unknown>) => unknown, depth = 0): unknown {
  if (typeof encoded !== 'object' || encoded === null) return encoded;
  if (depth > MAX_DEPTH) throw malformed(`it is nested more than ${MAX_DEPTH} deep`);
  const child = (item: unknown) => fromTagged(item, other, depth + 1);
  if (Array.isArray(encoded)) return encoded.map(child);
  const tagged = encoded as Record<string, unknown>;
  if (!Object.hasOwn(tagged, '$')) return objectOf(Object.entries(tagged), child);
  return other?.(tagged) ?? decodeTagged(tagged, child);
}

function decodeTagged({ $, v, type }: Record<string, unknown>, child: (item: unknown) => unknown): unknown {
  if ($ === 'undefined') return undefined;
  if ($ === 'number' && NUMBERS.has(v as string)) return NUMBERS.get(v as string);
  if ($ === 'bigint' && typeof v === 'string' && /^-?\d+$/.test(v)) return BigInt(v);
  const time = $ === 'date' ? child(v) : undefined;
  if (typeof time === 'number') return new Date(time);
  if (Array.isArray(v)) {
    if ($ === 'set') return new Set(v.map(child));
    if ($ === 'typed') return typedArrayOf(type, v.map(child));
    if (v.every((entry) => Array.isArray(entry) && entry.length === 2)) {
      if ($ === 'map') return new Map(v.map(([key, value]) => [child(key), child(value)]));
      if ($ === 'object') return objectOf(v, child);
    }
  }
  throw malformed(`${describeValue($)} is unknown here, or has the wrong contents`);
}

function objectOf(entries: [unknown, unknown][], child: (item: unknown) => unknown): object {
  const object = {};
  for (const [key, value] of entries) setOwn(object, String(key), child(value));
  return object;
}

function typedArrayOf(type: unknown, items: unknown[]): unknown {
  const Type = TYPED_ARRAYS.find(({ name }) => name === type);
  // A kind of array that this engine lacks still has its numbers.
  if (Type === undefined) return items;
  const expected = Type.name.startsWith('Big') ? 'bigint' : 'number';
  if (items.some((item) => typeof item !== expected))
    throw malformed(`a ${Type.name} holds something other than ${expected}s`);
  return new (Type as new (items: unknown[]) => unknown)(items);
}
