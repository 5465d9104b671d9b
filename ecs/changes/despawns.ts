import { describeValue, TickscopeError } from '../basics/error.js';
import { type Entity, slotOf } from '../entities/entity.js';
import type { ScheduledSystem } from '../schedule/system.js';
import type { Table } from '../storage/table.js';
import type { Core } from '../world/core.js';
import { NO_PARTS } from './structure.js';

/** Ends entities, with all that depends on them. */
export class Despawns {
  /** Entities to despawn when the frame ends, each with the system that asked. */
  later: { readonly entity: Entity; readonly asker?: ScheduledSystem | undefined }[] = [];
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  despawn(entity: Entity): boolean {
    const { gate, index } = this.core;
    if (!index.isAlive(entity)) return this.refuse(entity);
    if (gate.depth > 0) {
      this.defer(entity);
      return true;
    }
    this.apply(entity);
    if (gate.unsettled) gate.settle();
    return true;
  }

  despawnLater(entity: Entity): boolean {
    this.core.gate.checkWritable();
    if (!this.core.index.isAlive(entity)) return this.refuse(entity);
    this.later.push({ entity, asker: this.core.schedule.running });
    return true;
  }

  endFrame(): void {
    while (this.later.length > 0) this.despawnNextAskers();
  }

  defer(entity: Entity): void {
    const { gate, index } = this.core;
    gate.checkWritable();
    gate.defer(() => {
      if (index.isAlive(entity)) this.apply(entity);
    });
  }

  /** Despawns a living entity now. Dependants go before what they depend on, so their observers can still read it. */
  apply(entity: Entity): void {
    if (this.core.links.isTarget(entity)) this.applyToTarget(entity);
    else this.end(entity);
  }

  /** Despawns every entity of a table. None may be the source or target of a pair. */
  endAll(table: Table): void {
    const { graph, index, rows, schedule } = this.core;
    const { count, entities } = table;
    const moved = { move: table.moveTo(graph.nowhere), pairs: undefined };
    if (rows.heard) for (let row = 0; row < count; row++) rows.announceBefore(entities[row], moved);
    index.releaseMany(entities, count, schedule.frameInProgress);
    table.despawned += count;
    rows.empty(table);
    if (rows.heard) for (let row = 0; row < count; row++) rows.announceAfter(entities[row], moved);
  }

  /** Each system's despawns are made and reported apart, so that history can tell whose they were. */
  private despawnNextAskers(): void {
    const { gate, schedule } = this.core;
    const [{ asker }] = this.later;
    const count = this.later.findIndex((other) => other.asker !== asker);
    for (const { entity } of this.later.splice(0, count < 0 ? Infinity : count)) this.defer(entity);
    try {
      try {
        gate.settle();
      } finally {
        for (const { value } of schedule.listeners.entries) value.lateWorkEnded?.(asker);
      }
    } catch (error) {
      if (!(asker && schedule.isHandled(asker, error))) throw error;
    }
  }

  private applyToTarget(root: Entity): void {
    const { index, links, structure } = this.core;
    const opened = new Set<Entity>();
    const stack = [root];
    while (stack.length > 0) {
      const entity = stack[stack.length - 1];
      if (!opened.has(entity)) {
        opened.add(entity);
        for (const relation of links.relationsTo(entity)) {
          if (!relation.cascade) continue;
          for (const source of links.sourcesOf(entity, relation).reverse()) if (!opened.has(source)) stack.push(source);
        }
        continue;
      }
      stack.pop();
      if (!index.isAlive(entity)) continue;
      for (const relation of links.relationsTo(entity)) {
        const pair = [relation.part(undefined, entity)];
        for (const source of links.sourcesOf(entity, relation)) structure.apply(source, NO_PARTS, pair);
      }
      this.end(entity);
    }
  }

  /** Despawns one entity, leaving any pairs that point at it to the caller. */
  end(entity: Entity): void {
    const { core } = this;
    const { index, rows } = core;
    const table = core.tableOf(entity);
    table.despawned++;
    if (table.hasRelations || rows.heard || table.id === 0) {
      this.endSlowly(entity, table);
      return;
    }
    rows.drop(table, index.rows[slotOf(entity)]);
    index.release(entity, core.schedule.frameInProgress);
  }

  private endSlowly(entity: Entity, table: Table): void {
    const { graph, index, links, rows, schedule } = this.core;
    const relations = table.types.map((type) => type.definition);
    const pairs = table.hasRelations ? links.plan(entity, NO_PARTS, relations) : undefined;
    const moved = { move: table.moveTo(graph.nowhere), pairs };
    const placed = table !== graph.nowhere;
    if (placed) rows.announceBefore(entity, moved);
    if (pairs) links.unlink(entity, pairs.removed);
    if (placed) rows.drop(table, index.rows[slotOf(entity)]);
    index.release(entity, schedule.frameInProgress);
    if (placed) rows.announceAfter(entity, moved);
  }

  private refuse(entity: Entity): false {
    if (Number.isInteger(entity)) return false;
    throw new TickscopeError('bad-argument', `Cannot despawn ${describeValue(entity)}: an entity is a whole number.`);
  }
}
