import { isObject, peek } from '../protocol/value-shape.js';
import { descriptionOf } from './described-classes.js';
import { kindOf } from './kinds.js';

/** A number or boolean inside a field's object, with the public keys that lead to it, such as `['position', 'x']`. */
export interface Part {
  readonly keys: string[];
  readonly value: number | boolean;
}

/** An object with more keys than this is a dictionary, and its entries are not parts. */
const MAX_KEYS = 16;

/** Enough for a transform, which holds vectors, which hold numbers. */
const MAX_DEPTH = 2;

/** Whether a key of a recorded scene object only repeats another, as `angle` repeats `rotation`. It gets no column. */
function repeatsOtherField(object: object, key: string): boolean {
  const has = (other: string) => Object.hasOwn(object, other);
  if (!has('visible') || !has('rotation')) return false;
  if (key === 'x' || key === 'y') return has('position');
  return key === 'quaternion' || key === 'angle' || (key === 'scale' && has('scaleX'));
}

function collect(value: unknown, keys: string[], parts: Part[]): void {
  if (keys.length > 0 && (typeof value === 'number' || typeof value === 'boolean')) parts.push({ keys, value });
  if (!isObject(value) || keys.length === MAX_DEPTH) return;
  const description = descriptionOf(value);
  if (description) {
    for (const field of description.fields) {
      const part = field.isDerived ? undefined : field.get(value);
      if (typeof part === 'number' || typeof part === 'boolean')
        parts.push({ keys: [...keys, ...field.keys], value: part });
    }
    return;
  }
  const kind = kindOf(value);
  const own = kind === 'object' || kind === 'valueObject' ? Object.keys(value) : [];
  for (const key of own.length > MAX_KEYS ? [] : own) {
    const part = peek(value, key);
    // three.js marks its classes with flags such as isEuler.
    const isClassMark = part === true && /^is(?:Euler|Quaternion|Color|Vector\d|Box\d|Matrix\d)$/.test(key);
    const name = /^_[xyzw]$/.test(key) && !own.includes(key.slice(1)) ? key.slice(1) : key;
    if (!isClassMark && !repeatsOtherField(value, key) && /^[a-z$][\w$]*$/i.test(name))
      collect(part, [...keys, name], parts);
  }
}

/** The numbers and flags in a vector, a small object or a scene object, whether live or as read from the past. */
export function partsOf(value: unknown): Part[] {
  const parts: Part[] = [];
  try {
    collect(value, [], parts);
  } catch {
    // A proxy or a destroyed sprite can throw on any access.
  }
  return parts;
}
