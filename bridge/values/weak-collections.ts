// The entries of a WeakMap or WeakSet cannot be listed. So the source transform passes each one that a game makes
// through `trackWeakCollection`, which notes the keys as they are added.

export type WeakCollection = WeakMap<object, unknown> | WeakSet<object>;

/** The keys that a collection has had, held weakly. */
interface Keys {
  readonly refs: Set<WeakRef<object>>;
  readonly refOf: WeakMap<object, WeakRef<object>>;
  /** The size of `refs` at which keys that have gone are next cleared out. */
  sweepAt: number;
}

const FIRST_SWEEP = 256;

const tracked = new WeakMap<object, Keys>();

export const isTrackedWeak = (value: object): value is WeakCollection => tracked.has(value);

/** Makes the entries of an empty `WeakMap` or `WeakSet` known from now on. Returns the collection itself. */
export function trackWeakCollection<Collection extends WeakCollection>(collection: Collection): Collection {
  if (tracked.has(collection)) return collection;
  const keys: Keys = { refs: new Set(), refOf: new WeakMap(), sweepAt: FIRST_SWEEP };
  const name = collection instanceof WeakMap ? 'set' : 'add';
  const original = Reflect.get(collection, name) as (key: object, value: unknown) => unknown;
  function noting(this: WeakCollection, key: object, value: unknown): unknown {
    const result = original.call(this, key, value);
    if (keys.refOf.has(key)) return result;
    const ref = new WeakRef(key);
    keys.refOf.set(key, ref);
    if (keys.refs.add(ref).size >= keys.sweepAt) weakKeysOf(collection);
    return result;
  }
  Object.defineProperty(collection, name, { value: noting, writable: true, configurable: true });
  tracked.set(collection, keys);
  return collection;
}

/** The keys that a tracked collection has now. */
export function weakKeysOf(collection: WeakCollection): object[] {
  const keys = tracked.get(collection) as Keys;
  const living: object[] = [];
  for (const ref of keys.refs) {
    const key = ref.deref();
    if (key !== undefined && collection.has(key)) living.push(key);
    else {
      keys.refs.delete(ref);
      if (key !== undefined) keys.refOf.delete(key);
    }
  }
  keys.sweepAt = Math.max(FIRST_SWEEP, 2 * living.length);
  return living;
}

/** The weak reference to one of the keys that a tracked collection has now. */
export const weakRefIn = (collection: WeakCollection, key: object) =>
  tracked.get(collection)?.refOf.get(key) as WeakRef<object>;

/** What a collection holds for one of its keys. A set holds nothing. */
export const weakValueOf = (collection: WeakCollection, key: object): unknown =>
  collection instanceof WeakMap ? collection.get(key) : undefined;

/** Gives a tracked collection exactly these entries. */
export function refillWeak(collection: WeakCollection, entries: ReadonlyMap<object, unknown>): void {
  for (const key of weakKeysOf(collection)) if (!entries.has(key)) collection.delete(key);
  for (const [key, value] of entries) {
    if (collection instanceof WeakMap) collection.set(key, value);
    else collection.add(key);
  }
}
