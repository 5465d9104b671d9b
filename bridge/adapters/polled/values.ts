import { describeValue, isPlainData, isPlainObject, setOwn, TickscopeError } from '../../protocol/basics.js';
import { expectedByField } from '../../protocol/field-check.js';
import type { Identify } from '../../protocol/history/captured.js';
import { isValueObject } from '../../protocol/history/value-object.js';
import { RemoteValue } from '../../protocol/remote-value.js';
import { isTypedArray, peek } from '../../protocol/value-shape.js';
import { kindOfArray } from './field.js';

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

function remake(object: object, part: (value: unknown) => unknown, prototype = Object.getPrototypeOf(object)): object {
  const made = Object.create(prototype);
  for (const key of Object.keys(object)) setOwn(made, key, part(peek(object, key)));
  return made;
}

/** A field's value as a viewer is shown it: an entity as its id, and a value object as plain data. */
export function shown(value: unknown, kind: string, identify: Identify): unknown {
  if (!isObject(value)) return value;
  const key = identify(value);
  if (typeof key === 'number') return kind === 'entity' ? String(key) : new RemoteValue('entity', `#${key}`);
  if (value instanceof RemoteValue || !isValueObject(value)) return value;
  return remake(value, (part) => shown(part, 'object', identify), Object.prototype);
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
  else made.set(value, remake(value, copy));
  return made.get(value);
}

/** A value of the same shape as `sample`, with zeros and nothing in it. What cannot be made is null. */
export function blankLike(sample: unknown, identify: Identify, depth = 0): unknown {
  if (!isObject(sample)) {
    const blanks: Record<string, unknown> = { number: 0, bigint: 0n, string: '', boolean: false };
    return typeof sample === 'function' ? null : (blanks[typeof sample] ?? sample);
  }
  if (identify(sample) !== undefined || depth > 8) return null;
  if (isTypedArray(sample)) return new (sample.constructor as Float64ArrayConstructor)(sample.length);
  if (Array.isArray(sample)) return sample.length <= 16 && sample.every(Number.isFinite) ? sample.map(() => 0) : [];
  if (sample instanceof Map || sample instanceof Set) return sample instanceof Map ? new Map() : new Set();
  if (!isPlainObject(sample) && !isValueObject(sample)) return null;
  return remake(sample, (part) => blankLike(part, identify, depth + 1));
}

/** Throws unless `given` can be written over `current`. A typed array keeps its length and its type. */
export function checkOver(current: unknown, given: unknown, name: string): void {
  if (!isTypedArray(current) || current === given) return;
  const kind = kindOfArray(current) ?? 'object';
  const items = Array.isArray(given) || isTypedArray(given) ? Array.from(given as unknown[]) : [];
  const fits = (item: unknown) => typeof item === typeof current[0] && !expectedByField({ name, kind }, item);
  if (items.length === current.length && items.every(fits)) return;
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
  const fits =
    isPlainObject(given) && isValueObject(current) && Object.keys(given).every((key) => Object.hasOwn(current, key));
  if (!fits) return given;
  for (const [key, part] of Object.entries(given)) current[key] = writtenOver(current[key], part);
  return current;
}
