import { type DataKind, dataKindOf } from '../from-runtime.js';
import { descriptionOf } from './described-classes.js';
import { isValueObject } from './value-object.js';

/**
 * The kinds of object that a game can hold. Whatever looks into values asks here.
 *
 * - Plain data is looked into, copied and recorded whole.
 * - A `valueObject` is an instance that holds a little data, such as a vector. It is treated like a plain object.
 * - A `described` object is a scene object, or of a class that the game has described. It is known by its public fields.
 * - An `entity` is an object that the library uses as one. It is only ever referred to.
 * - Any other `instance`, such as a renderer, is shared by copies and recorded by reference.
 */
export type ValueKind = DataKind | 'valueObject' | 'described' | 'entity' | 'instance';

/** Gives the key of an object that is an entity, and 'opaque' for one that must not be looked into, such as the world. */
export interface Identify {
  (object: object): number | 'opaque' | undefined;
  /** Whether an entity's object has left the world. Nothing else records it then, and a pool may bring it back. */
  isGone?(object: object): boolean;
}

/** The key under which a partly recorded object has a mark for all the rest of it. */
export const REST = '…';

/** Whether an object has an x and a y, under those names or as three.js keeps its angles. */
export const isVector = (value: object) => 'x' in value && 'y' in value;

/** Whether something is a node of three.js, PixiJS or Phaser. */
export function isSceneObject(value: unknown): value is object {
  try {
    return typeof value === 'object' && value !== null && descriptionOf(value)?.isWhole === false;
  } catch {
    // A proxy can throw at any look.
    return false;
  }
}

/**
 * `identify` comes from a library that has no schemas, where every small instance counts as a value object.
 * Tickscope's own runtime lets a field say how it is saved, so there only vectors do. It can throw, as any look at a proxy can.
 */
export function kindOf(value: object, identify?: Identify): ValueKind {
  const identity = identify?.(value);
  if (identity !== undefined) return identity === 'opaque' ? 'instance' : 'entity';
  const kind = dataKindOf(value);
  if (kind !== 'instance') return kind;
  if (descriptionOf(value)) return 'described';
  if (identify && Array.isArray(value)) return 'array';
  return (identify || isVector(value)) && isValueObject(value) ? 'valueObject' : 'instance';
}
