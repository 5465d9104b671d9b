import type { Recorder } from '../../history/recorder.js';
import { Captured, Capturer, keep, sameItems } from '../../history/snapshots/captured.js';
import { type Chunks, captureColumn, cellAt, NO_CHUNKS } from '../../history/snapshots/chunks.js';
import {
  captureIndex,
  type Member,
  type ResourceSnapshot,
  type Shape,
  type Snapshot,
  type TableSnapshot,
  widthOf,
} from '../../history/snapshots/snapshot.js';
import { restoreWorld } from './announced-restore.js';
import type { ComponentType, Pairs, Resource } from './component-type.js';
import { Keeper } from './keeper.js';
import type { Mirror, Table } from './mirror.js';
import type { PolledSnapshot } from './polled-restore.js';
import type { PolledSchedule } from './polled-schedule.js';
import { Room } from './room.js';

const RESET = 'The world has been reset since then.';

/** Takes snapshots of another library's world. Nothing says what was written, so every value is compared. */
export class PolledRecorder<Handle> implements Recorder {
  readonly restore: Recorder['restore'];
  private readonly mirror: Mirror<Handle>;
  private readonly resources: () => readonly Resource[];
  private readonly schedule: PolledSchedule;
  /** A table's first shape has its id. It gets another when more is learned of its fields. */
  private readonly shapes = new Map<Table, Shape>();
  private readonly tableOf = new WeakMap<Shape, Table>();
  private nextShapeId = 2 ** 20;
  private room = new Room();
  private last: PolledSnapshot | undefined;
  /** The mirror's version when `last` was true of it. */
  private version = -1;
  private revision = -1;
  private capturer = new Capturer();

  constructor(mirror: Mirror<Handle>, resources: () => readonly Resource[], schedule: PolledSchedule) {
    const { rewinder } = mirror.library;
    this.mirror = mirror;
    this.resources = resources;
    this.schedule = schedule;
    this.restore =
      typeof rewinder === 'string' ? rewinder : (snapshot, position) => this.put(snapshot as PolledSnapshot, position);
  }

  capture(): PolledSnapshot {
    const { mirror, last } = this;
    const { library, entities } = mirror;
    mirror.look();
    this.capturer = new Capturer(library.identify);
    const earlier = new Map(last?.tables.map((table) => [this.tableOf.get(table.shape), table]));
    const written = new Set<string>();
    const live = mirror.tables.filter(({ slots }) => slots.length > 0);
    const captureAll = () => live.map((table) => this.captureTable(table, earlier.get(table), written));
    let fresh = captureAll();
    // What one table taught of a type holds for those before it too.
    if (live.some((table, i) => this.shapeOf(table) !== fresh[i].shape)) fresh = captureAll();
    const tables = keep(fresh, last?.tables);
    const held = this.resources();
    const resources = keep(
      held.map((resource) => this.captureResource(resource)),
      last?.resources,
    );
    const index = last && this.version === mirror.version ? last.index : this.captureIndex();
    this.version = mirror.version;
    this.schedule.noteWrites(written);

    const keeper = new Keeper(last?.kept, this.capturer);
    const rewinder = typeof library.rewinder === 'string' ? undefined : library.rewinder;
    if (rewinder) {
      keeper.tracked(
        this.revision !== entities.revision,
        entities.lives,
        entities.keys,
        entities.births,
        mirror.endedIn,
      );
      this.revision = entities.revision;
      for (const { layout } of new Set([...held.map(({ type }) => type), ...library.types()])) layout?.keep?.(keeper);
      rewinder.keep(keeper);
    }
    const kept = keeper.finish();
    this.capturer = new Capturer();
    if (last && tables === last.tables && index === last.index && resources === last.resources && kept === last.kept)
      return last;
    const count = live.reduce((sum, { slots }) => sum + slots.length, 0);
    this.last = { count, tables, index, resources, hidden: kept.lists, kept, held, epoch: rewinder?.epoch() };
    return this.last;
  }

  position(): unknown {
    return this.schedule.position;
  }

  whyNotRestore(snapshot: Snapshot): string | undefined {
    const { rewinder } = this.mirror.library;
    if (typeof rewinder === 'string') return rewinder;
    return (snapshot as PolledSnapshot).epoch === rewinder.epoch() ? rewinder.obstacle?.() : RESET;
  }

  release(): void {
    this.last = undefined;
    this.room = new Room();
  }

