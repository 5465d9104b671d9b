// Displays, copies and overwrites the values of another library's components, which no schema describes.

import { copyValue, dataKindOf, describeValue, isPlainObject, setOwn, TickscopeError } from '../../../from-runtime.js';
import { RemoteValue } from '../../../protocol/remote-value.js';
import { isObject, isTypedArray, peek } from '../../../protocol/value-shape.js';
import { descriptionOf } from '../../../values/described-classes.js';
import { gameKeysOf } from '../../../values/game-classes.js';
import { type Identify, kindOf } from '../../../values/kinds.js';
import { isValueObject, syncRotation } from '../../../values/value-object.js';
import { fieldWrites, fits, ownKey, peekAt } from '../../../values/value-path.js';
import { type WeakCollection, weakKeysOf, weakValueOf } from '../../../values/weak-collections.js';

/** How many levels deep a value is followed, to display it or to make a blank like it. */
const MAX_DEPTH = 4;

/** A longer list is not searched for entities. A viewer opens it a page at a time. */
const MAX_ITEMS = 2000;

function remake(
  object: object,
  part: (value: unknown, key: string) => unknown,
  made = Object.create(Object.getPrototypeOf(object)),
): object {
  for (const key of Object.keys(object)) setOwn(made, key, part(peek(object, key), key));
  return made;
}

/**
 * A new instance of an object's class, if its constructor takes no arguments. Only a constructor creates `#private`
 * fields.
 */
function construct(object: object): object | undefined {
  try {
    const maker = object.constructor as new () => object;
    return isPlainObject(object) || maker.length > 0 ? undefined : new maker();
  } catch {
    return undefined;
  }
}

/**
 * A field's value as viewers get it: an entity object becomes its id (or a marker, when nested), and a value object
 * plain data.
 */
export function displayValue(value: unknown, fieldKind: string, identify: Identify, level = 0): unknown {
  if (!isObject(value) || value instanceof RemoteValue) return value;
  const kind = kindOf(value, identify);
  if (kind === 'entity')
    return fieldKind === 'entity' ? String(identify(value)) : new RemoteValue('entity', `#${identify(value)}`);
  if (level === MAX_DEPTH) return value;
  const part = (each: unknown) => displayValue(each, 'object', identify, level + 1);
  if (kind === 'valueObject') return remake(value, part, {});
  if (kind === 'gameObject' && level === 0)
    return Object.fromEntries(gameKeysOf(value).map((key) => [key, part(peekAt(value, [key]))]));
  if (kind === 'weak') {
    const keys = weakKeysOf(value as WeakCollection);
    if (value instanceof WeakSet) return new Set(keys.map(part));
    return new Map(keys.map((key) => [part(key), weakValueOf(value as WeakCollection, key)]));
  }
  const size = kind === 'set' ? (value as Set<unknown>).size : kind === 'array' ? (value as unknown[]).length : 0;
  const items = size > 0 && size <= MAX_ITEMS ? [...(value as Iterable<unknown>)] : [];
  if (!items.some((item) => isObject(item) && kindOf(item, identify) === 'entity')) return value;
  return kind === 'set' ? new Set(items.map(part)) : items.map(part);
}

/** A copy of plain data and of value objects. Entities, scene objects and other instances are shared. */
export function copyOf(value: unknown, identify: Identify): unknown {
  return copyValue(value, {
    kindOf: (object) => {
      const kind = kindOf(object, identify);
      return kind === 'valueObject' ? 'object' : identify(object) !== undefined ? 'instance' : dataKindOf(object);
    },
    create: (original) => construct(original) ?? Object.create(Object.getPrototypeOf(original)),
    read: (original, key, copy) => {
      const part = peek(original, key);
      // A callback is bound to the original, so the copy keeps the one that its constructor gave it, if any.
      return typeof part === 'function' ? ((copy as Record<string, unknown>)[key] ?? part) : part;
    },
  });
}

const BLANKS: Record<string, unknown> = { number: 0, bigint: 0n, string: '', boolean: false };

/**
 * A blank value shaped like `sample`: a new instance of its class, or else zeros and empty lists. Null if none can be
 * made.
 */
export function blankLike(sample: unknown, identify: Identify, level = 0): unknown {
  if (!isObject(sample)) return BLANKS[typeof sample] ?? sample;
  const blank = (part: unknown) => blankLike(part, identify, level + 1);
  switch (level > MAX_DEPTH ? 'instance' : kindOf(sample, identify)) {
    case 'typed':
      return new (sample.constructor as Float64ArrayConstructor)((sample as Float64Array).length);
    case 'array': {
      const items = sample as unknown[];
      return items.length <= 16 && items.every(Number.isFinite) ? Array.from(items, () => 0) : [];
    }
    case 'map':
      return new Map();
    case 'set':
      return new Set();
    case 'object':
      return remake(sample, blank);
    case 'valueObject':
      // Strings and booleans are kept, since in an instance they tend to name its type, as three.js's `isColor` does.
      return (
        construct(sample) ?? remake(sample, (part) => (typeof part === 'number' || isObject(part) ? blank(part) : part))
      );
    default:
      return null;
  }
}

/**
 * If `current` is of a described class (a scene object, say) and `given` is plain data: the writes that set its fields.
 */
function writesInto(current: unknown, given: unknown, name: string): ReturnType<typeof fieldWrites> | undefined {
  if (!isObject(current) || !isPlainObject(given) || descriptionOf(current) === undefined) return undefined;
  return fieldWrites(current, given, (code, cause) => new TickscopeError(code, `Cannot set ${name}: ${cause}.`));
}

/** Throws unless `given` can be written over `current`. A typed array keeps its length and its type. */
export function checkOver(current: unknown, given: unknown, name: string): void {
  writesInto(current, given, name);
  if (!isTypedArray(current) || current === given) return;
  const items = Array.isArray(given) || isTypedArray(given) ? Array.from(given as unknown[]) : [];
  if (items.length === current.length && items.every((item) => fits(current, item))) return;
  const wanted = `${current.length} values that fit a ${current[Symbol.toStringTag]}`;
  throw new TickscopeError('bad-value', `${name} takes ${wanted}, not ${describeValue(given)}.`);
}

/**
 * Applies an edit to a value, and returns what to store. A typed array, a value object or a scene object is changed in
 * place and returned, since other code may refer to it. Anything else is replaced by `given`.
 */
export function writtenOver(current: unknown, given: unknown): unknown {
  if (current === given) return current;
  const writes = writesInto(current, given, 'the value');
  for (const [field, value] of writes ?? []) field.set(current as object, value);
  if (writes) return current;
  if (isTypedArray(current) && (Array.isArray(given) || isTypedArray(given))) {
    (current as Float64Array).set(given as number[]);
    return current;
  }
  if (!isPlainObject(given) || !isValueObject(current)) return given;
  const has = (key: string) => Object.hasOwn(current, key);
  const entries = Object.entries(given).map(([key, part]) => [ownKey(has, key), part] as const);
  if (!entries.every(([key]) => has(key))) return given;
  for (const [key, part] of entries) current[key] = writtenOver(current[key], part);
  syncRotation(current);
  return current;
}
