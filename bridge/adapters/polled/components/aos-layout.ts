import { isPlainObject, setOwn, TickscopeError } from '../../../from-runtime.js';
import { sameItems } from '../../../history/snapshots/captured.js';
import { isObject, summarise } from '../../../protocol/value-shape.js';
import type { ComponentInfo } from '../../../protocol/views.js';
import { describedClasses } from '../../../values/described-classes.js';
import { type Identify, kindOf } from '../../../values/kinds.js';
import { hasPrivateFields, syncRotation } from '../../../values/value-object.js';
import type { ScratchArrays } from '../mirror/scratch-arrays.js';
import { ARRAY, itemAt, type LibraryState, type LibraryStateWriter } from '../rewinding/library-state.js';
import { ColumnBuilder, Field } from './field.js';
import type { Layout, Values } from './layout.js';
import { blankLike, writtenOver } from './values.js';

/**
 * An object that would give its component more fields than this is treated as a dictionary: one value, and no struct.
 */
const MAX_FIELDS = 32;

/** The name of the one field of a value that is not a struct. */
const VALUE = 'value';

/** The keys of a struct, in order. All structs of a component that have the same keys share one of these. */
export interface StructKeys {
  readonly isStruct: boolean;
  readonly names: readonly string[];
  /** For each name, its index in the layout's `fields`. */
  readonly fieldIndexes: readonly number[];
  /** The indexes of the component's other fields, which these structs lack. */
  lacking: readonly number[];
  /** Whether `for…in` also gives inherited keys, as it does for the vectors of three.js and Phaser. */
  readonly inheritsKeys: boolean;
  readonly hasPrivateFields: boolean;
}

/** Stands for the keys of a value that is not a struct. */
export const NO_KEYS: StructKeys = {
  isStruct: false,
  names: [],
  fieldIndexes: [],
  lacking: [],
  inheritsKeys: false,
  hasPrivateFields: false,
};

/** Gets and sets the one value that each entity has for a component. */
export interface ValueAccessor {
  /** It is called without `this`. */
  readonly get: (slot: number) => unknown;
  /** Returns a faster `get`, which is valid only until the game next runs. */
  getter?(): (slot: number) => unknown;
  set(slot: number, value: unknown): void;
}

export const hasKeys = (object: object, names: readonly string[]): boolean => sameItems(Object.keys(object), names);

export function inheritsKeys(object: object): boolean {
  for (const _ in Object.getPrototypeOf(object)) return true;
  return false;
}

/**
 * An array-of-structs component: each entity has one value, as in miniplex. If the value is a struct (a small object of
 * data, such as `{ x, y }`), its keys are the fields. Any other value is the single field `value`.
 */
export class AosLayout implements Layout {
  readonly fields: Field[] = [];
  readonly accessor: ValueAccessor;
  private readonly identify: Identify;
  private readonly keyLists = new Map<string, StructKeys>();
  /** By slot, the struct last seen there and its keys. */
  private readonly holders: (object | undefined)[] = [];
  private readonly keys: (StructKeys | undefined)[] = [];
  /**
   * By slot, the struct that the latest snapshot found there and its keys. They are saved and restored as library
   * state.
   */
  readonly recorded = { objects: [] as unknown[], keys: [] as (StructKeys | undefined)[], changed: false };
  /** Objects that have been found not to be structs. */
  private readonly instances = new WeakSet<object>();
  private classes = describedClasses.revision;
  /** A value seen earlier, which a new value is modelled on. */
  private sample: unknown;
  private latest: StructKeys | undefined;

  constructor(accessor: ValueAccessor, identify: Identify) {
    this.accessor = accessor;
    this.identify = identify;
  }

  get form(): ComponentInfo['form'] {
    return this.keyLists.size === 0 ? 'direct' : undefined;
  }

