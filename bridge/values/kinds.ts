import { type DataKind, dataKindOf } from '../from-runtime.js';
import { descriptionOf } from './described-classes.js';
import { gameClassOf } from './game-classes.js';
import { isValueObject } from './value-object.js';
import { isTrackedWeak } from './weak-collections.js';

/**
 * The kinds of object that a game can hold. Whatever looks into values asks here.
 *
 * - Plain data is looked into, copied and recorded whole.
 * - A `valueObject` is an instance that holds a little data, such as a vector. It is treated like a plain object.
 * - A `described` object is a scene object, or of a class that the game has described. It is known by its public fields.
 * - A `gameObject` is of a class that the game declares, and is too large or too private to be a value object. It is
 *   recorded whole, and shared by copies.
 * - A `weak` one is a `WeakMap` or `WeakSet` whose keys are tracked.
 * - An `entity` is an object that the library uses as one. It is only ever referred to.
 * - Any other `instance`, such as a renderer, is shared by copies and recorded by reference.
 */
export type ValueKind = DataKind | 'valueObject' | 'described' | 'gameObject' | 'weak' | 'entity' | 'instance';

/**
 * Returns the key of an object that is an entity, 'opaque' for one that must not be examined (the world, say), or
 * undefined.
 */
export interface Identify {
  (object: object): number | 'opaque' | undefined;
  /**
   * Whether an entity's object has left the world. Lists that hold it must then record its contents, since a pool may
   * reuse it.
   */
  isGone?(object: object): boolean;
}

/** The key under which a partly recorded object has a marker for its unrecorded rest. */
export const REST = '…';

/** Whether an object has an `x` and a `y`, which may be getters, as on a three.js rotation. */
export const isVector = (value: object) => 'x' in value && 'y' in value;

/** Whether something is a node of three.js, PixiJS or Phaser. */
export function isSceneObject(value: unknown): value is object {
  try {
    return typeof value === 'object' && value !== null && descriptionOf(value)?.isWhole === false;
  } catch {
    // A proxy can throw on any access.
    return false;
  }
}

/**
 * Classifies an object. It can throw if the object is a proxy.
 *
 * A library without schemas passes `identify`, and every small instance then counts as a value object. Without it only
 * vectors do, since in Tickscope's own runtime a field can say how it is saved.
 */
export function kindOf(value: object, identify?: Identify): ValueKind {
  const identity = identify?.(value);
  if (identity !== undefined) return identity === 'opaque' ? 'instance' : 'entity';
  const kind = dataKindOf(value);
  if (kind !== 'instance') return kind;
  if (descriptionOf(value)) return 'described';
  const gameClass = gameClassOf(value);
  if (gameClass?.hidden.size) return 'gameObject';
  if (identify && Array.isArray(value)) return 'array';
  if ((identify || isVector(value)) && isValueObject(value)) return 'valueObject';
  return gameClass ? 'gameObject' : isTrackedWeak(value) ? 'weak' : 'instance';
}
