import { describeValue, TickscopeError } from '../basics/error.js';
import { Sfc32 } from '../basics/random.js';
import { Despawns } from '../changes/despawns.js';
import { Structure } from '../changes/structure.js';
import { Name } from '../components/component.js';
import { Registry } from '../components/registry.js';
import type { Type } from '../components/type.js';
import { type Entity, entityText, slotOf } from '../entities/entity.js';
import { EntityIndex } from '../entities/entity-index.js';
import { Batch } from '../queries/batch.js';
import { Filters } from '../queries/filters.js';
import { Iteration } from '../queries/iteration.js';
import { QueryCache } from '../queries/query-cache.js';
import { Gate } from '../reactions/command-queue.js';
import { on } from '../reactions/event.js';
import { Monitors } from '../reactions/monitors.js';
import { Observers } from '../reactions/observers.js';
import { DEFAULT_PHASES, Schedule } from '../schedule/schedule.js';
import { EntityValues } from '../storage/entity-values.js';
import { Links } from '../storage/relations.js';
import { Resources } from '../storage/resource.js';
import { Rows } from '../storage/rows.js';
import type { Table } from '../storage/table.js';
import { TableGraph } from '../storage/table-graph.js';
import { Signals } from '../tracking/signals.js';
import type { SlotColumn } from '../tracking/tracker.js';
import type { World, WorldOptions } from './world.js';

/** The parts of one world, and the few look-ups that all of them need. */
export class Core {
  readonly world: World;
  readonly index: EntityIndex;
  readonly random: Sfc32;
  readonly schedule: Schedule;
  readonly slotColumns: SlotColumn[] = [];
  readonly gate = new Gate();
  readonly resources = new Resources();
  readonly monitors = new Monitors(this);
  readonly observers = new Observers(this);
  readonly registry = new Registry((type) => this.welcome(type));
  readonly graph = new TableGraph(this.registry);
  readonly links = new Links(this);
  readonly rows = new Rows(this);
  readonly structure = new Structure(this);
  readonly despawns = new Despawns(this);
  readonly batch = new Batch(this);
  readonly values = new EntityValues(this);
  readonly signals = new Signals(this);
  readonly filters = new Filters(this);
  readonly iteration = new Iteration(this);
  readonly queries = new QueryCache(this);

  constructor(world: World, { capacity = 256, seed = 1, phases = DEFAULT_PHASES, isolated }: WorldOptions) {
    this.world = world;
    if (isolated) this.registry.defined = new Map();
    this.index = new EntityIndex(capacity);
    this.random = new Sfc32(seed);
    this.schedule = new Schedule([...phases], {
      frameStarted: () => this.signals.startFrame(),
      frameEnding: () => this.despawns.endFrame(),
    });
  }

  /** The table of a living entity. */
  tableOf(entity: Entity): Table {
    return this.graph.byId[this.index.tables[slotOf(entity)]];
  }

  rowOf(entity: Entity): number {
    return this.index.rows[slotOf(entity)];
  }

  /** An entity as messages name it: `"Van 12" (#2041)`, or `#2041`. */
  describe(entity: Entity): string {
    if (!this.values.has(entity, Name)) return entityText(entity);
    return `${describeValue(this.values.read(entity, Name).value)} (${entityText(entity)})`;
  }

  /** The error for trying `action`, such as 'set Health.hp on', with an entity that is not alive. */
  deadError(action: string, entity: Entity): TickscopeError {
    if (typeof entity !== 'number') {
      return new TickscopeError(
        'bad-argument',
        `Cannot ${action} ${describeValue(entity)}: an entity is a whole number.`,
      );
    }
    return new TickscopeError('dead-entity', `Cannot ${action} ${entityText(entity)}: ${this.index.whyDead(entity)}.`);
  }

  private welcome(type: Type): void {
    const { hooks, definition } = type;
    const { observers, world } = this;
    if (type.signal) this.signals.watch(type);
    if (hooks?.onAdd) observers.add(on.add(definition), (entity) => hooks.onAdd?.(entity, world), undefined, true);
    if (hooks?.onRemove)
      observers.add(on.remove(definition), (entity) => hooks.onRemove?.(entity, world), undefined, true);
    if (hooks?.onSet)
      observers.add(on.set(definition), (entity, change) => hooks.onSet?.(entity, change, world), undefined, true);
  }
}
