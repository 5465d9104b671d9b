import type { Identify } from '../../values/kinds.js';
import type { Pairs } from '../polled/components/component-type.js';
import { Field } from '../polled/components/field.js';
import { writtenOver } from '../polled/components/values.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import { callAsAdapter } from '../polled/watched-game.js';
import { type Entity, ID_MASK, isFactory, type Relation, type Trait, type Values } from './koota-api.js';

/** The pairs of one koota relation. If the relation's store is made by a function, it has the single field `value`. */
export class KootaPairs implements Pairs {
  readonly fields: readonly Field[];
  readonly ownsTargets: boolean;
  readonly isExclusive: boolean;
  private readonly relation: Relation;
  private readonly isFactory: boolean;
  private readonly entities: EntityRegistry<Entity>;

  constructor(
    trait: Trait,
    relation: Relation,
    settings: { autoDestroy?: unknown; exclusive?: boolean },
    entities: EntityRegistry<Entity>,
    identify: Identify,
  ) {
    this.relation = relation;
    this.isFactory = isFactory(trait);
    this.ownsTargets = settings.autoDestroy === 'target';
    this.isExclusive = settings.exclusive === true;
    this.entities = entities;
    this.fields = Object.entries(this.isFactory ? { value: undefined } : trait.schema).map(([name, initial]) => {
      const field = new Field(name, identify);
      field.learn(typeof initial === 'function' ? undefined : initial);
      return field;
    });
  }

  targets(source: number): number[] {
    const { entryAt } = this.entities;
    // koota returns a new array each time, so it can be changed in place.
    const targets: number[] = callAsAdapter(() => this.entities.handleAt(source).targetsFor(this.relation));
    let count = 0;
    for (let i = 0; i < targets.length; i++)
      if (entryAt[targets[i] & ID_MASK]?.handle === targets[i]) targets[count++] = targets[i] & ID_MASK;
    if (count < targets.length) targets.length = count;
    return targets;
  }

  has(source: number, target: number): boolean {
    return callAsAdapter(() => this.entities.handleAt(source).has(this.pairTo(target)));
  }

  read(source: number, target: number): Values {
    const { fields } = this;
    if (fields.length === 0) return {};
    const value = callAsAdapter(() => this.entities.handleAt(source).get(this.pairTo(target)));
    const values = this.isFactory ? { value } : ((value ?? {}) as Values);
    for (let i = 0; i < fields.length; i++) fields[i].learn(values[fields[i].info.name]);
    return values;
  }

  write(source: number, target: number, values: Values): void {
    const held = this.read(source, target);
    const written = Object.entries(values).map(([name, value]) => [name, writtenOver(held[name], value)]);
    if (written.length > 0) this.set(source, target, Object.fromEntries(written), false);
  }

  /** Calls the pair's `onChange` listeners. It uses `set`, since only that passes them the target. */
  changed(source: number, target: number): void {
    this.set(source, target, this.read(source, target), true);
  }

  add(source: number, target: number, values: Values): void {
    callAsAdapter(() =>
      this.entities.handleAt(source).add(this.pairTo(target, this.isFactory ? values.value : values)),
    );
  }

  remove(source: number, target: number): void {
    callAsAdapter(() => this.entities.handleAt(source).remove(this.pairTo(target)));
  }

  private set(source: number, target: number, values: Values, callsListeners: boolean): void {
    const value = this.isFactory ? values.value : values;
    callAsAdapter(() => this.entities.handleAt(source).set(this.pairTo(target), value, callsListeners));
  }

  private pairTo(target: number, values?: unknown): unknown {
    return this.relation(this.entities.handleAt(target), values);
  }
}
