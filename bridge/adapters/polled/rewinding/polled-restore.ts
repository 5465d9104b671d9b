import { Captured } from '../../../history/snapshots/captured.js';
import { joinChunks } from '../../../history/snapshots/chunks.js';
import {
  cellsAt,
  locate,
  type Shape,
  SLOT_MASK,
  type Snapshot,
  type TableSnapshot,
} from '../../../history/snapshots/snapshot.js';
import { resourceCells } from '../../../history/snapshots/snapshot-reader.js';
import { withExactRotations } from '../../../values/value-object.js';
import type { EntityKey } from '../../interface/adapter.js';
import { AosLayout } from '../components/aos-layout.js';
import type { ComponentType, Resource } from '../components/component-type.js';
import type { Mirror, Table } from '../mirror/mirror.js';
import type { ChangedSlots } from './changed-slots.js';
import { ARRAY, type LibraryState } from './library-state.js';
import { ValueRestorer } from './restore-values.js';
import type { Rewinder } from './rewinder.js';
import type { SavedPresent } from './saved-present.js';
import type { StandInTracker } from './stand-in-tracker.js';

/** A snapshot of another library's world, with what is needed to restore it. */
export interface PolledSnapshot extends Snapshot {
  readonly libraryState: LibraryState;
  /** For each of `resources`, the live resource that it was read from. */
  readonly held: readonly Resource[];
  /** What `Rewinder.epoch` returned. The snapshot can only be restored while that stays the same. */
  readonly epoch: object | undefined;
}

/** What a restore needs of the recorder. */
export interface RestoreContext {
  capture(): PolledSnapshot;
  tableOf(shape: Shape): Table;
  /** Called once the world matches the wanted snapshot. */
  restored(): void;
  /** Called after `restored`, once the library has repaired what it must. */
  settled?(): void;
  /** For a restore to a snapshot that differs little: finds the only slots that need to be looked at. */
  changedSlots?(present: PolledSnapshot, wanted: PolledSnapshot): ChangedSlots;
  readonly standInTracker: StandInTracker<unknown>;
  readonly present: SavedPresent | undefined;
}

/** The records in the snapshot of the current state. Their objects match them already, so a restore can skip them. */
function unchangedIn({ tables, resources }: Pick<Snapshot, 'tables' | 'resources'>): Set<Captured> {
  const chunks = [...tables.flatMap(({ columns }) => columns.flat()), ...resources.flatMap(({ cells }) => cells)];
  const cells = chunks.flatMap((chunk) => (ArrayBuffer.isView(chunk) ? [] : chunk));
  return new Set(cells.filter((cell) => cell instanceof Captured));
}

/** One restore: first the entities and the library's state, then the mirror's tables, then the values. */
class Restorer<Handle> {
  private readonly mirror: Mirror<Handle>;
  private readonly context: RestoreContext;
  private readonly values: ValueRestorer;
  private readonly done: Set<Captured>;
  private readonly changed: ChangedSlots | undefined;

  constructor(mirror: Mirror<Handle>, context: RestoreContext, present: PolledSnapshot, changed?: ChangedSlots) {
    this.changed = changed;
    this.mirror = mirror;
    this.context = context;
    this.values = new ValueRestorer(context.present);
    this.done = context.present?.overwritten.undoAll()
      ? new Set()
      : unchangedIn(changed ? { ...present, tables: [] } : present);
  }

  run(present: PolledSnapshot, wanted: PolledSnapshot): void {
    this.structure(present, wanted);
    if (this.changed?.isRestructured !== false) this.rows(wanted);
    for (const table of wanted.tables) this.table(table);
    for (const [i, { type, slot }] of wanted.held.entries())
      this.component(type, slot, Array.from(resourceCells(wanted.resources[i])));
    this.context.restored();
  }

