import { describeValue, didYouMean, TickscopeError } from './basics.js';
import { RemoteValue } from './remote-value.js';
import { isTypedArray, peek, summarise, type TypedArray } from './value-shape.js';
import type { PathKey } from './views.js';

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

/** The map's own key that `key` stands for, in a list of one, or an empty list. */
function mapKey(map: Map<unknown, unknown>, key: PathKey): unknown[] {
  if (typeof key === 'object') return slice(map.keys(), key.at, key.at + 1);
  if (map.has(key)) return [key];
  return String(Number(key)) === key && map.has(Number(key)) ? [Number(key)] : [];
}

/** The child under `key`, in a list of one, or an empty list. Only a value's own data is ever reached. */
function lookUp(holder: unknown, key: PathKey): unknown[] {
  if (!isContainer(holder)) return [];
  if (holder instanceof Map) return mapKey(holder, key).map((own) => holder.get(own));
  if (typeof key === 'object') return holder instanceof Set ? slice(holder, key.at, key.at + 1) : [];
  return Object.hasOwn(holder, key) ? [peek(holder, key)] : [];
}

/** The value at `keys`, or undefined if the path leads nowhere. */
export function peekAt(root: unknown, keys: readonly PathKey[]): unknown {
  let value = root;
  for (const key of keys) [value] = lookUp(value, key);
  return value;
}

/** The value at `keys`, or an error that names the first key that is missing. `name` is what the root is called. */
export function readAt(root: unknown, keys: readonly PathKey[], name: string): unknown {
  let value = root;
  for (const [i, key] of keys.entries()) {
    const found = lookUp(value, key);
    if (found.length === 0) {
      const hint =
        isContainer(value) && !isTypedArray(value) ? didYouMean(String(key), Object.keys(value).slice(0, 1000)) : '';
      throw new TickscopeError(
        'unknown-field',
        `${describePath([name, ...keys.slice(0, i)])} has no "${describePath([key])}".${hint}`,
      );
    }
    [value] = found;
  }
  return value;
}

function isWritable(holder: object, key: PathKey): boolean {
  if (holder instanceof Map) return true;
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

/** Replaces the existing value at `keys`, in place, or throws having changed nothing. */
export function writeAt(root: unknown, keys: readonly PathKey[], value: unknown, name: string): void {
  const refuse = (code: string, cause: string) =>
    new TickscopeError(code, `Cannot set ${describePath([name, ...keys])}: ${cause}.`);
  if (keys.some((key) => FORBIDDEN.has(key)))
    throw refuse('bad-path', 'a path may not pass through __proto__, constructor or prototype');
  readAt(root, keys, name);
  const holder = peekAt(root, keys.slice(0, -1)) as object;
  const key = keys[keys.length - 1];
  if (!isWritable(holder, key)) throw refuse('read-only', 'it is frozen, a getter or an item of a set');
  if (isTypedArray(holder) && !fits(holder, value)) {
    throw refuse('bad-value', `${describeValue(value)} does not fit a ${holder[Symbol.toStringTag]}`);
  }
  if (holder instanceof Map) holder.set(mapKey(holder, key)[0], value);
  else (holder as Record<string, unknown>)[key as string] = value;
}

/** One page of what a value holds. */
export function childrenOf(value: unknown, offset: number, limit: number): { total: number; children: Child[] } {
  if (!isContainer(value)) return { total: 0, children: [] };
  const total = summarise(value).size;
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
  const keys = indexed
    ? Array.from({ length: end - offset }, (_, i) => offset + i)
    : Object.keys(value).slice(offset, end);
  return {
    total,
    children: keys.map((key) => ({
      key,
      label: String(key),
      value: peek(value, key),
      writable: isWritable(value, key),
    })),
  };
}
