import type { EntityKey } from '../../adapters/interface/adapter.js';
import { sameValue } from './captured.js';
import { CHUNK_ROWS } from './chunks.js';
import { samePacked, sharePack, unpack } from './packed.js';
import {
  cellOf,
  locate,
  type Member,
  type Snapshot,
  type SnapshotPlace,
  type TableSnapshot,
  tableOf,
  widthOf,
} from './snapshot.js';

/** Receives each difference between two snapshots. */
export interface DiffListener {
  /** An entity that was spawned (no `before`), despawned (no `after`), or moved to another archetype. */
  moved(entity: EntityKey, before: SnapshotPlace | undefined, after: SnapshotPlace | undefined): void;
  /**
   * A cell that differs, in a component that the entity has in both snapshots. `table` and `row` are from the later
   * one.
   */
  changed(
    entity: EntityKey,
    member: Member,
    field: number,
    before: unknown,
    after: unknown,
    table: TableSnapshot,
    row: number,
  ): void;
}

/**
 * Compares the rows of one chunk that hold the same entity in both tables. It skips the columns that share the chunk.
 */
function compareInPlace(
  before: TableSnapshot,
  after: TableSnapshot,
  chunk: number,
  listener: DiffListener,
  wants: (member: Member) => boolean,
): void {
  const [earlier, entities] = [before.entities[chunk], after.entities[chunk]];
  for (const member of after.shape.members.values()) {
    for (let field = 0; !member.shared && wants(member) && field < widthOf(member.info); field++) {
      const a = before.columns[member.column + field][chunk];
      const b = after.columns[member.column + field][chunk];
      const [packA, packB] = [before.packs?.[member.column + field], after.packs?.[member.column + field]];
      if (a === b && sharePack(packA, packB, chunk)) continue;
      for (let i = 0; i < entities.length; i++) {
        if (earlier[i] !== entities[i] || (Object.is(a[i], b[i]) && samePacked(packA, packB, chunk, i))) continue;
        const row = chunk * CHUNK_ROWS + i;
        const [was, is] = [unpack(a[i], packA, row), unpack(b[i], packB, row)];
        if (!sameValue(was, is)) listener.changed(entities[i] as EntityKey, member, field, was, is, after, row);
      }
    }
  }
}

function compareMoved(
  entity: EntityKey,
  before: SnapshotPlace,
  after: SnapshotPlace,
  listener: DiffListener,
  wants: (member: Member) => boolean,
): void {
  for (const [name, member] of after.table.shape.members) {
    const earlier = before.table.shape.members.get(name);
    for (let field = 0; earlier && wants(member) && field < widthOf(member.info); field++) {
      const [a, b] = [cellOf(before, earlier, field), cellOf(after, member, field)];
      if (!sameValue(a, b)) listener.changed(entity, member, field, a, b, after.table, after.row);
    }
  }
}

/** Reports how the entities of two snapshots differ, skipping all they share. It yields after each chunk that differs. */
export function* diffEntities(
  before: Snapshot,
  after: Snapshot,
  listener: DiffListener,
  wants: (member: Member) => boolean = () => true,
): Generator<void> {
  const hint = { at: 0 };
  for (const table of before.tables) {
    const later = tableOf(after, table.shape.id);
    for (const [chunk, entities] of table.entities.entries()) {
      const others = later?.entities[chunk];
      if (entities === others) continue;
      for (let i = 0; i < entities.length; i++) {
        const entity = entities[i] as EntityKey;
        if (entity !== others?.[i] && !locate(after, entity, hint))
          listener.moved(entity, { table, row: chunk * CHUNK_ROWS + i }, undefined);
      }
      yield;
    }
  }
  for (const table of after.tables) {
    const earlier = tableOf(before, table.shape.id);
    if (earlier === table) continue;
    for (const [chunk, entities] of table.entities.entries()) {
      const others = earlier?.entities[chunk];
      if (earlier && others) compareInPlace(earlier, table, chunk, listener, wants);
      for (let i = 0; entities !== others && i < entities.length; i++) {
        const entity = entities[i] as EntityKey;
        if (entity === others?.[i]) continue;
        const [was, is] = [locate(before, entity, hint), { table, row: chunk * CHUNK_ROWS + i }];
        if (was?.table.shape !== table.shape) listener.moved(entity, was, is);
        if (was) compareMoved(entity, was, is, listener, wants);
      }
      yield;
    }
  }
}

/** Runs a generator to its end, now. */
export function finish<T>(work: Generator<void, T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