  private put(wanted: PolledSnapshot, position: unknown): void {
    this.schedule.position = position;
    restoreWorld(this.mirror, wanted, {
      capture: () => this.capture(),
      tableOf: (shape) => this.tableOf.get(shape) as Table,
      restored: () => {
        this.last = wanted;
        this.version = -1;
      },
    });
  }

  private shapeOf(table: Table): Shape {
    const known = this.shapes.get(table);
    const infos = table.types.map((type) => type.info());
    if (known && infos.every((info) => known.members.get(info.name)?.info === info)) return known;
    const members = new Map<string, Member>();
    let column = 0;
    for (const info of infos) {
      members.set(info.name, { info, column });
      column += widthOf(info);
    }
    const shape = { id: known ? this.nextShapeId++ : table.id, members };
    this.shapes.set(table, shape);
    this.tableOf.set(shape, table);
    this.version = -1;
    return shape;
  }

  private captureTable(table: Table, before: TableSnapshot | undefined, written: Set<string>): TableSnapshot {
    const { slots, keys, types } = table;
    const isStill = before !== undefined && this.version === this.mirror.version;
    const entities = isStill
      ? before.entities
      : captureColumn(new Float64Array(keys), keys.length, before?.entities ?? NO_CHUNKS);
    const columns = types.flatMap((type) => {
      const member = before?.shape.members.get(type.name);
      const earlier = (i: number) =>
        (member && i < widthOf(member.info) ? before?.columns[member.column + i] : undefined) ?? NO_CHUNKS;
      const gathered = type.pairs ? [this.gatherPairs(type.pairs, slots, earlier(0))] : this.gather(type, slots);
      const made = gathered.map((cells, i) => this.captureCells(cells, earlier(i), type.pairs === undefined));
      if (entities === before?.entities && made.some((chunks, i) => chunks !== earlier(i))) written.add(type.name);
      return made;
    });
    const shape = this.shapeOf(table);
    if (shape === before?.shape && entities === before.entities && sameItems(columns, before.columns)) return before;
    return { shape, count: slots.length, entities, columns };
  }

  private gather({ layout }: ComponentType, slots: readonly number[]): ArrayLike<unknown>[] {
    return layout?.gather(slots, this.room) ?? [];
  }

  private captureCells(cells: ArrayLike<unknown>, earlier: Chunks, isLive: boolean): Chunks {
    const before = earlier[0]?.constructor === cells.constructor ? earlier : NO_CHUNKS;
    const { capturer } = this;
    return captureColumn(
      cells,
      cells.length,
      before,
      isLive ? (value, cell) => capturer.capture(value, cell) : undefined,
    );
  }

  private gatherPairs(pairs: Pairs, slots: readonly number[], earlier: Chunks): Captured[] {
    const { keys } = this.mirror.entities;
    const names = pairs.fields.map(({ info }) => info.name);
    const reuse = (before: unknown, kind: 'map' | 'object', own: readonly unknown[], values: unknown[]) =>
      before instanceof Captured && sameItems(own, before.keys) && sameItems(values, before.values)
        ? before
        : new Captured(kind, undefined, own, values);
    return slots.map((slot, row) => {
      const before = cellAt(earlier, row) as Captured | undefined;
      const targets = pairs.targets(slot);
      const each = targets.map((target, i) => {
        const pair = before?.values[i] as Captured | undefined;
        const values = names.length > 0 ? pairs.read(slot, target) : {};
        return reuse(
          pair,
          'object',
          names,
          names.map((name, field) => this.capturer.capture(values[name], pair?.values[field])),
        );
      });
      return reuse(
        before,
        'map',
        targets.map((target) => keys[target]),
        each,
      );
    });
  }

  private captureResource({ type, slot }: Resource): ResourceSnapshot {
    const before = this.last?.resources[this.last.held.findIndex((other) => other.type === type)];
    const earlier = before?.cells[0] ?? [];
    const row = this.gather(type, [slot]).map((cells, i) => this.capturer.capture(cells[0], earlier[i]));
    const info = type.info(true);
    return before?.info === info && sameItems(row, earlier) ? before : { info, cells: [row] };
  }

  private captureIndex(): Snapshot['index'] {
    const { entities, tableAt, rowAt, endedIn } = this.mirror;
    const { used } = entities;
    const [ids, rowNumbers] = [new Int32Array(used), new Int32Array(used)];
    const shapeIds: number[] = [];
    for (const [table, { id }] of this.shapes) shapeIds[table.id] = id;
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
