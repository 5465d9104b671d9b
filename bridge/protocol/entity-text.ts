import type { EntityKey } from './adapter.js';

/** A key is the entity's slot, plus this much for each entity that had the slot before. */
const SLOTS = 2 ** 23;

/**
 * An entity as people read it: `#116`, or `#116~2` once the library's number 116 has been reused twice.
 * It takes a key, or an id from the wire.
 */
export function entityText(entity: EntityKey | string): string {
  const key = typeof entity === 'number' || /^\d+$/.test(entity) ? Number(entity) : NaN;
  return Number.isSafeInteger(key) && key >= SLOTS ? `#${key % SLOTS}~${Math.floor(key / SLOTS)}` : `#${entity}`;
}

/** The key that an id from the wire or a text from `entityText` stands for, with or without its `#`. Undefined for any other text. */
export function keyOfText(text: string): EntityKey | undefined {
  const [, number, reuses] = /^#?(-?\d+)(?:~(\d+))?$/.exec(text) ?? [];
  if (reuses !== undefined && (number.startsWith('-') || Number(number) >= SLOTS)) return undefined;
  const key = Number(number) + Number(reuses ?? 0) * SLOTS;
  return Number.isSafeInteger(key) ? key : undefined;
}
