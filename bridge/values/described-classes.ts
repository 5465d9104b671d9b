import { describeValue, isPlainObject, TickscopeError } from '../from-runtime.js';
import { type ClassDescription, type DescribedField, describedBy, fieldAt, propertyOf } from './class-description.js';
import { gameClassOf } from './game-classes.js';
import { sceneClassOf } from './scene-objects.js';

/** How to read and write one value of a class that keeps it out of reach. */
export interface Accessors<Instance> {
  get(instance: Instance): unknown;
  // biome-ignore lint/suspicious/noExplicitAny: it is given what `get` gave.
  set(instance: Instance, value: any): void;
}

/** Public paths such as 'position.x', or else accessors by name. */
export type ClassFields<Instance> = readonly string[] | Readonly<Record<string, Accessors<Instance>>>;

const MAX_FIELDS = 64;
const FORBIDDEN = ['', '__proto__', 'constructor', 'prototype'];

/** By prototype, the classes that the game has described. */
const described = new WeakMap<object, ClassDescription>();

/** A cache of `descriptionOf`, by prototype. Null means that the class has no description. */
let found = new WeakMap<object, ClassDescription | null>();

/** `revision` goes up when a class is described, which invalidates anything cached about its instances. */
export const describedClasses = { revision: 0 };

/** By object, a field that did not take its value when the object was last written to. */
const refusedFields = new WeakMap<object, string>();

/** `revision` goes up whenever a write may have changed the result of `faultOf`. */
export const refusedWrites = { revision: 0 };

/**
 * Whether a write took effect. It is lenient, since a getter may return a new object each time and a setter may round.
 */
function holds(field: DescribedField, object: object, value: unknown): boolean {
  const held = field.get(object);
  if (Object.is(held, value)) return true;
  if (typeof held === 'number' && typeof value === 'number') return Math.abs(held - value) <= 1e-6 * Math.abs(value);
  return typeof held === 'object' && typeof value === 'object' && held !== null && value !== null;
}

/** A description for fields that the game listed. Its `write` checks that each value took effect, for `faultOf`. */
function checkedDescription(fields: readonly DescribedField[]): ClassDescription {
  const write = (object: object, values: readonly unknown[]) => {
    const errors = new Map<DescribedField, unknown>();
    const put = (field: DescribedField, i: number) => {
      try {
        if (!Object.is(field.get(object), values[i])) field.set(object, values[i]);
      } catch (error) {
        errors.set(field, error);
      }
    };
    const differs = (field: DescribedField, i: number) => errors.has(field) || !holds(field, object, values[i]);
    fields.forEach(put);
    // Try again, since one field may limit another: `hp` only takes its value once `maxHp` has been restored.
    for (const [i, field] of fields.entries()) if (!errors.has(field) && differs(field, i)) put(field, i);
    const refused = fields.find(differs)?.path;
    if (refused !== refusedFields.get(object)) refusedWrites.revision++;
    if (refused === undefined) refusedFields.delete(object);
    else refusedFields.set(object, refused);
    for (const error of errors.values()) throw error;
  };
  return describedBy(fields, { write });
}

function nearestDescribed(prototype: object): ClassDescription | undefined {
  let parent: object | null = prototype;
  while (parent !== null && !described.has(parent)) parent = Object.getPrototypeOf(parent);
  return parent === null ? undefined : described.get(parent);
}

/** For a subclass of a scene object: the built-in fields, followed by those that the game listed. */
function combined(scene: ClassDescription | undefined, own: ClassDescription | undefined): ClassDescription | null {
  if (scene === undefined || own === undefined) return scene ?? own ?? null;
  const added = checkedDescription(own.fields.filter(({ path }) => !scene.paths.includes(path)));
  return describedBy([...scene.fields, ...added.fields], {
    isWhole: false,
    write: (object, values) => {
      scene.write(object, values);
      added.write(object, values.slice(scene.fields.length));
    },
  });
}

/** For a game's subclass of a scene object: the fields that its source declares. */
function declaredFields(object: object, scene: ClassDescription): ClassDescription | undefined {
  const gameClass = gameClassOf(object);
  if (gameClass === undefined) return undefined;
  const isBuiltIn = (name: string) =>
    scene.fields.some(({ keys }) => keys[0] === name) || name === 'parent' || name === 'children';
  return describedBy([
    ...gameClass.fields.filter((name) => !isBuiltIn(name)).map((name) => fieldAt(name)),
    ...Array.from(gameClass.hidden, ([path, { get, set }]) => ({ path, keys: [path], get, set })),
  ]);
}

