import { isPlainObject } from '../../from-runtime.js';
import { isObject, peek } from '../../protocol/value-shape.js';
import { isSceneObject } from '../../values/kinds.js';
import { isValueObject } from '../../values/value-object.js';

/**
 * What a variable holds, which tells whether a system that writes it only draws.
 *
 * - `scratch`: a constant vector, matrix, colour or the like.
 * - `scene`: a scene object, or a ref, collection or plain object that directly holds some.
 * - `opaque`: nothing in it can be recorded.
 * - `data`: anything else.
 */
export type VariableSort = 'data' | 'scratch' | 'scene' | 'opaque';

/** Only this many items of a collection are searched for scene objects. */
const MAX_SEARCHED = 100;

/** The properties of vectors, rotations, colours, matrices and simple shapes. */
const MATH_KEY =
  /^(_?[a-dgrw-z]|t[xy]|_order|_onChangeCallback|is[A-Z]\w*|elements|val|array|min|max|center|radius|normal|constant|origin|direction|start|end|phi|theta|width|height|type)$/;

/** The lengths of gl-matrix's vectors and matrices. */
const MATH_LENGTHS = [2, 3, 4, 6, 9, 16];

export function isMathObject(object: object): boolean {
  if (object instanceof Float32Array) return MATH_LENGTHS.includes(object.length);
  return isValueObject(object) && Object.keys(object).every((key) => MATH_KEY.test(key));
}

export function holdsSceneObjects(object: object): boolean {
  const isCollection = Array.isArray(object) || object instanceof Set || object instanceof Map;
  const parts = isPlainObject(object) ? Object.keys(object).map((key) => peek(object, key)) : [object];
  let searched = 0;
  for (const part of isCollection ? object.values() : parts) {
    if (isObject(part) && isSceneObject(part)) return true;
    if (++searched === MAX_SEARCHED) break;
  }
  return false;
}
