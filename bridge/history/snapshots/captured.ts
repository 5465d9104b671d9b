import { isPlainObject, setOwn } from '../../protocol/basics.js';
import { RemoteValue } from '../../protocol/remote-value.js';
import { isValueObject, settle } from '../../protocol/value-object.js';
import { isTypedArray, peek, summarise, type TypedArray } from '../../protocol/value-shape.js';

/**
 * `saved` holds what a field's own `save` gave. An `instance` is kept by reference only, and so is a `cycle`'s target.
 * An `entity` is an object that is one, with its key and, once it has left the world, its contents.
 */
export const CAPTURED_KINDS = [
  'object',
  'array',
  'map',
  'set',
  'date',
  'typed',
  'saved',
  'instance',
  'cycle',
  'getter',
  'entity',
] as const;
export type CapturedKind = (typeof CAPTURED_KINDS)[number];

/** Plain data nested deeper than this is kept by reference. */
export const MAX_CAPTURE_DEPTH = 200;

const NOTHING: readonly never[] = [];

/** An object's contents at one moment. It remembers the object, so that a rewind can write them back into it. */
export class Captured {
  readonly kind: CapturedKind;
  /** The object itself; for `saved` the function that remakes it; in a recording just a label for one that was not recorded. */
  readonly source: unknown;
  /** An object's property names, or a map's keys. */
  readonly keys: readonly unknown[];
  /** Each is a primitive or a `Captured`. */
  readonly values: ArrayLike<unknown>;
  /** About how much memory this takes, without what it refers to. The object it keeps alive counts too. */
  readonly bytes: number;

  constructor(
    kind: CapturedKind,
    source: unknown,
    keys: readonly unknown[] = NOTHING,
    values: ArrayLike<unknown> = NOTHING,
  ) {
    this.kind = kind;
    this.source = source;
    this.keys = keys;
    this.values = values;
    this.bytes = 200 + (isTypedArray(values) ? 200 + 2 * values.byteLength : 32 * (keys.length + values.length));
  }
}

const GETTER = new Captured('getter', 'getter');

function kindOf(value: object): CapturedKind {
  if (isPlainObject(value)) return 'object';
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return 'array';
  if (prototype === Map.prototype) return 'map';
  if (prototype === Set.prototype) return 'set';
  if (prototype === Date.prototype) return 'date';
  return isTypedArray(value) ? 'typed' : 'instance';
}

export function sameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** `before` itself if it has the same items, so that snapshots go on sharing it. */
export const keep = <T>(fresh: readonly T[], before: readonly T[] | undefined) =>
  before && sameItems(fresh, before) ? before : fresh;

/** Gives the key of an object that is an entity, and 'opaque' for one that must not be looked into, such as the world. */
export interface Identify {
  (object: object): number | 'opaque' | undefined;
  /** Whether an entity's object has left the world. Nothing else records it then, and a pool may bring it back. */
  isGone?(object: object): boolean;
}

/** One pass over a world's objects. An object that several fields share is looked at once. */
export class Capturer {
  /** Undefined while the object is still being looked at. */
  private readonly met = new Map<object, Captured | undefined>();
  private readonly identify: Identify | undefined;

  /** With `identify` it serves a library that has no schemas, and also keeps small value objects by value. */
  constructor(identify?: Identify) {
    this.identify = identify;
  }

  /** A primitive as it is, and anything else as a `Captured`, which is `before` itself if nothing has changed. */
  capture(value: unknown, before: unknown, depth = 0): unknown {
    if (value === null || (typeof value !== 'object' && typeof value !== 'function' && typeof value !== 'symbol'))
      return value;
    const earlier = before instanceof Captured && before.source === value ? before : undefined;
    const byReference = (kind: CapturedKind) => (earlier?.kind === kind ? earlier : new Captured(kind, value));
    if (typeof value !== 'object' || depth > MAX_CAPTURE_DEPTH) return byReference('instance');
    if (this.met.has(value)) return this.met.get(value) ?? byReference('cycle');
    let captured: Captured;
    try {
      if (value instanceof RemoteValue) return GETTER;
      const identity = this.identify?.(value);
      if (typeof identity === 'number')
        return this.entity(value, identity, earlier?.kind === 'entity' ? earlier : undefined, depth);
      const kind = identity ? 'instance' : this.kindOf(value, earlier);
      if (kind === 'instance') return byReference(kind);
      this.met.set(value, undefined);
      captured = this.contents(kind, value, earlier?.kind === kind ? earlier : undefined, depth + 1);
    } catch {
      // A proxy can throw at any look. It costs this one value.
      captured = byReference('instance');
    }
    this.met.set(value, captured);
    return captured;
  }

