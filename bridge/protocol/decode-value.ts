import { describeValue, setOwn, TickscopeError } from './basics.js';
import { LIMITS } from './constants.js';
import { RemoteValue } from './remote-value.js';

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

/** The reverse of `encodeValue`. With `exact`, a summary is refused instead of becoming a `RemoteValue`. */
export function decodeValue(wire: unknown, exact = false, depth = 0): unknown {
  if (typeof wire !== 'object' || wire === null) return wire;
  if (depth > LIMITS.depth) throw malformed(`it is nested more than ${LIMITS.depth} deep`);
  const child = (item: unknown) => decodeValue(item, exact, depth + 1);
  if (Array.isArray(wire)) return wire.map(child);
  const tagged = wire as Record<string, unknown>;
  if (!Object.hasOwn(tagged, '$')) return objectOf(Object.entries(tagged), child);
  if (tagged.$ === 'remote' && !exact) {
    return new RemoteValue(String(tagged.kind), String(tagged.label), Number(tagged.size) || 0);
  }
  return decodeTagged(tagged, child);
}

function decodeTagged({ $, v, type }: Record<string, unknown>, child: (item: unknown) => unknown): unknown {
  if ($ === 'undefined') return undefined;
  if ($ === 'number' && NUMBERS.has(v as string)) return NUMBERS.get(v as string);
  if ($ === 'bigint' && typeof v === 'string' && /^-?\d+$/.test(v)) return BigInt(v);
  if ($ === 'date' && typeof child(v) === 'number') return new Date(child(v) as number);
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
