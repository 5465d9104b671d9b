import type { IgnoreList } from '../../../history/ignore-list.js';
import type { Economy } from '../../../history/recorder.js';
import { reuseIfSame, sameItems } from '../../../history/snapshots/captured.js';
import { Capturer } from '../../../history/snapshots/capturer.js';
import type { ResourceSnapshot, TableSnapshot } from '../../../history/snapshots/snapshot.js';
import { AosLayout } from '../components/aos-layout.js';
import type { ComponentType, Resource } from '../components/component-type.js';
import type { Mirror, Table } from '../mirror/mirror.js';
import { AosCells } from './aos-cells.js';
import type { ComponentCells } from './component-cells.js';
import { PairCells } from './pair-cells.js';
import type { SnapshotPass } from './slot-column.js';
import { SoaCells } from './soa-cells.js';
import { TableRecorder } from './table-recorder.js';

/**
 * The recorder's copy of all of a world's component and resource values, from which it builds the tables' snapshots.
 */
export class WorldCells<Handle> {
  readonly pass: SnapshotPass = { capturer: new Capturer(), rewritten: undefined };
  /** The cells of the components that at least one entity has. */
  active: ComponentCells[] = [];
  /** Every layout whose objects have been recorded. */
  readonly aosLayouts: AosLayout[] = [];
  /** The tables that have entities, oldest first. */
  private live: TableRecorder[] = [];
  private readonly mirror: Mirror<Handle>;
  private readonly ignored: IgnoreList;
  private readonly recorders: Map<Table, TableRecorder>;
  private readonly components = new Map<ComponentType, ComponentCells>();
  private readonly resources = new Map<ComponentType, { cells: ComponentCells; snapshot?: ResourceSnapshot }>();
  /** For each component, the ids and versions of its tables when its slots were last listed. */
  private readonly listed = new Map<ComponentCells, string>();
  private version = -1;

  /** `recorders` is owned by the caller and outlives this object, since a table's shape must never be created twice. */
  constructor(mirror: Mirror<Handle>, ignored: IgnoreList, recorders: Map<Table, TableRecorder>) {
    this.mirror = mirror;
    this.ignored = ignored;
    this.recorders = recorders;
    for (const recorder of recorders.values()) recorder.reset(undefined);
  }

  of(type: ComponentType): ComponentCells {
    const cells = this.components.get(type) ?? this.create(type, false);
    this.components.set(type, cells);
    return cells;
  }

  recorderOf(table: Table): TableRecorder {
    const recorder = this.recorders.get(table) ?? new TableRecorder(table);
    this.recorders.set(table, recorder);
    return recorder;
  }

  /**
   * Reads the game's values. For each component, `found` gets the slots whose object needed a new record, and the slots
   * that have just gained the component.
   */
  read(
    economy: Economy | undefined,
    found?: (type: ComponentType, rewritten: number[], gained: number[]) => void,
  ): void {
    if (this.version !== this.mirror.version) this.regroup();
    const { active, pass } = this;
    for (let i = 0; i < active.length; i++) {
      const cells = active[i];
      const gained = found && cells.gained.length > 0 ? [...cells.gained] : undefined;
      pass.rewritten = found && (pass.rewritten?.length === 0 ? pass.rewritten : []);
      this.readOne(cells, economy);
      if (found && (gained || pass.rewritten?.length)) found(cells.type, [...(pass.rewritten ?? [])], gained ?? []);
    }
    pass.rewritten = undefined;
  }

  /** The tables' snapshots, from the last `read`. Returns `before` itself if none has changed. */
  tables(before: readonly TableSnapshot[] | undefined, written: string[]): readonly TableSnapshot[] {
    const { live, active } = this;
    let tables: TableSnapshot[] | undefined = before?.length === live.length ? undefined : [];
    for (let i = 0; i < live.length; i++) {
      const table = live[i].capture(written);
      if (tables === undefined && table === before?.[i]) continue;
      tables ??= before?.slice(0, i);
      tables?.push(table);
    }
    for (let i = 0; i < active.length; i++) active[i].clearChanged();
    return tables ?? (before as readonly TableSnapshot[]);
  }

  readResources(
    held: readonly Resource[],
    before: readonly ResourceSnapshot[] | undefined,
    economy: Economy | undefined,
  ): readonly ResourceSnapshot[] {
    if (held.length === 0 && before?.length === 0) return before;
    return reuseIfSame(
      held.map((resource) => this.readResource(resource, economy)),
      before,
    );
  }

