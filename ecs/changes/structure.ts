import { TickscopeError } from '../basics/error.js';
import { expandParts } from '../components/prefab.js';
import type { Registry } from '../components/registry.js';
import { describePart, NO_PARTS, type Part, typeOf } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { Announcer } from '../reactions/announcer.js';
import type { CommandQueue } from '../reactions/command-queue.js';
import type { EntityValues } from '../storage/entity-values.js';
import type { PairChange, Relations } from '../storage/relations.js';
import type { Rows } from '../storage/rows.js';
import type { Table } from '../storage/table.js';
import type { TableGraph } from '../storage/table-graph.js';

/** Whether any of `parts` is a pair, a prefab or a shared component. Throws if one is not a part. */
function anyNeedsChecks(parts: readonly Part[]): boolean {
  if (!Array.isArray(parts))
    throw new TickscopeError('bad-argument', 'Components to add or remove are given in an array.');
  let found = false;
  for (let i = 0; i < parts.length; i++) found = typeOf(parts[i]).needsChecks || found;
  return found;
}

interface Needs {
  readonly announcer: Announcer;
  readonly commands: CommandQueue;
  readonly graph: TableGraph;
  readonly index: EntityIndex;
  readonly relations: Relations;
  readonly registry: Registry;
  readonly rows: Rows;
  readonly values: EntityValues;
  /** Despawns a living entity now, with its dependants. */
  readonly despawn: (entity: Entity) => void;
}

/** Spawns single entities and changes their components, at once or through the command queue. */
export class Structure {
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  spawn(given: readonly Part[]): Entity {
    const { announcer, commands, graph, index, rows } = this.needs;
    if (commands.depth > 0 || anyNeedsChecks(given)) return this.spawnChecked(this.check(given, NO_PARTS));
    let to = graph.root;
    for (let i = 0; i < given.length; i++) to = graph.with(to, given[i].type);
    const move = graph.nowhere.moveTo(to);
    const row = rows.prepare(move);
    const entity = index.create();
    rows.place(entity, to);
    to.spawned++;
    for (let i = 0; i < given.length; i++) {
      const { type, cells } = given[i];
      if (cells !== undefined) to.store(type).write(row, cells);
    }
    if (announcer.hasListeners) announcer.after(entity, { move, pairs: undefined });
    if (commands.needsFlush) commands.flush();
    return entity;
  }

  /** The common case of `change`: one plain component or tag without values, and nothing listening. Gives false, having done nothing, in any other case. */
  tryToggle(entity: Entity, part: Part, present: boolean): boolean {
    const { announcer, commands, graph, index, rows } = this.needs;
    const type = part?.type;
    if (type?.needsChecks !== false || part.cells !== undefined) return false;
    if (commands.depth > 0 || announcer.hasListeners || !index.isAlive(entity)) return false;
    const from = rows.tableOf(entity);
    if (from.has(type) === present) return true;
    const to = from.neighbours[type.id];
    if (to === undefined || from === graph.nowhere) return false;
    const move = from.moveTo(to);
    rows.prepare(move);
    rows.move(entity, move);
    if (commands.needsFlush) commands.flush();
    return true;
  }

  /** Removes, then adds, in one move. */
  change(entity: Entity, given: readonly Part[], removes: readonly Part[]): void {
    const { commands, index } = this.needs;
    const adds = this.check(given, removes);
    if (!index.isAlive(entity)) {
      const [verb, parts] = given.length > 0 ? ['add %s to', given] : ['remove %s from', removes];
      throw index.deadError(
        verb.replace('%s', () => parts.map(describePart).join(', ')),
        entity,
      );
    }
    this.checkCycles(entity, adds);
    this.submit(entity, adds, removes);
    commands.flush();
  }

  /** Checks all that does not depend on the entity, and gives `adds` with each prefab's parts added. */
  check(adds: readonly Part[], removes: readonly Part[]): readonly Part[] {
    const { commands, index, registry } = this.needs;
    commands.checkWritable();
    const parts = anyNeedsChecks(adds) ? expandParts(adds) : adds;
    anyNeedsChecks(removes);
    for (const part of parts) {
      const { type, target } = part;
      registry.add(type);
      if (type.isRelation && target === 0) {
        throw new TickscopeError(
          'bad-argument',
          `${type.name} is a relation and needs a target: ${type.name}(entity).`,
        );
      }
      if (type.isRelation && !index.isAlive(target)) throw index.deadError(`point ${type.name} at`, target);
      if (removes.some((other) => other.type === type && other.target === target)) {
        throw new TickscopeError('bad-argument', `Cannot both add and remove ${describePart(part)} in one change.`);
      }
    }
    return parts;
  }

