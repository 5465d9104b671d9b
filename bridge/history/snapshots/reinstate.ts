// Writes records back into the game's own objects, so that references to those objects stay valid after a rewind.

import { setOwn } from '../../from-runtime.js';
import { peek } from '../../protocol/value-shape.js';
import { descriptionOf } from '../../values/described-classes.js';
import { gameKeysOf, hiddenField, setGameField } from '../../values/game-classes.js';
import { syncRotation } from '../../values/value-object.js';
import { refillWeak, type WeakCollection } from '../../values/weak-collections.js';
import { Captured, type CapturedKind, GETTER, materialise, PRIVATE_FIELDS, sameItems, sameValue } from './captured.js';
import { CapturedList } from './captured-list.js';
import { reinstateList } from './reinstate-list.js';

/** The state and options of one restore. */
export interface RestorePass {
  /** The records whose objects already match them, and are skipped. */
  readonly done: Set<Captured>;
  /** By recorded object, the object that has taken its place and gets its contents instead. See `StandInTracker`. */
  readonly standIns?: ReadonlyMap<unknown, object> | undefined;
  /** Whether an object is to stay as it is, with all that is in it. */
  readonly keeps?: ((object: object) => boolean) | undefined;
  /** Called with each object before it is written to. */
  readonly overwritten?: { object(kind: CapturedKind, object: object): void } | undefined;
}

/** Whether a cell stands for something that a rewind cannot write. */
const isOutOfReach = (cell: unknown) =>
  cell === GETTER || cell === PRIVATE_FIELDS || (cell instanceof Captured && cell.kind === 'ignored');

function refillObject(
  object: Record<string, unknown>,
  keys: readonly string[],
  cells: ArrayLike<unknown>,
  items: readonly unknown[],
): void {
  // Keys that are out of order are deleted and added again, since a game may depend on their order.
  const present = Object.keys(object);
  const kept = present.findIndex((key, i) => key !== keys[i]);
  for (const key of kept < 0 ? [] : present.slice(kept))
    if (!isOutOfReach(cells[keys.indexOf(key)])) delete object[key];
  let isWritten = false;
  for (const [i, key] of keys.entries()) {
    if (isOutOfReach(cells[i]) || (Object.hasOwn(object, key) && Object.is(peek(object, key), items[i]))) continue;
    setOwn(object, key, items[i]);
    isWritten = true;
  }
  if (isWritten) syncRotation(object);
}

function refillGameObject(object: object, { keys, values }: Captured, items: readonly unknown[]): void {
  for (const key of gameKeysOf(object)) if (!keys.includes(key)) Reflect.deleteProperty(object, key);
  for (const [i, key] of (keys as string[]).entries()) {
    const isSame = !hiddenField(object, key) && Object.hasOwn(object, key) && Object.is(peek(object, key), items[i]);
    if (!isSame && !isOutOfReach(values[i])) setGameField(object, key, items[i]);
  }
}

/** Writes recorded values into a stand-in. It keeps its own keys and callbacks, which connect it to what is drawn. */
export function refillStandIn(object: object, keys: readonly unknown[], items: readonly unknown[]): void {
  for (const [i, key] of (keys as string[]).entries()) {
    const isData = Object.getOwnPropertyDescriptor(object, key)?.writable && typeof peek(object, key) !== 'function';
    if (isData && typeof items[i] !== 'symbol') Reflect.set(object, key, items[i]);
  }
  syncRotation(object);
}

/** Gives `target` the contents of a record. `items` are the record's values, and `keyAt` gives the keys of a map. */
export function refill(record: Captured, target: object, items: unknown[], keyAt: (i: number) => unknown): void {
  const { kind, keys } = record;
  if (kind === 'object' && target !== record.source) refillStandIn(target, keys, items);
  else if (kind === 'typed') (target as Float64Array).set(record.values as Float64Array);
  else if (kind === 'date') (target as Date).setTime(items[0] as number);
  else if (kind === 'object') refillObject(target as Record<string, unknown>, keys as string[], record.values, items);
  else if (kind === 'described') descriptionOf(target)?.write(target, items);
  else if (kind === 'gameObject') refillGameObject(target, record, items);
  else if (target instanceof WeakMap || target instanceof WeakSet)
    refillWeak(
      target as WeakCollection,
      new Map(items.map((item, i) => [(kind === 'set' ? item : keyAt(i)) as object, item])),
    );
  else if (kind === 'array') {
    if (!sameItems(target as unknown[], items)) Object.assign(target, items, { length: items.length });
  } else {
    (target as Set<unknown>).clear();
    for (const [i, item] of items.entries()) {
      if (kind === 'set') (target as Set<unknown>).add(item);
      else (target as Map<unknown, unknown>).set(keyAt(i), item);
    }
  }
}

