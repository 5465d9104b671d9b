import { isPlainData } from '../from-runtime.js';
import { peek } from '../protocol/value-shape.js';
import { descriptionOf } from './described-classes.js';
import { isGamePrototype } from './game-classes.js';

/** A 4 by 4 matrix has this many numbers. */
const MAX_PARTS = 16;

/** Enough for a box, which holds vectors, and a matrix, which holds an array. */
const MAX_DEPTH = 2;

function isSmall(value: unknown, level: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (level === MAX_DEPTH) return false;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return hasSmallParts(value, level);
  const items = value as ArrayLike<unknown>;
  return items.length <= MAX_PARTS && Array.from(items).every((item) => typeof item !== 'object');
}

function hasSmallParts(value: object, level: number): boolean {
  const keys = Object.keys(value);
  // A name such as `__wbg_ptr` marks a pointer into WebAssembly or native memory, which must not be restored.
  const isPart = (key: string) =>
    !key.startsWith('__') &&
    'value' in (Object.getOwnPropertyDescriptor(value, key) ?? {}) &&
    isSmall(peek(value, key), level + 1);
  return keys.length > 0 && keys.length <= MAX_PARTS && keys.every(isPart);
}

/**
 * An object stays a value object even if it grows. Otherwise a rewind could overwrite contents that no snapshot holds.
 */
const known = new WeakSet<object>();

/** Whether something is an instance of a class that held only a little data when first seen, as a vector or matrix does. */
export function isValueObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || descriptionOf(value)) return false;
  if (known.has(value)) return true;
  const isValue = !Array.isArray(value) && !isPlainData(value) && hasSmallParts(value, 0);
  if (isValue) known.add(value);
  return isValue;
}

/** Matches `this.#field` in a class's source, or what TypeScript, esbuild and Babel compile it to. */
const USES_PRIVATE_FIELD = /\bthis\.#[\w$]|__private(?:Get|Set|Add)\b|_classPrivateField/;

const withPrivateFields = new WeakMap<object, boolean>();

function classHasPrivateFields(prototype: object | null): boolean {
  if (prototype === null || prototype === Object.prototype) return false;
  let has = withPrivateFields.get(prototype);
  if (has === undefined) {
    const Class = peek(prototype, 'constructor');
    has =
      (typeof Class === 'function' &&
        !isGamePrototype(prototype) &&
        USES_PRIVATE_FIELD.test(Function.prototype.toString.call(Class))) ||
      classHasPrivateFields(Object.getPrototypeOf(prototype));
    withPrivateFields.set(prototype, has);
  }
  return has;
}

/** Whether an object has `#private` fields, which nothing outside its class can read or put back. */
export const hasPrivateFields = (object: object): boolean => classHasPrivateFields(Object.getPrototypeOf(object));

/** While `withExactRotations` runs: the values that were written to each rotation. */
let writtenRotations: Map<object, object> | undefined;

/**
 * Call this after writing to an object's properties directly. If it is a three.js Euler or quaternion, this runs its
 * change callback, which updates the other of the two.
 */
export function syncRotation(object: unknown): void {
  const changed = typeof object === 'object' && object !== null ? peek(object, '_onChangeCallback') : undefined;
  if (typeof changed !== 'function' || !isValueObject(object)) return;
  writtenRotations?.set(object, { ...object });
  changed.call(object);
}

/**
 * Runs a rewind, and then writes each restored rotation's values again. If a world holds both a node's Euler angles and
 * its quaternion, each ends up exactly as recorded, and not as recomputed from the other.
 */
export function withExactRotations(rewind: () => void): void {
  writtenRotations = new Map();
  try {
    rewind();
    for (const [object, values] of writtenRotations) Object.assign(object, values);
  } finally {
    writtenRotations = undefined;
  }
}
