import { Sfc32 } from '../basics/random.js';
import { RewindGroup } from '../basics/rewindable.js';
import { Despawns } from '../changes/despawns.js';
import { Structure } from '../changes/structure.js';
import { ValueAccess } from '../changes/value-access.js';
import { Registry } from '../components/registry.js';
import type { HookWorld, Type } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import { EntityIndex } from '../entities/entity-index.js';
import { Batch } from '../queries/batch.js';
import { Filters } from '../queries/filters.js';
import { Iteration } from '../queries/iteration.js';
import { QueryCache } from '../queries/query-cache.js';
import { Announcer } from '../reactions/announcer.js';
import { CommandQueue } from '../reactions/command-queue.js';
import { on } from '../reactions/event.js';
import { Monitors } from '../reactions/monitors.js';
import { Observers } from '../reactions/observers.js';
import { DEFAULT_PHASES, Schedule } from '../schedule/schedule.js';
import { EntityValues } from '../storage/entity-values.js';
import { Relations } from '../storage/relations.js';
import { Resources } from '../storage/resource.js';
import { Rows } from '../storage/rows.js';
import { TableGraph } from '../storage/table-graph.js';
import { Signals } from '../tracking/signals.js';
import { SlotColumns } from '../tracking/slot-columns.js';

export interface WorldOptions {
  /** Entities to make room for at the start. Default 256. */
  capacity?: number;
  /** The seed of `world.random`, a whole number. Default 1. */
  seed?: number;
  /** The phases, in run order. Default input, preUpdate, update, postUpdate, render. */
  phases?: readonly string[];
  /** Finds by name only the components that it has used, and not those of other games in the program. Default false. */
  isolated?: boolean;
}

/** Builds the parts of one world, each from the earlier ones that it needs. No part knows this class. */
export class Core {
  readonly index: EntityIndex;
  readonly random: Sfc32;
  readonly commands = new CommandQueue();
  readonly resources = new Resources();
  readonly slotColumns = new SlotColumns();
  readonly registry: Registry;
  readonly graph: TableGraph;
  readonly rows: Rows;
  readonly relations: Relations;
  readonly values: EntityValues;
  readonly monitors: Monitors;
  readonly observers: Observers;
  readonly schedule: Schedule;
  readonly structure: Structure;
  readonly despawns: Despawns;
  readonly access: ValueAccess;
  readonly signals: Signals;
  readonly iteration: Iteration;
  readonly batch: Batch;
  readonly queries: QueryCache;
  /** The parts that say what the world holds. History saves them with each snapshot, and takes a new one if they change. */
  readonly contents: RewindGroup;
  /** The parts that say how far the world has come. They change with nearly every system, and are saved with each moment. */
  readonly progress: RewindGroup;

  /** `world` is what hooks are passed. */
  constructor(world: HookWorld, { capacity = 256, seed = 1, phases = DEFAULT_PHASES, isolated }: WorldOptions) {
    const { commands, slotColumns } = this;
    this.index = new EntityIndex(capacity);
    this.random = new Sfc32(seed);
    this.registry = new Registry(Boolean(isolated), (type) => this.setUpType(type, world));
    const { index, registry } = this;

    this.graph = new TableGraph(registry);
    this.rows = new Rows(index, this.graph, (table) => this.monitors.announceTable(this.monitors.opened, table));
    const { graph, rows } = this;
    const relations = new Relations(rows, graph);
    this.relations = relations;
    this.values = new EntityValues({ graph, index, relations, rows });

    this.monitors = new Monitors({ commands, graph, relations });
    this.observers = new Observers({ commands, relations, registry, rows });
    const { values, monitors, observers } = this;
    const announcer = new Announcer({ graph, monitors, observers, values });

    this.schedule = new Schedule([...phases], {
      frameStarted: () => this.signals.startFrame(),
      frameEnding: () => this.despawns.endFrame(),
      usesClock: () => slotColumns.all.length > 0,
    });

    const despawn = (entity: Entity) => this.despawns.apply(entity);
    this.structure = new Structure({ announcer, despawn, commands, graph, index, relations, registry, rows, values });
    const { schedule, structure } = this;
    this.despawns = new Despawns({ announcer, commands, graph, index, relations, rows, schedule, structure });
    this.access = new ValueAccess({ announcer, commands, index, schedule, structure, values });

    this.signals = new Signals({ graph, monitors, observers, registry, rows, slotColumns });

    this.iteration = new Iteration({ commands, rows });
    const { despawns, iteration, signals } = this;
    const batch = new Batch({
      announcer,
      despawns,
      commands,
      graph,
      index,
      iteration,
      relations,
      observers,
      rows,
      structure,
    });
    this.batch = batch;
    const filters = new Filters({ graph, monitors, rows, schedule, signals, slotColumns });
    this.queries = new QueryCache({
      batch,
      filters,
      commands,
      graph,
      index,
      iteration,
      relations,
      monitors,
      registry,
      rows,
      schedule,
    });

    this.contents = new RewindGroup([index, graph, this.resources, slotColumns]);
    this.progress = new RewindGroup([schedule, this.random, despawns, signals]);
  }

  /** Starts the signal and the hooks of a type, when this world first uses it. */
  private setUpType(type: Type, world: HookWorld): void {
    const { hooks, definition } = type;
    const { observers } = this;
    if (type.signal) this.signals.watch(type);
    if (hooks?.onAdd) observers.add(on.add(definition), (entity) => hooks.onAdd?.(entity, world), undefined, true);
    if (hooks?.onRemove)
      observers.add(on.remove(definition), (entity) => hooks.onRemove?.(entity, world), undefined, true);
    if (hooks?.onSet)
      observers.add(on.set(definition), (entity, change) => hooks.onSet?.(entity, change, world), undefined, true);
  }
}
