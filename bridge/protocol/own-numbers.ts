import type { EntityKey, WorldReader } from './adapter.js';

/** The numbers that a game holds for its entities: bitecs ids, koota handles, and what miniplex's `world.id()` has given. */
export interface OwnNumbers {
  /** The living entity that has this very number. */
  keyOf(number: number): EntityKey | undefined;
  /** Undefined for an entity that is not alive, or has not been given a number. */
  numberOf(entity: EntityKey): number | undefined;
  /** The slot of any entity that has or had this number, where the number tells. */
  slotOf(number: number): number | undefined;
}

/** The reader of a live world whose game knows its entities by other numbers than their keys. */
export interface NumberedReader extends WorldReader {
  readonly ownNumbers: OwnNumbers;
}

export const ownNumbersOf = (reader: WorldReader): OwnNumbers | undefined =>
  (reader as Partial<NumberedReader>).ownNumbers;
