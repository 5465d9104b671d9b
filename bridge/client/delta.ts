import type { CellPath } from '../protocol/messages.js';

/** A path comes from the game and is not trusted: it may reach only own properties, and never a prototype. */
const holds = (value: unknown, key: string | number): value is Record<string | number, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  Object.hasOwn(value, key) &&
  !(Array.isArray(value) && key === 'length');

/** Writes a delta into the value that it is for. Returns false if it does not fit, and the value is then of no use. */
export function applyDelta(value: unknown, cells: readonly CellPath[], delta: readonly unknown[]): boolean {
  for (let i = 0; i < delta.length; i += 2) {
    const index = delta[i];
    const path = typeof index === 'number' && i + 1 < delta.length ? cells[index] : undefined;
    if (!path?.length) return false;
    let holder = value;
    for (const [depth, key] of path.entries()) {
      if (!holds(holder, key)) return false;
      if (depth === path.length - 1) holder[key] = delta[i + 1];
      else holder = holder[key];
    }
  }
  return true;
}