  private rows({ tables }: PolledSnapshot): void {
    this.mirror.empty();
    for (const table of tables) {
      const keys = Array.from(joinChunks(table.entities) as ArrayLike<number>);
      this.mirror.fill(
        this.context.tableOf(table.shape),
        keys,
        keys.map((key) => key & SLOT_MASK),
      );
    }
  }

  private structure(present: PolledSnapshot, wanted: PolledSnapshot): void {
    const { mirror, context } = this;
    const pass = { done: this.done, overwritten: context.present?.overwritten };
    const rewinder = mirror.library.rewinder as Rewinder<Handle>;
    const { entryAt, keys, keyOfToken } = mirror.entities;
    const before = [...entryAt];
    // Plain arrays go first: they include the mirror's own, on which all the rest depends.
    wanted.libraryState.restore(present.libraryState, pass, (restorer) => restorer === ARRAY);
    const changed: number[] = [];
    for (let slot = 0; slot < Math.max(before.length, entryAt.length); slot++)
      if (before[slot] !== entryAt[slot]) changed.push(slot);
    // A pooled entity object may be in another slot now, so all entities leave before any comes back.
    for (const slot of changed) {
      const was = before[slot];
      if (was && was.token !== entryAt[slot]?.token) context.present?.left(was);
    }
    for (const slot of changed) {
      const [was, entry] = [before[slot], entryAt[slot]];
      if (entry) {
        keyOfToken.set(entry.token, keys[slot]);
        context.standInTracker.returning(entry, slot);
        if (entry.token !== was?.token) context.present?.returning(entry, slot);
      }
      rewinder.replace(slot, was, entry);
    }
    if (changed.length > 0) rewinder.replaced?.();
    wanted.libraryState.restore(present.libraryState, pass, (restorer) => restorer !== ARRAY);
    wanted.libraryState.dropLookup();
    present.libraryState.dropLookup();
  }

  private table(table: TableSnapshot): void {
    const live = this.context.tableOf(table.shape);
    const { types, slots } = live;
    const { tableAt, rowAt } = this.mirror;
    const rows = this.changed
      ? [...this.changed.slots].filter((slot) => tableAt[slot] === live).map((slot) => rowAt[slot])
      : [...slots.keys()];
    for (const type of types) {
      if (type.fields.length === 0 && !(type.layout instanceof AosLayout)) continue;
      for (const row of rows) this.component(type, slots[row], cellsAt({ table, row }, type.name) ?? []);
    }
  }

  private component(type: ComponentType, slot: number, cells: readonly unknown[]): void {
    const { standInTracker, present } = this.context;
    const standIns = standInTracker.standInsOf(slot, type);
    // A record in `done` may hold an object that has a stand-in for this entity, so none can be skipped.
    const done = standIns?.size ? new Set<Captured>() : this.done;
    this.values.restore(type, slot, cells, { done, standIns, overwritten: present?.overwritten });
  }
}

/** Restores a world from its current state, `present`, to `wanted`, without calling any of the game's listeners. */
export function restoreSilently<Handle>(
  mirror: Mirror<Handle>,
  present: PolledSnapshot,
  wanted: PolledSnapshot,
  context: RestoreContext,
): void {
  if (present === wanted) return;
  const changed = context.changedSlots?.(present, wanted);
  withExactRotations(() => new Restorer(mirror, context, present, changed).run(present, wanted));
}

/**
 * The value itself (not a copy) that an entity's component had in `snapshot`. Undefined unless it has an `AosLayout`.
 */
export function aosValueIn(snapshot: PolledSnapshot, { name, layout }: ComponentType, entity: EntityKey): unknown {
  if (!(layout instanceof AosLayout)) return undefined;
  const struct = layout.structIn(snapshot.libraryState, entity & SLOT_MASK);
  const cell = cellsAt(locate(snapshot, entity), name)?.[layout.fields.findIndex(({ info }) => info.name === 'value')];
  return struct?.object ?? (cell instanceof Captured ? cell.source : cell);
}
