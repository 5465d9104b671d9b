import { IgnoreList } from '../../../history/ignore-list.js';
import type { Economy, Recorder } from '../../../history/recorder.js';
import { Capturer } from '../../../history/snapshots/capturer.js';
import { EntityDirectory } from '../../../history/snapshots/entity-directory.js';
import {
  captureIndex,
  type ResourceSnapshot,
  type Shape,
  type Snapshot,
  type TableSnapshot,
} from '../../../history/snapshots/snapshot.js';
import type { Resource } from '../components/component-type.js';
import type { Mirror, Table } from '../mirror/mirror.js';
import type { PolledSchedule } from '../polled-schedule.js';
import { changedSlots } from '../rewinding/changed-slots.js';
import { type LibraryState, LibraryStateWriter } from '../rewinding/library-state.js';
import type { PolledSnapshot, RestoreContext } from '../rewinding/polled-restore.js';
import { restoreWithEvents } from '../rewinding/restore-with-events.js';
import type { Rewinder } from '../rewinding/rewinder.js';
import { SavedPresent } from '../rewinding/saved-present.js';
import { StandInTracker } from '../rewinding/stand-in-tracker.js';
import type { TableRecorder } from './table-recorder.js';
import { WorldCells } from './world-cells.js';

const RESET = 'The world has been reset since then.';

/**
 * Takes and restores snapshots of another library's world. The library does not report writes, so each snapshot
 * compares every value with the recorder's copy (`WorldCells`).
 */
export class PolledRecorder<Handle> implements Recorder {
  readonly restore: Recorder['restore'];
  private readonly mirror: Mirror<Handle>;
  private readonly rewinder: Rewinder<Handle> | undefined;
  private readonly resources: () => readonly Resource[];
  private readonly schedule: PolledSchedule;
  private readonly tableRecorders = new Map<Table, TableRecorder>();
  private readonly tableOf = new WeakMap<Shape, Table>();
  private readonly standInTracker: StandInTracker<Handle>;
  private readonly written: string[] = [];
  private ignored = new IgnoreList();
  /** Undefined until the first snapshot, and after `release`. */
  private cells: WorldCells<Handle> | undefined;
  private directory: EntityDirectory | undefined;
  private last: PolledSnapshot | undefined;
  /** Set while the world has been rewound to the past. */
  private present: SavedPresent | undefined;
  /** The mirror's and the registry's change counters, as they were when `last` was taken. */
  private version = -1;
  private revision = -1;
  private touches = -1;
  /** How many systems have run since the last snapshot, apart from those that only draw. */
  private systemsRun = 0;

  constructor(mirror: Mirror<Handle>, resources: () => readonly Resource[], schedule: PolledSchedule) {
    const { rewinder } = mirror.library;
    this.mirror = mirror;
    this.rewinder = typeof rewinder === 'string' ? undefined : rewinder;
    this.resources = resources;
    this.schedule = schedule;
    this.standInTracker = new StandInTracker(
      mirror,
      () => schedule.frame,
      () => schedule.paused && this.capture(),
    );
    this.restore =
      typeof rewinder === 'string' ? rewinder : (snapshot, position) => this.put(snapshot as PolledSnapshot, position);
  }

  /** Called before each system (`ran` is false) and after it. */
  aroundSystem(ran: boolean): void {
    if (!this.schedule.midFrame) return;
    if (ran) this.systemsRun++;
    else if (!this.schedule.paused) this.standInTracker.beforeLiveSystem();
  }

  capture(economy?: Economy): PolledSnapshot {
    const { last, standInTracker } = this;
    // The game's UI swaps objects outside systems, so a snapshot after exactly one system needs no search for swaps.
    // After several (recording is thinned), the UI's changes are mixed with those of the systems.
    const [isOutside, isMixed] = [this.systemsRun === 0, this.systemsRun > 1];
    const findsSwaps = last !== undefined && this.rewinder !== undefined && (isOutside || isMixed);
    this.systemsRun = 0;
    const snapshot = this.read(economy, findsSwaps);
    const isOutdated = findsSwaps && standInTracker.review(last, snapshot, this.cells as WorldCells<Handle>, isMixed);
    return isOutdated ? this.read(economy, false) : snapshot;
  }

