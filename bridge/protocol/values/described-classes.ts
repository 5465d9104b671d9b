import { describeValue, isPlainObject, TickscopeError } from '../basics.js';
import { type ClassDescription, type DescribedField, describedBy, fieldAt } from './class-description.js';
import { sceneClassOf } from './scene-objects.js';

/** How to read and write one value of a class that keeps it out of reach. */
export interface Accessors<Instance> {
  get(instance: Instance): unknown;
  // biome-ignore lint/suspicious/noExplicitAny: it is given what `get` gave.
  set(instance: Instance, value: any): void;
}

/** Public paths such as 'position.x', or else accessors by name. */
export type ClassFields<Instance> = readonly string[] | Readonly<Record<string, Accessors<Instance>>>;

const MOST_FIELDS = 64;
const FORBIDDEN = ['', '__proto__', 'constructor', 'prototype'];

/** By prototype, the classes that the game has described. */
const described = new WeakMap<object, ClassDescription>();

/** By prototype, what has been found out. Null is a class that nothing describes. */
let found = new WeakMap<object, ClassDescription | null>();

/** `revision` goes up when a class is described, which outdates what is known of its instances. */
export const describedClasses = { revision: 0 };

function nearestDescribed(prototype: object): ClassDescription | undefined {
  let parent: object | null = prototype;
  while (parent !== null && !described.has(parent)) parent = Object.getPrototypeOf(parent);
  return parent === null ? undefined : described.get(parent);
}

/** A game's fields for a subclass of a scene object come on top of its place. */
function combined(scene: ClassDescription | undefined, own: ClassDescription | undefined): ClassDescription | null {
  if (scene === undefined || own === undefined) return scene ?? own ?? null;
  const added = describedBy(own.fields.filter(({ path }) => !scene.paths.includes(path)));
  return describedBy([...scene.fields, ...added.fields], {
    isWhole: false,
    write: (object, values) => {
      scene.write(object, values);
      added.write(object, values.slice(scene.fields.length));
    },
  });
}

/** What is known of an object's class: that it is a scene object, or what the game has said of it. */
export function descriptionOf(object: object): ClassDescription | undefined {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === null || prototype === Object.prototype) return undefined;
  let description = found.get(prototype);
  if (description === undefined) {
    description = combined(sceneClassOf(object), nearestDescribed(prototype));
    found.set(prototype, description);
  }
  return description ?? undefined;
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
  if (made.length === 0 || made.length > MOST_FIELDS)
    throw refuse(`takes 1 to ${MOST_FIELDS} fields, not ${made.length}`);
  const outer = made.find(({ path }) => made.some((other) => other.path.startsWith(`${path}.`)));
  if (outer) throw refuse(`takes ${describeValue(outer.path)} or paths inside it, but not both`);
  described.set(prototype, describedBy(made));
  found = new WeakMap();
  describedClasses.revision++;
}