  read(slot: number): Values {
    const value = this.accessor.get(slot);
    const keys = this.keysAt(slot, value);
    const entries = keys
      ? keys.names.map((name): [string, unknown] => [name, (value as Values)[name]])
      : [[VALUE, value] as const];
    for (const [name, held] of entries) this.fields[this.fieldIndexOf(name)].learn(held);
    return Object.fromEntries(entries);
  }

  gather(slots: readonly number[], scratch: ScratchArrays): ArrayLike<unknown>[] {
    const columns = this.fields.map((field, i) => new ColumnBuilder(field, scratch.for(i, slots.length, Float64Array)));
    for (let row = 0; row < slots.length; row++) {
      const value = this.accessor.get(slots[row]);
      const keys = this.keysAt(slots[row], value);
      const place = keys ? -1 : this.fieldIndexOf(VALUE);
      if (this.fields.length > columns.length) return this.gather(slots, scratch);
      if (keys === undefined) {
        for (let i = 0; i < columns.length; i++) columns[i].put(row, i === place ? value : undefined);
        continue;
      }
      let i = 0;
      for (const name in value as Values) {
        if (i === keys.fieldIndexes.length) break;
        columns[keys.fieldIndexes[i++]].put(row, (value as Values)[name]);
      }
      for (const lacking of keys.lacking) columns[lacking].put(row, undefined);
    }
    return columns.map(({ cells }) => cells);
  }

  write(slot: number, values: Values): void {
    const held = this.accessor.get(slot);
    const value = this.writtenInto(held, this.keysAt(slot, held) !== undefined, values);
    if (value !== held) this.accessor.set(slot, value);
  }

  /**
   * Makes the value for an entity that gains the component, by writing `values` into `holder` or into a blank value.
   */
  make(name: string, values: Values, holder = blankLike(this.sample, this.identify)): unknown {
    const isStruct = isObject(holder) && this.keysOf(holder) !== undefined;
    if (isStruct || values[VALUE] !== undefined)
      return this.writtenInto(isStruct ? holder : undefined, isStruct, values);
    // A boolean component is a flag, and whoever adds one wants it set.
    if (this.sample === undefined || typeof holder === 'boolean') return true;
    if (holder !== null || this.sample === null) return holder;
    const what = this.fields[0]?.info.kind === 'entity' ? 'an entity' : `a ${summarise(this.sample as object).label}`;
    throw new TickscopeError('bad-value', `${name} holds ${what}, which cannot be made up. Give it a value.`);
  }

  /** Notes what a snapshot found in a slot. Returns true if one struct has been replaced by another. */
  record(slot: number, value: unknown, keys: StructKeys): boolean {
    const { recorded } = this;
    const [object, before] = [keys.isStruct ? value : undefined, recorded.objects[slot]];
    if (object === before && keys === recorded.keys[slot]) return false;
    // Filling up to the slot keeps the engine from turning the arrays into dictionaries.
    while (recorded.objects.length < slot) recorded.objects.push(undefined);
    while (recorded.keys.length < slot) recorded.keys.push(undefined);
    recorded.objects[slot] = object;
    recorded.keys[slot] = keys;
    recorded.changed = true;
    return object !== undefined && before !== undefined && object !== before;
  }

  /** The struct that a slot had when `libraryState` was saved, with its keys. */
  structIn(libraryState: LibraryState, slot: number): { object: object; keys: StructKeys } | undefined {
    const keys = itemAt(libraryState.find(this.recorded.keys, ARRAY), slot) as StructKeys | undefined;
    return keys?.isStruct
      ? { object: itemAt(libraryState.find(this.recorded.objects, ARRAY), slot) as object, keys }
      : undefined;
  }

  save(writer: LibraryStateWriter): void {
    const { recorded } = this;
    writer.tracked(recorded.changed, recorded.objects, recorded.keys);
    recorded.changed = false;
  }

  /** The index of the field `value`, which holds whatever is not a struct. */
  valueFieldIndex(): number {
    return this.fieldIndexOf(VALUE);
  }