  position(): unknown {
    return this.schedule.position;
  }

  takeBack(snapshot: Snapshot): Snapshot {
    const { mirror, standInTracker, touches, revision } = this;
    const wanted = snapshot as PolledSnapshot;
    // An object that the code has put in another's place is taken back, and is no stand-in.
    let present: PolledSnapshot | undefined = this.read(undefined, false);
    const mayHaveSpawned = touches !== this.touches || revision !== this.revision;
    const context: RestoreContext = {
      capture: () => {
        const now = present ?? this.capture();
        present = undefined;
        return now;
      },
      tableOf: (shape) => this.tableOf.get(shape) as Table,
      changedSlots: (from, to) => changedSlots(mirror, (this.cells as WorldCells<Handle>).aosLayouts, from, to),
      restored: () => {
        this.last = wanted;
      },
      // Reading the few changes costs less than loading all of the snapshot, as a seek does.
      settled: () => this.read(undefined, false),
      standInTracker,
      present: undefined,
    };
    try {
      if (present !== wanted) standInTracker.around(wanted, () => restoreWithEvents(mirror, wanted, context));
    } finally {
      // What it spawned may have used the slots of later entities, and those writes are not for the present.
      if (mayHaveSpawned) this.present?.futureEntityWrites.watch();
    }
    return this.last as PolledSnapshot;
  }

  notePooled(resources: readonly ResourceSnapshot[]): void {
    this.standInTracker.pooled.search({ resources });
  }

  whyNotRestore(snapshot: Snapshot): string | undefined {
    const { rewinder } = this.mirror.library;
    if (typeof rewinder === 'string') return rewinder;
    const { epoch, libraryState } = snapshot as PolledSnapshot;
    return epoch === rewinder.epoch() ? rewinder.whyUnavailable?.(libraryState) : RESET;
  }

  leftOut(): string[] {
    const { present, cells, standInTracker } = this;
    const remade = Array.from(
      standInTracker.remade,
      (name) =>
        `${name}: the game made new objects for entities that came back, which got only their place, rotation, scale, visibility and alpha`,
    );
    return [
      ...((cells && present?.misplacedSceneObjects(cells)) ?? []),
      ...remade,
      ...(this.rewinder?.leftOut?.() ?? []),
    ];
  }

  ignore(list: IgnoreList): void {
    this.release();
    this.ignored = list;
  }

  keepPresent(): (isBack: boolean) => void {
    this.capture();
    const present = new SavedPresent(this.mirror, this.cells as WorldCells<Handle>);
    this.present = present;
    this.standInTracker.remade.clear();
    const endVisit = this.rewinder?.leavePresent?.();
    return (isBack) => {
      this.present = undefined;
      endVisit?.();
      if (isBack) present.putBack();
    };
  }

  release(): void {
    this.standInTracker.release();
    this.mirror.follow(undefined);
    this.last = undefined;
    this.cells = undefined;
    this.directory = undefined;
  }

  private begin(): WorldCells<Handle> {
    const cells = new WorldCells(this.mirror, this.ignored, this.tableRecorders);
    // The stores that the game has listed are recorded from the start, whether or not any entity has them.
    this.mirror.library.types();
    this.mirror.poll();
    this.mirror.follow((type, slot) => cells.of(type).gained.push(slot));
    this.directory = new EntityDirectory(this.mirror.library.identify);
    this.cells = cells;
    return cells;
  }

