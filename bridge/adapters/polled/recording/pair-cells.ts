import { Captured, sameItems } from '../../../history/snapshots/captured.js';
import type { ComponentType, Pairs } from '../components/component-type.js';
import { type CellsContext, ComponentCells } from './component-cells.js';
import { SlotColumn } from './slot-column.js';

const reuse = (before: unknown, kind: 'map' | 'object', keys: readonly unknown[], values: unknown[]) =>
  before instanceof Captured && sameItems(keys, before.keys) && sameItems(values, before.values)
    ? before
    : new Captured(kind, undefined, keys, values);

/** The cells of a relation: one for each source, which maps its targets to the fields of each pair. */
export class PairCells extends ComponentCells {
  /** By slot, each entity's key. */
  private readonly entityKeys: readonly number[];

  constructor(type: ComponentType, context: CellsContext, entityKeys: readonly number[]) {
    super(type, context);
    this.entityKeys = entityKeys;
  }

  protected override get width(): number {
    return 1;
  }

  protected override newColumn(): SlotColumn {
    const column = new SlotColumn(undefined, this.context.pass, {});
    column.numbers = undefined;
    return column;
  }

  /** Pairs are part of the world's structure, so they are read even where values are to be skipped. */
  override read(): void {
    super.read(false);
  }

  protected readSlots(): void {
    this.fitColumns();
    const [column] = this.columns;
    for (const slot of this.slots) {
      const before = column.cells[slot] as Captured | undefined;
      const targets = (this.type.pairs as Pairs).targets(slot);
      const pairs = targets.map((target, i) => this.pair(slot, target, before?.values[i] as Captured | undefined));
      const keys = targets.map((target) => this.entityKeys[target]);
      column.set(slot, reuse(before, 'map', keys, pairs));
    }
  }

  private pair(source: number, target: number, before: Captured | undefined): Captured {
    const { pass, ignored } = this.context;
    const pairs = this.type.pairs as Pairs;
    if (pairs.fields.length === 0 && before) return before;
    const values = pairs.read(source, target);
    const names = pairs.fields.map(({ info }) => info.name);
    const cellOf = (name: string, i: number) =>
      ignored.has(this.type.name, name)
        ? (before?.values[i] ?? new Captured('ignored', values[name]))
        : pass.capturer.capture(values[name], before?.values[i]);
    return reuse(before, 'object', names, names.map(cellOf));
  }
}
