import type { Identify } from '../../history/snapshots/captured.js';
import { describeValue, isPlainData, isPlainObject, setOwn, TickscopeError } from '../../protocol/basics.js';
import { RemoteValue } from '../../protocol/remote-value.js';
import { isValueObject, settle } from '../../protocol/value-object.js';
import { fits } from '../../protocol/value-path.js';
import { isObject, isTypedArray, peek } from '../../protocol/value-shape.js';

/** How far into a value is looked, to show it or to make its like. */
const MOST_LEVELS = 4;

/** A longer list stays in the game, and is opened a page at a time. */
const MOST_ITEMS = 2000;

function remake(
  object: object,
  part: (value: unknown, key: string) => unknown,
  made = Object.create(Object.getPrototypeOf(object)),
): object {
  for (const key of Object.keys(object)) setOwn(made, key, part(peek(object, key), key));
  return made;
}

/** A new instance of an object's class, if that needs no arguments. Only such a one has its private fields. */
function construct(object: object): object | undefined {
  try {
    const maker = object.constructor as new () => object;
    return isPlainObject(object) || maker.length > 0 ? undefined : new maker();
  } catch {
    return undefined;
  }
}

/** A field's value as a viewer is shown it: an entity as its id or a mark, and a value object as plain data. */
export function shown(value: unknown, kind: string, identify: Identify, level = 0): unknown {
  if (!isObject(value) || value instanceof RemoteValue) return value;
  const key = identify(value);
  if (typeof key === 'number') return kind === 'entity' ? String(key) : new RemoteValue('entity', `#${key}`);
  if (key !== undefined || level === MOST_LEVELS) return value;
  const part = (each: unknown) => shown(each, 'object', identify, level + 1);
  if (isValueObject(value)) return remake(value, part, {});
  const size = value instanceof Set ? value.size : Array.isArray(value) ? value.length : 0;
  const items = size > 0 && size <= MOST_ITEMS ? [...(value as Iterable<unknown>)] : [];
  if (!items.some((item) => isObject(item) && typeof identify(item) === 'number')) return value;
  return value instanceof Set ? new Set(items.map(part)) : items.map(part);
}

/** A copy of plain data and of value objects. Entities and other instances are shared. */
export function copyOf(value: unknown, identify: Identify, made = new Map<object, unknown>()): unknown {
  if (!isObject(value) || identify(value) !== undefined || !(isPlainData(value) || isValueObject(value))) return value;
  if (made.has(value)) return made.get(value);
  if (isTypedArray(value) || value instanceof Date) return structuredClone(isTypedArray(value) ? value.slice() : value);
  // What refers to itself refers to the original.
  made.set(value, value);
  const copy = (part: unknown) => copyOf(part, identify, made);
  if (Array.isArray(value)) made.set(value, value.map(copy));
  else if (value instanceof Set) made.set(value, new Set(Array.from(value, copy)));
  else if (value instanceof Map) made.set(value, new Map(Array.from(value, ([key, item]) => [key, copy(item)])));
  else {
    const fresh = construct(value) as Record<string, unknown> | undefined;
    // A callback belongs to whatever holds the original.
    made.set(
      value,
      remake(value, (part, key) => (typeof part === 'function' ? (fresh?.[key] ?? part) : copy(part)), fresh),
    );
  }
  return made.get(value);
}

/** A value of the same shape as `sample`: as its class makes one, or with zeros and nothing in it. What cannot be made is null. */
export function blankLike(sample: unknown, identify: Identify, level = 0): unknown {
  if (!isObject(sample)) {
    const blanks: Record<string, unknown> = { number: 0, bigint: 0n, string: '', boolean: false };
    return blanks[typeof sample] ?? sample;
  }
  if (identify(sample) !== undefined || level > MOST_LEVELS) return null;
  if (isTypedArray(sample)) return new (sample.constructor as Float64ArrayConstructor)(sample.length);
  if (Array.isArray(sample)) return sample.length <= 16 && sample.every(Number.isFinite) ? sample.map(() => 0) : [];
  if (sample instanceof Map || sample instanceof Set) return sample instanceof Map ? new Map() : new Set();
  if (isPlainObject(sample)) return remake(sample, (part) => blankLike(part, identify, level + 1));
  if (!isValueObject(sample)) return null;
  // In an instance, text and flags tend to say what it is, as isColor does.
  const blank = (part: unknown) =>
    typeof part === 'number' || isObject(part) ? blankLike(part, identify, level + 1) : part;
  return construct(sample) ?? remake(sample, blank);
}

/** Throws unless `given` can be written over `current`. A typed array keeps its length and its type. */
export function checkOver(current: unknown, given: unknown, name: string): void {
  if (!isTypedArray(current) || current === given) return;
  const items = Array.isArray(given) || isTypedArray(given) ? Array.from(given as unknown[]) : [];
  if (items.length === current.length && items.every((item) => fits(current, item))) return;
  const wanted = `${current.length} values that fit a ${current[Symbol.toStringTag]}`;
  throw new TickscopeError('bad-value', `${name} takes ${wanted}, not ${describeValue(given)}.`);
}

/** What to store for an edit. A typed array or a value object is written in place, since others may share it. */
export function writtenOver(current: unknown, given: unknown): unknown {
  if (current === given) return current;
  if (isTypedArray(current) && (Array.isArray(given) || isTypedArray(given))) {
    (current as Float64Array).set(given as number[]);
    return current;
  }
  if (
    !isPlainObject(given) ||
    !isValueObject(current) ||
    !Object.keys(given).every((key) => Object.hasOwn(current, key))
  )
    return given;
  for (const [key, part] of Object.entries(given)) current[key] = writtenOver(current[key], part);
  settle(current);
  return current;
}