  /** Like `capture`, for a field that says how to save its value. */
  captureSaved(
    value: unknown,
    before: unknown,
    save: (value: unknown) => unknown,
    restore: (saved: unknown) => unknown,
  ): unknown {
    if (value === undefined) return value;
    try {
      const saved = new Captured('saved', restore, NOTHING, [new Capturer().capture(save(value), undefined)]);
      return sameValue(saved, before) ? before : saved;
    } catch {
      return this.capture(value, before);
    }
  }

  private entity(object: object, key: number, before: Captured | undefined, depth: number): Captured {
    const values: unknown[] = [key];
    if (this.identify?.isGone?.(object)) {
      this.met.set(object, new Captured('entity', object, NOTHING, [key]));
      values.push(this.contents('object', object, before?.values[1] as Captured | undefined, depth + 1));
    }
    const captured =
      before && sameItems(values, before.values) ? before : new Captured('entity', object, NOTHING, values);
    if (values.length > 1) this.met.set(object, captured);
    return captured;
  }

  private kindOf(value: object, earlier: Captured | undefined): CapturedKind {
    const kind = kindOf(value);
    if (kind !== 'instance' || this.identify === undefined || earlier?.kind === 'instance') return kind;
    return Array.isArray(value) ? 'array' : isValueObject(value) ? 'object' : kind;
  }

  private contents(kind: CapturedKind, value: object, before: Captured | undefined, depth: number): Captured {
    if (kind === 'typed') {
      const items = value as TypedArray;
      return before && sameItems(items, before.values)
        ? before
        : new Captured(kind, value, NOTHING, Uint8Array.prototype.slice.call(items));
    }
    const all = (items: Iterable<unknown>, earlier: ArrayLike<unknown> = NOTHING) =>
      Array.from(items, (item, i) => this.capture(item, earlier[i], depth));
    const keys =
      kind === 'object'
        ? Object.keys(value)
        : kind === 'map'
          ? all((value as Map<unknown, unknown>).keys(), before?.keys)
          : NOTHING;
    const items =
      kind === 'object'
        ? keys.map((key) => peek(value, key as string))
        : kind === 'date'
          ? [(value as Date).getTime()]
          : (value as unknown[]).values();
    const values = all(items, before?.values);
    const sameKeys = before !== undefined && sameItems(keys, before.keys);
    return sameKeys && sameItems(values, before.values)
      ? before
      : new Captured(kind, value, sameKeys ? before.keys : keys, values);
  }
}

/** Whether two cells hold equal data, whichever objects held it. */
export function sameValue(a: unknown, b: unknown, equal?: Map<Captured, Captured>): boolean {
  if (Object.is(a, b)) return true;
  if (!(a instanceof Captured && b instanceof Captured) || a.kind !== b.kind) return false;
  // In a recording the source is only a label, and two records are two objects.
  if (a.kind === 'instance') return a.source === b.source && typeof a.source !== 'string';
  if (a.kind === 'entity') return a.values[0] === b.values[0];
  if (a.keys.length !== b.keys.length || a.values.length !== b.values.length) return false;
  const known = equal ?? new Map<Captured, Captured>();
  if (known.get(a) === b) return true;
  for (let i = 0; i < a.values.length; i++) {
    if (!sameValue(a.values[i], b.values[i], known) || !sameValue(a.keys[i], b.keys[i], known)) return false;
  }
  known.set(a, b);
  return true;
}

/** What something kept by reference is called. */
export function labelOf({ source }: Captured): string {
  try {
    return typeof source === 'string' ? source : summarise(source as object).label;
  } catch {
    return 'unreadable';
  }
}

