import { describeValue } from '../from-runtime.js';
import type { FieldInfo } from '../protocol/views.js';

const INTEGER_RANGES = new Map<string, readonly [number, number]>([
  ['i8', [-0x80, 0x7f]],
  ['i16', [-0x8000, 0x7fff]],
  ['i32', [-0x8000_0000, 0x7fff_ffff]],
  ['u8', [0, 0xff]],
  ['u16', [0, 0xffff]],
  ['u32', [0, 0xffff_ffff]],
  ['color', [0, 0xff_ffff]],
]);

export const isFloatKind = (kind: string): boolean => kind === 'f32' || kind === 'f64';

export const isNumberKind = (kind: string): boolean => isFloatKind(kind) || INTEGER_RANGES.has(kind);

/**
 * Checks a value for a field. Returns undefined if it fits exactly, or else a phrase for what the field takes. A
 * field's `min` and `max` are hints for editors, and are not enforced.
 */
export function expectedByField({ kind, options = [] }: FieldInfo, value: unknown): string | undefined {
  const range = INTEGER_RANGES.get(kind);
  if (range) {
    const [min, max] = range;
    if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return undefined;
    return kind === 'color' ? 'a colour from 0x000000 to 0xffffff' : `a whole number from ${min} to ${max}`;
  }
  switch (kind) {
    case 'f32':
      if (typeof value !== 'number') return 'a number';
      return Number.isFinite(value) === Number.isFinite(Math.fround(value)) ? undefined : 'a number within ±3.4e38';
    case 'f64':
      return typeof value === 'number' ? undefined : 'a number';
    case 'bool':
      return typeof value === 'boolean' ? undefined : 'true or false';
    case 'string':
      return typeof value === 'string' ? undefined : 'a string';
    case 'enum':
      return options.includes(value as string) ? undefined : `one of ${options.map(describeValue).join(', ')}`;
    case 'entity':
      return value === null || typeof value === 'string' ? undefined : "an entity's id as a string, or null";
    default:
      return undefined;
  }
}