  checkCycles(entity: Entity, adds: readonly Part[]): void {
    const { relations, values } = this.needs;
    for (const { type, target } of adds) {
      if (!type.cascade || !relations.leadsTo(target, entity, type)) continue;
      const link = `${values.describe(entity)} ${type.name} ${values.describe(target)}`;
      throw new TickscopeError('relation-cycle', `Cannot make ${link}: that would close a cycle.`);
    }
  }

  /** Applies a checked change, or defers it. The caller flushes the command queue. */
  submit(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { commands } = this.needs;
    if (commands.depth === 0) this.apply(entity, adds, removes, filled);
    else commands.defer(() => this.applyDeferred(entity, adds, removes, filled), entity, adds, removes);
  }

  /** The table that an entity of `from` has after a change, ignoring relations. */
  tableAfter(from: Table, adds: readonly Part[], removes: readonly Part[]): Table {
    const { graph } = this.needs;
    let to = from === graph.nowhere ? graph.root : from;
    for (const { type } of removes) if (!type.isRelation) to = graph.remove(to, type);
    for (const { type } of adds) if (!type.isRelation) to = graph.add(to, type);
    return to;
  }

  /** Makes a checked change now. `filled` runs once the values are in, before any monitor or observer. */
  apply(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { announcer, commands, graph, relations, rows, values } = this.needs;
    const from = rows.tableOf(entity);
    const related = adds.some(({ type }) => type.isRelation) || removes.some(({ type }) => type.isRelation);
    const pairs = related ? relations.plan(entity, adds, removes) : undefined;
    const shaped = this.tableAfter(from, adds, removes);
    const to = pairs ? this.tableAfterPairs(shaped, entity, pairs) : shaped;
    const moved = { move: from.moveTo(to), pairs };
    const changed = from !== to || (pairs !== undefined && pairs.added.length + pairs.removed.length > 0);
    const rewrites = new Set(adds.filter((part) => part.cells !== undefined && values.has(entity, part)));

    if (from !== to) rows.prepare(moved.move);
    if (changed && announcer.hasListeners) announcer.before(entity, moved);
    if (pairs) relations.unlink(entity, pairs.removed);
    if (from === graph.nowhere) to.spawned++;
    if (from === graph.nowhere) rows.place(entity, to);
    else if (from !== to) rows.move(entity, moved.move);
    if (pairs) relations.link(entity, pairs.added);
    for (const part of adds) if (part.cells && !rewrites.has(part)) values.write(entity, part, part.cells);
    if (filled) commands.call(filled, undefined, undefined);
    if (changed && announcer.hasListeners) announcer.after(entity, moved);
    for (const part of rewrites) announcer.writeObserved(entity, part, part.cells as unknown[]);
  }

  /** The general case of `spawn`, for parts that have passed `check`. */
  spawnChecked(adds: readonly Part[]): Entity {
    const entity = this.needs.index.create();
    this.submit(entity, adds, NO_PARTS);
    this.needs.commands.flush();
    return entity;
  }

  /** Applies a deferred change. Earlier ones may have despawned its entity or its targets. */
  private applyDeferred(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { index, despawn } = this.needs;
    if (!index.isAlive(entity)) return;
    const lost = adds.filter(({ target }) => target !== 0 && !index.isAlive(target));
    const kept = lost.length > 0 ? adds.filter((part) => !lost.includes(part)) : adds;
    this.checkCycles(entity, kept);
    this.apply(entity, kept, removes, filled);
    if (lost.some(({ type }) => type.cascade)) despawn(entity);
  }

  private tableAfterPairs(table: Table, entity: Entity, { added, removed }: PairChange): Table {
    const { graph, relations } = this.needs;
    let to = table;
    for (const type of new Set(removed.map((pair) => pair.type))) {
      const going = removed.filter((pair) => pair.type === type).length;
      if (going === relations.pairsOf(entity, type)?.size) to = graph.without(to, type);
    }
    for (const { type } of added) to = graph.with(to, type);
    return to;
  }
}
