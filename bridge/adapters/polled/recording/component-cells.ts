import type { IgnoreList } from '../../../history/ignore-list.js';
import type { ComponentInfo, FieldInfo } from '../../../protocol/views.js';
import type { ComponentType } from '../components/component-type.js';
import { SlotColumn, type SnapshotPass } from './slot-column.js';

/** What the cells of every component are made with. */
export interface CellsContext {
  readonly pass: SnapshotPass;
  readonly ignored: IgnoreList;
  readonly isResource: boolean;
}

/**
 * The recorder's copy of one component's values: a `SlotColumn` for each field. `read` compares the game's values with
 * the copy, which tells whether any table needs a new snapshot. There is a subclass for each kind of storage.
 */
export abstract class ComponentCells {
  readonly type: ComponentType;
  readonly columns: SlotColumn[] = [];
  /** The slots that have the component. */
  slots: readonly number[] = [];
  /** The slots that have gained the component since it was last read. */
  readonly gained: number[] = [];
  /** The component's description in snapshots. It is replaced when more is learned. */
  info: ComponentInfo;
  /** Whether the last read found any change. */
  changed = true;
  protected readonly context: CellsContext;
  /** The lowest of `slots`, and one more than the highest. */
  protected start = 0;
  protected end = 0;
  /** True until the first read, and again after a rewind. The next read must then cover every slot. */
  protected isFresh = true;
  private learned: readonly FieldInfo[] = [];
  private typeInfo: ComponentInfo;

  constructor(type: ComponentType, context: CellsContext) {
    this.type = type;
    this.context = context;
    this.typeInfo = type.info(context.isResource);
    this.info = this.typeInfo;
  }

  setSlots(slots: readonly number[]): void {
    let [start, end] = [Infinity, 0];
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] < start) start = slots[i];
      if (slots[i] >= end) end = slots[i] + 1;
    }
    this.slots = slots;
    this.start = Math.min(start, end);
    this.end = end;
  }

  /** Brings the columns up to date. With `onlyGained`, it reads only the slots that have just gained the component. */
  read(onlyGained: boolean): void {
    const { columns, gained } = this;
    const isPartial = onlyGained && !this.isFresh && columns.length === this.width;
    if (!isPartial || gained.length > 0) this.readSlots(isPartial);
    this.isFresh = false;
    if (gained.length > 0) gained.length = 0;
    this.changed = false;
    for (let i = 0; i < columns.length; i++) this.changed ||= columns[i].changed || columns[i].changedPacks !== 0;
    if (this.changed) this.describe();
  }

  /** Called once the tables' snapshots include the changes. */
  clearChanged(): void {
    if (!this.changed) return;
    for (const column of this.columns) {
      column.changed = false;
      column.changedPacks = 0;
    }
  }

  /** Called after a rewind has written to the component. The next read then trusts nothing that it has cached. */
  invalidate(): void {
    this.isFresh = true;
    this.gained.length = 0;
    for (const column of this.columns) column.changed = true;
  }

  /** Makes sure that there is a column for each field, with room for the slots below `end`. */
  fitColumns(end = this.end): void {
    const { columns } = this;
    while (columns.length < this.width) columns.push(this.newColumn(columns.length));
    for (let i = 0; i < columns.length; i++) columns[i].reserve(end);
  }

  /** Reads all of `slots`, or with `onlyGained` those of `gained`. */
  protected abstract readSlots(onlyGained: boolean): void;

  protected get width(): number {
    return this.type.fields.length;
  }

  /** Whether some of the component's state is in `#private` fields. */
  protected get hasPrivateFields(): boolean {
    return false;
  }

  protected newColumn(index: number): SlotColumn {
    const { pass, ignored, isResource } = this.context;
    const field = this.type.fields[index];
    return new SlotColumn(field, pass, {
      isIgnored: ignored.has(this.type.name, field.info.name),
      mayPack: !isResource,
    });
  }

  private describe(): void {
    const { type, learned, columns, hasPrivateFields } = this;
    const { fields } = type;
    let isKnown = fields.length === learned.length && type.layout?.form === this.info.form;
    for (let i = 0; i < fields.length; i++) {
      if (columns[i]?.numbers && this.slots.length > 0) fields[i].learn(0);
      isKnown &&= fields[i].info === learned[i];
    }
    if (isKnown && hasPrivateFields === (this.info.hasPrivateFields ?? false)) return;
    this.learned = fields.map(({ info }) => info);
    const info = type.info(this.context.isResource);
    if (info === this.typeInfo && hasPrivateFields === (this.info.hasPrivateFields ?? false)) return;
    this.typeInfo = info;
    this.info = hasPrivateFields ? { ...info, hasPrivateFields } : info;
  }
}
