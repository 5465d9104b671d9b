import type { ComponentInfo } from '../../../protocol/views.js';
import type { ScratchArrays } from '../mirror/scratch-arrays.js';
import type { Field } from './field.js';

export type Values = Record<string, unknown>;

/** What a restore passes for a field that is to be left alone. */
export const UNTOUCHED = Symbol('untouched');

/** Reads and writes a component's values by slot, wherever the library stores them. See `SoaLayout` and `AosLayout`. */
export interface Layout {
  /** Fields are only ever appended, so that a field has the same index in every snapshot. */
  readonly fields: readonly Field[];
  readonly form: ComponentInfo['form'];
  /** The game's own values (not copies), by field name. Reading also learns new fields and their kinds. */
  read(slot: number): Values;
  /** Reads these slots into a column for each field. If it finds a new field meanwhile, the result is stale. */
  gather(slots: readonly number[], scratch: ScratchArrays): ArrayLike<unknown>[];
  /** Throws if a value does not fit its storage for a reason that the field's kind does not show. */
  check?(name: string, values: Values): void;
  /** Writes the fields given, in place. */
  write(slot: number, values: Values): void;
}
