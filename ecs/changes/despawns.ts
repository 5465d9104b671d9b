import { describeValue, TickscopeError } from '../basics/error.js';
import { throwAll } from '../basics/exceptions.js';
import { copyUnlessSame, type Rewindable } from '../basics/rewindable.js';
import { NO_PARTS } from '../components/type.js';
import { type Entity, slotOf } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { Announcer } from '../reactions/announcer.js';
import type { CommandQueue } from '../reactions/command-queue.js';
import type { Schedule } from '../schedule/schedule.js';
import type { ScheduledSystem } from '../schedule/system.js';
import type { Relations } from '../storage/relations.js';
import type { Rows } from '../storage/rows.js';
import type { Table } from '../storage/table.js';
import type { TableGraph } from '../storage/table-graph.js';
import type { Structure } from './structure.js';

/** A call of `despawnLater`. */
interface LateDespawn {
  readonly entity: Entity;
  /** The system that made the call, if one did. */
  readonly requester?: ScheduledSystem | undefined;
}

interface Needs {
  readonly announcer: Announcer;
  readonly commands: CommandQueue;
  readonly graph: TableGraph;
  readonly index: EntityIndex;
  readonly relations: Relations;
  readonly rows: Rows;
  readonly schedule: Schedule;
  readonly structure: Structure;
}

/** Despawns entities, along with their children and the pairs that point at them. */
export class Despawns implements Rewindable<readonly LateDespawn[]> {
  private later: LateDespawn[] = [];
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  despawn(entity: Entity): boolean {
    const { commands, index } = this.needs;
    if (!index.isAlive(entity)) return this.notAlive(entity);
    if (commands.depth > 0) {
      this.defer(entity);
      return true;
    }
    this.apply(entity);
    if (commands.needsFlush) commands.flush();
    return true;
  }

  despawnLater(entity: Entity): boolean {
    this.needs.commands.checkWritable();
    if (!this.needs.index.isAlive(entity)) return this.notAlive(entity);
    this.later.push({ entity, requester: this.needs.schedule.running });
    return true;
  }

  /** The entities that will be despawned when the frame ends. */
  get waiting(): Entity[] {
    return this.later.map(({ entity }) => entity);
  }

  setWaiting(entities: readonly Entity[]): void {
    this.later = entities.map((entity) => ({ entity }));
  }

  save(previous?: readonly LateDespawn[]): readonly LateDespawn[] {
    return copyUnlessSame(this.later, previous);
  }

  restore(later: readonly LateDespawn[]): void {
    this.later = [...later];
  }

  /** Makes the despawns that were left for the end of the frame. An exception does not put off the remaining ones. */
  endFrame(): void {
    if (this.later.length === 0) return;
    const errors: unknown[] = [];
    while (this.later.length > 0) {
      try {
        this.despawnForNextRequester();
      } catch (error) {
        errors.push(error);
      }
    }
    throwAll(errors);
  }

  defer(entity: Entity): void {
    const { commands, index } = this.needs;
    commands.checkWritable();
    commands.defer(() => {
      if (index.isAlive(entity)) this.apply(entity);
    });
  }

  /** Despawns a living entity now. Dependants go before what they depend on, so their observers can still read it. */
  apply(entity: Entity): void {
    if (this.needs.relations.isTarget(entity)) this.despawnWithDependants(entity);
    else this.despawnOne(entity);
  }

  /** Despawns every entity of a table. None may be the source or target of a pair. */
  despawnTable(table: Table): void {
    const { announcer, graph, index, rows, schedule } = this.needs;
    const { count, entities } = table;
    const moved = { move: table.moveTo(graph.nowhere), pairs: undefined };
    if (announcer.hasListeners) for (let row = 0; row < count; row++) announcer.before(entities[row], moved);
    index.releaseMany(entities, count, schedule.frameInProgress);
    table.despawned += count;
    rows.empty(table);
    if (announcer.hasListeners) for (let row = 0; row < count; row++) announcer.after(entities[row], moved);
  }

  /** Each system's despawns are made and reported apart, so that history can tell whose they were. */
  private despawnForNextRequester(): void {
    const { commands, schedule } = this.needs;
    const [{ requester }] = this.later;
    const count = this.later.findIndex((other) => other.requester !== requester);
    for (const { entity } of this.later.splice(0, count < 0 ? Infinity : count)) this.defer(entity);
    try {
      try {
        commands.flush();
      } finally {
        for (const { value } of schedule.listeners.entries) value.lateWorkEnded?.(requester);
      }
    } catch (error) {
      if (!(requester && schedule.isHandled(requester, error))) throw error;
    }
  }

  private despawnWithDependants(root: Entity): void {
    const { index, relations, structure } = this.needs;
    const opened = new Set<Entity>();
    const stack = [root];
    while (stack.length > 0) {
      const entity = stack[stack.length - 1];
      if (!opened.has(entity)) {
        opened.add(entity);
        for (const relation of relations.relationsTo(entity)) {
          if (!relation.cascade) continue;
          for (const source of relations.sourcesOf(entity, relation).reverse())
            if (!opened.has(source)) stack.push(source);
        }
        continue;
      }
      stack.pop();
      if (!index.isAlive(entity)) continue;
      for (const relation of relations.relationsTo(entity)) {
        const pair = [relation.part(undefined, entity)];
        for (const source of relations.sourcesOf(entity, relation)) structure.apply(source, NO_PARTS, pair);
      }
      this.despawnOne(entity);
    }
  }

  /** Despawns one entity, leaving any pairs that point at it to the caller. */
  despawnOne(entity: Entity): void {
    const { announcer, index, rows, schedule } = this.needs;
    const table = rows.tableOf(entity);
    table.despawned++;
    if (table.hasRelations || announcer.hasListeners || table.id === 0) {
      this.despawnAndAnnounce(entity, table);
      return;
    }
    rows.drop(table, index.rows[slotOf(entity)]);
    index.release(entity, schedule.frameInProgress);
  }

  private despawnAndAnnounce(entity: Entity, table: Table): void {
    const { announcer, graph, index, relations, rows, schedule } = this.needs;
    const everything = table.types.map((type) => type.definition);
    const pairs = table.hasRelations ? relations.plan(entity, NO_PARTS, everything) : undefined;
    const moved = { move: table.moveTo(graph.nowhere), pairs };
    const placed = table !== graph.nowhere;
    if (placed) announcer.before(entity, moved);
    if (pairs) relations.unlink(entity, pairs.removed);
    if (placed) rows.drop(table, index.rows[slotOf(entity)]);
    index.release(entity, schedule.frameInProgress);
    if (placed) announcer.after(entity, moved);
  }

  /** Despawning a dead entity is allowed and gives false. Anything that is not an id is an error. */
  private notAlive(entity: Entity): false {
    if (Number.isInteger(entity)) return false;
    throw new TickscopeError('bad-argument', `Cannot despawn ${describeValue(entity)}: an entity is a whole number.`);
  }
}