  private writtenInto(held: unknown, isStruct: boolean, given: Values): unknown {
    // Until an entity has had the component, its fields are unknown, so a viewer sends the whole struct as `value`.
    const values = isStruct && !(VALUE in (held as Values)) && isPlainObject(given[VALUE]) ? given[VALUE] : given;
    const named = Object.entries(values).filter(
      ([name, value]) => value !== undefined || (isStruct && name in (held as Values)),
    );
    if (!isStruct)
      return named.some(([name]) => name !== VALUE)
        ? Object.fromEntries(named)
        : VALUE in values
          ? writtenOver(held, values[VALUE])
          : held;
    const struct = (Object.isFrozen(held) ? { ...(held as Values) } : held) as Values;
    for (const [name, value] of named) {
      if (Object.hasOwn(struct, name)) struct[name] = writtenOver(struct[name], value);
      else setOwn(struct, name, value);
    }
    syncRotation(struct);
    return struct;
  }

  private fieldIndexOf(name: string): number {
    const place = this.fields.findIndex(({ info }) => info.name === name);
    if (place >= 0) return place;
    for (const keys of this.keyLists.values()) keys.lacking = [...keys.lacking, this.fields.length];
    return this.fields.push(new Field(name, this.identify)) - 1;
  }

  /**
   * The keys of a slot's value, or undefined if it is not a struct. Only a new object or new keys are checked for
   * getters.
   */
  keysAt(slot: number, value: unknown): StructKeys | undefined {
    if (this.classes !== describedClasses.revision) this.keys.fill(undefined);
    this.classes = describedClasses.revision;
    const known = this.keys[slot];
    if (known && this.holders[slot] === value && hasKeys(value as object, known.names)) return known;
    const keys = isObject(value) && !this.instances.has(value) ? this.keysOf(value) : undefined;
    if (keys || known) {
      // Filling up to the slot keeps the engine from turning the arrays into dictionaries.
      while (this.holders.length < slot) this.holders.push(undefined);
      while (this.keys.length < slot) this.keys.push(undefined);
      this.holders[slot] = keys && (value as object);
      this.keys[slot] = keys;
    }
    if (keys ? keys !== this.latest : this.latest === undefined && (value !== null || this.sample === undefined))
      this.sample = value;
    this.latest = keys ?? this.latest;
    return keys;
  }

  private keysOf(value: object): StructKeys | undefined {
    try {
      const kind = kindOf(value, this.identify);
      if (kind === 'instance') this.instances.add(value);
      if (kind !== 'object' && kind !== 'valueObject') return undefined;
      const names = Object.keys(value);
      const isData = (name: string) => 'value' in (Object.getOwnPropertyDescriptor(value, name) ?? {});
      if (names.length > MAX_FIELDS || !names.every(isData)) return undefined;
      const [inherits, isPrivate, { latest }] = [inheritsKeys(value), hasPrivateFields(value), this];
      const isLatest =
        latest?.inheritsKeys === inherits && latest.hasPrivateFields === isPrivate && sameItems(names, latest.names);
      return isLatest ? latest : this.intern(names, inherits, isPrivate);
    } catch {
      // A proxy can throw on any access.
      return undefined;
    }
  }

  private intern(names: string[], inheritsKeys: boolean, hasPrivateFields: boolean): StructKeys | undefined {
    const id = JSON.stringify([names, inheritsKeys, hasPrivateFields]);
    const fresh = names.filter((name) => !this.fields.some(({ info }) => info.name === name));
    if (this.keyLists.has(id) || this.fields.length + fresh.length > MAX_FIELDS || this.keyLists.size >= 1000)
      return this.keyLists.get(id);
    const fieldIndexes = names.map((name) => this.fieldIndexOf(name));
    const lacking = [...this.fields.keys()].filter((place) => !fieldIndexes.includes(place));
    const keys = { isStruct: true, names, fieldIndexes, lacking, inheritsKeys, hasPrivateFields };
    this.keyLists.set(id, keys);
    return keys;
  }
}
