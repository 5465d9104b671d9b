import { describeValue, setOwn, TickscopeError } from '../../../from-runtime.js';
import { isTypedArray } from '../../../protocol/value-shape.js';
import type { ComponentInfo } from '../../../protocol/views.js';
import type { Identify } from '../../../values/kinds.js';
import { fits } from '../../../values/value-path.js';
import type { ScratchArrays } from '../mirror/scratch-arrays.js';
import { ColumnBuilder, Field, kindOfArray } from './field.js';
import { type Layout, UNTOUCHED, type Values } from './layout.js';
import { blankLike, checkOver, writtenOver } from './values.js';

/**
 * One field's array in a store. `cells` is called on each use, since a game may replace the array with a larger one.
 */
export interface StoreArray {
  readonly name: string;
  cells(): unknown[];
  /** A value that tells the field's kind before any entity has one. */
  readonly sample?: unknown;
  /** Whether the library says that its numbers are entities. */
  readonly isLink?: boolean;
  /** Whether it must not grow, though it is a plain array. */
  readonly isFixed?: boolean;
}

/** A field that is kept in something other than an array, such as a Map. */
export interface StoreLookup {
  readonly name: string;
  get(slot: number): unknown;
  /** Undefined takes the slot's entry out. */
  set(slot: number, value: unknown): void;
}

export type StoreColumn = StoreArray | StoreLookup;

const BLANKS: Record<string, unknown> = { bool: false, string: '' };

export const isStoreArray = (column: StoreColumn): column is StoreArray => 'cells' in column;

/**
 * A struct-of-arrays component, as in bitecs: `Position.x[slot]`. Each field is stored separately, usually in an array
 * indexed by slot. A store with no fields is a tag.
 */
export class SoaLayout implements Layout {
  readonly fields: Field[] = [];
  /** Where each field is kept. */
  readonly columns: StoreColumn[] = [];
  /** Those of the columns that are arrays. */
  readonly arrays: StoreArray[] = [];
  form: ComponentInfo['form'];
  /** Turns a slot into an index of an array, for a library in which the two differ. */
  readonly indexOf: ((slot: number, cells: object) => number) | undefined;
  private readonly identify: Identify;
  /** By field, its column if that is an array. */
  private readonly arrayAt: (StoreArray | undefined)[] = [];
  /** By field, the latest value that was read. */
  private readonly samples: unknown[] = [];

  constructor(
    columns: readonly StoreColumn[],
    identify: Identify,
    form?: ComponentInfo['form'],
    indexOf?: SoaLayout['indexOf'],
  ) {
    this.identify = identify;
    this.form = form;
    this.indexOf = indexOf;
    for (const column of columns) this.append(column);
  }

  /** Adds a field that the store has gained. */
  append(column: StoreColumn): void {
    const array = isStoreArray(column) ? column : undefined;
    const field = new Field(column.name, this.identify, kindOfArray(array?.cells()));
    field.learn(array?.sample);
    if (array) this.arrays.push(array);
    this.arrayAt.push(array);
    this.columns.push(column);
    this.samples.push(undefined);
    this.fields.push(field);
  }

  isLink(field: string): boolean {
    return this.arrays.some(({ name, isLink }) => isLink && name === field);
  }

  read(slot: number): Values {
    const values: Values = {};
    for (let i = 0; i < this.fields.length; i++) {
      const { name } = this.columns[i];
      const value = this.cellAt(i, slot);
      this.fields[i].learn(value);
      if (value !== undefined) this.samples[i] = value;
      if (name === '__proto__') setOwn(values, name, value);
      else values[name] = value;
    }
    return values;
  }

  /** A field's own array, if it is indexed directly by slot. History then compares it in place. */
  arrayOf(field: number): ArrayLike<unknown> | undefined {
    return this.indexOf ? undefined : this.arrayAt[field]?.cells();
  }

  /** One field of one slot. History reads a field this way if it has no `arrayOf`. */
  cellAt(field: number, slot: number): unknown {
    const cells = this.arrayAt[field]?.cells();
    return cells ? cells[this.at(slot, cells)] : (this.columns[field] as StoreLookup).get(slot);
  }

