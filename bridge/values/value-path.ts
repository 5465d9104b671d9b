// Reads and writes the value at a path, such as `['items', 0, 'name']`, inside a game's objects.
// It runs no getter or setter except those that a class description names.

import { describeValue, didYouMean, isPlainData, isPlainObject, TickscopeError } from '../from-runtime.js';
import { RemoteValue } from '../protocol/remote-value.js';
import { isObject, isTypedArray, peek, summarise, type TypedArray } from '../protocol/value-shape.js';
import type { PathKey } from '../protocol/views.js';
import { type DescribedField, propertyOf } from './class-description.js';
import { descriptionOf } from './described-classes.js';
import { gameClassOf, gameKeysOf, hiddenField } from './game-classes.js';
import { REST } from './kinds.js';
import { syncRotation } from './value-object.js';

const FORBIDDEN = new Set<unknown>(['__proto__', 'constructor', 'prototype']);

export interface Child {
  readonly key: PathKey;
  readonly label: string;
  readonly value: unknown;
  readonly writable: boolean;
}

const isContainer = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !(value instanceof RemoteValue);

/** A path as people write it. */
export function describePath(keys: readonly PathKey[]): string {
  return keys.map((key) => (typeof key === 'object' ? `[${key.at}]` : key)).join('.');
}

function slice<T>(items: Iterable<T>, start: number, end: number): T[] {
  const taken: T[] = [];
  let i = 0;
  for (const item of items) {
    if (i >= end) break;
    if (i++ >= start) taken.push(item);
  }
  return taken;
}

/**
 * Finds the map's own key that `key` stands for. Returns `[key]`, or `[]` if there is none, since a key may be
 * undefined.
 */
function mapKey(map: Map<unknown, unknown>, key: PathKey): unknown[] {
  if (typeof key === 'object') return slice(map.keys(), key.at, key.at + 1);
  if (map.has(key)) return [key];
  return String(Number(key)) === key && map.has(Number(key)) ? [Number(key)] : [];
}

/** The key that an object has for `key`. Rotations and points keep `x` as `_x`, and either name finds it. */
export function ownKey(has: (key: string) => boolean, key: string): string {
  if (has(key) || !/^_?(?:[xyzw]|order)$/.test(key)) return key;
  const other = key.startsWith('_') ? key.slice(1) : `_${key}`;
  return has(other) ? other : key;
}

const ownKeyOf = (holder: object, key: string | number) => ownKey((own) => Object.hasOwn(holder, own), String(key));

/** The field of a described object that `keys` name from `start` on. A private name such as `_x` stands for the public one. */
function describedField(holder: unknown, keys: readonly PathKey[], start: number): DescribedField | undefined {
  const isAt = (name: string, i: number) => keys[start + i] === name || keys[start + i] === `_${name}`;
  return isContainer(holder) ? descriptionOf(holder)?.fields.find((field) => field.keys.every(isAt)) : undefined;
}

/** The key under which a list, map or set of this kind has its number of items. */
export const sizeKeyOf = (kind: string): string | undefined =>
  kind === 'array' || kind === 'typed' ? 'length' : kind === 'map' || kind === 'set' ? 'size' : undefined;

/**
 * Finds the child under `key`. Returns `[child]`, or `[]` if there is none. It reaches only own data and described
 * fields.
 */
function lookUp(holder: unknown, key: PathKey): unknown[] {
  if (holder instanceof RemoteValue && holder.kind === 'unrecorded') return [holder];
  if (!isContainer(holder)) return [];
  const hidden = hiddenField(holder, key);
  if (hidden) return [hidden.get(holder)];
  if (key === 'size' && (holder instanceof Set || (holder instanceof Map && !holder.has(key)))) return [holder.size];
  if (key === 'length' && isTypedArray(holder)) return [holder.length];
  if (holder instanceof Map) return mapKey(holder, key).map((own) => holder.get(own));
  if (typeof key === 'object') return holder instanceof Set ? slice(holder, key.at, key.at + 1) : [];
  if (descriptionOf(holder)?.fields.some(({ keys }) => keys[0] === key)) return [Reflect.get(holder, key)];
  const own = ownKeyOf(holder, key);
  if (Object.hasOwn(holder, own)) return [peek(holder, own)];
  const rest = peek(holder, REST);
  return rest instanceof RemoteValue ? [rest] : [];
}

