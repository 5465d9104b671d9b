import { RemoteValue } from '../../protocol/remote-value.js';
import { isTypedArray, summarise } from '../../protocol/value-shape.js';
import { descriptionOf } from '../../values/described-classes.js';
import { REST } from '../../values/kinds.js';

/**
 * The kinds of record that a recording file can hold. Besides the containers:
 * - `saved` holds what a field's own `save` function returned.
 * - `instance` and `cycle` hold only a reference to the object.
 * - `entity` is an object that a library uses as an entity. It holds the key and, after a despawn, the contents.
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

/**
 * More kinds exist only in memory. The keys of a `described` record are the paths of its class's fields, and those of a
 * `gameObject` are its `gameKeysOf`. For `weak`, see `CapturedWeak`. An `ignored` record stands for a value that the
 * game told history to leave out.
 */
export type CapturedKind = (typeof CAPTURED_KINDS)[number] | 'described' | 'gameObject' | 'weak' | 'ignored';

/** No record is nested deeper than this, so code that walks one may recurse. Deeper objects are kept by reference. */
export const MAX_CAPTURE_DEPTH = 200;

export const NOTHING: readonly never[] = [];

function heightOf(cells: ArrayLike<unknown>): number {
  let height = 0;
  for (let i = ArrayBuffer.isView(cells) ? -1 : cells.length - 1; i >= 0; i--) {
    const cell = cells[i];
    if (cell instanceof Captured && cell.height > height) height = cell.height;
  }
  return height;
}

/**
 * A record: one object's contents at one moment. It keeps a reference to the object, so that a rewind can write the
 * contents back into it. A "cell" of a snapshot is either a primitive or one of these.
 */
export class Captured {
  readonly kind: CapturedKind;
  /**
   * The object itself. For `saved` it is the function that rebuilds the value. In a recording file it is at most a
   * label.
   */
  readonly source: unknown;
  /** An object's property names, or a map's keys. */
  readonly keys: readonly unknown[];
  /** How many levels deep it is. A record with no records inside it has the height 1. */
  readonly height: number;
  /** A cache for `Capturer.isUnchanged`. See `Capturer.pass`. */
  lastCheck = 0;
  protected readonly items: ArrayLike<unknown>;

  constructor(
    kind: CapturedKind,
    source: unknown,
    keys: readonly unknown[] = NOTHING,
    values: ArrayLike<unknown> = NOTHING,
  ) {
    this.kind = kind;
    this.source = source;
    this.keys = keys;
    this.items = values;
    this.height = 1 + Math.max(heightOf(values), kind === 'map' ? heightOf(keys) : 0);
  }

  /** Each is a primitive or a `Captured`. A long list of numbers is a typed array. */
  get values(): ArrayLike<unknown> {
    return this.items;
  }

  /** How many `values` it has. Unlike those, this and `valueAt` cost little for any record. */
  get length(): number {
    return this.items.length;
  }

  valueAt(index: number): unknown {
    return this.items[index];
  }

  /** For a long list, the records that hold its items. See `CapturedList`. */
  get chunks(): readonly Captured[] | undefined {
    return undefined;
  }

  /** A shortcut for `sameValue`, with a record of the same kind and length. Undefined if its values have to be compared. */
  hasSameValues(_other: Captured): boolean | undefined {
    return undefined;
  }

  /** The same with all its contents in `keys` and `values`, for a record that keeps them elsewhere. */
  expanded(): Captured {
    return this;
  }

  /** The records inside it that take memory of their own. */
  get children(): ArrayLike<unknown> {
    const { kind, keys, items } = this;
    if (kind === 'map' && keys.some((key) => key instanceof Captured)) return [...(items as unknown[]), ...keys];
    return ArrayBuffer.isView(items) ? NOTHING : items;
  }

  /** About how much memory this takes, without its children. A typed array that it keeps alive counts too. */
  get bytes(): number {
    const { kind, keys, items } = this;
    if (!isTypedArray(items)) return 200 + 32 * (keys.length + items.length);
    return 400 + (kind === 'typed' ? 2 : 1) * items.byteLength;
  }
}

/** An array or set of living entities, stored at four bytes each, as indexes into a directory that many lists share. */
export class CapturedEntities extends Captured {
  readonly directory: readonly Captured[];

  constructor(kind: 'array' | 'set', source: object, directory: readonly Captured[], places: Uint32Array) {
    super(kind, source, NOTHING, places);
    this.directory = directory;
  }

  get places(): Uint32Array {
    return this.items as Uint32Array;
  }

  override valueAt(index: number): Captured {
    return this.directory[this.places[index]];
  }

  override get values(): Captured[] {
    const { directory, places } = this;
    const values: Captured[] = new Array(places.length);
    for (let i = 0; i < places.length; i++) values[i] = directory[places[i]];
    return values;
  }
}

/** A reference to an object that is not the game's state, such as a camera. A rewind does not count it as left out. */
export class Unwatched extends Captured {
  constructor(source: unknown) {
    super('instance', source);
  }
}

/** A reference to an object that holds too much to record. */
export class TooLarge extends Captured {
  constructor(source: object) {
    super('instance', source);
  }
}

export const GETTER = new Captured('getter', 'getter');

/** Marks an object that has `#private` fields, which cannot be recorded. It is stored under the key `REST`. */
export const PRIVATE_FIELDS = new Captured('instance', '#private fields');