  gather(slots: readonly number[], scratch: ScratchArrays): ArrayLike<unknown>[] {
    return this.fields.map((field, i) => {
      const cells = this.arrayOf(i);
      if (cells && kindOfArray(cells) && !(cells instanceof Uint8ClampedArray)) {
        const column = scratch.for(i, slots.length, cells.constructor as Float64ArrayConstructor);
        if (gatherTyped(cells as number[], slots, column)) return column;
      }
      const gathered = new ColumnBuilder(field, scratch.for(i, slots.length, Float64Array));
      for (let row = 0; row < slots.length; row++)
        gathered.put(row, cells ? cells[slots[row]] : this.cellAt(i, slots[row]));
      return gathered.cells;
    });
  }

  check(component: string, values: Values): void {
    for (const { name, cells } of this.arrays) {
      const array = cells();
      if (!Object.hasOwn(values, name) || !isTypedArray(array) || fits(array, values[name])) continue;
      throw new TickscopeError(
        'bad-value',
        `${component}.${name} takes what fits a ${array[Symbol.toStringTag]}, not ${describeValue(values[name])}.`,
      );
    }
  }

  /** Throws if a slot lies past the end of an array that cannot grow. With `fields`, only those count. */
  checkLength(component: string, slot: number, fields?: readonly string[]): void {
    for (const array of this.arrays) {
      const cells = array.cells();
      if (this.reaches(array, cells, slot) || fields?.includes(array.name) === false) continue;
      const name = this.form === 'direct' ? component : `${component}.${array.name}`;
      throw new TickscopeError(
        'bad-value',
        `${name} has no place for entity ${slot}: its array has a length of ${cells.length}. Make the store larger.`,
      );
    }
  }

  /**
   * For a component about to be added: throws unless `values` can be written over what the store has left in that slot.
   */
  checkNew(component: string, slot: number, values: Values): void {
    for (const [i, { name }] of this.columns.entries()) {
      const kept = this.cellAt(i, slot);
      if (Object.hasOwn(values, name) && values[name] !== undefined)
        checkOver(kept, values[name], `${component}.${name}`);
    }
  }

  /** For an entity that gains the component: zeros and empty values in the shape of those seen so far. */
  blanks(slot: number): Values {
    const blankOf = ({ name }: StoreColumn, i: number) => {
      const sample = this.cellAt(i, slot) ?? this.samples[i];
      return [name, sample === undefined ? (BLANKS[this.fields[i].info.kind] ?? 0) : blankLike(sample, this.identify)];
    };
    return Object.fromEntries(this.columns.map(blankOf));
  }

  write(slot: number, values: Values): void {
    for (const [i, { name }] of this.columns.entries())
      if (Object.hasOwn(values, name)) this.put(i, slot, writtenOver(this.cellAt(i, slot), values[name]));
  }

  restore(slot: number, values: readonly unknown[]): void {
    for (let i = 0; i < values.length; i++) if (values[i] !== UNTOUCHED) this.put(i, slot, values[i]);
  }

  private put(field: number, slot: number, value: unknown): void {
    if (Object.is(this.cellAt(field, slot), value)) return;
    const cells = this.arrayAt[field]?.cells();
    if (cells === undefined) (this.columns[field] as StoreLookup).set(slot, value);
    // A typed array has no value for a slot that once lay past its end.
    else if (value !== undefined || !isTypedArray(cells)) cells[this.at(slot, cells)] = value;
  }

  private reaches({ isFixed }: StoreArray, cells: unknown[], slot: number): boolean {
    return slot < cells.length || !(isFixed || isTypedArray(cells) || !Object.isExtensible(cells));
  }

  private at(slot: number, cells: unknown[]): number {
    return this.indexOf ? this.indexOf(slot, cells) : slot;
  }
}

/** Copies these rows into `column`. Returns false if one lies past the array's end, and so has no value. */
function gatherTyped(cells: ArrayLike<number>, rows: readonly number[], column: Float64Array): boolean {
  for (let row = 0; row < rows.length; row++) {
    if (rows[row] >= cells.length) return false;
    column[row] = cells[rows[row]];
  }
  return true;
}
