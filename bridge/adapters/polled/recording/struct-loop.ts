import type { StructKeys } from '../components/aos-layout.js';
import { compileFunction } from './monomorphic-copy.js';
import type { SlotColumn } from './slot-column.js';

/**
 * Reads the slots that still hold the same struct, with the keys that the loop was made for. It adds the rest to
 * `others`.
 */
export type StructLoop = (
  slots: readonly number[],
  get: (slot: number) => unknown,
  objects: readonly unknown[],
  keysBySlot: readonly (StructKeys | undefined)[],
  keys: StructKeys,
  columns: readonly SlotColumn[],
  others: number[],
) => void;

/** Source text that sets `hasKeys` to whether `object` has just these keys of its own, in this order. `names` must be in scope. */
export function keysCheck(names: readonly unknown[], inheritsKeys: boolean): string {
  const isEach = names.map((name, i) => ` && own[${i}] === ${JSON.stringify(name)}`).join('');
  // `for…in` allocates nothing, but is slow on an object with inherited keys, such as three.js's `isVector3`.
  if (inheritsKeys) return `const own = Object.keys(object); hasKeys = own.length === ${names.length}${isEach};`;
  return `let i = 0;
    for (const name in object) {
      if (i === ${names.length} || name !== names[i++]) { i = -1; break; }
    }
    hasKeys = i === ${names.length};`;
}

/**
 * Generates a loop with the field names written out, which reads twice as fast. Undefined if the page forbids generated
 * code.
 */
export function structLoopFor({ names, fieldIndexes, inheritsKeys }: StructKeys): StructLoop | undefined {
  const readField = (name: string, i: number) => `{
    const value = object[${JSON.stringify(name)}], numbers = column${i}.numbers;
    if (numbers === undefined || typeof value !== 'number') column${i}.put(slot, value);
    else if (value !== numbers[slot] || (value === 0 && 1 / value !== 1 / numbers[slot])) {
      if (value === value || numbers[slot] === numbers[slot]) column${i}.changed = true;
      numbers[slot] = value;
    }
  }`;
  return compileFunction<StructLoop>(`function readStructs(slots, get, objects, keysBySlot, keys, columns, others) {
    const names = keys.names;
    ${fieldIndexes.map((place, i) => `const column${i} = columns[${place}];`).join('\n')}
    for (let n = 0; n < slots.length; n++) {
      const slot = slots[n], object = get(slot);
      let hasKeys = false;
      if (object === objects[slot] && keysBySlot[slot] === keys) { ${keysCheck(names, inheritsKeys)} }
      if (!hasKeys) { others.push(slot); continue; }
      ${names.map(readField).join('\n')}
    }
  }`);
}