/** The description of an object's class: built in for a scene object, given by `describeClass`, or both. */
export function descriptionOf(object: object): ClassDescription | undefined {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === null || prototype === Object.prototype) return undefined;
  let description = found.get(prototype);
  if (description === undefined) {
    const scene = sceneClassOf(object);
    description = combined(scene, nearestDescribed(prototype) ?? (scene && declaredFields(object, scene)));
    found.set(prototype, description);
  }
  return description ?? undefined;
}

function lacks(object: object, keys: readonly string[]): boolean {
  let holder: unknown = object;
  for (const key of keys) {
    // An object that is null for now may have the rest of the path later.
    if (holder === null || holder === undefined) return false;
    if (!(key in Object(holder))) return true;
    holder = (holder as Record<string, unknown>)[key];
  }
  return false;
}

/** The paths that the game listed for an object's class, but that this object does not have. */
export function pathsLackedBy(object: object): string[] {
  const fields = nearestDescribed(Object.getPrototypeOf(object))?.fields ?? [];
  try {
    return fields.filter(({ isProperty, keys }) => isProperty && lacks(object, keys)).map(({ path }) => path);
  } catch {
    // A destroyed object can throw on any access.
    return [];
  }
}

/**
 * Why the game's description of an object's class fails to restore the object, as a short phrase. Undefined if it
 * works.
 */
export function faultOf(object: object): string | undefined {
  const [lacked] = pathsLackedBy(object);
  if (lacked !== undefined) return `the described "${lacked}" does not exist`;
  const refused = refusedFields.get(object);
  return refused === undefined ? undefined : `"${refused}" did not take the value that was written to it`;
}

const refuse = (cause: string) => new TickscopeError('bad-argument', `describeClass(Class, fields) ${cause}.`);

function fieldsFrom(given: unknown): DescribedField[] {
  const isPath = (path: unknown) => typeof path === 'string' && !path.split('.').some((key) => FORBIDDEN.includes(key));
  if (Array.isArray(given)) {
    for (const path of given)
      if (!isPath(path)) throw refuse(`takes paths such as 'position.x', not ${describeValue(path)}`);
    return [...new Set<string>(given)].map((path) => fieldAt(path));
  }
  if (!isPlainObject(given))
    throw refuse(`takes a list of paths or an object of accessors, not ${describeValue(given)}`);
  return Object.entries(given as Record<string, Accessors<object>>).map(([path, accessors]) => {
    if (!isPath(path) || path.includes('.')) throw refuse(`cannot have accessors called ${describeValue(path)}`);
    if (typeof accessors?.get !== 'function' || typeof accessors.set !== 'function')
      throw refuse(`needs a get and a set function for ${describeValue(path)}`);
    return { path, keys: [path], get: accessors.get, set: accessors.set };
  });
}

/** Throws if a path could not be both read and written on any instance. */
function checkReachable({ path, keys }: DescribedField, prototype: object): void {
  const remedy = `Give a way to read and write it: { ${keys[keys.length - 1].replace('#', '')}: { get, set } }`;
  if (keys.some((key) => key.startsWith('#')))
    throw refuse(`cannot reach the private field ${describeValue(path)}. ${remedy}`);
  const property = keys.length === 1 ? propertyOf(prototype, path) : undefined;
  if (property?.get && !property.set)
    throw refuse(`cannot put ${describeValue(path)} back, since it has a getter and no setter. ${remedy}`);
  if (property?.set && !property.get)
    throw refuse(`cannot read ${describeValue(path)}, since it has a setter and no getter. ${remedy}`);
}

/**
 * Says which values make up the state of a class and its subclasses. Wherever a world holds an instance, they are then
 * shown, edited, recorded and rewound, through the class's own getters and setters.
 */
export function describeClass<Instance extends object>(
  Class: abstract new (...args: never[]) => Instance,
  fields: ClassFields<Instance>,
): void {
  const prototype: unknown = typeof Class === 'function' ? Class.prototype : undefined;
  if (typeof prototype !== 'object' || prototype === null || prototype === Object.prototype)
    throw refuse(`takes a class first, not ${describeValue(Class)}`);
  const made = fieldsFrom(fields);
  if (made.length === 0 || made.length > MAX_FIELDS)
    throw refuse(`takes 1 to ${MAX_FIELDS} fields, not ${made.length}`);
  const outer = made.find(({ path }) => made.some((other) => other.path.startsWith(`${path}.`)));
  if (outer) throw refuse(`takes ${describeValue(outer.path)} or paths inside it, but not both`);
  for (const field of made) if (field.isProperty) checkReachable(field, prototype);
  described.set(prototype, checkedDescription(made));
  found = new WeakMap();
  describedClasses.revision++;
}
