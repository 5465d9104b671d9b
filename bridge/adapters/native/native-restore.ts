import type { Moved } from '../../../ecs/reactions/monitors.js';
import type { SchedulePlace } from '../../../ecs/schedule/schedule.js';
import type { ScheduledSystem } from '../../../ecs/schedule/system.js';
import { PairChange } from '../../../ecs/storage/relations.js';
import type { HeldResource } from '../../../ecs/storage/resource.js';
import type { Core } from '../../../ecs/world/core.js';
import { Captured } from '../../history/snapshots/captured.js';
import { lengthOf, NO_CHUNKS, restoreColumn } from '../../history/snapshots/chunks.js';
import { diffEntities, finish } from '../../history/snapshots/diff.js';
import type { Overwritten } from '../../history/snapshots/overwritten.js';
import { type Rewrite, reinstate } from '../../history/snapshots/reinstate.js';
import { cellsAt, locate, type Snapshot, type SnapshotPlace, tableOf } from '../../history/snapshots/snapshot.js';
import { pairsIn, resourceCells } from '../../history/snapshots/snapshot-reader.js';
import type { IgnoredFields } from './ignored-fields.js';

export interface NativeSnapshot extends Snapshot {
  readonly used: number;
  readonly firstFree: number;
  readonly retired: number;
  /** The world's own record of each of `resources`. */
  readonly held: readonly HeldResource[];
  /** Which of the hidden columns were waiting to start afresh, if any were. */
  readonly lost: readonly boolean[] | undefined;
}

type Clocks = Pick<ScheduledSystem, 'clock' | 'previousClock' | 'skippedTime'>;

export interface Position {
  readonly place: SchedulePlace;
  readonly random: readonly number[];
  /** The systems whose `setup` had yet to run, if there were any. */
  readonly unprepared: readonly ScheduledSystem[] | undefined;
  readonly later: Core['despawns']['later'] | undefined;
  /** Only kept where change filters, signals or `every` depend on them. */
  readonly clocks:
    | { readonly clock: number; readonly round: number; readonly systems: readonly [ScheduledSystem, Clocks][] }
    | undefined;
}

export function positionOf({ schedule, random: { state }, despawns: { later }, signals, slotColumns }: Core): Position {
  const timed = schedule.systems.filter(({ options }) => slotColumns.all.length > 0 || options.every !== undefined);
  const systems = timed.map((system): [ScheduledSystem, Clocks] => {
    const { clock, previousClock, skippedTime } = system;
    return [system, { clock, previousClock, skippedTime }];
  });
  const unprepared = schedule.systems.filter(({ options, isSetUp }) => options.setup && !isSetUp);
  return {
    place: schedule.place,
    unprepared: unprepared.length > 0 ? unprepared : undefined,
    random: [state[0], state[1], state[2], state[3]],
    later: later.length > 0 ? [...later] : undefined,
    clocks:
      slotColumns.all.length + systems.length > 0
        ? { clock: schedule.clock, round: signals.round, systems }
        : undefined,
  };
}

