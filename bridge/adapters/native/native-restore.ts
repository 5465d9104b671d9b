import type { GroupState } from '../../../ecs/basics/rewindable.js';
import type { StructuralChange } from '../../../ecs/reactions/monitors.js';
import type { Column } from '../../../ecs/storage/column.js';
import { PairChange } from '../../../ecs/storage/relations.js';
import type { HeldResource } from '../../../ecs/storage/resource.js';
import type { Table } from '../../../ecs/storage/table.js';
import type { SlotColumn } from '../../../ecs/tracking/slot-columns.js';
import type { Core } from '../../../ecs/world/core.js';
import { Captured } from '../../history/snapshots/captured.js';
import { lengthOf, NO_CHUNKS, restoreColumn } from '../../history/snapshots/chunks.js';
import { diffEntities, finish } from '../../history/snapshots/diff.js';
import type { OverwriteLog } from '../../history/snapshots/overwrite-log.js';
import { type RestorePass, reinstate } from '../../history/snapshots/reinstate.js';
import {
  cellsAt,
  locate,
  type Snapshot,
  type SnapshotPlace,
  type TableSnapshot,
  tableOf,
} from '../../history/snapshots/snapshot.js';
import { pairsIn, resourceCells } from '../../history/snapshots/snapshot-reader.js';
import type { IgnoredFields } from './ignored-fields.js';

export interface NativeSnapshot extends Snapshot {
  /** What the parts in `Core.contents` saved. */
  readonly contents: GroupState;
  /** The world's own record of each of `resources`. */
  readonly held: readonly HeldResource[];
}

/** The structural changes that lead from one snapshot to another, as monitors are told of them. */
function movesBetween({ graph }: Core, present: Snapshot, wanted: Snapshot): Map<number, StructuralChange> {
  const moves = new Map<number, StructuralChange>();
  const tableAt = (place: SnapshotPlace | undefined) => graph.byId[place?.table.shape.id ?? 0];
  const moved = (entity: number, before: SnapshotPlace | undefined, after: SnapshotPlace | undefined) => {
    const [from, to] = [tableAt(before), tableAt(after)];
    const pairs = from.hasRelations || to.hasRelations ? new PairChange() : undefined;
    for (const type of pairs ? [...from.types, ...to.types].filter(({ isRelation }) => isRelation) : []) {
      const [had, has] = [before, after].map((place) => pairsIn(cellsAt(place, type.name)?.[0]));
      for (const target of had.keys()) if (!has.has(target)) pairs?.going.add(type, target);
      for (const target of has.keys()) if (!had.has(target)) pairs?.coming.add(type, target);
    }
    if (from !== to || pairs?.added.length || pairs?.removed.length)
      moves.set(entity, { move: from.moveTo(to), pairs });
  };
  const changed = (entity: number) =>
    moves.has(entity) || moved(entity, locate(present, entity), locate(wanted, entity));
  finish(diffEntities(present, wanted, { moved, changed }, ({ info }) => info.kind === 'relation'));
  return moves;
}

interface RestoreOptions {
  /** While the world is in the past: what earlier restores wrote over in the game's objects. */
  readonly overwritten: OverwriteLog | undefined;
  readonly ignored: IgnoredFields;
  /** Takes a snapshot that trusts no version counter. */
  capture(): NativeSnapshot;
}

const isIgnored = (cell: unknown) => cell instanceof Captured && cell.kind === 'ignored';

/** Writes a snapshot's cells into a world. The parts restore all their other state themselves. */
class CellWriter {
  private readonly core: Core;
  private readonly present: NativeSnapshot;
  private readonly wanted: NativeSnapshot;
  private readonly rewrite: RestorePass;
  private readonly ignored: IgnoredFields;

  constructor(core: Core, present: NativeSnapshot, wanted: NativeSnapshot, { overwritten, ignored }: RestoreOptions) {
    this.rewrite = { done: new Set(), overwritten };
    this.ignored = ignored;
    this.core = core;
    this.present = present;
    this.wanted = wanted;
  }