  private read(economy: Economy | undefined, findsSwaps: boolean): PolledSnapshot {
    const { mirror, last, written, directory } = this;
    const { library, entities } = mirror;
    const cells = this.cells ?? this.begin();
    mirror.poll();
    if (this.revision !== entities.revision) directory?.review();
    const capturer = new Capturer(library.identify, this.directory);
    cells.pass.capturer = capturer;
    cells.read(economy, findsSwaps ? this.standInTracker.found : undefined);
    const tables = cells.tables(last?.tables, written);
    const held = this.resources();
    const resources = cells.readResources(held, last?.resources, economy);
    const isStill =
      last && this.version === mirror.version && (tables === last.tables || sameShapes(tables, last.tables));
    const index = isStill ? last.index : this.captureIndex(cells);
    this.version = mirror.version;
    this.schedule.noteWrites(written);
    if (written.length > 0) written.length = 0;
    const libraryState = this.save(cells, capturer);
    capturer.finish();
    if (
      last &&
      tables === last.tables &&
      index === last.index &&
      resources === last.resources &&
      libraryState === last.libraryState
    )
      return last;
    let count = 0;
    for (let i = 0; i < tables.length; i++) count += tables[i].count;
    this.last = {
      count,
      tables,
      index,
      resources,
      hidden: libraryState.lists,
      libraryState,
      held,
      epoch: this.rewinder?.epoch(),
    };
    return this.last;
  }

  /** Saves what a rewind needs besides component values. */
  private save({ aosLayouts }: WorldCells<Handle>, capturer: Capturer): LibraryState {
    const { mirror, rewinder } = this;
    const { entities } = mirror;
    const isRevised = this.revision !== entities.revision;
    const writer = new LibraryStateWriter(
      this.last?.libraryState,
      capturer,
      isRevised || this.touches !== mirror.touches,
      this.ignored,
    );
    this.revision = entities.revision;
    this.touches = mirror.touches;
    if (rewinder === undefined) return writer.finish();
    writer.tracked(isRevised, entities.entryAt, entities.keys, entities.births, mirror.endedIn);
    rewinder.save(writer);
    for (let i = 0; i < aosLayouts.length; i++) aosLayouts[i].save(writer);
    return writer.finish();
  }

  private put(wanted: PolledSnapshot, position: unknown): void {
    const { mirror, standInTracker, present } = this;
    present?.futureEntityWrites.note();
    this.schedule.position = position;
    standInTracker.around(wanted, () =>
      restoreWithEvents(mirror, wanted, {
        capture: () => this.capture(),
        tableOf: (shape) => this.tableOf.get(shape) as Table,
        restored: () => {
          const tables = wanted.tables.map((table) => [this.tableOf.get(table.shape) as Table, table] as const);
          this.cells?.load(tables, wanted.held, wanted.resources);
          this.last = wanted;
          this.version = -1;
        },
        standInTracker,
        present,
      }),
    );
    present?.futureEntityWrites.watch();
  }

  private captureIndex(cells: WorldCells<Handle>): Snapshot['index'] {
    const { entities, tables, tableAt, rowAt, endedIn } = this.mirror;
    const { used } = entities;
    const [ids, rowNumbers] = [new Int32Array(used), new Int32Array(used)];
    const shapeIds: number[] = [];
    for (const table of tables) {
      const { shape } = cells.recorderOf(table);
      shapeIds[table.id] = shape?.id ?? 0;
      if (shape) this.tableOf.set(shape, table);
    }
    for (let slot = 0; slot < used; slot++) {
      const table = tableAt[slot];
      ids[slot] = table ? shapeIds[table.id] : -1 - (endedIn[slot] ?? 0);
      rowNumbers[slot] = table ? rowAt[slot] : 0;
    }
    return captureIndex(
      { keys: new Float64Array(entities.keys), tables: ids, rows: rowNumbers },
      used,
      this.last?.index,
    );
  }
}

function sameShapes(a: readonly TableSnapshot[], b: readonly TableSnapshot[]): boolean {
  for (let i = 0; i < a.length; i++) if (a[i].shape !== b[i]?.shape) return false;
  return a.length === b.length;
}
