import { Captured, isSame } from '../../../history/snapshots/captured.js';
import type { Capturer } from '../../../history/snapshots/capturer.js';
import { type Chunks, cellAt, type Numbers } from '../../../history/snapshots/chunks.js';
import { type Pack, Packed, pack } from '../../../history/snapshots/packed.js';
import { describedClasses, descriptionOf } from '../../../values/described-classes.js';
import type { Field } from '../components/field.js';
import { type PackedReader, readerFor } from './packed-reader.js';

/** What all columns share during one snapshot. */
export interface SnapshotPass {
  capturer: Capturer;
  /** Collects the slots whose object needed a new record. Undefined when nobody needs them. */
  rewritten: number[] | undefined;
}

const NO_NUMBERS = new Float64Array(0);
const scratch: unknown[] = [];

function grown(numbers: Float64Array, size: number): Float64Array {
  const larger = new Float64Array(size);
  larger.set(numbers);
  return larger;
}

/**
 * The recorder's copy of one field, by slot. Putting the game's values into it sets `changed` if any of them differs.
 */
export class SlotColumn {
  /** The values, while all have been numbers. For a typed store it is a typed array of the same class. */
  numbers: Numbers | undefined = NO_NUMBERS;
  /** The values once `numbers` is undefined: primitives and `Captured` records. */
  cells: unknown[] = [];
  /** The numbers of `Packed` cells: `packs[i][slot]` is value i of that slot's record. */
  readonly packs: Float64Array[] = [];
  /** Whether any of `numbers` or `cells` has changed. The recorder resets it. */
  changed = true;
  /** The same for `packs`, a bit for each. */
  changedPacks = 0;
  readonly field: Field | undefined;
  readonly isIgnored: boolean;
  private readonly pass: SnapshotPass;
  private readonly mayPack: boolean;
  /** By slot, the fast way to read its packed record: null where there is none, undefined until that is known. */
  private readonly readers: (PackedReader | null | undefined)[] = [];
  private classes = describedClasses.revision;
  private size = 0;

  constructor(field: Field | undefined, pass: SnapshotPass, { isIgnored = false, mayPack = false }) {
    this.field = field;
    this.pass = pass;
    this.isIgnored = isIgnored;
    this.mayPack = mayPack;
    if (isIgnored) this.numbers = undefined;
  }

  /** Makes room for the slots below `end`. */
  reserve(end: number): void {
    if (end <= this.size) return;
    this.size = 2 * end;
    if (this.numbers) this.numbers = grown(this.numbers as Float64Array, this.size);
    else while (this.cells.length < this.size) this.cells.push(undefined);
    for (let i = 0; i < this.packs.length; i++) this.packs[i] = grown(this.packs[i], this.size);
  }

  /** Compares a slot's live value with the copy, and updates the copy if they differ. */
  put(slot: number, value: unknown): void {
    const { numbers } = this;
    if (numbers !== undefined && typeof value === 'number') {
      if (isSame(numbers[slot], value)) return;
      numbers[slot] = value;
      this.changed = true;
      return;
    }
    const before = this.cells[slot];
    const reader = slot < this.readers.length ? this.readers[slot] : undefined;
    // The usual case for a vector or a mesh: it is the same object as before, so only its numbers need comparing.
    if (reader && (before as Packed).source === value && this.classes === describedClasses.revision) {
      if (this.takeWith(reader, before as Packed, slot)) return;
    } else if (typeof value !== 'object' && numbers === undefined && isSame(before, value)) return;
    else if (before instanceof Captured && before.source === value && !this.isIgnored && this.isCurrent(before, slot))
      return;
    if (!this.isIgnored) this.record(slot, value);
  }

  private record(slot: number, value: unknown): void {
    const { numbers } = this;
    if (numbers !== undefined) this.leaveNumbers(numbers);
    const before = this.cells[slot];
    if (isSame(before, value)) return;
    this.field?.learn(value);
    const cell = this.pass.capturer.capture(value, before instanceof Packed ? undefined : before);
    if (cell instanceof Captured && cell !== before && (before instanceof Captured || cell.kind === 'described'))
      this.pass.rewritten?.push(slot);
    this.set(slot, cell);
  }

  /** Stores a cell that has been captured already. */
  set(slot: number, cell: unknown): void {
    if (this.numbers) this.leaveNumbers(this.numbers);
    const before = this.cells[slot];
    if (isSame(cell, before)) return;
    const packed = this.mayPack && cell instanceof Captured ? pack(cell) : undefined;
    this.cells[slot] = packed ?? cell;
    this.changed = true;
    if (packed || before instanceof Packed)
      this.setPacked(slot, packed?.mask ?? 0, (i) => (cell as Captured).values[i]);
  }

