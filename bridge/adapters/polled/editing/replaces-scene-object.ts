import { isPlainObject } from '../../../from-runtime.js';
import { isObject, peek } from '../../../protocol/value-shape.js';
import { descriptionOf } from '../../../values/described-classes.js';

const isSceneObjectLike = (held: unknown, given: unknown) =>
  isObject(held) &&
  isObject(given) &&
  held !== given &&
  Object.getPrototypeOf(held) === Object.getPrototypeOf(given) &&
  descriptionOf(given) !== undefined;

/**
 * Whether `given` is a different scene object of the same class as `held`, or has such an object in one of its fields.
 */
export function replacesSceneObject(held: unknown, given: unknown): boolean {
  if (!isPlainObject(held) || !isPlainObject(given)) return isSceneObjectLike(held, given);
  return Object.keys(given).some((key) => isSceneObjectLike(peek(held, key), peek(given, key)));
}
