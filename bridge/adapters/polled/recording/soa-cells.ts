import { Captured } from '../../../history/snapshots/captured.js';
import type { Numbers } from '../../../history/snapshots/chunks.js';
import { kindOfArray } from '../components/field.js';
import type { SoaLayout } from '../components/soa-layout.js';
import { ComponentCells } from './component-cells.js';
import { monomorphicCopy } from './monomorphic-copy.js';
import type { SlotColumn } from './slot-column.js';
import { TypedCopy } from './typed-copy.js';

/**
 * Copies these slots of `live` into `numbers`. Returns 0 if none differed, 1 if some did, and 2 on meeting a
 * non-number.
 */
function copyNumbers(slots: readonly number[], live: ArrayLike<unknown>, numbers: Numbers): number {
  let outcome = 0;
  for (let i = 0; i < slots.length; ) {
    // Skip four equal values at a time. `===` cannot tell 0 from -0, so zeros are left to the exact loop below.
    for (; i + 4 <= slots.length; i += 4) {
      const p = slots[i];
      const q = slots[i + 1];
      const r = slots[i + 2];
      const s = slots[i + 3];
      const a = numbers[p];
      const b = numbers[q];
      const c = numbers[r];
      const d = numbers[s];
      if (live[p] !== a || live[q] !== b || live[r] !== c || live[s] !== d || a * b * c * d === 0) break;
    }
    for (const end = Math.min(slots.length, i + 64); i < end; i++) {
      const value = live[slots[i]];
      const known = numbers[slots[i]];
      if (typeof value !== 'number') return 2;
      if (value === known ? value !== 0 || 1 / value === 1 / known : Number.isNaN(value) && Number.isNaN(known))
        continue;
      numbers[slots[i]] = value;
      outcome = 1;
    }
  }
  return outcome;
}

/** Like `copyNumbers`, for all slots from `start` up to `end`, which needs no list of slots. */
function copyRange(start: number, end: number, live: ArrayLike<unknown>, numbers: Numbers): number {
  let outcome = 0;
  for (let i = start; i < end; ) {
    for (; i + 4 <= end; i += 4) {
      const a = numbers[i];
      const b = numbers[i + 1];
      const c = numbers[i + 2];
      const d = numbers[i + 3];
      if (live[i] !== a || live[i + 1] !== b || live[i + 2] !== c || live[i + 3] !== d || a * b * c * d === 0) break;
    }
    for (const stop = Math.min(end, i + 64); i < stop; i++) {
      const value = live[i];
      const known = numbers[i];
      if (typeof value !== 'number') return 2;
      if (value === known ? value !== 0 || 1 / value === 1 / known : Number.isNaN(value) && Number.isNaN(known))
        continue;
      numbers[i] = value;
      outcome = 1;
    }
  }
  return outcome;
}

/** Per cell, comparing a whole typed array is this many times faster than comparing chosen slots. */
const WHOLE_IS_FASTER = 4;

/** The cells of a component with a `SoaLayout`. The game's arrays are compared in place. */
export class SoaCells extends ComponentCells {
  /** By field, for those that are typed arrays. */
  private readonly copies: (TypedCopy | undefined)[] = [];
  /** By field, the `slots` list for which `copyRange` last met a non-number. It is not tried again for that list. */
  private readonly slotsWithGaps: (readonly number[] | undefined)[] = [];
  private readonly rangeLoops: (typeof copyRange | undefined)[] = [];
  private readonly loops: (typeof copyNumbers | undefined)[] = [];

  override fitColumns(end = this.end): void {
    const { columns, copies } = this;
    while (columns.length < this.width) columns.push(this.newColumn(columns.length));
    for (let i = 0; i < columns.length; i++) if (copies[i] === undefined) columns[i].reserve(end);
  }

  protected readSlots(onlyGained: boolean): void {
    const layout = this.type.layout as SoaLayout;
    const { columns } = this;
    while (columns.length < this.width) columns.push(this.newColumn(columns.length));
    for (let i = 0; i < columns.length; i++) {
      if (columns[i].isIgnored) {
        columns[i].reserve(this.end);
        for (const slot of this.gained) columns[i].set(slot, new Captured('ignored', layout.cellAt(i, slot)));
        for (const slot of this.isFresh ? this.slots : [])
          columns[i].set(slot, columns[i].cells[slot] ?? new Captured('ignored', layout.cellAt(i, slot)));
        continue;
      }
      const live = layout.arrayOf(i);
      const isKnown = this.fitStore(i, live);
      const slots = onlyGained && isKnown ? this.gained : this.slots;
      const column = columns[i];
      const copy = this.copies[i];
      if (copy && slots === this.slots && slots.length * WHOLE_IS_FASTER > this.end - this.start) {
        if (copy.update(this.start & ~3, this.end)) column.changed = true;
      } else if (live === undefined) for (const slot of slots) column.put(slot, layout.cellAt(i, slot));
      else if (!this.readNumbers(i, column, slots, live))
        for (let n = 0; n < slots.length; n++) column.put(slots[n], live[slots[n]]);
    }
  }

  /** Makes sure that a field's column suits its array, typed or not. Returns false if the column had to be replaced. */
  private fitStore(field: number, live: ArrayLike<unknown> | undefined): boolean {
    const { end } = this;
    let copy = this.copies[field];
    const isTyped = live !== undefined && ArrayBuffer.isView(live) && end <= live.length;
    const isKnown = copy ? isTyped && copy.isOf(live) : !(isTyped && isRecordable(live));
    if (!isKnown) {
      copy = isTyped && isRecordable(live) ? new TypedCopy(live as Numbers) : undefined;
      this.copies[field] = copy;
      this.columns[field] = this.newColumn(field);
      this.loops[field] = undefined;
      this.rangeLoops[field] = undefined;
    }
    const column = this.columns[field];
    if (copy === undefined) column.reserve(end);
    else {
      copy.reserve(end);
      column.numbers = copy.copy;
    }
    return isKnown;
  }

  private readNumbers(field: number, column: SlotColumn, slots: readonly number[], live: ArrayLike<unknown>): boolean {
    if (column.numbers === undefined) return false;
    if (slots === this.slots && slots !== this.slotsWithGaps[field] && slots.length > 0.8 * (this.end - this.start)) {
      this.rangeLoops[field] ??= monomorphicCopy(copyRange, 0, 0, [], column.numbers);
      const outcome = this.rangeLoops[field](this.start, this.end, live, column.numbers);
      if (outcome !== 0) column.changed = true;
      if (outcome < 2) return true;
      this.slotsWithGaps[field] = slots;
    }
    this.loops[field] ??= monomorphicCopy(copyNumbers, [], [], column.numbers);
    const outcome = this.loops[field](slots, live, column.numbers);
    if (outcome !== 0) column.changed = true;
    return outcome < 2;
  }
}

/** Whether snapshots have chunks of a typed array's kind. */
const isRecordable = (live: unknown) => kindOfArray(live) !== undefined && !(live instanceof Uint8ClampedArray);