/** A cell as a value to look at: new objects, with a `RemoteValue` for what was not recorded. */
export function materialise(cell: unknown, made?: Map<Captured, unknown>): unknown {
  if (!(cell instanceof Captured)) return cell;
  const { kind, keys, values } = cell;
  if (kind === 'instance') return new RemoteValue('unrecorded', `${labelOf(cell)} (not recorded)`);
  if (kind === 'cycle' || kind === 'getter') return new RemoteValue(kind, kind);
  if (kind === 'entity') return new RemoteValue(kind, `#${values[0]}`);
  if (kind === 'typed') return Uint8Array.prototype.slice.call(values);
  const known = made ?? new Map<Captured, unknown>();
  if (known.has(cell)) return known.get(cell);
  const items = Array.from(values, (item) => materialise(item, known));
  const entries = () => keys.map((key, i): [unknown, unknown] => [materialise(key, known), items[i]]);
  const makers = {
    object: () => Object.fromEntries(entries()),
    array: () => items,
    map: () => new Map(entries()),
    set: () => new Set(items),
    date: () => new Date(items[0] as number),
    saved: () => items[0],
  };
  known.set(cell, makers[kind]());
  return known.get(cell);
}

function refillObject(
  object: Record<string, unknown>,
  keys: readonly string[],
  cells: ArrayLike<unknown>,
  items: readonly unknown[],
): void {
  // Keys that are out of place are made again, since a game may depend on their order.
  const present = Object.keys(object);
  const kept = present.findIndex((key, i) => key !== keys[i]);
  const isGetter = (key: string) => cells[keys.indexOf(key)] === GETTER;
  for (const key of kept < 0 ? [] : present.slice(kept)) if (!isGetter(key)) delete object[key];
  for (const [i, key] of keys.entries()) {
    if (cells[i] !== GETTER && !(Object.hasOwn(object, key) && Object.is(peek(object, key), items[i])))
      setOwn(object, key, items[i]);
  }
  settle(object);
}

/** A cell as a value for the game: the very object that was captured, with the contents it had then. */
export function reinstate(cell: unknown, done: Set<Captured>): unknown {
  if (!(cell instanceof Captured)) return cell;
  const { kind, source, keys, values } = cell;
  if (kind === 'saved') return (source as (saved: unknown) => unknown)(materialise(cell));
  if (kind === 'instance' || kind === 'cycle' || kind === 'getter' || done.has(cell)) return source;
  done.add(cell);
  const items = kind === 'typed' ? [] : Array.from(values, (item) => reinstate(item, done));
  if (kind === 'entity') return source;
  try {
    if (kind === 'typed') (source as Float64Array).set(values as Float64Array);
    else if (kind === 'date') (source as Date).setTime(items[0] as number);
    else if (kind === 'object') refillObject(source as Record<string, unknown>, keys as string[], values, items);
    else if (kind === 'array') {
      if (!sameItems(source as unknown[], items)) Object.assign(source as unknown[], items, { length: items.length });
    } else {
      (source as Set<unknown>).clear();
      for (const [i, item] of items.entries()) {
        if (kind === 'set') (source as Set<unknown>).add(item);
        else (source as Map<unknown, unknown>).set(reinstate(keys[i], done), item);
      }
    }
  } catch {
    // The object has been frozen or detached since, so a copy has to stand in for it.
    return materialise(cell);
  }
  return source;
}

/** Like `reinstate`, for taking back one edit: only what differs from `other` is written, so all that the game has done since stays. */
export function reinstateDifference(cell: unknown, other: unknown, done: Set<Captured>): unknown {
  if (!(cell instanceof Captured) || cell.kind === 'saved') return reinstate(cell, done);
  // A store may have wiped its array when the component was removed.
  if (cell.kind === 'typed' && other === undefined) return reinstate(cell, done);
  const { kind, source, keys, values } = cell;
  if (cell === other || kind === 'entity' || !(other instanceof Captured) || other.source !== source || done.has(cell))
    return source;
  if (kind !== 'object' || Object.isFrozen(source)) return reinstate(cell, done);
  done.add(cell);
  const theirs = new Map(other.keys.map((key, i) => [key, other.values[i]]));
  for (const [i, key] of keys.entries()) {
    const differs = !theirs.has(key) || !Object.is(values[i], theirs.get(key));
    if (differs) setOwn(source as object, key as string, reinstateDifference(values[i], theirs.get(key), done));
    theirs.delete(key);
  }
  for (const key of theirs.keys()) delete (source as Record<string, unknown>)[key as string];
  settle(source);
  return source;
}
