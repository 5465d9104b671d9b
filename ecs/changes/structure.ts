import { TickscopeError } from '../basics/error.js';
import { expandParts } from '../components/prefab.js';
import type { Registry } from '../components/registry.js';
import { describePart, NO_PARTS, type Part, typeOf } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { Announcer } from '../reactions/announcer.js';
import type { Gate } from '../reactions/command-queue.js';
import type { EntityValues } from '../storage/entity-values.js';
import type { Links, PairChange } from '../storage/relations.js';
import type { Rows } from '../storage/rows.js';
import type { Table } from '../storage/table.js';
import type { TableGraph } from '../storage/table-graph.js';

/** Whether any of `parts` is a pair, a prefab or a shared component. Throws on what is no part at all. */
function hasSpecial(parts: readonly Part[]): boolean {
  if (!Array.isArray(parts))
    throw new TickscopeError('bad-argument', 'Components to add or remove are given in an array.');
  let special = false;
  for (let i = 0; i < parts.length; i++) special = typeOf(parts[i]).special || special;
  return special;
}

interface Needs {
  readonly announcer: Announcer;
  readonly gate: Gate;
  readonly graph: TableGraph;
  readonly index: EntityIndex;
  readonly links: Links;
  readonly registry: Registry;
  readonly rows: Rows;
  readonly values: EntityValues;
  /** Despawns a living entity now, with its dependants. */
  readonly despawn: (entity: Entity) => void;
}

/** Spawns single entities and changes their components, now or once the gate opens. */
export class Structure {
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  spawn(given: readonly Part[]): Entity {
    const { announcer, gate, graph, index, rows } = this.needs;
    if (gate.depth > 0 || hasSpecial(given)) return this.spawnChecked(this.check(given, NO_PARTS));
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
    if (gate.unsettled) gate.settle();
    return entity;
  }

  /** The common case of `change`: one plain component or tag without values, and nothing listening. */
  toggle(entity: Entity, part: Part, present: boolean): boolean {
    const { announcer, gate, graph, index, rows } = this.needs;
    const type = part?.type;
    if (type?.special !== false || part.cells !== undefined) return false;
    if (gate.depth > 0 || announcer.hasListeners || !index.isAlive(entity)) return false;
    const from = rows.tableOf(entity);
    if (from.has(type) === present) return true;
    const to = from.neighbours[type.id];
    if (to === undefined || from === graph.nowhere) return false;
    const move = from.moveTo(to);
    rows.prepare(move);
    rows.carry(entity, move);
    if (gate.unsettled) gate.settle();
    return true;
  }

  /** Removes, then adds, in one move. */
  change(entity: Entity, given: readonly Part[], removes: readonly Part[]): void {
    const { gate, index } = this.needs;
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
    gate.settle();
  }

  /** Checks all that does not depend on the entity, and gives `adds` with prefabs opened. */
  check(adds: readonly Part[], removes: readonly Part[]): readonly Part[] {
    const { gate, index, registry } = this.needs;
    gate.checkWritable();
    const parts = hasSpecial(adds) ? expandParts(adds) : adds;
    hasSpecial(removes);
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
    const { links, values } = this.needs;
    for (const { type, target } of adds) {
      if (!type.cascade || !links.leadsTo(target, entity, type)) continue;
      const link = `${values.describe(entity)} ${type.name} ${values.describe(target)}`;
      throw new TickscopeError('relation-cycle', `Cannot make ${link}: that would close a cycle.`);
    }
  }

  /** Applies a checked change, or defers it. The caller settles the gate. */
  submit(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { gate } = this.needs;
    if (gate.depth === 0) this.apply(entity, adds, removes, filled);
    else gate.defer(() => this.applyLate(entity, adds, removes, filled), entity, adds, removes);
  }

  /** The table that `from` becomes, relations aside. */
  shape(from: Table, adds: readonly Part[], removes: readonly Part[]): Table {
    const { graph } = this.needs;
    let to = from === graph.nowhere ? graph.root : from;
    for (const { type } of removes) if (!type.isRelation) to = graph.remove(to, type);
    for (const { type } of adds) if (!type.isRelation) to = graph.add(to, type);
    return to;
  }

  /** Makes a checked change now. `filled` runs once the values are in, before anything is told. */
  apply(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { announcer, gate, graph, links, rows, values } = this.needs;
    const from = rows.tableOf(entity);
    const related = adds.some(({ type }) => type.isRelation) || removes.some(({ type }) => type.isRelation);
    const pairs = related ? links.plan(entity, adds, removes) : undefined;
    const shaped = this.shape(from, adds, removes);
    const to = pairs ? this.shapeRelations(shaped, entity, pairs) : shaped;
    const moved = { move: from.moveTo(to), pairs };
    const changed = from !== to || (pairs !== undefined && pairs.added.length + pairs.removed.length > 0);
    const rewrites = new Set(adds.filter((part) => part.cells !== undefined && values.has(entity, part)));

    if (from !== to) rows.prepare(moved.move);
    if (changed && announcer.hasListeners) announcer.before(entity, moved);
    if (pairs) links.unlink(entity, pairs.removed);
    if (from === graph.nowhere) to.spawned++;
    if (from === graph.nowhere) rows.place(entity, to);
    else if (from !== to) rows.carry(entity, moved.move);
    if (pairs) links.link(entity, pairs.added);
    for (const part of adds) if (part.cells && !rewrites.has(part)) values.write(entity, part, part.cells);
    if (filled) gate.call(filled, undefined, undefined);
    if (changed && announcer.hasListeners) announcer.after(entity, moved);
    for (const part of rewrites) announcer.writeObserved(entity, part, part.cells as unknown[]);
  }

  /** The general case of `spawn`, for parts that have passed `check`. */
  spawnChecked(adds: readonly Part[]): Entity {
    const entity = this.needs.index.create();
    this.submit(entity, adds, NO_PARTS);
    this.needs.gate.settle();
    return entity;
  }

  /** A deferred change meets a world that earlier ones have altered: its entity or its targets may be gone. */
  private applyLate(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { index, despawn } = this.needs;
    if (!index.isAlive(entity)) return;
    const lost = adds.filter(({ target }) => target !== 0 && !index.isAlive(target));
    const kept = lost.length > 0 ? adds.filter((part) => !lost.includes(part)) : adds;
    this.checkCycles(entity, kept);
    this.apply(entity, kept, removes, filled);
    if (lost.some(({ type }) => type.cascade)) despawn(entity);
  }

  private shapeRelations(table: Table, entity: Entity, { added, removed }: PairChange): Table {
    const { graph, links } = this.needs;
    let to = table;
    for (const type of new Set(removed.map((pair) => pair.type))) {
      const going = removed.filter((pair) => pair.type === type).length;
      if (going === links.pairsOf(entity, type)?.size) to = graph.without(to, type);
    }
    for (const { type } of added) to = graph.with(to, type);
    return to;
  }
}
