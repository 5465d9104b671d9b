import { type Identify, sameItems } from '../../history/snapshots/captured.js';
import { isPlainObject, setOwn, TickscopeError } from '../../protocol/basics.js';
import { isObject, summarise } from '../../protocol/value-shape.js';
import { isValueObject, settle } from '../../protocol/values/value-object.js';
import type { ComponentInfo } from '../../protocol/views.js';
import { Field, Gathered } from './field.js';
import { ARRAY, itemAt, type Keeper, type Kept } from './keeper.js';
import { type Layout, UNTOUCHED, type Values } from './layout.js';
import type { Room } from './room.js';
import { blankLike, writtenOver } from './values.js';

/** An object whose keys would take a component past this many fields is one value, as a dictionary is. */
const MOST_FIELDS = 32;

/** The field of a value that is not a struct. */
const VALUE = 'value';

/** The keys of some structs, in order, and the field of each. */
interface Keys {
  readonly names: readonly string[];
  readonly places: readonly number[];
  /** The fields that these structs lack. */
  lacking: readonly number[];
}

export interface Holding {
  get(slot: number): unknown;
  set(slot: number, value: unknown): void;
}

function hasKeys(object: object, names: readonly string[]): boolean {
  let i = 0;
  // Inherited keys come last, and do not count.
  for (const key in object) if (key !== names[i++]) return i > names.length && !Object.hasOwn(object, key);
  return i === names.length;
}

/** One value for each entity. The keys of a struct are fields, and anything else is the one field `value`. */
export class HeldLayout implements Layout {
  readonly fields: Field[] = [];
  readonly holding: Holding;
  private readonly identify: Identify;
  private readonly keyLists = new Map<string, Keys>();
  /** By slot, the struct last seen there and its keys. */
  private readonly holders: (object | undefined)[] = [];
  private readonly keys: (Keys | undefined)[] = [];
  /** Objects that have been found not to be structs. */
  private readonly instances = new WeakSet<object>();
  private changed = false;
  /** What a new value is modelled on. */
  private sample: unknown;
  private latest: Keys | undefined;

  constructor(holding: Holding, identify: Identify) {
    this.holding = holding;
    this.identify = identify;
  }

  get form(): ComponentInfo['form'] {
    return this.keyLists.size === 0 ? 'direct' : undefined;
  }

  read(slot: number): Values {
    const value = this.holding.get(slot);
    const keys = this.keysAt(slot, value);
    const entries = keys
      ? keys.names.map((name): [string, unknown] => [name, (value as Values)[name]])
      : [[VALUE, value] as const];
    for (const [name, held] of entries) this.fields[this.placeOf(name)].learn(held);
    return Object.fromEntries(entries);
  }

  gather(slots: readonly number[], room: Room): ArrayLike<unknown>[] {
    const columns = this.fields.map((field, i) => new Gathered(field, room.for(i, slots.length, Float64Array)));
    for (let row = 0; row < slots.length; row++) {
      const value = this.holding.get(slots[row]);
      const keys = this.keysAt(slots[row], value);
      const place = keys ? -1 : this.placeOf(VALUE);
      if (this.fields.length > columns.length) return this.gather(slots, room);
      if (keys === undefined) {
        for (let i = 0; i < columns.length; i++) columns[i].put(row, i === place ? value : undefined);
        continue;
      }
      let i = 0;
      for (const name in value as Values) {
        if (i === keys.places.length) break;
        columns[keys.places[i++]].put(row, (value as Values)[name]);
      }
      for (const lacking of keys.lacking) columns[lacking].put(row, undefined);
    }
    return columns.map(({ cells }) => cells);
  }

  write(slot: number, values: Values): void {
    const held = this.holding.get(slot);
    const value = this.writtenInto(held, this.keysAt(slot, held) !== undefined, values);
    if (value !== held) this.holding.set(slot, value);
  }

  /** The value for an entity that gains the component: `values` in `holder`, or in a blank like those seen so far. */
  make(name: string, values: Values, holder = blankLike(this.sample, this.identify)): unknown {
    const isStruct = isObject(holder) && this.keysOf(holder) !== undefined;
    if (isStruct || values[VALUE] !== undefined)
      return this.writtenInto(isStruct ? holder : undefined, isStruct, values);
    // A flag is added in order to be set.
    if (this.sample === undefined || typeof holder === 'boolean') return true;
    if (holder !== null || this.sample === null) return holder;
    const what = this.fields[0]?.info.kind === 'entity' ? 'an entity' : `a ${summarise(this.sample as object).label}`;
    throw new TickscopeError('bad-value', `${name} holds ${what}, which cannot be made up. Give it a value.`);
  }

