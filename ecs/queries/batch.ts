import type { Despawns } from '../changes/despawns.js';
import type { Structure } from '../changes/structure.js';
import { NO_PARTS, type Part } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { Announcer } from '../reactions/announcer.js';
import type { CommandQueue } from '../reactions/command-queue.js';
import type { Observers } from '../reactions/observers.js';
import type { Relations } from '../storage/relations.js';
import type { Rows } from '../storage/rows.js';
import type { Table } from '../storage/table.js';
import type { TableGraph } from '../storage/table-graph.js';
import { accessOf } from '../terms/term.js';
import type { Callback, Iteration } from './iteration.js';
import type { Selection } from './selection.js';

type Each = (entity: Entity) => void;

const hasPairs = (parts: readonly Part[]) => parts.some(({ type }) => type.isRelation);

/** Splits a trailing callback from parts. A component is a function too, and is told apart by its `type`. */
export function splitCallback<C>(args: readonly unknown[]): [Part[], C | undefined] {
  const last = args[args.length - 1];
  return typeof last === 'function' && !('type' in last)
    ? [args.slice(0, -1) as Part[], last as C]
    : [args as Part[], undefined];
}

interface Needs {
  readonly announcer: Announcer;
  readonly despawns: Despawns;
  readonly commands: CommandQueue;
  readonly graph: TableGraph;
  readonly index: EntityIndex;
  readonly iteration: Iteration;
  readonly relations: Relations;
  readonly observers: Observers;
  readonly rows: Rows;
  readonly structure: Structure;
}

/** Structural changes to many entities: whole tables at once where it can, and entity by entity where it cannot. */
export class Batch {
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  spawn(count: number, given: readonly Part[], initialise: Callback | undefined): Entity[] {
    const { announcer, commands, graph, index, iteration, rows, structure } = this.needs;
    const adds = structure.check(given, NO_PARTS);
    index.reserve(count);
    const accesses = initialise ? given.flatMap((part) => accessOf(part) ?? []) : [];
    const fill =
      initialise && ((entity: Entity, i: number) => iteration.visitOne(entity, accesses, true, initialise, i));
    if (commands.depth > 0 || hasPairs(adds) || count === 0) {
      const entities = Array.from({ length: count }, () => index.create());
      for (const [i, entity] of entities.entries())
        structure.submit(entity, adds, NO_PARTS, fill && (() => fill(entity, i)));
      commands.flush();
      return entities;
    }
    const to = structure.tableAfter(graph.nowhere, adds, NO_PARTS);
    const moved = { move: graph.nowhere.moveTo(to), pairs: undefined };
    const start = rows.prepareMany(moved.move, count);
    const entities = index.createMany(count, to.id, to.entities, start);
    to.count += count;
    to.spawned += count;
    to.version++;
    for (const { type, cells } of adds) if (cells) to.store(type).fill(cells, start, start + count);
    if (fill) commands.call((list, each) => list.forEach(each), entities, fill);
    if (announcer.hasListeners) for (const entity of entities) announcer.after(entity, moved);
    commands.flush();
    return entities;
  }

  /** Changes every match, then calls `each` for each of them. */
  change(selection: Selection, given: readonly Part[], removes: readonly Part[], each: Each | undefined): void {
    const { commands, observers, structure } = this.needs;
    const adds = structure.check(given, removes);
    const observed = adds.some((part) => part.cells !== undefined && observers.wantsSet(part));
    const byTable = commands.depth === 0 && selection.matchesWholeTables && !hasPairs(adds) && !hasPairs(removes);
    const entities = each || !byTable ? selection.entities() : [];
    if (byTable) {
      // A table that is its own destination goes first, while it holds only its own rows.
      const moves = selection.tables
        .filter(({ count }) => count > 0)
        .map((from) => ({ from, to: structure.tableAfter(from, adds, removes) }));
      for (const { from, to } of moves) if (from === to) this.writeValues(from, from, 0, adds, observed);
      for (const { from, to } of moves) if (from !== to) this.moveTable(from, to, adds, observed);
    } else {
      for (const entity of entities) structure.checkCycles(entity, adds);
      for (const entity of entities) structure.submit(entity, adds, removes);
    }
    if (each) this.callAfterChanges(entities, each);
    commands.flush();
  }

  /** Calls `each` for every match while it can still be read, then despawns them. */
  despawn(selection: Selection, each: Each | undefined): void {
    const { despawns, commands, relations } = this.needs;
    commands.checkWritable();
    const related = ({ hasRelations, entities, count }: Table) =>
      hasRelations ||
      (relations.hasTargets && entities.subarray(0, count).some((entity) => relations.isTarget(entity)));
    const byTable = commands.depth === 0 && selection.matchesWholeTables && !selection.tables.some(related);
    const entities = each || !byTable ? selection.entities() : [];
    if (each) for (const entity of entities) commands.call(each, entity, undefined);
    if (byTable) for (const table of selection.tables) despawns.despawnTable(table);
    else for (const entity of entities) despawns.defer(entity);
    commands.flush();
  }

  private moveTable(from: Table, to: Table, adds: readonly Part[], observed: boolean): void {
    const { announcer, rows } = this.needs;
    const moved = { move: from.moveTo(to), pairs: undefined };
    const { count } = from;
    const start = rows.prepareMany(moved.move, count);
    if (announcer.hasListeners) for (let row = 0; row < count; row++) announcer.before(from.entities[row], moved);
    rows.moveAll(moved.move);
    for (const { type, cells } of adds) if (cells && !from.has(type)) to.store(type).fill(cells, start, to.count);
    if (announcer.hasListeners) for (let row = start; row < to.count; row++) announcer.after(to.entities[row], moved);
    this.writeValues(from, to, start, adds, observed);
  }

  /** Writes the given values of components that the rows from `start` on already had. */
  private writeValues(from: Table, to: Table, start: number, adds: readonly Part[], observed: boolean): void {
    for (const part of adds) {
      const { type, cells } = part;
      if (cells === undefined || !from.has(type)) continue;
      if (!observed) to.store(type).fill(cells, start, to.count);
      else
        for (let row = start; row < to.count; row++) this.needs.announcer.writeObserved(to.entities[row], part, cells);
    }
  }

  /** Calls `each` once the changes before it have been made. */
  private callAfterChanges(entities: readonly Entity[], each: Each): void {
    const { commands, index } = this.needs;
    commands.defer(() => {
      for (const entity of entities) if (index.isAlive(entity)) commands.call(each, entity, undefined);
    });
  }
}
