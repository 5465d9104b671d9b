/** An entity's id: `generation * 2^23 + slot`, a whole number that is never handed out twice. */
export type Entity = number;

/** The id that no entity has. An unset `t.entity()` field holds it. */
export const NO_ENTITY: Entity = 0;

/** The number of slots, and so the step from one generation's id to the next. */
export const SLOTS = 0x80_0000;

/** The slot of an id. Bitwise operators keep the low 32 bits of any safe integer, so this holds past 2^32. */
export const slotOf = (entity: Entity): number => entity & 0x7f_ffff;

/** An id as the dashboard shows it: `#116`, or `#116~2` once the slot 116 has been reused twice. It may be given as text. */
export function entityText(entity: Entity | string): string {
  const id = typeof entity === 'number' || /^\d+$/.test(entity) ? Number(entity) : NaN;
  return Number.isSafeInteger(id) && id >= SLOTS ? `#${id % SLOTS}~${Math.floor(id / SLOTS)}` : `#${entity}`;
}
