import { setOwn } from '../../../from-runtime.js';
import { Captured, sameItems } from '../../../history/snapshots/captured.js';
import { type RestorePass, refillStandIn, reinstate } from '../../../history/snapshots/reinstate.js';
import { SLOT_MASK } from '../../../history/snapshots/snapshot.js';
import { pairsIn } from '../../../history/snapshots/snapshot-reader.js';
import { RemoteValue } from '../../../protocol/remote-value.js';
import { peek } from '../../../protocol/value-shape.js';
import { syncRotation } from '../../../values/value-object.js';
import { AosLayout, hasKeys, type StructKeys } from '../components/aos-layout.js';
import type { ComponentType } from '../components/component-type.js';
import { UNTOUCHED, type Values } from '../components/layout.js';
import type { SoaLayout } from '../components/soa-layout.js';
import type { SavedPresent } from './saved-present.js';

const isKind = (cell: unknown, kind: string): cell is Captured => cell instanceof Captured && cell.kind === kind;

const isIgnoredWhole = (cell: unknown) => isKind(cell, 'ignored') && cell.source !== undefined;

/** Writes one entity's recorded component into the game, touching only what differs. */
export class ValueRestorer {
  private readonly present: SavedPresent | undefined;

  constructor(present: SavedPresent | undefined) {
    this.present = present;
  }

  restore(type: ComponentType, slot: number, cells: readonly unknown[], pass: RestorePass): void {
    if (type.pairs) this.pairs(type, slot, cells[0], pass);
    else if (type.layout instanceof AosLayout) this.held(type, type.layout, slot, cells, pass);
    else this.stored(type, type.layout as SoaLayout, slot, cells, pass);
  }

  /**
   * Whether the present lacks this entity or component. Its snapshot cannot undo a write there, so the write has to be
   * logged.
   */
  private isBeyondPresent(slot: number, type: ComponentType): boolean {
    return this.present !== undefined && !this.present.has(slot, type);
  }

  private pairs({ pairs, fields }: ComponentType, slot: number, cell: unknown, pass: RestorePass): void {
    for (const [target, cells] of fields.length === 0 ? [] : pairsIn(cell)) {
      const now = pairs?.read(slot, target & SLOT_MASK) ?? {};
      const entries = Array.from(cells).flatMap((each, i) => {
        const { name } = fields[i].info;
        return isKind(each, 'ignored') && now[name] !== undefined ? [] : [[name, reinstate(each, pass)]];
      });
      pairs?.write(slot, target & SLOT_MASK, Object.fromEntries(entries));
    }
  }

  private stored(
    type: ComponentType,
    layout: SoaLayout,
    slot: number,
    cells: readonly unknown[],
    pass: RestorePass,
  ): void {
    const isBeyond = this.isBeyondPresent(slot, type);
    const isKept = (cell: unknown) => isKind(cell, 'getter') || (isKind(cell, 'ignored') && !isBeyond);
    const values = cells.map((cell) => (isKept(cell) ? UNTOUCHED : reinstate(cell, pass)));
    const before = isBeyond ? values.map((_, i) => layout.cellAt(i, slot)) : values;
    layout.restore(slot, values);
    if (!sameItems(before, values)) this.present?.overwritten.other(() => layout.restore(slot, before));
  }

  private held(
    type: ComponentType,
    layout: AosLayout,
    slot: number,
    cells: readonly unknown[],
    pass: RestorePass,
  ): void {
    const { accessor, recorded } = layout;
    const [current, keys] = [accessor.get(slot), recorded.keys[slot]];
    const isBeyond = this.isBeyondPresent(slot, type);
    let value: unknown;
    if (isIgnoredWhole(cells[0])) {
      const { source } = cells[0] as Captured;
      value = isBeyond ? source : (current ?? this.present?.ignoredValue(slot, type) ?? source);
    } else if (keys?.isStruct) value = this.struct(recorded.objects[slot] as Values, keys, cells, pass);
    else {
      const cell = cells[layout.valueFieldIndex()];
      value = isKind(cell, 'getter') || isKind(cell, 'ignored') ? current : reinstate(cell, pass);
    }
    if (Object.is(current, value) || current instanceof RemoteValue) return;
    accessor.set(slot, value);
    if (isBeyond) this.present?.overwritten.other(() => accessor.set(slot, current));
  }

  private struct(
    recorded: Values,
    { names, fieldIndexes }: StructKeys,
    cells: readonly unknown[],
    pass: RestorePass,
  ): object {
    const struct = (pass.standIns?.get(recorded) ?? recorded) as Values;
    const values = names.map((name, i) => {
      const cell = cells[fieldIndexes[i]];
      return isKind(cell, 'ignored') || isKind(cell, 'getter') ? peek(struct, name) : reinstate(cell, pass);
    });
    const isInOrder = hasKeys(struct, names);
    if (Object.isFrozen(struct) || (isInOrder && names.every((name, i) => Object.is(struct[name], values[i]))))
      return struct;
    pass.overwritten?.object('object', struct);
    if (struct !== recorded) {
      refillStandIn(struct, names, values);
      return struct;
    }
    // Keys that are out of order are deleted and added again, since a game may depend on their order.
    if (!isInOrder) for (const name of Object.keys(struct)) Reflect.deleteProperty(struct, name);
    for (const [i, name] of names.entries()) {
      if (isInOrder) Reflect.set(struct, name, values[i]);
      else setOwn(struct, name, values[i]);
    }
    syncRotation(struct);
    return struct;
  }
}
