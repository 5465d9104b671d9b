import { RemoteValue } from '../../protocol/remote-value.js';
import { peek, type TypedArray } from '../../protocol/value-shape.js';
import type { ClassDescription } from '../../values/class-description.js';
import { describedClasses, descriptionOf } from '../../values/described-classes.js';
import { isEngineObject, leftAlone } from '../../values/engine-objects.js';
import { gameClassOf, gameKeysOf, hiddenField } from '../../values/game-classes.js';
import { type Identify, kindOf, REST, type ValueKind } from '../../values/kinds.js';
import { hasPrivateFields } from '../../values/value-object.js';
import { type WeakCollection, weakKeysOf, weakRefIn, weakValueOf } from '../../values/weak-collections.js';
import {
  Captured,
  CapturedEntities,
  type CapturedKind,
  GETTER,
  isSame,
  MAX_CAPTURE_DEPTH,
  NOTHING,
  PRIVATE_FIELDS,
  sameItems,
  sameValue,
  Unwatched,
} from './captured.js';
import { CapturedWeak, type WeakEntry } from './captured-weak.js';
import { bytesBeyond } from './chunks.js';
import type { EntityDirectory } from './entity-directory.js';

/** A list of numbers that is longer than this is recorded as a typed array. */
const SHORT_LIST = 8;

let passes = 0;

/** A list of numbers in the smallest array that holds them exactly. */
function asNumbers(items: readonly unknown[]): ArrayLike<number> | undefined {
  let isWhole = true;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (typeof item !== 'number') return undefined;
    isWhole &&= isSame(item | 0, item);
  }
  return isWhole ? new Int32Array(items as number[]) : new Float64Array(items as number[]);
}

/**
 * Makes the records for one snapshot, and reuses earlier records whose objects have not changed. It caches what it
 * finds, so an object that several fields share is examined once, and each snapshot needs a new `Capturer`.
 */
export class Capturer {
  /**
   * A number unique to this capturer. It sets a record's `lastCheck` to this if unchanged, and to this plus one if
   * changed.
   */
  private readonly pass: number;
  /**
   * The record of each object seen so far. It is undefined while the object is being captured, which reveals a cycle.
   */
  protected seen: Map<object, Captured | undefined> | undefined;
  protected readonly identify: Identify | undefined;
  protected readonly directory: EntityDirectory | undefined;
  /** How many objects of the game's classes are being captured, one inside the other. */
  private gameObjects = 0;

  /**
   * `identify` is for a library without schemas (see `kindOf`). With `directory`, lists of entities are stored
   * compactly.
   */
  constructor(identify?: Identify, directory?: EntityDirectory) {
    passes += 2;
    this.pass = passes;
    this.identify = identify;
    this.directory = directory;
  }

