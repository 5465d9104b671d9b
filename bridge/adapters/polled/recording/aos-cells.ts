import { Captured } from '../../../history/snapshots/captured.js';
import { describedClasses } from '../../../values/described-classes.js';
import { type AosLayout, NO_KEYS, type StructKeys } from '../components/aos-layout.js';
import type { Values } from '../components/layout.js';
import { ComponentCells } from './component-cells.js';
import { monomorphicCopy } from './monomorphic-copy.js';
import type { SlotColumn } from './slot-column.js';
import { type StructLoop, structLoopFor } from './struct-loop.js';

/** A component gets a generated loop for its most common keys once this many entities have it. */
const MANY = 100;
/** The limit on generated loops for one component. */
const MAX_LOOPS = 8;

/**
 * The fast path: reads the slots that still hold the same struct with the same keys, or still hold no struct. It adds
 * the other slots to `others`. It is copied by `monomorphicCopy`, so it must use nothing from outside itself.
 */
function readKnown(
  slots: readonly number[],
  get: (slot: number) => unknown,
  objects: readonly unknown[],
  nonStructs: readonly unknown[],
  keysBySlot: readonly (StructKeys | undefined)[],
  columns: readonly SlotColumn[],
  whole: SlotColumn | undefined,
  others: number[],
): void {
  for (let n = 0; n < slots.length; n++) {
    const slot = slots[n];
    const object = get(slot) as Values;
    const keys = keysBySlot[slot];
    if (keys === undefined || keys.isStruct === false) {
      const isSame = typeof object !== 'object' || object === null || object === nonStructs[slot];
      if (keys !== undefined && whole !== undefined && isSame) whole.put(slot, object);
      else others.push(slot);
      continue;
    }
    let i = -1;
    if (object === objects[slot] && keys.inheritsKeys === false) {
      const { names, fieldIndexes } = keys;
      i = 0;
      for (const name in object) {
        if (i === names.length || name !== names[i]) {
          i = -1;
          break;
        }
        const value = object[name];
        const column = columns[fieldIndexes[i++]];
        const { numbers } = column;
        if (numbers === undefined || typeof value !== 'number') column.put(slot, value);
        else {
          const known = numbers[slot];
          if (value === known ? value !== 0 || 1 / value === 1 / known : Number.isNaN(value) && Number.isNaN(known))
            continue;
          numbers[slot] = value;
          column.changed = true;
        }
      }
    }
    if (i !== keys.names.length) others.push(slot);
  }
}

/** The cells of a component with an `AosLayout`. */
export class AosCells extends ComponentCells {
  private readonly readKnown = monomorphicCopy(readKnown, [], () => 0, [], [], [], [], undefined, []);
  private readonly loops = new Map<StructKeys, StructLoop | undefined>();
  private readonly others: number[] = [];
  /** By slot, the last value that was found not to be a struct. */
  private readonly nonStructs: unknown[] = [];
  /** The column of values that are not structs. */
  private whole: SlotColumn | undefined;
  private classes = describedClasses.revision;
  private isPrivate = false;

  private get layout(): AosLayout {
    return this.type.layout as AosLayout;
  }

  protected override get hasPrivateFields(): boolean {
    return this.isPrivate;
  }

  protected readSlots(onlyGained: boolean): void {
    const { layout, columns, others } = this;
    const isKnown = !this.isFresh && columns.length === this.width && this.classes === describedClasses.revision;
    this.classes = describedClasses.revision;
    this.fitColumns();
    const slots = onlyGained && isKnown ? this.gained : this.slots;
    if (this.context.ignored.hasAll(this.type.name, layout.form === 'direct')) {
      for (const slot of this.gained) this.ignoreAll(slot, undefined);
      if (!isKnown) for (const slot of this.slots) this.ignoreAll(slot, columns[0]?.cells[slot]);
      return;
    }
    const width = columns.length;
    if (isKnown) this.readUnchangedKeys(slots);
    if (!isKnown || others.length > 0) for (const slot of isKnown ? others.splice(0) : slots) this.readSlot(slot);
    // A new field turned up. Read every slot again, so that the earlier ones record that they lack it.
    if (columns.length > width) for (const slot of this.slots) this.readSlot(slot);
    if (this.context.ignored.paths.length === 0) return;
    for (const column of columns)
      for (const slot of column.isIgnored ? this.slots : [])
        if (column.cells[slot] === undefined) column.set(slot, IGNORED);
  }

  /** Reads the slots that have kept their object and its keys, and leaves the rest in `others`. */
  private readUnchangedKeys(slots: readonly number[]): void {
    const { layout, columns, loops } = this;
    const { objects, keys } = layout.recorded;
    const get = layout.accessor.getter?.() ?? layout.accessor.get;
    const usual = keys[slots[slots.length >> 1]];
    const isWorthLoop = usual?.isStruct && (slots.length >= MANY || usual.inheritsKeys) && loops.size < MAX_LOOPS;
    if (isWorthLoop && !loops.has(usual)) loops.set(usual, structLoopFor(usual));
    const loop = usual && loops.get(usual);
    const rest: number[] | undefined = loop && [];
    if (usual && loop && rest) loop(slots, get, objects, keys, usual, columns, rest);
    this.readKnown(rest ?? slots, get, objects, this.nonStructs, keys, columns, this.whole, this.others);
  }

  private readSlot(slot: number): void {
    const { layout, columns } = this;
    const value = layout.accessor.get(slot);
    const keys = layout.keysAt(slot, value);
    const place = keys ? -1 : layout.valueFieldIndex();
    if (columns.length < this.width) this.fitColumns();
    if (layout.record(slot, value, keys ?? NO_KEYS)) this.context.pass.rewritten?.push(slot);
    if (keys === undefined) {
      while (this.nonStructs.length < slot) this.nonStructs.push(undefined);
      this.nonStructs[slot] = value;
      this.whole = columns[place];
      for (let i = 0; i < columns.length; i++) columns[i].put(slot, i === place ? value : undefined);
      return;
    }
    if (keys.hasPrivateFields && !this.isPrivate) this.isPrivate = columns[0].changed = true;
    for (let i = 0; i < keys.names.length; i++)
      columns[keys.fieldIndexes[i]].put(slot, (value as Values)[keys.names[i]]);
    for (const lacking of keys.lacking) columns[lacking].put(slot, undefined);
  }

  /** Marks a slot's whole value as ignored. A reference to it is kept, for a rewind that gives the component back. */
  private ignoreAll(slot: number, known: unknown): void {
    const cell = known ?? new Captured('ignored', this.layout.accessor.get(slot));
    for (const column of this.columns) column.set(slot, cell);
  }
}

/** The cell of an ignored field in a struct. It needs no reference, since a rewind leaves the field in the struct. */
const IGNORED = new Captured('ignored', undefined);
