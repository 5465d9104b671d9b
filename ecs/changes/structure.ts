import { TickscopeError } from '../basics/error.js';
import { expandParts } from '../components/prefab.js';
import { describePart, type Part, typeOf } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { PairChange } from '../storage/relations.js';
import type { Table } from '../storage/table.js';
import type { Core } from '../world/core.js';

export const NO_PARTS: readonly Part[] = [];

/** Whether any of `parts` is a pair, a prefab or a shared component. Throws on what is no part at all. */
function hasSpecial(parts: readonly Part[]): boolean {
  if (!Array.isArray(parts))
    throw new TickscopeError('bad-argument', 'Components to add or remove are given in an array.');
  let special = false;
  for (let i = 0; i < parts.length; i++) special = typeOf(parts[i]).special || special;
  return special;
}

/** Spawns single entities and changes their components, now or once the gate opens. */
export class Structure {
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  spawn(given: readonly Part[]): Entity {
    const { gate, graph, index, rows } = this.core;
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
    if (rows.heard) rows.announceAfter(entity, { move, pairs: undefined });
    if (gate.unsettled) gate.settle();
    return entity;
  }

  /** The common case of `change`: one plain component or tag without values, and nothing listening. */
  toggle(entity: Entity, part: Part, present: boolean): boolean {
    const { core } = this;
    const { gate, graph, rows } = core;
    const type = part?.type;
    if (type?.special !== false || part.cells !== undefined) return false;
    if (gate.depth > 0 || rows.heard || !core.index.isAlive(entity)) return false;
    const from = core.tableOf(entity);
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
    const { core } = this;
    const adds = this.check(given, removes);
    if (!core.index.isAlive(entity)) {
      const [verb, parts] = given.length > 0 ? ['add %s to', given] : ['remove %s from', removes];
      throw core.deadError(
        verb.replace('%s', () => parts.map(describePart).join(', ')),
        entity,
      );
    }
    this.checkCycles(entity, adds);
    this.submit(entity, adds, removes);
    core.gate.settle();
  }

  /** Checks all that does not depend on the entity, and gives `adds` with prefabs opened. */
  check(adds: readonly Part[], removes: readonly Part[]): readonly Part[] {
    const { gate, index, registry } = this.core;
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
      if (type.isRelation && !index.isAlive(target)) throw this.core.deadError(`point ${type.name} at`, target);
      if (removes.some((other) => other.type === type && other.target === target)) {
        throw new TickscopeError('bad-argument', `Cannot both add and remove ${describePart(part)} in one change.`);
      }
    }
    return parts;
  }

  checkCycles(entity: Entity, adds: readonly Part[]): void {
    const { core } = this;
    for (const { type, target } of adds) {
      if (!type.cascade || !core.links.leadsTo(target, entity, type)) continue;
      const link = `${core.describe(entity)} ${type.name} ${core.describe(target)}`;
      throw new TickscopeError('relation-cycle', `Cannot make ${link}: that would close a cycle.`);
    }
  }

  /** Applies a checked change, or defers it. The caller settles the gate. */
  submit(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { gate } = this.core;
    if (gate.depth === 0) this.apply(entity, adds, removes, filled);
    else gate.defer(() => this.applyLate(entity, adds, removes, filled), entity, adds, removes);
  }

  /** The table that `from` becomes, relations aside. */
  shape(from: Table, adds: readonly Part[], removes: readonly Part[]): Table {
    const { graph } = this.core;
    let to = from === graph.nowhere ? graph.root : from;
    for (const { type } of removes) if (!type.isRelation) to = graph.remove(to, type);
    for (const { type } of adds) if (!type.isRelation) to = graph.add(to, type);
    return to;
  }

  /** Makes a checked change now. `filled` runs once the values are in, before anything is told. */
  apply(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { core } = this;
    const { graph, links, rows, values } = core;
    const from = core.tableOf(entity);
    const related = adds.some(({ type }) => type.isRelation) || removes.some(({ type }) => type.isRelation);
    const pairs = related ? links.plan(entity, adds, removes) : undefined;
    const shaped = this.shape(from, adds, removes);
    const to = pairs ? this.shapeRelations(shaped, entity, pairs) : shaped;
    const moved = { move: from.moveTo(to), pairs };
    const changed = from !== to || (pairs !== undefined && pairs.added.length + pairs.removed.length > 0);
    const rewrites = new Set(adds.filter((part) => part.cells !== undefined && values.has(entity, part)));

    if (from !== to) rows.prepare(moved.move);
    if (changed && rows.heard) rows.announceBefore(entity, moved);
    if (pairs) links.unlink(entity, pairs.removed);
    if (from === graph.nowhere) to.spawned++;
    if (from === graph.nowhere) rows.place(entity, to);
    else if (from !== to) rows.carry(entity, moved.move);
    if (pairs) links.link(entity, pairs.added);
    for (const part of adds) if (part.cells && !rewrites.has(part)) values.write(entity, part, part.cells);
    if (filled) core.gate.call(filled, undefined, undefined);
    if (changed && rows.heard) rows.announceAfter(entity, moved);
    for (const part of rewrites) values.writeObserved(entity, part, part.cells as unknown[]);
  }

  /** The general case of `spawn`, for parts that have passed `check`. */
  spawnChecked(adds: readonly Part[]): Entity {
    const entity = this.core.index.create();
    this.submit(entity, adds, NO_PARTS);
    this.core.gate.settle();
    return entity;
  }

  /** A deferred change meets a world that earlier ones have altered: its entity or its targets may be gone. */
  private applyLate(entity: Entity, adds: readonly Part[], removes: readonly Part[], filled?: () => void): void {
    const { index, despawns } = this.core;
    if (!index.isAlive(entity)) return;
    const lost = adds.filter(({ target }) => target !== 0 && !index.isAlive(target));
    const kept = lost.length > 0 ? adds.filter((part) => !lost.includes(part)) : adds;
    this.checkCycles(entity, kept);
    this.apply(entity, kept, removes, filled);
    if (lost.some(({ type }) => type.cascade)) despawns.apply(entity);
  }

  private shapeRelations(table: Table, entity: Entity, { added, removed }: PairChange): Table {
    const { graph, links } = this.core;
    let to = table;
    for (const type of new Set(removed.map((pair) => pair.type))) {
      const going = removed.filter((pair) => pair.type === type).length;
      if (going === links.pairsOf(entity, type)?.size) to = graph.without(to, type);
    }
    for (const { type } of added) to = graph.with(to, type);
    return to;
  }
}
