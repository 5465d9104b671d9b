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
import { keepingRotations } from '../../../values/value-object.js';
import type { EntityKey } from '../../interface/adapter.js';
import { HeldLayout } from '../components/aos-layout.js';
import type { ComponentType, Resource } from '../components/component-type.js';
import type { Mirror, Table } from '../mirror/mirror.js';
import { ARRAY, type Kept } from './library-state.js';
import { ValueRestorer } from './restore-values.js';
import type { Rewinder } from './rewinder.js';
import type { KeptPresent } from './saved-present.js';
import type { ViewBindings } from './stand-in-tracker.js';

/** A snapshot of another library's world, with what is needed to restore it. */
export interface PolledSnapshot extends Snapshot {
  readonly kept: Kept;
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
  readonly bindings: ViewBindings<unknown>;
  readonly present: KeptPresent | undefined;
}

/** The records in the snapshot of the current state. Their objects match them already, so a restore can skip them. */
function unchangedIn({ tables, resources }: Snapshot): Set<Captured> {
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

  constructor(mirror: Mirror<Handle>, context: RestoreContext, present: PolledSnapshot) {
    this.mirror = mirror;
    this.context = context;
    this.values = new ValueRestorer(context.present);
    this.done = context.present?.overwritten.takeBack() ? new Set() : unchangedIn(present);
  }

  run(present: PolledSnapshot, wanted: PolledSnapshot): void {
    this.structure(present, wanted);
    this.mirror.empty();
    for (const table of wanted.tables) {
      const keys = Array.from(joinChunks(table.entities) as ArrayLike<number>);
      this.mirror.fill(
        this.context.tableOf(table.shape),
        keys,
        keys.map((key) => key & SLOT_MASK),
      );
    }
    for (const table of wanted.tables) this.table(table);
    for (const [i, { type, slot }] of wanted.held.entries())
      this.component(type, slot, Array.from(resourceCells(wanted.resources[i])));
    this.context.restored();
  }

  private structure(present: PolledSnapshot, wanted: PolledSnapshot): void {
    const { mirror, context } = this;
    const rewrite = { done: this.done, overwritten: context.present?.overwritten };
    const rewinder = mirror.library.rewinder as Rewinder<Handle>;
    const { lives, keys, keyOfToken } = mirror.entities;
    const before = [...lives];
    // Plain arrays go first: they include the mirror's own, on which all the rest depends.
    wanted.kept.restore(present.kept, rewrite, (refill) => refill === ARRAY);
    const changed: number[] = [];
    for (let slot = 0; slot < Math.max(before.length, lives.length); slot++)
      if (before[slot] !== lives[slot]) changed.push(slot);
    // A pooled entity object may be in another slot now, so all entities leave before any comes back.
    for (const slot of changed) {
      const was = before[slot];
      if (was && was.token !== lives[slot]?.token) context.present?.left(was);
    }
    for (const slot of changed) {
      const [was, life] = [before[slot], lives[slot]];
      if (life) {
        keyOfToken.set(life.token, keys[slot]);
        context.bindings.returning(life, slot);
        if (life.token !== was?.token) context.present?.returning(life, slot);
      }
      rewinder.replace(slot, was, life);
    }
    if (changed.length > 0) rewinder.replaced?.();
    wanted.kept.restore(present.kept, rewrite, (refill) => refill !== ARRAY);
    wanted.kept.forgetPlaces();
    present.kept.forgetPlaces();
  }

  private table(table: TableSnapshot): void {
    const { types, slots } = this.context.tableOf(table.shape);
    for (const type of types) {
      if (type.fields.length === 0 && !(type.layout instanceof HeldLayout)) continue;
      for (const [row, slot] of slots.entries()) this.component(type, slot, cellsAt({ table, row }, type.name) ?? []);
    }
  }

  private component(type: ComponentType, slot: number, cells: readonly unknown[]): void {
    const { bindings, present } = this.context;
    const standIns = bindings.standInsOf(slot, type);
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
  if (present !== wanted) keepingRotations(() => new Restorer(mirror, context, present).run(present, wanted));
}

/**
 * The value itself (not a copy) that an entity's component had in `snapshot`. Undefined unless it has an `AosLayout`.
 */
export function heldIn(snapshot: PolledSnapshot, { name, layout }: ComponentType, entity: EntityKey): unknown {
  if (!(layout instanceof HeldLayout)) return undefined;
  const struct = layout.structIn(snapshot.kept, entity & SLOT_MASK);
  const cell = cellsAt(locate(snapshot, entity), name)?.[layout.fields.findIndex(({ info }) => info.name === 'value')];
  return struct?.object ?? (cell instanceof Captured ? cell.source : cell);
}