  /** After a rewind, loads a table's cells from the restored snapshot, so that the next snapshot can share them. */
  load(slots: readonly number[], chunks: Chunks, numbers: Pack | undefined): void {
    if (ArrayBuffer.isView(chunks[0]) && this.numbers) return;
    if (this.numbers) this.leaveNumbers(this.numbers);
    for (let row = 0; row < slots.length; row++) {
      const cell = cellAt(chunks, row);
      this.cells[slots[row]] = cell;
      this.setPacked(slots[row], cell instanceof Packed ? cell.mask : 0, (i) => cellAt(numbers?.[i] as Chunks, row));
    }
  }

  private leaveNumbers(numbers: Numbers): void {
    this.numbers = undefined;
    this.cells = Array.from(numbers as ArrayLike<unknown>);
    // This makes the engine switch from an array of numbers to a general one now, and not in a hot loop later.
    this.cells.push(undefined);
    this.changed = true;
  }

  private setPacked(slot: number, mask: number, numberAt: (place: number) => unknown): void {
    if (slot < this.readers.length) this.readers[slot] = undefined;
    while (mask >>> this.packs.length !== 0) this.packs.push(new Float64Array(this.size));
    for (const [i, numbers] of this.packs.entries()) numbers[slot] = mask & (1 << i) ? (numberAt(i) as number) : 0;
    this.changedPacks = -1;
  }

  /**
   * Whether a record still matches its object. A packed record matches if only its numbers differ, and those are
   * updated.
   */
  private isCurrent(record: Captured, slot: number): boolean {
    if (!(record instanceof Packed)) return this.pass.capturer.isUnchanged(record);
    const source = record.source as object;
    try {
      const reader = this.readerAt(slot, record);
      if (reader) return this.takeWith(reader, record, slot);
      if (record.kind === 'object') return this.takeProperties(record, slot);
      if (record.kind !== 'described')
        return this.takeValues(record, source as unknown[], (source as unknown[]).length, slot);
      const description = descriptionOf(source);
      description?.read(source, scratch);
      return description?.paths === record.keys && this.takeValues(record, scratch, record.keys.length, slot);
    } catch {
      return false;
    }
  }

  private takeWith(reader: PackedReader, record: Packed, slot: number): boolean {
    try {
      const changed = reader(record.source, record, this.packs, slot);
      this.changedPacks |= changed;
      return changed >= 0;
    } catch {
      return false;
    }
  }

  private readerAt(slot: number, record: Packed): PackedReader | undefined {
    const { readers } = this;
    if (this.classes !== describedClasses.revision) readers.length = 0;
    this.classes = describedClasses.revision;
    if (readers[slot] === undefined) {
      while (readers.length < slot) readers.push(undefined);
      const keys = descriptionOf(record.source as object)?.paths;
      // A record made before its class was described gets no reader. The slow path notices, and replaces the record.
      readers[slot] = (keys === undefined || keys === record.keys ? readerFor(record) : undefined) ?? null;
    }
    return readers[slot] ?? undefined;
  }

  private takeProperties(record: Packed, slot: number): boolean {
    const { keys, values, mask } = record;
    const source = record.source as Record<string, unknown>;
    const names = Object.keys(source);
    if (names.length !== keys.length || (describedClasses.revision > 0 && descriptionOf(source))) return false;
    for (let i = 0; i < names.length; i++) {
      if (names[i] !== keys[i] || !this.take(source[names[i]], values[i], mask, i, slot)) return false;
    }
    return true;
  }

  private takeValues({ values, mask }: Packed, live: ArrayLike<unknown>, length: number, slot: number): boolean {
    if (length !== values.length) return false;
    for (let i = 0; i < length; i++) if (!this.take(live[i], values[i], mask, i, slot)) return false;
    return true;
  }

  private take(value: unknown, cell: unknown, mask: number, place: number, slot: number): boolean {
    if ((mask & (1 << place)) === 0) return value === cell || (cell instanceof Captured && cell.source === value);
    if (typeof value !== 'number') return false;
    const numbers = this.packs[place];
    if (isSame(numbers[slot], value)) return true;
    numbers[slot] = value;
    this.changedPacks |= 1 << place;
    return true;
  }
}
