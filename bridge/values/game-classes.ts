// The source transform tells this module of each class that a game declares, so that its objects can be recorded whole.

import { setOwn } from '../from-runtime.js';
import { propertyOf } from './class-description.js';

/** Reads and writes a value that no property gives. */
export interface HiddenField {
  // biome-ignore lint/suspicious/noExplicitAny: it is given an instance of the class that declares the field.
  get(object: any): unknown;
  // biome-ignore lint/suspicious/noExplicitAny: as for `get`.
  set(object: any, value: unknown): void;
}

/** What the source of one class says of its state. */
export interface DeclaredFields {
  /** The names that it declares, or assigns on `this`. */
  readonly fields: readonly string[];
  /** Its `#private` fields, by name, with or without the `#`. */
  readonly privates: Readonly<Record<string, HiddenField>>;
}

/** A class of the game, together with those of the game that it extends. */
export interface GameClass {
  /** The declared names that are not getters or setters. */
  readonly fields: readonly string[];
  /** The `#private` fields, as `#name`. A class that extends `Map`, `Set` or `Array` has its contents here too. */
  readonly hidden: ReadonlyMap<string, HiddenField>;
  /** Whether it extends a class that is not the game's, whose properties are none of the game's state. */
  readonly extendsForeign: boolean;
}

/** By prototype. */
const declared = new WeakMap<object, DeclaredFields>();
const found = new WeakMap<object, GameClass | null>();

/** wasm-bindgen's classes hold a pointer under this name. Putting an old one back would corrupt memory. */
const WASM_POINTER = '__wbg_ptr';

/** Says that a class is the game's own. Call it before the class has instances. */
export function registerGameClass(Class: abstract new (...args: never[]) => object, fields: DeclaredFields): void {
  if (!fields.fields.includes(WASM_POINTER)) declared.set(Class.prototype, fields);
  found.delete(Class.prototype);
}

export const isGamePrototype = (prototype: object): boolean => declared.has(prototype);

/** The contents of a subclass of a collection. These go past the subclass's own methods, which are the game's code. */
const CONTENTS = new Map<object, HiddenField>([
  [
    Map.prototype,
    {
      get: (map) => new Map(Map.prototype.entries.call(map)),
      set: (map, entries) => {
        Map.prototype.clear.call(map);
        for (const [key, value] of entries as Map<unknown, unknown>) Map.prototype.set.call(map, key, value);
      },
    },
  ],
  [
    Set.prototype,
    {
      get: (set) => new Set(Set.prototype.values.call(set)),
      set: (set, items) => {
        Set.prototype.clear.call(set);
        for (const item of items as Set<unknown>) Set.prototype.add.call(set, item);
      },
    },
  ],
  [
    Array.prototype,
    {
      get: (list) => [...Array.prototype.values.call(list)],
      set: (list, items) => void Object.assign(list, items, { length: (items as unknown[]).length }),
    },
  ],
]);

function gameClassAt(prototype: object): GameClass | null {
  const chain: object[] = [];
  for (let each = prototype; each !== null && each !== Object.prototype; each = Object.getPrototypeOf(each))
    chain.unshift(each);
  const own = chain.flatMap((each) => declared.get(each) ?? []);
  if (own.length === 0) return null;
  const hidden = new Map<string, HiddenField>();
  for (const [given, field] of own.flatMap(({ privates }) => Object.entries(privates))) {
    let name = given.startsWith('#') ? given : `#${given}`;
    // A subclass may have a private field of the same name as its parent's.
    while (hidden.has(name)) name += '_';
    hidden.set(name, field);
  }
  const contents = CONTENTS.get(chain[0]);
  if (contents) hidden.set('(contents)', contents);
  const isData = (name: string) => 'value' in (propertyOf(prototype, name) ?? { value: undefined });
  const fields = [...new Set(own.flatMap((each) => each.fields))].filter(isData);
  return { fields, hidden, extendsForeign: own.length < chain.length };
}

/** The class of an object, if the game has declared it or one that it extends. */
export function gameClassOf(object: object): GameClass | undefined {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === null || prototype === Object.prototype) return undefined;
  let gameClass = found.get(prototype);
  if (gameClass === undefined) {
    gameClass = gameClassAt(prototype);
    found.set(prototype, gameClass);
  }
  return gameClass ?? undefined;
}

/** The names of all that makes up the state of an object of a game's class: its properties, then its hidden fields. */
export function gameKeysOf(object: object): string[] {
  const { fields, hidden, extendsForeign } = gameClassOf(object) as GameClass;
  const keys = extendsForeign ? fields.filter((name) => Object.hasOwn(object, name)) : Object.keys(object);
  return hidden.size === 0 ? keys : [...keys, ...hidden.keys()];
}

/** The hidden field of this name, if the object's class has one. */
export const hiddenField = (object: object, key: unknown): HiddenField | undefined =>
  gameClassOf(object)?.hidden.get(key as string);

/** Sets one of an object's `gameKeysOf`. */
export function setGameField(object: object, key: string, value: unknown): void {
  const hidden = hiddenField(object, key);
  if (hidden) hidden.set(object, value);
  else if (Object.hasOwn(object, key)) (object as Record<string, unknown>)[key] = value;
  else setOwn(object, key, value);
}
