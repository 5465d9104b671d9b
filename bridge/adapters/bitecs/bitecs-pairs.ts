import { AosLayout } from '../polled/components/aos-layout.js';
import type { Pairs } from '../polled/components/component-type.js';
import type { Field } from '../polled/components/field.js';
import type { Values } from '../polled/components/layout.js';
import type { SoaLayout } from '../polled/components/soa-layout.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import type { StoreReader } from './store-reader.js';
import { dataOf, type Pair, RELATION, type Relation, TARGET } from './stores.js';

const NO_FIELDS: readonly Field[] = [];

/** What the pairs of a relation need of their world. */
export interface PairContext {
  readonly entities: EntityRegistry<number>;
  /** Masks the version out of an id. */
  readonly idMask: number;
  readerOf(store: object): StoreReader;
  has(eid: number, pair: Pair): boolean;
  add(eid: number, pair: Pair): void;
  remove(eid: number, pair: Pair): void;
}

/**
 * Writes the values of an entity that gains a component. bitecs leaves old data in a store, so every field is written.
 */
export function fill(
  layout: SoaLayout | AosLayout,
  name: string,
  slot: number,
  values: Values,
  holder?: unknown,
): void {
  if (layout instanceof AosLayout) layout.accessor.set(slot, layout.make(name, values, holder));
  else layout.write(slot, { ...layout.blanks(slot), ...values });
}

/**
 * The pairs of one bitecs relation. Each target has a store of its own. One `StoreReader` is pointed at each in turn,
 * so the fields are only known once a pair exists.
 */
export class BitecsPairs implements Pairs {
  private readonly name: string;
  private readonly relation: Relation;
  private readonly context: PairContext;
  private reader: StoreReader | undefined;

  constructor(name: string, relation: Relation, context: PairContext) {
    this.name = name;
    this.relation = relation;
    this.context = context;
  }

  get fields(): readonly Field[] {
    return this.reader?.layout.fields ?? NO_FIELDS;
  }

  pairTo(target: number): Pair {
    return this.relation(this.context.entities.handleAt(target));
  }

  /** The layout of one target's store. It is valid until this is called for another target. */
  layoutFor(target: number): SoaLayout | AosLayout {
    const store = this.pairTo(target);
    if (this.reader) this.reader.store = store;
    if (this.reader === undefined || this.reader.isOutdated) this.reader = this.context.readerOf(store);
    this.reader.learn();
    return this.reader.layout;
  }

  /** The Maps and objects keyed by entity in the store of one pair, whose target need not be alive. */
  keyedPartsOf(pair: Pair): object[] {
    if (this.reader) this.reader.store = pair;
    return this.reader?.keyedParts() ?? [];
  }

  prepare(target: number): void {
    this.layoutFor(target);
  }

  targets(source: number): number[] {
    const { entities, idMask } = this.context;
    const members = (entities.entryAt[source]?.members ?? []) as readonly Pair[];
    const targets: number[] = [];
    for (let i = 0; i < members.length; i++) {
      const eid = members[i][RELATION] === this.relation ? members[i][TARGET] : undefined;
      if (typeof eid === 'number' && entities.entryAt[eid & idMask]?.handle === eid) targets.push(eid & idMask);
    }
    // Nothing reads the values of a relation that has no known fields, so read them here to learn the fields.
    if (this.fields.length === 0 && dataOf(this.relation).initStore)
      for (const each of targets) this.read(source, each);
    return targets;
  }

  has(source: number, target: number): boolean {
    return this.context.has(this.context.entities.handleAt(source), this.pairTo(target));
  }

  read(source: number, target: number): Values {
    const layout = this.layoutFor(target);
    return layout instanceof AosLayout && layout.accessor.get(source) === undefined ? {} : layout.read(source);
  }

  write(source: number, target: number, values: Values): void {
    this.layoutFor(target).write(source, values);
  }

  add(source: number, target: number, values: Values): void {
    const layout = this.layoutFor(target);
    // Until one pair has had a value, there is no sample to make a blank from.
    if (layout.fields.length + Object.keys(values).length > 0) fill(layout, this.name, source, values);
    this.context.add(this.context.entities.handleAt(source), this.pairTo(target));
  }

  remove(source: number, target: number): void {
    this.context.remove(this.context.entities.handleAt(source), this.pairTo(target));
  }
}
