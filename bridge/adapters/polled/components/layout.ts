import type { ComponentInfo } from '../../../protocol/views.js';
import type { ScratchArrays } from '../mirror/scratch-arrays.js';
import type { Field } from './field.js';

export type Values = Record<string, unknown>;

/** What a restore passes for a field that is to be left alone. */
export const UNTOUCHED = Symbol('untouched');

/** Where a component's values are, by slot. */
export interface Layout {
  /** Only ever added to, so that a field has the same place in every snapshot. */
  readonly fields: readonly Field[];
  readonly form: ComponentInfo['form'];
  /** The game's own values, by field. It learns from what it finds. */
  read(slot: number): Values;
  /** A column for each field. It learns too, and the result is stale if that added a field. */
  gather(slots: readonly number[], scratch: ScratchArrays): ArrayLike<unknown>[];
  /** Throws if a value would not fit where its field is kept, for a reason that the field's kind does not tell. */
  check?(name: string, values: Values): void;
  /** Writes the fields given, in place. */
  write(slot: number, values: Values): void;
}
