import { Captured } from '../../history/snapshots/captured.js';
import { cellAt, joinChunks } from '../../history/snapshots/chunks.js';
import { reinstate } from '../../history/snapshots/reinstate.js';
import {
  cellsAt,
  locate,
  type Shape,
  SLOT_MASK,
  type Snapshot,
  type TableSnapshot,
  widthOf,
} from '../../history/snapshots/snapshot.js';
import { pairsIn, resourceCells } from '../../history/snapshots/snapshot-reader.js';
import type { EntityKey } from '../../protocol/adapter.js';
import type { ComponentType, Resource } from './component-type.js';
import { HeldLayout } from './held-layout.js';
import { ARRAY, type Kept } from './keeper.js';
import { UNTOUCHED } from './layout.js';
import type { Mirror, Table } from './mirror.js';
import type { Rewinder } from './rewinder.js';

export interface PolledSnapshot extends Snapshot {
  readonly kept: Kept;
  /** Where each of `resources` is. */
  readonly held: readonly Resource[];
  readonly epoch: object | undefined;
}

/** What a restore needs of the recorder. */
export interface RestoreContext {
  capture(): PolledSnapshot;
  tableOf(shape: Shape): Table;
  /** The world is as wanted. */
  restored(): void;
}

/** The objects that are as they should be already, since the present has the same record of them. */
function unchangedIn({ tables, resources }: Snapshot): Set<Captured> {
  const chunks = [...tables.flatMap(({ columns }) => columns.flat()), ...resources.flatMap(({ cells }) => cells)];
  const cells = chunks.flatMap((chunk) => (ArrayBuffer.isView(chunk) ? [] : chunk));
  return new Set(cells.filter((cell) => cell instanceof Captured));
}

class Restorer<Handle> {
  private readonly mirror: Mirror<Handle>;
  private readonly recording: RestoreContext;
  private readonly done: Set<Captured>;

  constructor(mirror: Mirror<Handle>, recording: RestoreContext, present: PolledSnapshot) {
    this.mirror = mirror;
    this.recording = recording;
    this.done = unchangedIn(present);
  }

  run(rewinder: Rewinder<Handle>, present: PolledSnapshot, wanted: PolledSnapshot): void {
    const { mirror, done } = this;
    const { lives, keys, keyOfToken } = mirror.entities;
    const before = [...lives];
    // Plain arrays go first: they include the mirror's own, on which all the rest depends.
    wanted.kept.restore(present.kept, done, (refill) => refill === ARRAY);
    let replaced = false;
    for (let slot = 0; slot < Math.max(before.length, lives.length); slot++) {
      const life = lives[slot];
      if (before[slot] === life) continue;
      if (life) keyOfToken.set(life.token, keys[slot]);
      rewinder.replace(slot, before[slot], life);
      replaced = true;
    }
    if (replaced) rewinder.replaced?.();
    wanted.kept.restore(present.kept, done, (refill) => refill !== ARRAY);
    wanted.kept.forgetPlaces();
    present.kept.forgetPlaces();

    mirror.empty();
    for (const table of wanted.tables) this.table(table);
    for (const [i, { type, slot }] of wanted.held.entries())
      type.layout?.restore(
        slot,
        Array.from(resourceCells(wanted.resources[i]), (cell) => this.valueOf(cell)),
      );
    this.recording.restored();
  }

  private table({ shape, entities, columns }: TableSnapshot): void {
    const table = this.recording.tableOf(shape);
    const keys = Array.from(joinChunks(entities) as ArrayLike<number>);
    const slots = keys.map((key) => key & SLOT_MASK);
    this.mirror.fill(table, keys, slots);
    for (const [i, { info, column }] of [...shape.members.values()].entries()) {
      const type = table.types[i];
      const own = columns.slice(column, column + widthOf(info));
      for (const [row, slot] of slots.entries()) {
        if (type.pairs) this.pairs(type, slot, cellAt(own[0], row));
        else
          type.layout?.restore(
            slot,
            own.map((chunks) => this.valueOf(cellAt(chunks, row))),
          );
      }
    }
  }

  private pairs({ pairs, fields }: ComponentType, slot: number, cell: unknown): void {
    if (fields.length === 0) return;
    for (const [target, cells] of pairsIn(cell)) {
      const entries = Array.from(cells, (each, i) => [fields[i].info.name, reinstate(each, this.done)]);
      pairs?.write(slot, target & SLOT_MASK, Object.fromEntries(entries));
    }
  }

  private valueOf(cell: unknown): unknown {
    return cell instanceof Captured && cell.kind === 'getter' ? UNTOUCHED : reinstate(cell, this.done);
  }
}

/** Puts a world that is as `present` back to `wanted`, without calling any of the game's listeners. */
export function restoreSilently<Handle>(
  mirror: Mirror<Handle>,
  present: PolledSnapshot,
  wanted: PolledSnapshot,
  context: RestoreContext,
): void {
  const rewinder = mirror.library.rewinder as Rewinder<Handle>;
  if (present !== wanted) new Restorer(mirror, context, present).run(rewinder, present, wanted);
}

/** The very value that an entity's component would be after a restore of `snapshot`, in a `HeldLayout`. */
export function heldIn(snapshot: PolledSnapshot, { name, layout }: ComponentType, entity: EntityKey): unknown {
  if (!(layout instanceof HeldLayout)) return undefined;
  const struct = layout.structIn(snapshot.kept, entity & SLOT_MASK);
  const cell = cellsAt(locate(snapshot, entity), name)?.[layout.fields.findIndex(({ info }) => info.name === 'value')];
  return struct ?? (cell instanceof Captured ? cell.source : cell);
}
