import type { Identify } from '../../history/snapshots/captured.js';
import { describeValue, TickscopeError } from '../../protocol/basics.js';
import { fits } from '../../protocol/value-path.js';
import { isTypedArray } from '../../protocol/value-shape.js';
import type { ComponentInfo } from '../../protocol/views.js';
import { Field, Gathered, kindOfArray } from './field.js';
import { type Layout, UNTOUCHED, type Values } from './layout.js';
import type { Room } from './room.js';
import { writtenOver } from './values.js';

/** One array of a store. It is asked for each time, since a game may replace it with a larger one. */
export interface StoreArray {
  readonly name: string;
  cells(): unknown[];
  /** A value that tells the field's kind before any entity has one. */
  readonly sample?: unknown;
}

/** A struct of arrays: one array for each field, indexed by slot. With no arrays it is a tag. */
export class StoreLayout implements Layout {
  readonly fields: readonly Field[];
  readonly form: ComponentInfo['form'];
  readonly arrays: readonly StoreArray[];
  /** Where a slot is in an array, for a library in which that is not the slot itself. */
  readonly indexOf: ((slot: number, cells: unknown[]) => number) | undefined;

  constructor(
    arrays: readonly StoreArray[],
    identify: Identify,
    form?: ComponentInfo['form'],
    indexOf?: StoreLayout['indexOf'],
  ) {
    this.arrays = arrays;
    this.form = form;
    this.indexOf = indexOf;
    this.fields = arrays.map(({ name, cells, sample }) => {
      const field = new Field(name, identify, kindOfArray(cells()));
      field.learn(sample);
      return field;
    });
  }

  read(slot: number): Values {
    const entries = this.fields.map((field, i) => {
      const cells = this.arrays[i].cells();
      const value = cells[this.at(slot, cells)];
      field.learn(value);
      return [field.info.name, value];
    });
    return Object.fromEntries(entries);
  }

  /** A field's own array, where a slot is simply an index into it. History compares that where it lies. */
  arrayOf(field: number): ArrayLike<unknown> | undefined {
    return this.indexOf ? undefined : this.arrays[field].cells();
  }

  /** One field of one slot. History reads a field this way if it has no `arrayOf`. */
  cellAt(field: number, slot: number): unknown {
    const cells = this.arrays[field].cells();
    return cells[this.at(slot, cells)];
  }

  gather(slots: readonly number[], room: Room): ArrayLike<unknown>[] {
    return this.fields.map((field, i) => {
      const cells = this.arrays[i].cells();
      const rows = this.indexOf ? slots.map((slot) => this.at(slot, cells)) : slots;
      if (kindOfArray(cells) && !(cells instanceof Uint8ClampedArray)) {
        const column = room.for(i, rows.length, cells.constructor as Float64ArrayConstructor);
        if (gatherTyped(cells as number[], rows, column)) return column;
      }
      const gathered = new Gathered(field, room.for(i, rows.length, Float64Array));
      for (let row = 0; row < rows.length; row++) gathered.put(row, cells[rows[row]]);
      return gathered.cells;
    });
  }

  check(component: string, values: Values): void {
    for (const { name, cells } of this.arrays.filter((array) => Object.hasOwn(values, array.name))) {
      const array = cells();
      if (!isTypedArray(array) || fits(array, values[name])) continue;
      throw new TickscopeError(
        'bad-value',
        `${component}.${name} takes what fits a ${array[Symbol.toStringTag]}, not ${describeValue(values[name])}.`,
      );
    }
  }

  write(slot: number, values: Values): void {
    for (const array of this.arrays.filter(({ name }) => Object.hasOwn(values, name))) {
      const cells = array.cells();
      const index = this.at(slot, cells);
      cells[index] = writtenOver(cells[index], values[array.name]);
    }
  }

  restore(slot: number, values: readonly unknown[]): void {
    for (let i = 0; i < values.length; i++) {
      const cells = this.arrays[i].cells();
      const index = this.at(slot, cells);
      if (values[i] !== UNTOUCHED && !Object.is(cells[index], values[i])) cells[index] = values[i];
    }
  }

  private at(slot: number, cells: unknown[]): number {
    return this.indexOf ? this.indexOf(slot, cells) : slot;
  }
}

/** False if an entity lies past the array's end, and so has no value at all. */
function gatherTyped(cells: ArrayLike<number>, rows: readonly number[], column: Float64Array): boolean {
  for (let row = 0; row < rows.length; row++) {
    if (rows[row] >= cells.length) return false;
    column[row] = cells[rows[row]];
  }
  return true;
}