  /** Continues from a snapshot that has just been restored, so that the next one shares all that it can with it. */
  load(
    tables: readonly (readonly [Table, TableSnapshot])[],
    held: readonly Resource[],
    resources: readonly ResourceSnapshot[],
  ): void {
    for (const recorder of this.recorders.values()) recorder.reset(undefined);
    for (const [table, snapshot] of tables) this.recorderOf(table).reset(snapshot);
    for (const cells of this.components.values()) cells.invalidate();
    this.regroup();
    for (const [table, { shape, columns, packs }] of tables) {
      for (const [i, { column, info }] of [...shape.members.values()].entries()) {
        const cells = this.of(table.types[i]);
        cells.fitColumns();
        for (const [field, own] of cells.columns.slice(0, info.kind === 'relation' ? 1 : info.fields.length).entries())
          own.load(table.slots, columns[column + field], packs?.[column + field]);
      }
    }
    for (const [i, resource] of held.entries()) {
      const entry = this.resourceOf(resource);
      entry.snapshot = resources[i];
      entry.cells.invalidate();
      entry.cells.fitColumns();
      for (const [field, cell] of Array.from(resources[i].cells[0] as unknown[]).entries())
        if (typeof cell !== 'number') entry.cells.columns[field].load([resource.slot], [[cell]], undefined);
    }
  }

  private readOne(cells: ComponentCells, economy: Economy | undefined): void {
    const { name } = cells.type;
    const costs = cells.type.pairs ? undefined : economy?.costs;
    const start = costs ? performance.now() : 0;
    cells.read(economy !== undefined && economy.skipped.size > 0 && economy.skipped.has(name));
    costs?.set(name, (costs.get(name) ?? 0) + performance.now() - start);
  }

  private resourceOf({ type, slot }: Resource): { cells: ComponentCells; snapshot?: ResourceSnapshot } {
    let entry = this.resources.get(type);
    if (entry === undefined) {
      entry = { cells: this.create(type, true) };
      entry.cells.setSlots([slot]);
      this.resources.set(type, entry);
    }
    return entry;
  }

  private readResource(resource: Resource, economy: Economy | undefined): ResourceSnapshot {
    const entry = this.resourceOf(resource);
    const { cells, snapshot: before } = entry;
    this.readOne(cells, economy);
    if (before && !cells.changed) return before;
    const row = cells.columns.map((column) => (column.numbers ?? column.cells)[resource.slot]);
    cells.clearChanged();
    if (before?.info === cells.info && sameItems(row, before.cells[0])) return before;
    entry.snapshot = { info: cells.info, cells: [row] };
    return entry.snapshot;
  }

  private create(type: ComponentType, isResource: boolean): ComponentCells {
    const context = { pass: this.pass, ignored: this.ignored, isResource };
    const { layout } = type;
    if (type.pairs) return new PairCells(type, context, this.mirror.entities.keys);
    if (!(layout instanceof AosLayout)) return new SoaCells(type, context);
    if (!this.aosLayouts.includes(layout)) this.aosLayouts.push(layout);
    return new AosCells(type, context);
  }

  /** Works out which slots have each component, after entities have moved. */
  private regroup(): void {
    const { mirror } = this;
    const tablesOf = new Map<ComponentCells, Table[]>();
    this.version = mirror.version;
    this.live = [];
    for (const table of mirror.tables) {
      if (table.slots.length === 0) {
        this.recorders.get(table)?.reset(undefined);
        continue;
      }
      const recorder = this.recorderOf(table);
      recorder.parts = table.types.map((type) => this.of(type));
      this.live.push(recorder);
      for (const cells of recorder.parts) tablesOf.set(cells, [...(tablesOf.get(cells) ?? []), table]);
    }
    for (const cells of this.components.values()) {
      const tables = tablesOf.get(cells) ?? [];
      const stamp = tables.map(({ id, version }) => `${id}:${version}`).join();
      if (this.listed.get(cells) === stamp) continue;
      this.listed.set(cells, stamp);
      cells.setSlots(([] as number[]).concat(...tables.map(({ slots }) => slots)));
      // A slot may have gained the component and lost it again.
      const gained = cells.gained.splice(0).filter((slot) => mirror.tableAt[slot]?.types.includes(cells.type));
      for (const slot of gained) cells.gained.push(slot);
    }
    this.active = [...tablesOf.keys()];
  }
}