  restore(slot: number, values: readonly unknown[]): void {
    const [holder, keys] = [this.holders[slot] as Values | undefined, this.keys[slot]];
    const value = keys ? holder : values[this.placeOf(VALUE)];
    if (value !== UNTOUCHED && !Object.is(this.holding.get(slot), value)) this.holding.set(slot, value);
    if (holder === undefined || keys === undefined || Object.isFrozen(holder)) return;
    // Keys that are out of place are made again, since a game may depend on their order.
    const isInOrder = hasKeys(holder, keys.names);
    if (!isInOrder) for (const name of Object.keys(holder)) Reflect.deleteProperty(holder, name);
    let written = false;
    for (const [i, name] of keys.names.entries()) {
      const wanted = values[keys.places[i]];
      if (!isInOrder) setOwn(holder, name, wanted);
      else if (!Object.is(holder[name], wanted)) written = Reflect.set(holder, name, wanted);
    }
    if (written) settle(holder);
  }

  /** The struct that a slot had when `kept` was made. */
  structIn(kept: Kept, slot: number): object | undefined {
    return itemAt(kept.find(this.holders, ARRAY), slot) as object | undefined;
  }

  keep(keeper: Keeper): void {
    keeper.tracked(this.changed, this.holders, this.keys);
    this.changed = false;
  }

  private writtenInto(held: unknown, isStruct: boolean, given: Values): unknown {
    // Before any entity has had the component, its fields are not known and come as one value.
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
    settle(struct);
    return struct;
  }

  private placeOf(name: string): number {
    const place = this.fields.findIndex(({ info }) => info.name === name);
    if (place >= 0) return place;
    for (const keys of this.keyLists.values()) keys.lacking = [...keys.lacking, this.fields.length];
    return this.fields.push(new Field(name, this.identify)) - 1;
  }

  /** The keys of a value that is a struct. An object is only checked for getters when it or its keys are new. */
  private keysAt(slot: number, value: unknown): Keys | undefined {
    const known = this.keys[slot];
    if (known && this.holders[slot] === value && hasKeys(value as object, known.names)) return known;
    const keys = isObject(value) && !this.instances.has(value) ? this.keysOf(value) : undefined;
    if (keys || known) {
      // Filling up to the slot keeps the engine from turning the arrays into dictionaries.
      while (this.holders.length < slot) this.holders.push(undefined);
      while (this.keys.length < slot) this.keys.push(undefined);
      this.holders[slot] = keys && (value as object);
      this.keys[slot] = keys;
      this.changed = true;
    }
    if (keys ? keys !== this.latest : this.latest === undefined && (value !== null || this.sample === undefined))
      this.sample = value;
    this.latest = keys ?? this.latest;
    return keys;
  }

  private keysOf(value: object): Keys | undefined {
    try {
      if (this.identify(value) !== undefined) return undefined;
      if (!isPlainObject(value) && !isValueObject(value)) return void this.instances.add(value);
      const names = Object.keys(value);
      const isData = (name: string) => 'value' in (Object.getOwnPropertyDescriptor(value, name) ?? {});
      if (names.length > MOST_FIELDS || !names.every(isData) || !hasKeys(value, names)) return undefined;
      return this.latest && sameItems(names, this.latest.names) ? this.latest : this.intern(names);
    } catch {
      // A proxy can throw at any look.
      return undefined;
    }
  }

  private intern(names: string[]): Keys | undefined {
    const id = JSON.stringify(names);
    const fresh = names.filter((name) => !this.fields.some(({ info }) => info.name === name));
    if (this.keyLists.has(id) || this.fields.length + fresh.length > MOST_FIELDS || this.keyLists.size >= 1000)
      return this.keyLists.get(id);
    const places = names.map((name) => this.placeOf(name));
    const keys = { names, places, lacking: [...this.fields.keys()].filter((place) => !places.includes(place)) };
    this.keyLists.set(id, keys);
    return keys;
  }
}