  /**
   * Returns a primitive as it is, and anything else as a `Captured`, which is `before` itself if nothing has changed.
   */
  capture(value: unknown, before: unknown, depth = 0): unknown {
    if (value === null || (typeof value !== 'object' && typeof value !== 'function' && typeof value !== 'symbol'))
      return value;
    const earlier = before instanceof Captured && before.source === value ? before : undefined;
    if (earlier && depth + earlier.height <= MAX_CAPTURE_DEPTH && this.isUnchanged(earlier)) return earlier;
    const byReference = (kind: CapturedKind) => (earlier?.kind === kind ? earlier : new Captured(kind, value));
    if (typeof value !== 'object' || depth > MAX_CAPTURE_DEPTH) return byReference('instance');
    this.seen ??= new Map();
    if (this.seen.has(value)) {
      const known = this.seen.get(value);
      return known && (depth === 0 || depth + known.height <= MAX_CAPTURE_DEPTH) ? known : byReference('cycle');
    }
    let captured: Captured;
    try {
      if (value instanceof RemoteValue) return GETTER;
      const kind = kindOf(value, this.identify);
      if (kind === 'entity') return this.entity(value, earlier?.kind === kind ? earlier : undefined, depth);
      if (this.leavesAlone(value)) return earlier instanceof Unwatched ? earlier : new Unwatched(value);
      if (kind === 'instance') return earlier instanceof Unwatched ? new Captured(kind, value) : byReference(kind);
      this.seen.set(value, undefined);
      captured = this.contents(kind, value, earlier, depth + 1);
    } catch {
      // A proxy or a destroyed sprite can throw on any access. Only this one value is lost.
      captured = byReference('instance');
    }
    this.seen.set(value, captured);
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

  /** Whether a record's object is still as recorded. It makes no new record, and returns false if it cannot tell. */
  isUnchanged(record: Captured): boolean {
    if (record.lastCheck === this.pass || record.lastCheck === this.pass + 1) return record.lastCheck === this.pass;
    let isStill = false;
    try {
      isStill = this.compare(record);
    } catch {
      // It counts as changed, and `capture` handles the error.
    }
    record.lastCheck = isStill ? this.pass : this.pass + 1;
    return isStill;
  }

  /** Releases the objects that it has seen. */
  finish(): void {
    this.seen = undefined;
  }

  /** Whether a live value is still as a cell recorded it. */
  matches(value: unknown, cell: unknown): boolean {
    return cell instanceof Captured ? cell.source === value && this.isUnchanged(cell) : isSame(value, cell);
  }

  /** Whether an object is not the game's state, and is kept as an `Unwatched` reference. */
  protected leavesAlone(object: object): boolean {
    return (
      leftAlone.engineObjects && (isEngineObject(object) || (this.gameObjects > 0 && leftAlone.constants.has(object)))
    );
  }

  protected compare(record: Captured): boolean {
    const { kind, keys } = record;
    const source = record.source as object;
    if (record instanceof CapturedEntities) return this.directory?.isUnchanged(record) ?? false;
    const cells = record.values;
    switch (kind) {
      case 'object': {
        const names = Object.keys(source);
        if (names.length !== keys.length - (cells[keys.length - 1] === PRIVATE_FIELDS ? 1 : 0)) return false;
        for (let i = 0; i < names.length; i++) {
          if (names[i] !== keys[i]) return false;
          if (cells[i] !== GETTER && !this.matches((source as Record<string, unknown>)[names[i]], cells[i]))
            return false;
        }
        return describedClasses.revision === 0 || descriptionOf(source) === undefined;
      }
      case 'array':
      case 'typed':
        return ArrayBuffer.isView(cells)
          ? sameItems(source as unknown[], cells)
          : this.allMatch(source as unknown[], cells);
      case 'set':
        return this.allMatch([...(source as Set<unknown>)], cells);
      case 'map': {
        const map = source as Map<unknown, unknown>;
        return this.allMatch([...map.keys()], keys) && this.allMatch([...map.values()], cells);
      }
      case 'described': {
        const description = descriptionOf(source);
        const values: unknown[] = [];
        description?.read(source, values);
        return description?.paths === keys && this.allMatch(values, cells);
      }
      case 'gameObject': {
        const read = (key: string) =>
          hiddenField(source, key) ? hiddenField(source, key)?.get(source) : Reflect.get(source, key);
        const isStill = (key: string, i: number) => cells[i] === GETTER || this.matches(read(key), cells[i]);
        return sameItems(gameKeysOf(source), keys) && (keys as string[]).every(isStill) && !descriptionOf(source);
      }
      case 'weak': {
        const [collection, weak] = [source as WeakCollection, record as CapturedWeak];
        const living = weakKeysOf(collection);
        const isStill = (key: object) =>
          weak.entryOf(key) && this.matches(weakValueOf(collection, key), weak.entryOf(key)?.value);
        return living.length === weak.entries().length && living.every(isStill);
      }
      case 'date':
        return Object.is((source as Date).getTime(), cells[0]);
      case 'entity':
        return cells.length === 1 && this.identify?.(source) === cells[0] && !this.identify?.isGone?.(source);
      case 'instance':
        if (typeof source !== 'object') return true;
        if (record instanceof Unwatched) return this.leavesAlone(source) || leftAlone.constants.has(source);
        return descriptionOf(source) === undefined && gameClassOf(source) === undefined;
      default:
        return false;
    }
  }

  private allMatch(values: ArrayLike<unknown>, cells: ArrayLike<unknown>): boolean {
    if (values.length !== cells.length) return false;
    for (let i = 0; i < cells.length; i++) if (!this.matches(values[i], cells[i])) return false;
    return true;
  }

  private entity(object: object, before: Captured | undefined, depth: number): Captured {
    const values: unknown[] = [this.identify?.(object)];
    if (this.identify?.isGone?.(object)) {
      this.seen?.set(object, new Captured('entity', object, NOTHING, [values[0]]));
      values.push(this.contents('object', object, before?.values[1] as Captured | undefined, depth + 2));
    }
    const captured =
      before && sameItems(values, before.values) ? before : new Captured('entity', object, NOTHING, values);
    if (values.length > 1) this.seen?.set(object, captured);
    return captured;
  }

  /** The record of an object that may have changed. `earlier` is a record of the same object. */
  protected contents(
    found: Exclude<ValueKind, 'entity' | 'instance'>,
    value: object,
    earlier: Captured | undefined,
    depth: number,
  ): Captured {
    const kind = found === 'valueObject' ? 'object' : found;
    const before = earlier?.kind === kind ? earlier : undefined;
    if (kind === 'weak') return this.weak(value as WeakCollection, before as CapturedWeak | undefined, depth);
    const [keys, values] = this.cellsOf(kind, value, before, depth);
    if (values instanceof Captured) return values;
    const sameKeys = before !== undefined && sameItems(keys, before.keys);
    return sameKeys && sameItems(values, before.values)
      ? before
      : new Captured(kind, value, sameKeys && kind !== 'described' ? before.keys : keys, values);
  }

  private cellsOf(
    kind: CapturedKind,
    value: object,
    before: Captured | undefined,
    depth: number,
  ): [keys: readonly unknown[], values: ArrayLike<unknown> | Captured] {
    const all = (items: Iterable<unknown>, earlier = before?.values ?? NOTHING) =>
      Array.from(items, (item, i) => this.capture(item, earlier[i], depth));
    switch (kind) {
      case 'typed':
        return [NOTHING, Uint8Array.prototype.slice.call(value as TypedArray)];
      case 'date':
        return [NOTHING, [(value as Date).getTime()]];
      case 'described': {
        const description = descriptionOf(value) as ClassDescription;
        return [description.paths, this.describedCells(description, value, before, depth)];
      }
      case 'gameObject': {
        const keys = gameKeysOf(value);
        return [keys, this.gameCells(value, keys, before, depth)];
      }
      case 'map': {
        const map = value as Map<unknown, unknown>;
        return [all(map.keys(), before?.keys ?? NOTHING), all(map.values())];
      }
      case 'object': {
        const keys = Object.keys(value);
        const cells = all(keys.map((key) => peek(value, key)));
        return hasPrivateFields(value)
          ? [
              [...keys, REST],
              [...cells, PRIVATE_FIELDS],
            ]
          : [keys, cells];
      }
      default: {
        const list = value as unknown[];
        const numbers = kind === 'array' && list.length > SHORT_LIST ? asNumbers(list) : undefined;
        return [NOTHING, numbers ?? this.directory?.capture(kind as 'array', list) ?? all(list.values())];
      }
    }
  }

  private gameCells(object: object, keys: readonly string[], before: Captured | undefined, depth: number): unknown[] {
    this.gameObjects++;
    try {
      return keys.map((key, i) => {
        const [hidden, earlier] = [hiddenField(object, key), before?.values[i]];
        const value = hidden ? hidden.get(object) : peek(object, key);
        const cell = this.capture(value, earlier, depth);
        // The contents of a subclass of a collection are read as a new copy each time.
        const isCopy = cell instanceof Captured && hidden !== undefined && hidden.get(object) !== value;
        return isCopy && sameValue(cell, earlier) ? earlier : cell;
      });
    } finally {
      this.gameObjects--;
    }
  }

  private weak(collection: WeakCollection, before: CapturedWeak | undefined, depth: number): Captured {
    const keys = weakKeysOf(collection);
    const entries = new WeakMap<object, WeakEntry>();
    const [values, earlierValues]: unknown[][] = [[], []];
    let isSameAsBefore = before?.entries().length === keys.length;
    for (const key of keys) {
      const earlier = before?.entryOf(key);
      const value = this.capture(weakValueOf(collection, key), earlier?.value, depth);
      const isKept = earlier !== undefined && isSame(value, earlier.value);
      entries.set(key, isKept ? earlier : { key: earlier?.key ?? this.reference(key), value });
      isSameAsBefore &&= isKept;
      values.push(value);
      earlierValues.push(earlier?.value);
    }
    if (before && isSameAsBefore) return before;
    const refs = keys.map((key) => weakRefIn(collection, key));
    return new CapturedWeak(collection, refs, entries, bytesBeyond([values], [earlierValues]));
  }

  /** Stands for a key of a weak collection, whose contents are not the collection's. */
  private reference(key: object): Captured {
    const identity = this.identify?.(key);
    return typeof identity === 'number' ? new Captured('entity', key, NOTHING, [identity]) : new Unwatched(key);
  }

  private describedCells(
    { read, fields }: ClassDescription,
    object: object,
    before: Captured | undefined,
    depth: number,
  ): unknown[] {
    const values: unknown[] = [];
    read(object, values);
    return values.map((value, i) => {
      const earlier = before?.values[i];
      const cell = this.capture(value, earlier, depth);
      // A getter may return a new object each time, as a physics engine's does. Equal contents then count as unchanged.
      const isRemade = cell instanceof Captured && cell !== earlier && fields[i].get(object) !== value;
      return isRemade && sameValue(cell, earlier) ? earlier : cell;
    });
  }
}
