import { isPlainData } from '../basics.js';
import { peek } from '../value-shape.js';

/** A 4 by 4 matrix has this many numbers. */
const MOST_PARTS = 16;

/** A box holds vectors, and a matrix an array. */
const MOST_LEVELS = 2;

function isSmall(value: unknown, level: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (level === MOST_LEVELS) return false;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return hasSmallParts(value, level);
  const items = value as ArrayLike<unknown>;
  return items.length <= MOST_PARTS && Array.from(items).every((item) => typeof item === 'number');
}

function hasSmallParts(value: object, level: number): boolean {
  const keys = Object.keys(value);
  // A name such as __wbg_ptr marks a handle to something that lives elsewhere, and must not be put back.
  const isPart = (key: string) =>
    !key.startsWith('__') &&
    'value' in (Object.getOwnPropertyDescriptor(value, key) ?? {}) &&
    isSmall(peek(value, key), level + 1);
  return keys.length > 0 && keys.length <= MOST_PARTS && keys.every(isPart);
}

/** Whether something is an instance of a class that only holds a little data, as a vector, colour or matrix does. */
export function isValueObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return !Array.isArray(value) && !isPlainData(value) && hasSmallParts(value, 0);
}