/** The same as `Object.is`, but several times faster on numbers. */
export const isSame = (a: unknown, b: unknown): boolean =>
  // biome-ignore lint/suspicious/noSelfCompare: only NaN differs from itself.
  a === b ? a !== 0 || 1 / a === 1 / (b as number) : a !== a && b !== b;

export function sameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!isSame(a[i], b[i])) return false;
  return true;
}

/** Returns `before` if it has the same items as `fresh`, so that snapshots go on sharing it. */
export const reuseIfSame = <T>(fresh: readonly T[], before: readonly T[] | undefined) =>
  before && sameItems(fresh, before) ? before : fresh;

/** Whether two cells hold equal data, whichever objects held it. */
export function sameValue(a: unknown, b: unknown, equal?: Map<Captured, Captured>): boolean {
  if (Object.is(a, b)) return true;
  if (!(a instanceof Captured && b instanceof Captured) || a.kind !== b.kind) return false;
  if (a.kind === 'ignored') return true;
  if (a.kind === 'weak') return sameValue(a.expanded(), b.expanded(), equal);
  // In a recording the source is only a label, so equal labels do not mean the same object.
  if (a.kind === 'instance') return a.source === b.source && typeof a.source !== 'string';
  // Two meshes at the same position are still different meshes.
  if (a.kind === 'described' && a.source !== b.source && restOf(a) !== undefined) return false;
  if (a.kind === 'entity') return a.valueAt(0) === b.valueAt(0);
  if (a.keys.length !== b.keys.length || a.length !== b.length) return false;
  const isKnown = a.hasSameValues(b);
  if (isKnown !== undefined) return isKnown;
  const known = equal ?? new Map<Captured, Captured>();
  if (known.get(a) === b) return true;
  for (let i = 0; i < a.length; i++) {
    if (!sameValue(a.keys[i], b.keys[i], known)) return false;
    if (a.keys[i] !== REST && !sameValue(a.valueAt(i), b.valueAt(i), known)) return false;
  }
  known.set(a, b);
  return true;
}

/** The name shown for an object that was kept only by reference. */
export function labelOf(cell: Captured): string {
  const { kind, source } = cell;
  try {
    const label =
      kind === 'ignored' ? 'ignored' : typeof source === 'string' ? source : summarise(source as object).label;
    return cell instanceof TooLarge ? `${label}, which is too large` : label;
  } catch {
    return 'unreadable';
  }
}

const restByLabel = new Map<string, Captured>();

/**
 * The marker for the unrecorded rest of a described object, such as a mesh's material. Undefined if there is no rest.
 */
function restOf(cell: Captured): Captured | undefined {
  if (descriptionOf(cell.source as object)?.isWhole) return undefined;
  const label = `the rest of this ${labelOf(cell)}`;
  const rest = restByLabel.get(label) ?? new Captured('instance', label);
  restByLabel.set(label, rest);
  return rest;
}

function nested(paths: readonly string[], values: readonly unknown[]): [keys: string[], values: unknown[]] {
  const names = [...new Set(paths.map((path) => path.split('.', 1)[0]))];
  const partOf = (name: string) => {
    if (paths.includes(name)) return values[paths.indexOf(name)];
    const isInside = (_: unknown, i: number) => paths[i].startsWith(`${name}.`);
    const inner = paths.filter(isInside).map((path) => path.slice(name.length + 1));
    return new Captured('object', undefined, ...nested(inner, values.filter(isInside)));
  };
  return [names, names.map(partOf)];
}

/**
 * Converts a record to the kinds in `CAPTURED_KINDS`, for reading or saving. A described object becomes nested plain
 * ones.
 */
export function plainForm(cell: Captured): Captured {
  if (cell.kind === 'ignored') return new Captured('instance', labelOf(cell));
  if (cell.kind === 'gameObject') return new Captured('object', cell.source, cell.keys, cell.values);
  if (cell.kind !== 'described') return cell.expanded();
  const [keys, values] = nested(cell.keys as string[], cell.values as unknown[]);
  const rest = restOf(cell);
  return new Captured('object', cell.source, rest ? [...keys, REST] : keys, rest ? [...values, rest] : values);
}

export const unrecorded = (label: string) => new RemoteValue('unrecorded', `${label} (not recorded)`);

/** Builds a value to display from a cell. Its objects are new, and a `RemoteValue` marks what was not recorded. */
export function materialise(cell: unknown, made?: Map<Captured, unknown>): unknown {
  if (!(cell instanceof Captured)) return cell;
  if (made?.has(cell)) return made.get(cell);
  const { kind, keys, values } = plainForm(cell);
  if (kind === 'instance') return unrecorded(labelOf(cell));
  if (kind === 'cycle' || kind === 'getter') return new RemoteValue(kind, kind);
  if (kind === 'entity') return new RemoteValue(kind, `#${values[0]}`);
  if (kind === 'typed') return Uint8Array.prototype.slice.call(values);
  const known = made ?? new Map<Captured, unknown>();
  const items = Array.from(values, (item) => materialise(item, known));
  const entries = () => keys.map((key, i): [unknown, unknown] => [materialise(key, known), items[i]]);
  const makers: Partial<Record<CapturedKind, () => unknown>> = {
    object: () => Object.fromEntries(entries()),
    array: () => items,
    map: () => new Map(entries()),
    set: () => new Set(items),
    date: () => new Date(items[0] as number),
    saved: () => items[0],
  };
  known.set(cell, makers[kind]?.());
  return known.get(cell);
}
