import { type DataKind, dataKindOf } from './value-kind.js';

/** Sets an own property, even one called `__proto__`. */
export function setOwn(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** What a copy looks into, and how it makes and reads objects. */
export interface CopyRules {
  /** An `instance` is shared. */
  kindOf(value: object): DataKind | 'instance';
  /** A new object to take the properties of `original`. */
  create(original: object): object;
  /** What `copy` is to have a copy of under `key`. */
  read(original: object, key: string, copy: object): unknown;
}

const PLAIN_DATA: CopyRules = {
  kindOf: dataKindOf,
  create: (original) => Object.create(Object.getPrototypeOf(original)),
  read: (original, key) => (original as Record<string, unknown>)[key],
};

function emptyLike(value: object, kind: DataKind, rules: CopyRules): object {
  if (kind === 'date') return new Date((value as Date).getTime());
  if (kind === 'typed') return Uint8Array.prototype.slice.call(value);
  if (kind === 'object') return rules.create(value);
  return kind === 'array' ? [] : kind === 'map' ? new Map() : new Set();
}

/** A copy of plain data, however deep: objects, arrays, maps, sets, dates and typed arrays. Anything else is shared. */
export function copyValue(value: unknown, rules = PLAIN_DATA): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const copies = new Map<object, object>();
  const unfilled: [original: object, copy: object, kind: DataKind][] = [];
  const copyOf = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (copies.has(part)) return copies.get(part);
    const kind = rules.kindOf(part);
    if (kind === 'instance') return part;
    const copy = emptyLike(part, kind, rules);
    copies.set(part, copy);
    unfilled.push([part, copy, kind]);
    return copy;
  };
  const root = copyOf(value);
  // The list grows as it is worked through, in place of recursion.
  for (const [original, copy, kind] of unfilled) {
    if (kind === 'array') for (const item of original as unknown[]) (copy as unknown[]).push(copyOf(item));
    else if (kind === 'set') for (const item of original as Set<unknown>) (copy as Set<unknown>).add(copyOf(item));
    else if (kind === 'map')
      for (const [key, item] of original as Map<unknown, unknown>)
        (copy as Map<unknown, unknown>).set(copyOf(key), copyOf(item));
    else if (kind === 'object')
      for (const key of Object.keys(original)) setOwn(copy, key, copyOf(rules.read(original, key, copy)));
  }
  return root;
}
