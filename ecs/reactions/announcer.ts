import type { Part } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { EntityValues } from '../storage/entity-values.js';
import type { TableGraph } from '../storage/table-graph.js';
import type { Monitors, StructuralChange } from './monitors.js';
import type { Observers } from './observers.js';

interface Needs {
  readonly graph: TableGraph;
  readonly monitors: Monitors;
  readonly observers: Observers;
  readonly values: EntityValues;
}

/** Tells monitors and observers of changes. */
export class Announcer {
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  /** Whether any monitor or observer waits for structural changes. While none does, they need not be announced. */
  get hasListeners(): boolean {
    return this.needs.monitors.count + this.needs.observers.structural > 0;
  }

  /** Announces what a change is about to remove, while it can still be read: observers first, then monitors. */
  before(entity: Entity, moved: StructuralChange): void {
    const { observers, monitors, graph } = this.needs;
    if (observers.structural > 0) {
      if (moved.move.to === graph.nowhere) observers.notify('despawn', entity, undefined, undefined);
      for (const { isRelation, definition } of moved.move.removed) {
        if (!isRelation) observers.notify('remove', entity, definition, definition);
      }
      for (const pair of moved.pairs?.removed ?? []) observers.notify('remove', entity, pair, pair);
    }
    monitors.before(entity, moved);
  }

  /** Announces what a change has added: monitors first, then observers. */
  after(entity: Entity, moved: StructuralChange): void {
    const { observers, monitors, graph } = this.needs;
    monitors.after(entity, moved);
    if (observers.structural === 0) return;
    if (moved.move.from === graph.nowhere) observers.notify('spawn', entity, undefined, undefined);
    for (const { isRelation, definition } of moved.move.added) {
      if (!isRelation) observers.notify('add', entity, definition, definition);
    }
    for (const pair of moved.pairs?.added ?? []) observers.notify('add', entity, pair, pair);
  }

  /** Writes values, and tells the observers of `on.set` what they were before and after. */
  writeObserved(entity: Entity, part: Part, cells: readonly unknown[]): void {
    const { observers, values } = this.needs;
    if (!observers.wantsSet(part) || !values.has(entity, part)) {
      values.write(entity, part, cells);
      return;
    }
    const before = values.read(entity, part);
    values.write(entity, part, cells);
    const component = part.target === 0 ? part.type.definition : part.type.part(undefined, part.target);
    observers.notify('set', entity, part, { component, before, after: values.read(entity, part) });
  }
}
