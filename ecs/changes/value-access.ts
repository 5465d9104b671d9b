import { TickscopeError } from '../basics/error.js';
import { describePart, NO_PARTS, type Part, typeOf } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { Announcer } from '../reactions/announcer.js';
import type { CommandQueue } from '../reactions/command-queue.js';
import type { Schedule } from '../schedule/schedule.js';
import type { EntityValues, FieldValues } from '../storage/entity-values.js';
import type { Structure } from './structure.js';

interface Needs {
  readonly announcer: Announcer;
  readonly commands: CommandQueue;
  readonly index: EntityIndex;
  readonly schedule: Schedule;
  readonly structure: Structure;
  readonly values: EntityValues;
}

/** `world.get` and `world.set`: they check their arguments, tell observers, and allow for changes that are still deferred. */
export class ValueAccess {
  private readonly needs: Needs;

  constructor(needs: Needs) {
    this.needs = needs;
  }

  get(entity: Entity, part: Part): FieldValues {
    const { schedule, values } = this.needs;
    if (!values.has(entity, part) || (part.type.isRelation && part.target === 0)) {
      throw this.absentError(`get ${describePart(part)} of`, entity, part);
    }
    schedule.running?.reads.add(part.type);
    return values.read(entity, part);
  }

  set(entity: Entity, part: Part, given: FieldValues): void {
    const { announcer, commands, schedule, structure, values } = this.needs;
    commands.checkWritable();
    const type = typeOf(part);
    const present = values.has(entity, part);
    const coming = commands.needsFlush && this.willBeAdded(entity, part, present);
    if ((!coming && !present) || (type.isRelation && part.target === 0)) {
      const [field, ...more] = Object.keys(given ?? {});
      throw this.absentError(
        `set ${describePart(part)}${field && more.length === 0 ? `.${field}` : ''} on`,
        entity,
        part,
      );
    }
    schedule.running?.writes.add(type);
    if (type.family) {
      structure.change(entity, [type.family.variantOf(given?.value).definition], NO_PARTS);
      return;
    }
    const cells = type.toCells(given);
    if (present) announcer.writeObserved(entity, part, cells);
    // A waiting change would bring other values, so these are written after it too.
    if (coming) this.writeLater(entity, part, cells, !present);
    commands.flush();
  }

  private writeLater(entity: Entity, part: Part, cells: readonly unknown[], isObserved: boolean): void {
    const { announcer, commands, values } = this.needs;
    commands.defer(() => {
      if (!values.has(entity, part)) return;
      if (isObserved) announcer.writeObserved(entity, part, cells);
      else values.write(entity, part, cells);
    });
  }

  /** Whether a waiting change adds `part`. If the entity has it already, only one that would alter its values counts. */
  private willBeAdded(entity: Entity, { type, target }: Part, present: boolean): boolean {
    let gone = !present;
    for (const { adds, removes } of this.needs.commands.waitingFor(entity)) {
      gone ||= removes.some((part) => part.type === type);
      const same = (part: Part) => (part.type.variant?.family ?? part.type) === type && part.target === target;
      if (adds.some((part) => same(part) && (gone || part.cells !== undefined))) return true;
    }
    return false;
  }

  private absentError(action: string, entity: Entity, part: Part): TickscopeError {
    const { needs } = this;
    const { type } = part;
    if (!needs.index.isAlive(entity)) return needs.index.deadError(action, entity);
    const start = `Cannot ${action} ${needs.values.describe(entity)}`;
    if (type.isRelation && part.target === 0) {
      return new TickscopeError(
        'bad-argument',
        `${start}: a relation's values are per target. Use ${type.name}(target).`,
      );
    }
    const cause = this.willBeAdded(entity, part, false)
      ? 'it was added inside an iteration or observer, and arrives when that ends'
      : `the entity has no ${describePart(part)}. Give it one with world.add()`;
    return new TickscopeError('missing-component', `${start}: ${cause}.`);
  }
}