  /** Returns whether any pairs may have changed. */
  tables(): boolean {
    const { graph } = this.core;
    let related = false;
    const open = this.wanted.tables.map(({ shape }) => graph.byId[shape.id]);
    for (const table of new Set([...graph.open, ...open])) {
      const [present, wanted] = [tableOf(this.present, table.id), tableOf(this.wanted, table.id)];
      if (present === wanted) continue;
      table.restoreRows(wanted?.count ?? 0, () => this.rows(table, present, wanted));
      const differs = ({ field }: Column, i: number) =>
        field.kind === 'object' && present?.columns[i] !== wanted?.columns[i];
      related ||= table.hasRelations && (present?.entities !== wanted?.entities || table.columns.some(differs));
    }
    return related;
  }

  index(): void {
    const { index } = this.core;
    const { present, wanted } = this;
    restoreColumn(index.ids, wanted.index.keys, present.index.keys);
    restoreColumn(index.tables, wanted.index.tables, present.index.tables);
    restoreColumn(index.rows, wanted.index.rows, present.index.rows);
  }

  resources(): void {
    for (const [i, resource] of this.wanted.held.entries()) {
      if (this.present.resources.includes(this.wanted.resources[i]) && this.present.held.includes(resource)) continue;
      const cells = resourceCells(this.wanted.resources[i]);
      if (resource.store === undefined) reinstate(cells[0], this.rewrite);
      for (const [c, column] of resource.store?.columns.entries() ?? [])
        if (!isIgnored(cells[c])) column.cells[0] = reinstate(cells[c], this.rewrite);
    }
  }

  /** Change filters and signals write to these as they hear of the rewind, so every chunk is written, differing or not. */
  slotColumns(columns: readonly SlotColumn[]): void {
    for (const [i, column] of columns.entries()) {
      const chunks = this.wanted.hidden[i] ?? NO_CHUNKS;
      column.restoreCells(lengthOf(chunks), () => restoreColumn(column.cells, chunks, NO_CHUNKS));
    }
  }

  private rows(table: Table, present: TableSnapshot | undefined, wanted: TableSnapshot | undefined): void {
    restoreColumn(table.entities, wanted?.entities ?? NO_CHUNKS, present?.entities ?? NO_CHUNKS);
    for (const [i, column] of table.columns.entries()) {
      const [from, to] = [present?.columns[i] ?? NO_CHUNKS, wanted?.columns[i] ?? NO_CHUNKS];
      const path = this.ignored.in(table).get(column);
      if (path !== undefined) this.ignored.restore(table, column, path, to, wanted?.count ?? 0);
      else restoreColumn(column.cells, to, from, (cell) => reinstate(cell, this.rewrite));
    }
  }
}

/** Puts a world that is as `present` back to `wanted`. Monitors hear of the difference; observers and hooks do not. */
export function restoreWorld(
  core: Core,
  present: NativeSnapshot,
  wanted: NativeSnapshot,
  progress: GroupState,
  options: RestoreOptions,
): void {
  const { graph, relations, monitors } = core;
  const moves = monitors.count > 0 ? movesBetween(core, present, wanted) : new Map<number, StructuralChange>();
  const wasOpen = new Set(graph.open);
  for (const [entity, moved] of moves) monitors.before(entity, moved);

  const isRewritten = options.overwritten?.undoAll() === true;
  const cells = new CellWriter(core, isRewritten ? options.capture() : present, wanted, options);
  options.ignored.remember();
  const related = cells.tables();
  cells.index();
  core.contents.restore(wanted.contents);
  core.progress.restore(progress);
  cells.resources();
  if (related || isRewritten) relations.reindex();

  // A column that a monitor makes from here on is made from the restored world, and stays as it is.
  const slotColumns = [...core.slotColumns.all];
  for (const table of wasOpen) if (!table.open) monitors.announceTable(monitors.closed, table);
  for (const table of graph.open) if (!wasOpen.has(table)) monitors.announceTable(monitors.opened, table);
  for (const [entity, moved] of moves) monitors.after(entity, moved);
  cells.slotColumns(slotColumns);
}