/** Turns a cell back into a value for the game: the original object (or its stand-in), with its recorded contents. */
export function reinstate(cell: unknown, pass: RestorePass): unknown {
  if (!(cell instanceof Captured)) return cell;
  const { done, standIns, overwritten } = pass;
  const { kind, source } = cell;
  if (kind === 'saved') return (source as (saved: unknown) => unknown)(materialise(cell));
  const target = standIns?.get(source) ?? source;
  if (kind === 'instance' || kind === 'cycle' || kind === 'getter' || kind === 'ignored') return target;
  if (target === source && done.has(cell)) return source;
  if (target === source) done.add(cell);
  if (kind !== 'entity' && pass.keeps?.(target as object)) return target;
  const record = cell.expanded();
  const inside = (item: unknown) => reinstate(item, pass);
  const items = kind === 'typed' || cell instanceof CapturedList ? [] : Array.from(record.values, inside);
  if (kind === 'entity') return source;
  try {
    if (cell instanceof CapturedList) {
      reinstateList(cell, target as object, { done, overwritten, reinstate: inside });
      return target;
    }
    overwritten?.object(kind, target as object);
    refill(record, target as object, items, (i) => inside(record.keys[i]));
  } catch {
    // The object has been frozen or detached since, so the game gets a copy. A destroyed sprite cannot be copied.
    return kind === 'described' || kind === 'gameObject' ? target : materialise(cell);
  }
  return target;
}

const identityOf = (cell: unknown) => (cell instanceof Captured ? cell.source : cell);

/** Writes the entries of an object, a game's object, a map or a set that differ between two records of it, as they are in `cell`. */
function reinstateEntries(cell: Captured, other: Captured, done: Set<Captured>): void {
  const { kind, source } = cell;
  const entriesOf = ({ keys, values }: Captured) =>
    new Map(Array.from(values, (value, i) => [identityOf(kind === 'set' ? value : keys[i]), value]));
  const theirs = entriesOf(other);
  for (const [key, value] of entriesOf(cell)) {
    const isSame = theirs.has(key) && Object.is(value, theirs.get(key));
    if (!isSame && !isOutOfReach(value)) {
      const item = reinstateDifference(value, theirs.get(key), done);
      if (kind === 'set') (source as Set<unknown>).add(item);
      else if (kind === 'map') (source as Map<unknown, unknown>).set(key, item);
      else if (kind === 'gameObject') setGameField(source as object, key as string, item);
      else setOwn(source as object, key as string, item);
    }
    theirs.delete(key);
  }
  for (const key of theirs.keys()) {
    if (kind === 'object' || kind === 'gameObject') delete (source as Record<string, unknown>)[key as string];
    else (source as Set<unknown>).delete(key);
  }
  syncRotation(source);
}

/**
 * By record, the length of its list after the new items were appended. It keeps a second visit from appending them
 * again.
 */
const lengthsAfter = new WeakMap<Captured, number>();

/**
 * Like `reinstateEntries`, for a list whose items were changed in place or appended. Returns false for any other
 * change.
 */
function reinstateItems(cell: Captured, other: Captured, done: Set<Captured>): boolean {
  const [list, ours, theirs] = [cell.source as unknown[], cell.values, other.values];
  // The items of a list in chunks get new records each time that they are read.
  const isRemade = (i: number) =>
    Boolean(cell.chunks ?? other.chunks) &&
    identityOf(ours[i]) === identityOf(theirs[i]) &&
    sameValue(ours[i], theirs[i]);
  const differing = Array.from(theirs, (_, i) => i).filter((i) => !Object.is(ours[i], theirs[i]) && !isRemade(i));
  const isAddedTo = ours.length > theirs.length && differing.length === 0 && cell.kind === 'array';
  if (!isAddedTo && (ours.length !== theirs.length || list.length !== ours.length)) return false;
  for (const i of differing) list[i] = reinstateDifference(ours[i], theirs[i], done);
  if (lengthsAfter.get(cell) === list.length) return true;
  for (const item of Array.from(ours).slice(theirs.length))
    list[list.length] = reinstateDifference(item, undefined, done);
  if (isAddedTo) lengthsAfter.set(cell, list.length);
  return true;
}

/**
 * Like `reinstate`, for applying or undoing one change: it writes only what differs from `other`, and leaves the rest.
 */
export function reinstateDifference(cell: unknown, other: unknown, done: Set<Captured>): unknown {
  if (!(cell instanceof Captured) || cell.kind === 'saved') return reinstate(cell, { done });
  // A store may have wiped its array when the component was removed.
  if (cell.kind === 'typed' && other === undefined) return reinstate(cell, { done });
  const { kind, source } = cell;
  if (cell === other || kind === 'entity' || !(other instanceof Captured) || other.source !== source || done.has(cell))
    return source;
  if (kind !== other.kind || Object.isFrozen(source)) return reinstate(cell, { done });
  if (kind === 'object' || kind === 'gameObject' || kind === 'map' || kind === 'set') {
    done.add(cell);
    reinstateEntries(cell, other, done);
    return source;
  }
  if (kind === 'described') {
    const [description, values] = [descriptionOf(source as object), [] as unknown[]];
    description?.read(source as object, values);
    for (const [i, value] of Array.from(cell.values).entries())
      if (!sameValue(value, other.values[i])) values[i] = reinstateDifference(value, other.values[i], done);
    description?.write(source as object, values);
    return source;
  }
  return (kind === 'array' || kind === 'typed') && reinstateItems(cell, other, done)
    ? source
    : reinstate(cell, { done });
}
