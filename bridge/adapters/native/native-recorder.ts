import type { GroupState } from '../../../ecs/basics/rewindable.js';
import type { Field } from '../../../ecs/components/field.js';
import type { Column } from '../../../ecs/storage/column.js';
import type { HeldResource } from '../../../ecs/storage/resource.js';
import type { Store } from '../../../ecs/storage/store.js';
import type { Table } from '../../../ecs/storage/table.js';
import type { Core } from '../../../ecs/world/core.js';
import { IgnoreList } from '../../history/ignore-list.js';
import type { Economy, Recorder } from '../../history/recorder.js';
import { Captured, reuseIfSame, sameItems } from '../../history/snapshots/captured.js';
import { Capturer } from '../../history/snapshots/capturer.js';
import { type Chunks, captureColumn, NO_CHUNKS } from '../../history/snapshots/chunks.js';
import { OverwriteLog } from '../../history/snapshots/overwrite-log.js';
import {
  captureIndex,
  type Member,
  type ResourceSnapshot,
  type Shape,
  type Snapshot,
  type TableSnapshot,
} from '../../history/snapshots/snapshot.js';
import { withExactRotations } from '../../values/value-object.js';
import { IgnoredFields } from './ignored-fields.js';
import { componentInfo } from './native-reader.js';
import { type NativeSnapshot, restoreWorld } from './native-restore.js';

/** A table's latest snapshot, and its version counters at that time. */
interface RecordedTable {
  readonly stores: readonly Store[];
  /** By store: whether it can hold objects, which change in place without any counter going up. */
  readonly holdsObjects: readonly boolean[];
  readonly versions: number[];
  version: number;
  snapshot: TableSnapshot;
}

const IGNORED = new Captured('ignored', undefined);

function shapeOf(table: Table): Shape {
  const members = new Map<string, Member>();
  let column = 0;
  for (const type of table.types.filter(({ variant }) => !variant)) {
    const shared = type.family && [table.variantOf(type)?.variant?.value];
    members.set(type.name, { info: componentInfo(type, true), column, shared });
    column += table.store(type).columns.length;
  }
  return { id: table.id, members };
}

/** Takes snapshots of a world of the runtime in `ecs/`. Only columns that were handed out for writing are compared. */
export class NativeRecorder implements Recorder {
  private readonly core: Core;
  private readonly shapes = new Map<Table, Shape>();
  private readonly recorded = new Map<Table, RecordedTable>();
  private hiddenVersions: number[] = [];
  private last: NativeSnapshot | undefined;
  private lastProgress: GroupState | undefined;
  /** Made when a capture first meets an object. */
  private capturer: Capturer | undefined;
  private rowsMoved = false;
  private ignoreList = new IgnoreList();
  private ignored: IgnoredFields;
  /** While the world is in the past. */
  private overwritten: OverwriteLog | undefined;

  constructor(core: Core) {
    this.core = core;
    this.ignored = new IgnoredFields(core, this.ignoreList);
  }

  capture(economy?: Economy): NativeSnapshot {
    const { last, core } = this;
    const contents = core.contents.save(last?.contents);
    this.rowsMoved = contents !== last?.contents;
    const tables = reuseIfSame(
      core.graph.open.map((table) => this.captureTable(table, economy)),
      last?.tables,
    );
    const index = last && !this.rowsMoved ? last.index : this.captureIndex();
    const held = reuseIfSame(core.resources.all(), last?.held);
    const resources = reuseIfSame(
      held.map((resource) => this.captureResource(resource, economy)),
      last?.resources,
    );
    const hidden = reuseIfSame(
      core.slotColumns.all.map((_, i) => this.captureHidden(i)),
      last?.hidden,
    );
    this.capturer = undefined;
    if (
      last &&
      contents === last.contents &&
      tables === last.tables &&
      index === last.index &&
      resources === last.resources &&
      hidden === last.hidden
    )
      return last;
    this.last = { count: core.index.alive, tables, index, resources, hidden, contents, held };
    return this.last;
  }

  position(): GroupState {
    this.lastProgress = this.core.progress.save(this.lastProgress);
    return this.lastProgress;
  }

  readonly restore = (snapshot: Snapshot, position: unknown): void => this.put(snapshot, position, this.overwritten);

  takeBack(snapshot: Snapshot, position: unknown): Snapshot {
    if (this.capture() !== snapshot) {
      this.put(snapshot, position, undefined);
      return this.capture();
    }
    if (this.position() !== position) this.core.progress.restore(position as GroupState);
    return snapshot;
  }

  private put(snapshot: Snapshot, position: unknown, overwritten: OverwriteLog | undefined): void {
    const wanted = snapshot as NativeSnapshot;
    const { core, ignored } = this;
    const options = { overwritten, ignored, capture: () => this.captureAll() };
    withExactRotations(() => restoreWorld(core, this.capture(), wanted, position as GroupState, options));
    this.release();
    this.last = wanted;
    this.hiddenVersions = wanted.hidden.map((_, i) => this.core.slotColumns.all[i].version);
    for (const table of wanted.tables) this.remember(this.core.graph.byId[table.shape.id], table);
    // Exceptions from the game's monitors have waited until the world is whole again.
    this.core.commands.flush();
  }

  ignore(list: IgnoreList): void {
    this.release();
    this.ignoreList = list;
    this.ignored = new IgnoredFields(this.core, list);
  }

  keepPresent(): () => void {
    this.overwritten = new OverwriteLog();
    return () => {
      this.overwritten = undefined;
      this.ignored.forget();
    };
  }

