import { isPlainObject } from '../../from-runtime.js';
import { isObject, peek } from '../../protocol/value-shape.js';
import { isEngineObject } from '../../values/engine-objects.js';

/** An object with more keys than this is data, whatever it holds. */
const MAX_HOLDER_KEYS = 200;

/** Collections that have held only functions. They stay listeners when the last one has left. */
const listenerLists = new WeakSet<object>();

/** Whether something is an array, Set or Map of functions, or a Map of those by event. */
function holdsOnlyFunctions(value: unknown, level = 0): boolean {
  if (!(Array.isArray(value) || value instanceof Set || value instanceof Map)) return false;
  if (listenerLists.has(value)) return true;
  let hasAny = false;
  for (const item of value.values()) {
    if (typeof item !== 'function' && !(level === 0 && holdsOnlyFunctions(item, 1))) return false;
    hasAny = true;
  }
  if (hasAny) listenerLists.add(value);
  return hasAny;
}

/** What a rewind says of a store. */
export const STORE = 'a store, whose state is out of reach';

/** Whether something is a store of zustand or Redux, or zustand's hook. Its state is in a closure of the library. */
export function isStore(value: unknown): boolean {
  try {
    const mayBe = typeof value === 'function' || isPlainObject(value);
    return mayBe && 'getState' in value && typeof peek(value, 'subscribe') === 'function';
  } catch {
    // A proxy can throw on any access.
    return false;
  }
}

/** Whether an object is not state by its very kind, wherever it is found. It can throw if the object is a proxy. */
export const isNeverState = (object: object): boolean =>
  isEngineObject(object) || peek(object, 'isScene') === true || holdsOnlyFunctions(object) || isStore(object);

/**
 * Whether a plain object only groups things that are not state: a set of actions, of components or of Phaser's keys, or
 * a ref to a DOM node.
 */
export function groupsOnly(object: object, isNotState: (part: object) => boolean, level = 0): boolean {
  if (!isPlainObject(object)) return false;
  let count = 0;
  for (const key in object) {
    const part = peek(object, key);
    const isGrouped = isObject(part) && (isNotState(part) || (level === 0 && groupsOnly(part, isNotState, 1)));
    if (++count > MAX_HOLDER_KEYS || !(isGrouped || typeof part === 'function')) return false;
  }
  return count > 0;
}