/** The structural changes that lead from one snapshot to another, as monitors are told of them. */
function movesBetween({ graph }: Core, present: Snapshot, wanted: Snapshot): Map<number, Moved> {
  const moves = new Map<number, Moved>();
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

/** What a restore must not lose. */
interface Care {
  readonly overwritten: Overwritten | undefined;
  readonly ignored: IgnoredFields;
  capture(): NativeSnapshot;
}

const isIgnored = (cell: unknown) => cell instanceof Captured && cell.kind === 'ignored';

class Restorer {
  private readonly core: Core;
  private readonly present: NativeSnapshot;
  private readonly wanted: NativeSnapshot;
  private readonly rewrite: Rewrite;
  private readonly ignored: IgnoredFields;

  constructor(core: Core, present: NativeSnapshot, wanted: NativeSnapshot, { overwritten, ignored }: Care) {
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
      table.open = wanted !== undefined;
      if (present === wanted) continue;
      const count = wanted?.count ?? 0;
      table.reserve(count - table.count);
      restoreColumn(table.entities, wanted?.entities ?? NO_CHUNKS, present?.entities ?? NO_CHUNKS);
      for (const [i, column] of table.columns.entries()) {
        const [from, to] = [present?.columns[i] ?? NO_CHUNKS, wanted?.columns[i] ?? NO_CHUNKS];
        const path = this.ignored.in(table).get(column);
        if (path !== undefined) this.ignored.restore(table, column, path, to, count);
        else restoreColumn(column.cells, to, from, (cell) => reinstate(cell, this.rewrite));
        if (column.bits === undefined) column.fill(undefined, count, table.count);
        related ||= table.hasRelations && from !== to && column.field.kind === 'object';
      }
      related ||= table.hasRelations && present?.entities !== wanted?.entities;
      table.count = count;
      table.version++;
    }
    graph.open = open;
    return related;
  }

  index(): void {
    const { index } = this.core;
    const { present, wanted } = this;
    restoreColumn(index.ids, wanted.index.keys, present.index.keys);
    restoreColumn(index.tables, wanted.index.tables, present.index.tables);
    restoreColumn(index.rows, wanted.index.rows, present.index.rows);
    Object.assign(index, {
      alive: wanted.count,
      used: wanted.used,
      firstFree: wanted.firstFree,
      retired: wanted.retired,
    });
  }

  resources(): void {
    const { resources } = this.core;
    const { held } = resources;
    for (const gone of this.present.held) if (!this.wanted.held.includes(gone)) resources.remove(gone.resource);
    held.clear();
    for (const [i, resource] of this.wanted.held.entries()) {
      held.set(resource.resource.name, resource);
      if (this.present.resources.includes(this.wanted.resources[i]) && this.present.held.includes(resource)) continue;
      const cells = resourceCells(this.wanted.resources[i]);
      if (resource.store === undefined) reinstate(cells[0], this.rewrite);
      for (const [c, column] of resource.store?.columns.entries() ?? [])
        if (!isIgnored(cells[c])) column.cells[0] = reinstate(cells[c], this.rewrite);
    }
  }

  /** These were written to by the monitors of change filters and signals a moment ago, so all of each is restored. */
  hidden(): void {
    const { hidden, lost } = this.wanted;
    for (const [i, column] of this.core.slotColumns.all.entries()) {
      const chunks = hidden[i] ?? NO_CHUNKS;
      column.resize(lengthOf(chunks), 0);
      restoreColumn(column.cells, chunks, NO_CHUNKS);
      column.lost = i >= hidden.length || lost?.[i] === true;
      column.version++;
    }
    // Each table is to be compared with the restored copies again.
    if (hidden.length > 0) for (const table of this.core.graph.open) table.version++;
  }
}

/** Puts a world that is as `present` back to `wanted`. Monitors hear of the difference; observers and hooks do not. */
export function restoreWorld(
  core: Core,
  present: NativeSnapshot,
  wanted: NativeSnapshot,
  position: Position,
  care: Care,
): void {
  const { despawns, graph, links, monitors, random, schedule, signals } = core;
  const moves = monitors.count > 0 ? movesBetween(core, present, wanted) : new Map<number, Moved>();
  const wasOpen = new Set(graph.open);
  for (const [entity, moved] of moves) monitors.before(entity, moved);

  const isRewritten = care.overwritten?.takeBack() === true;
  const restorer = new Restorer(core, isRewritten ? care.capture() : present, wanted, care);
  care.ignored.remember();
  const related = restorer.tables();
  restorer.index();
  restorer.resources();
  if (related || isRewritten) links.reindex();
  schedule.place = position.place;
  random.state.set(position.random);
  for (const system of schedule.systems) {
    // What an `always` system sets up is outside the world, and is still there.
    if (system.options.always) system.rewound = true;
    else if (system.hasRun) system.isSetUp = !position.unprepared?.includes(system);
  }
  despawns.later = [...(position.later ?? [])];

  for (const table of wasOpen) if (!table.open) monitors.tellTable(monitors.closed, table);
  for (const table of graph.open) if (!wasOpen.has(table)) monitors.tellTable(monitors.opened, table);
  for (const [entity, moved] of moves) monitors.after(entity, moved);

  restorer.hidden();
  if (position.clocks === undefined) return;
  schedule.clock = position.clocks.clock;
  signals.round = position.clocks.round;
  const clocks = new Map(position.clocks.systems);
  for (const system of schedule.systems)
    Object.assign(system, clocks.get(system) ?? { clock: 0, previousClock: 0, skippedTime: 0 });
}
