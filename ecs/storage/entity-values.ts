import { TickscopeError } from '../basics/error.js';
import { NO_PARTS } from '../changes/structure.js';
import { describePart, type Part, typeOf } from '../components/type.js';
import { type Entity, entityText } from '../entities/entity.js';
import type { Core } from '../world/core.js';

type Plain = Readonly<Record<string, unknown>>;

/** Reads and writes the values of one entity's components and pairs. */
export class EntityValues {
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  has(entity: Entity, part: Part): boolean {
    const { core } = this;
    const type = typeOf(part);
    if (!core.index.isAlive(entity) || !core.tableOf(entity).has(type)) return false;
    return part.target === 0 || (core.links.pairsOf(entity, type)?.has(part.target) ?? false);
  }

  get(entity: Entity, part: Part): Plain {
    if (!this.has(entity, part) || (part.type.isRelation && part.target === 0)) {
      throw this.absent(`get ${describePart(part)} of`, entity, part);
    }
    this.core.schedule.running?.reads.add(part.type);
    return this.read(entity, part);
  }

  set(entity: Entity, part: Part, values: Plain): void {
    const { gate, schedule, structure } = this.core;
    gate.checkWritable();
    const type = typeOf(part);
    const present = this.has(entity, part);
    const coming = gate.unsettled && this.isComing(entity, part, present);
    if ((!coming && !present) || (type.isRelation && part.target === 0)) {
      const [field, ...more] = Object.keys(values ?? {});
      throw this.absent(`set ${describePart(part)}${field && more.length === 0 ? `.${field}` : ''} on`, entity, part);
    }
    schedule.running?.writes.add(type);
    if (type.family) {
      structure.change(entity, [type.family.variantOf(values?.value).definition], NO_PARTS);
      return;
    }
    const cells = type.toCells(values);
    if (present) this.writeObserved(entity, part, cells);
    // A waiting change would bring other values, so these are written after it too.
    if (coming)
      gate.defer(() => this.has(entity, part) && this[present ? 'write' : 'writeObserved'](entity, part, cells));
    gate.settle();
  }

  /** A frozen copy of the values of something that the entity has. */
  read(entity: Entity, { type, target }: Part): Plain {
    const { core } = this;
    if (type.isRelation) return core.links.pairsOf(entity, type)?.get(target) as Plain;
    const table = core.tableOf(entity);
    if (type.family || type.variant) return Object.freeze({ value: (table.variantOf(type) ?? type).variant?.value });
    return Object.freeze(table.store(type).read(core.rowOf(entity)));
  }

  write(entity: Entity, part: Part, cells: readonly unknown[]): void {
    const { core } = this;
    if (part.type.isRelation) core.links.write(entity, part, cells);
    else core.tableOf(entity).store(part.type).write(core.rowOf(entity), cells);
  }

  writeObserved(entity: Entity, part: Part, cells: readonly unknown[]): void {
    const { observers } = this.core;
    if (!observers.wantsSet(part) || !this.has(entity, part)) {
      this.write(entity, part, cells);
      return;
    }
    const before = this.read(entity, part);
    this.write(entity, part, cells);
    const component = part.target === 0 ? part.type.definition : part.type.part(undefined, part.target);
    observers.notify('set', entity, part, { component, before, after: this.read(entity, part) });
  }

  /** Everything a living entity has, with its values, as parts that would spawn its like. */
  partsOf(entity: Entity, map: (value: unknown) => unknown = (value) => value): Part[] {
    const { core } = this;
    if (core.tableOf(entity) === core.graph.nowhere) {
      throw new TickscopeError(
        'world-busy',
        `Cannot copy ${entityText(entity)}: it was spawned inside an iteration or observer, and arrives when that ends.`,
      );
    }
    return core.tableOf(entity).types.flatMap((type): Part[] => {
      if (type.family) return [];
      const targets = type.isRelation ? [...(core.links.pairsOf(entity, type)?.keys() ?? [])] : [0];
      return targets.map((target) => {
        const bare = type.part(undefined, target);
        return type.fields.length === 0 ? bare : type.part(type.toCells(this.read(entity, bare)).map(map), target);
      });
    });
  }

  /** Whether a waiting change adds `part`. If the entity has it already, only one that would alter its values counts. */
  private isComing(entity: Entity, { type, target }: Part, present: boolean): boolean {
    let gone = !present;
    for (const { adds, removes } of this.core.gate.waitingFor(entity)) {
      gone ||= removes.some((part) => part.type === type);
      const same = (part: Part) => (part.type.variant?.family ?? part.type) === type && part.target === target;
      if (adds.some((part) => same(part) && (gone || part.cells !== undefined))) return true;
    }
    return false;
  }

  private absent(action: string, entity: Entity, part: Part): TickscopeError {
    const { core } = this;
    const { type } = part;
    if (!core.index.isAlive(entity)) return core.deadError(action, entity);
    const start = `Cannot ${action} ${core.describe(entity)}`;
    if (type.isRelation && part.target === 0) {
      return new TickscopeError(
        'bad-argument',
        `${start}: a relation's values are per target. Use ${type.name}(target).`,
      );
    }
    const cause = this.isComing(entity, part, false)
      ? 'it was added inside an iteration or observer, and arrives when that ends'
      : `the entity has no ${describePart(part)}. Give it one with world.add()`;
    return new TickscopeError('missing-component', `${start}: ${cause}.`);
  }
}