  release(): void {
    this.last = undefined;
    this.lastProgress = undefined;
    this.recorded.clear();
    this.hiddenVersions = [];
  }

  /** Compares every column, for use after writes that raised no version counter. */
  private captureAll(): NativeSnapshot {
    for (const { versions } of this.recorded.values()) versions.fill(-1);
    return this.capture();
  }

  private remember(table: Table, snapshot: TableSnapshot): RecordedTable {
    const stores = table.types.map((type) => table.store(type));
    const holdsObjects = table.types.map(({ fields }) => fields.some(({ kind }) => kind === 'object'));
    const recorded = {
      stores,
      holdsObjects,
      versions: stores.map(({ version }) => version),
      version: table.version,
      snapshot,
    };
    this.recorded.set(table, recorded);
    return recorded;
  }

  private rememberNew(table: Table): RecordedTable {
    const shape = this.shapes.get(table) ?? shapeOf(table);
    this.shapes.set(table, shape);
    return this.remember(table, { shape, count: 0, entities: NO_CHUNKS, columns: table.columns.map(() => NO_CHUNKS) });
  }

  private captureTable(table: Table, economy: Economy | undefined): TableSnapshot {
    const recorded = this.recorded.get(table) ?? this.rememberNew(table);
    const { stores, holdsObjects, versions, snapshot: before } = recorded;
    const { count } = table;
    const moved = recorded.version !== table.version || before.count !== count;
    let columns: Chunks[] | undefined;
    for (let s = 0, first = 0; s < stores.length; first += stores[s++].columns.length) {
      const store = stores[s];
      const written = moved || versions[s] !== store.version;
      versions[s] = store.version;
      const { name } = table.types[s];
      const costs = holdsObjects[s] && !table.types[s].isRelation ? economy?.costs : undefined;
      const isSkipped = holdsObjects[s] && economy?.skipped.has(name) === true;
      const start = costs ? performance.now() : 0;
      // Rows that have moved have to be read, along with all that earlier systems wrote to them.
      if (economy && isSkipped && moved) economy.isMixed = true;
      for (let c = 0; (written || holdsObjects[s]) && c < store.columns.length; c++) {
        const [column, earlier] = [store.columns[c], before.columns[first + c]];
        const isIgnored = this.ignoreList.paths.length > 0 && this.ignored.in(table).has(column);
        if (!moved && (isIgnored || (column.field.kind === 'object' ? isSkipped : !written))) continue;
        const chunks = isIgnored
          ? this.ignored.capture(table, column, before, earlier)
          : this.captureCells(column, count, earlier);
        if (chunks === before.columns[first + c]) continue;
        columns ??= before.columns.slice();
        columns[first + c] = chunks;
      }
      costs?.set(name, (costs.get(name) ?? 0) + performance.now() - start);
    }
    recorded.version = table.version;
    this.rowsMoved ||= moved;
    const entities = moved ? captureColumn(table.entities, count, before.entities) : before.entities;
    if (columns || entities !== before.entities)
      recorded.snapshot = { shape: before.shape, count, entities, columns: columns ?? before.columns };
    return recorded.snapshot;
  }

  private captureCells({ cells, field }: Column, count: number, before: Chunks): Chunks {
    if (field.kind !== 'object') return captureColumn(cells, count, before);
    return captureColumn(cells, count, before, (value, earlier) => this.captureValue(field, value, earlier));
  }

  private captureValue(field: Field | undefined, value: unknown, before: unknown): unknown {
    if (field && field.kind !== 'object') return value;
    this.capturer ??= new Capturer();
    const codec = field?.codec;
    if (codec === undefined) return this.capturer.capture(value, before);
    return this.capturer.captureSaved(value, before, codec.save, (saved) => {
      try {
        return codec.restore(saved);
      } catch (error) {
        // A rewind must not stop halfway, so this is thrown once it is done.
        this.core.commands.keepError(error);
        return undefined;
      }
    });
  }

  private captureIndex(): Snapshot['index'] {
    const { ids, tables, rows, used } = this.core.index;
    return captureIndex({ keys: ids, tables, rows }, used, this.last?.index);
  }

  private captureResource(held: HeldResource, economy: Economy | undefined): ResourceSnapshot {
    const { resource, store, value } = held;
    const { name, names } = resource.type;
    const place = this.last?.held.findIndex((other) => other.resource === resource) ?? -1;
    const before = this.last?.resources[place];
    if (before && this.last?.held[place] === held && economy?.skipped.has(name)) return before;
    const earlier = before?.cells[0];
    const start = economy?.costs ? performance.now() : 0;
    const row = store
      ? store.columns.map(({ field, cells }, i) =>
          this.ignoreList.has(name, names[i]) ? IGNORED : this.captureValue(field, cells[0], earlier?.[i]),
        )
      : [this.ignoreList.hasAll(name) ? IGNORED : this.captureValue(undefined, value, earlier?.[0])];
    economy?.costs?.set(name, (economy.costs.get(name) ?? 0) + performance.now() - start);
    if (before && earlier && sameItems(row, earlier)) return before;
    return { info: before?.info ?? componentInfo(resource.type, true), cells: [row] };
  }

  private captureHidden(i: number): Chunks {
    const { cells, version } = this.core.slotColumns.all[i];
    const before = this.last?.hidden[i];
    if (before && this.hiddenVersions[i] === version) return before;
    this.hiddenVersions[i] = version;
    return captureColumn(cells, cells.length, before ?? NO_CHUNKS);
  }
}