/** Follows `keys` as far as they lead. `taken` is the number of keys followed. */
function follow(root: unknown, keys: readonly PathKey[]): { value: unknown; taken: number } {
  let [value, taken] = [root, 0];
  while (taken < keys.length) {
    const field = describedField(value, keys, taken);
    const found = field ? [field.get(value as object)] : lookUp(value, keys[taken]);
    if (found.length === 0) break;
    [value] = found;
    taken += field?.keys.length ?? 1;
  }
  return { value, taken };
}

/** The value at `keys`, or undefined if the path leads nowhere. */
export function peekAt(root: unknown, keys: readonly PathKey[]): unknown {
  const { value, taken } = follow(root, keys);
  return taken === keys.length ? value : undefined;
}

/** Whether `keys` lead to or through a getter, own or inherited, that no class description names. */
export function isGetterAt(root: unknown, keys: readonly PathKey[]): boolean {
  const { value, taken } = follow(root, keys);
  if (value instanceof RemoteValue) return value.kind === 'getter';
  return taken < keys.length && isObject(value) && propertyOf(value, String(keys[taken]))?.get !== undefined;
}

/** The value at `keys`, or an error that names the first key that is missing. `name` is what the root is called. */
export function readAt(root: unknown, keys: readonly PathKey[], name: string): unknown {
  const { value, taken } = follow(root, keys);
  if (taken === keys.length) return value;
  const key = describePath([keys[taken]]);
  if (isGetterAt(root, keys)) {
    const path = describePath([name, ...keys]);
    throw new TickscopeError('unknown-field', `${path} is a getter, which is not run. describeClass() can name it.`);
  }
  const hint = isContainer(value) && !isTypedArray(value) ? didYouMean(key, keysOf(value).slice(0, 1000)) : '';
  throw new TickscopeError('unknown-field', `${describePath([name, ...keys.slice(0, taken)])} has no "${key}".${hint}`);
}

/** An object's keys, with the public names of a described one first. */
function keysOf(object: object): string[] {
  const described = descriptionOf(object)?.fields.map(({ keys }) => keys[0]);
  if (described) return [...new Set([...described, ...Object.keys(object)])];
  return gameClassOf(object) ? [...new Set([...Object.keys(object), ...gameKeysOf(object)])] : Object.keys(object);
}

function isWritable(holder: object, key: PathKey): boolean {
  if (holder instanceof Map) return mapKey(holder, key).length > 0;
  if (typeof key === 'object' || FORBIDDEN.has(key)) return false;
  const descriptor = Object.getOwnPropertyDescriptor(holder, key);
  return descriptor?.writable === true && descriptor.enumerable === true;
}

/** Whether a typed array would hold `value` without wrapping or cutting it. Floats are rounded, as they must be. */
export function fits(array: TypedArray, value: unknown): boolean {
  if (typeof value !== typeof array[0]) return false;
  const probe = Uint8Array.prototype.slice.call(array, 0, 1) as unknown as unknown[];
  probe[0] = value;
  const isFloat = array[Symbol.toStringTag].startsWith('Float');
  return isFloat ? Number.isFinite(probe[0]) === Number.isFinite(value) : probe[0] === value;
}

/** Writes through the setters of a described object, if `keys` end at one of its fields or at a group such as `position`. */
function writeDescribed(
  root: unknown,
  keys: readonly PathKey[],
  current: unknown,
  value: unknown,
  refuse: (code: string, cause: string) => Error,
): boolean {
  for (let start = 0; start < keys.length; start++) {
    const holder = peekAt(root, keys.slice(0, start));
    const field = describedField(holder, keys, start);
    if (field && start + field.keys.length === keys.length) {
      if (!isObject(current) && current !== undefined && current !== null && typeof value !== typeof current)
        throw refuse('bad-value', `it takes a ${typeof current}, not ${describeValue(value)}`);
      field.set(holder as object, value);
      return true;
    }
    const isGroup = start === keys.length - 1 && isContainer(holder) && isPlainObject(value);
    if (isGroup && descriptionOf(holder)?.fields.some((each) => each.keys[0] === keys[start])) {
      writeFields(holder, { [String(keys[start])]: value }, refuse);
      return true;
    }
  }
  if (!isContainer(current) || !isPlainObject(value) || descriptionOf(current) === undefined) return false;
  writeFields(current, value, refuse);
  return true;
}

/**
 * The value that would undo writing `written` at `keys`. Described fields are written in place, so their values are
 * copied.
 */
