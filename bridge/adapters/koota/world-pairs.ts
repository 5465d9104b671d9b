import { expectedByField } from '../../fields/field-check.js';
import { findField } from '../../fields/lookup.js';
import { describeValue, isPlainObject, TickscopeError } from '../../from-runtime.js';
import { entityText } from '../../protocol/entity-text.js';
import type { PathKey } from '../../protocol/views.js';
import type { Identify } from '../../values/kinds.js';
import { writeAt } from '../../values/value-path.js';
import { toKey } from '../interface/find-in-world.js';
import { ComponentType, type Resource } from '../polled/components/component-type.js';
import { SoaLayout } from '../polled/components/soa-layout.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import { type Entity, ID_MASK, SINGLETONS, type Values } from './koota-api.js';
import type { KootaPairs } from './koota-pairs.js';

/** Each pair's fields under its target's id, as an entity's pairs are shown. */
type ByTarget = Record<string, Values>;

const hasValues = (held: Values | undefined, values: Values) =>
  held !== undefined && Object.keys(values).every((name) => Object.is(held[name], values[name]));

/** Presents the pairs that a koota world itself has, for one relation, as a resource. */
export class WorldPairs {
  readonly resource: Resource;
  private readonly type: ComponentType;
  private readonly pairs: KootaPairs;
  private readonly entities: EntityRegistry<Entity>;
  private readonly current: (entity: Entity) => Entity;
  /** It is replaced and never changed, so that each snapshot has its own. */
  private value: ByTarget = {};
  private targets: number[] = [];
  /** For each value, the handles of its targets. */
  private readonly handles = new WeakMap<object, Map<string, Entity>>();

  /** `current` gives the handle that an entity has since an undo brought it back. */
  constructor(
    type: ComponentType,
    entities: EntityRegistry<Entity>,
    identify: Identify,
    current: WorldPairs['current'],
  ) {
    this.type = type;
    this.pairs = type.pairs as KootaPairs;
    this.entities = entities;
    this.current = current;
    const column = { name: 'value', get: () => this.read(), set: (_: number, value: unknown) => this.restore(value) };
    const layout = new SoaLayout([column], identify, 'direct');
    this.resource = { type: new ComponentType(type.name, type.source, layout), slot: SINGLETONS };
  }

  /** Edits the value at `keys`, which start with `value`. Without any, it removes every pair. */
  set(keys: readonly PathKey[], value: unknown): void {
    const { pairs, type } = this;
    const copy = Object.fromEntries(Object.entries(this.read()).map(([id, values]) => [id, { ...values }]));
    if (keys.length > 1) writeAt(copy, keys.slice(1), value, type.name);
    const wanted = this.checked(keys.length === 0 ? {} : keys.length === 1 ? value : copy);
    const had = pairs.targets(SINGLETONS);
    for (const target of had) if (!wanted.has(target)) pairs.remove(SINGLETONS, target);
    for (const [target, values] of wanted) {
      const isEdited = keys.length > 1 && String(this.entities.keys[target]) === String(keys[1]);
      if (!had.includes(target)) pairs.add(SINGLETONS, target, values);
      else if (isEdited || !hasValues(pairs.read(SINGLETONS, target), values)) {
        pairs.write(SINGLETONS, target, values);
        pairs.changed(SINGLETONS, target);
      }
    }
  }

  private read(): ByTarget {
    const { pairs, entities } = this;
    const targets = pairs.targets(SINGLETONS);
    const isSame = (target: number) => hasValues(this.value[entities.keys[target]], pairs.read(SINGLETONS, target));
    if (targets.length === this.targets.length && targets.every(isSame)) return this.value;
    this.targets = targets;
    this.value = Object.fromEntries(targets.map((target) => [entities.keys[target], pairs.read(SINGLETONS, target)]));
    this.handles.set(this.value, new Map(targets.map((each) => [`${entities.keys[each]}`, entities.handleAt(each)])));
    return this.value;
  }

  /** Restores the pairs' values. The rewind has already restored which pairs exist. */
  private restore(value: unknown): void {
    const { pairs, entities } = this;
    const byTarget = value as ByTarget;
    this.targets = pairs.targets(SINGLETONS);
    for (const target of this.targets) pairs.write(SINGLETONS, target, byTarget[entities.keys[target]] ?? {});
    this.value = byTarget;
  }

  /** Checks an edited value, and returns each pair's values by the slot of its target. */
  private checked(value: unknown): Map<number, Values> {
    const { type, entities } = this;
    const refuse = (cause: string) => new TickscopeError('bad-value', `${type.name}${cause}.`);
    if (!isPlainObject(value) || !Object.values(value).every(isPlainObject))
      throw refuse(` is a relation, and takes its targets as { "12": {} }, not ${describeValue(value)}`);
    if (this.pairs.isExclusive && Object.keys(value).length > 1) throw refuse(' is exclusive, and takes one target');
    const recorded = this.handles.get(value);
    const wanted = new Map<number, Values>();
    for (const [id, given] of Object.entries(value as ByTarget)) {
      if (recorded) {
        const handle = this.current(recorded.get(id) as Entity);
        if (entities.entryAt[handle & ID_MASK]?.handle === handle) wanted.set(handle & ID_MASK, given);
        continue;
      }
      const slot = entities.slotOf(toKey(id));
      if (slot === undefined)
        throw new TickscopeError(
          'dead-entity',
          `Cannot point ${type.name} at ${entityText(id)}: there is no such entity.`,
        );
      const entries = Object.entries(given).map(([name, each]) => {
        const field = findField(type.info(), name);
        const expected = expectedByField(field, each);
        if (expected) throw refuse(`.${field.name} takes ${expected}, not ${describeValue(each)}`);
        return [field.name, each];
      });
      wanted.set(slot, Object.fromEntries(entries));
    }
    return wanted;
  }
}