export function valueToPutBack(root: unknown, keys: readonly PathKey[], written: unknown): unknown {
  const current = peekAt(root, keys);
  const isDescribed = (value: unknown) => isContainer(value) && descriptionOf(value) !== undefined;
  const isInPlace = keys.some((_, i) => isDescribed(peekAt(root, keys.slice(0, i + 1))));
  if (!isInPlace || !isPlainObject(written) || !isContainer(current) || isPlainData(current)) return current;
  return Object.fromEntries(
    Object.entries(written).map(([key, part]) => [key, valueToPutBack(root, [...keys, key], part)]),
  );
}

/** The writes that would set some fields of a described object, given as nested data. It throws if one cannot be made. */
export function fieldWrites(
  object: object,
  given: Record<string, unknown>,
  refuse: (code: string, cause: string) => Error,
  above: readonly string[] = [],
): (readonly [DescribedField, unknown])[] {
  return Object.entries(given).flatMap(([key, value]) => {
    const keys = [...above, key];
    const field = describedField(object, keys, 0);
    if (field === undefined && isPlainObject(value) && keys.length < 8) return fieldWrites(object, value, refuse, keys);
    if (field === undefined)
      throw refuse('unknown-field', `a ${summarise(object).label} has no field "${keys.join('.')}" to set`);
    const current = field.get(object);
    if (typeof current !== 'object' && current !== undefined && typeof value !== typeof current)
      throw refuse('bad-value', `${field.path} takes a ${typeof current}, not ${describeValue(value)}`);
    return [[field, value] as const];
  });
}

/** Sets some fields of a described object, or throws having changed nothing. */
export function writeFields(
  object: object,
  given: Record<string, unknown>,
  refuse: (code: string, cause: string) => Error,
): void {
  for (const [field, value] of fieldWrites(object, given, refuse)) field.set(object, value);
}

/** Replaces the existing value at `keys`, in place, or throws having changed nothing. */
export function writeAt(root: unknown, keys: readonly PathKey[], value: unknown, name: string): void {
  const refuse = (code: string, cause: string) =>
    new TickscopeError(code, `Cannot set ${describePath([name, ...keys])}: ${cause}.`);
  if (keys.some((key) => FORBIDDEN.has(key)))
    throw refuse('bad-path', 'a path may not pass through __proto__, constructor or prototype');
  const current = readAt(root, keys, name);
  if (writeDescribed(root, keys, current, value, refuse)) return;
  const holder = peekAt(root, keys.slice(0, -1)) as object;
  const last = keys[keys.length - 1];
  const key = typeof last === 'string' && !(holder instanceof Map) ? ownKeyOf(holder, last) : last;
  const hidden = hiddenField(holder, key);
  if (hidden) {
    hidden.set(holder, value);
    return;
  }
  if (!isWritable(holder, key)) throw refuse('read-only', 'it is frozen, a getter or an item of a set');
  if (isTypedArray(holder) && !fits(holder, value)) {
    throw refuse('bad-value', `${describeValue(value)} does not fit a ${holder[Symbol.toStringTag]}`);
  }
  if (holder instanceof Map) holder.set(mapKey(holder, key)[0], value);
  else (holder as Record<string, unknown>)[key as string] = value;
  syncRotation(holder);
}

/** One page of what a value holds. */
export function childrenOf(value: unknown, offset: number, limit: number): { total: number; children: Child[] } {
  if (!isContainer(value)) return { total: 0, children: [] };
  const isCollection = value instanceof Map || value instanceof Set || Array.isArray(value);
  const hasFields = descriptionOf(value) ?? (isCollection ? undefined : gameClassOf(value));
  const total = hasFields ? keysOf(value).length : summarise(value).size;
  const end = Math.min(total, offset + limit);
  if (value instanceof Map) {
    const children = slice(value, offset, end).map(([own, item], i): Child => {
      const travels = typeof own === 'string' || Number.isFinite(own);
      const label = isContainer(own) || typeof own === 'function' ? summarise(own).label : String(own);
      return { key: travels ? own : { at: offset + i }, label, value: item, writable: true };
    });
    return { total, children };
  }
  if (value instanceof Set) {
    const item = (held: unknown, i: number) => ({
      key: { at: offset + i },
      label: String(offset + i),
      value: held,
      writable: false,
    });
    return { total, children: slice(value, offset, end).map(item) };
  }
  const indexed = Array.isArray(value) || isTypedArray(value);
  const keys = indexed ? Array.from({ length: end - offset }, (_, i) => offset + i) : keysOf(value).slice(offset, end);
  return {
    total,
    children: keys.map((key) => ({
      key,
      label: String(key),
      value: hasFields ? peekAt(value, [key]) : peek(value, key),
      writable: (describedField(value, [key], 0) ?? hiddenField(value, key)) !== undefined || isWritable(value, key),
    })),
  };
}
