import type { Part, Type } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { Rows } from './rows.js';
import { Store } from './store.js';
import type { TableGraph } from './table-graph.js';

/** A source's pairs of one relation: by target, the pair's values. */
export type Pairs = Map<Entity, Readonly<Record<string, unknown>>>;

/** Tells whether the entity under test has a pair. */
export type PairTest = (relation: Type, target: Entity) => boolean;

const NO_DATA = Object.freeze({});

/** Pairs in the order they were put in, each once. */
class PairList {
  readonly parts: Part[] = [];
  private readonly targets = new Map<Type, Set<Entity>>();

  has(relation: Type, target: Entity): boolean {
    return this.targets.get(relation)?.has(target) ?? false;
  }

  add(relation: Type, target: Entity): void {
    if (this.has(relation, target)) return;
    this.targets.set(relation, (this.targets.get(relation) ?? new Set<Entity>()).add(target));
    this.parts.push(relation.part(undefined, target));
  }
}

/** The pairs that one change gives to and takes from an entity. */
export class PairChange {
  readonly coming = new PairList();
  readonly going = new PairList();
  readonly added: readonly Part[] = this.coming.parts;
  readonly removed: readonly Part[] = this.going.parts;

  /** The test for the entity's pairs after this change, given the one for before it. */
  testAfter(before: PairTest): PairTest {
    return (relation, target) =>
      this.coming.has(relation, target) || (before(relation, target) && !this.going.has(relation, target));
  }

  /** The reverse of `testAfter`. */
  testBefore(after: PairTest): PairTest {
    return (relation, target) =>
      this.going.has(relation, target) || (after(relation, target) && !this.coming.has(relation, target));
  }
}

/**
 * A world's pairs. A relation is one type in the source's archetype whatever the target, so targets never split tables.
 * The pairs sit in that type's column; the index from targets back to sources is derived from them.
 */
export class Relations {
  private readonly rows: Rows;
  private readonly graph: TableGraph;
  /** By target, then relation: the sources. */
  private readonly incoming = new Map<Entity, Map<Type, Set<Entity>>>();
  private readonly scratch = new Map<Type, Store>();

  constructor(rows: Rows, graph: TableGraph) {
    this.rows = rows;
    this.graph = graph;
  }

  get hasTargets(): boolean {
    return this.incoming.size > 0;
  }

  isTarget(entity: Entity): boolean {
    return this.hasTargets && this.incoming.has(entity);
  }

  /** The pairs of a living entity. */
  pairsOf(entity: Entity, relation: Type): Pairs | undefined {
    const { rows } = this;
    const cells = rows.tableOf(entity).stores[relation.id]?.columns[0].cells;
    return cells?.[rows.rowOf(entity)] as Pairs | undefined;
  }

  testOf(entity: Entity): PairTest {
    return (relation, target) => this.pairsOf(entity, relation)?.has(target) ?? false;
  }

  /** The sources of `target`, by any relation if none is given. Sorted by id, so the order is the same after a load or a rewind. */
  sourcesOf(target: Entity, relation?: Type): Entity[] {
    const byRelation = this.incoming.get(target);
    if (byRelation === undefined) return [];
    const sources = relation ? byRelation.get(relation) : new Set([...byRelation.values()].flatMap((set) => [...set]));
    return [...(sources ?? [])].sort((a, b) => a - b);
  }

  /** The relations by which something points at `target`, in order of definition. */
  relationsTo(target: Entity): Type[] {
    return [...(this.incoming.get(target)?.keys() ?? [])].sort((a, b) => a.id - b.id);
  }

  /** Whether `from` is `to`, or leads to it through cascading relations of this type. */
  leadsTo(from: Entity, to: Entity, relation: Type): boolean {
    if (from === to) return true;
    if (!this.incoming.get(to)?.has(relation)) return false;
    const reached = new Set([from]);
    for (const entity of reached) {
      for (const target of this.pairsOf(entity, relation)?.keys() ?? []) reached.add(target);
    }
    return reached.has(to);
  }

  /** Works out which pairs a change removes from `entity`, and which it adds. */
  plan(entity: Entity, adds: readonly Part[], removes: readonly Part[]): PairChange {
    const change = new PairChange();
    const wanted = new PairList();
    const lastSingles = new Map(adds.filter(({ type }) => type.single).map((part) => [part.type, part]));
    for (const part of adds) {
      if (part.type.isRelation && (!part.type.single || lastSingles.get(part.type) === part))
        wanted.add(part.type, part.target);
    }
    for (const { type, target } of [...removes, ...Array.from(lastSingles.keys(), (single) => single.definition)]) {
      const pairs = type.isRelation ? this.pairsOf(entity, type) : undefined;
      for (const each of target === 0 ? (pairs?.keys() ?? []) : [target]) {
        if (pairs?.has(each) && !wanted.has(type, each)) change.going.add(type, each);
      }
    }
    for (const { type, target } of wanted.parts)
      if (!this.pairsOf(entity, type)?.has(target)) change.coming.add(type, target);
    return change;
  }

  /** Takes pairs away. Call it before the entity leaves its table. */
  unlink(source: Entity, pairs: readonly Part[]): void {
    for (const { type, target } of pairs) {
      this.pairsOf(source, type)?.delete(target);
      this.rows.tableOf(source).store(type).version++;
      const byRelation = this.incoming.get(target);
      const sources = byRelation?.get(type);
      sources?.delete(source);
      if (sources?.size === 0) byRelation?.delete(type);
      if (byRelation?.size === 0) this.incoming.delete(target);
    }
  }

  /** Gives pairs with their default values. Call it once the entity is in a table with their relations. */
  link(source: Entity, pairs: readonly Part[]): void {
    const { rows } = this;
    for (const { type, target } of pairs) {
      const store = rows.tableOf(source).store(type);
      const { cells } = store.columns[0];
      const row = rows.rowOf(source);
      cells[row] ??= new Map();
      (cells[row] as Pairs).set(target, this.valuesOf(type, undefined, undefined));
      store.version++;
      this.index(source, type, target);
    }
  }

  /** Rebuilds the index of sources from the columns. Call it after writing those directly, as a rewind does. */
  reindex(): void {
    this.incoming.clear();
    for (const { types, entities, count } of this.graph.open) {
      for (const type of types.filter(({ isRelation }) => isRelation)) {
        for (const source of entities.subarray(0, count)) {
          for (const target of this.pairsOf(source, type)?.keys() ?? []) this.index(source, type, target);
        }
      }
    }
  }

  private index(source: Entity, relation: Type, target: Entity): void {
    const byRelation = this.incoming.get(target) ?? new Map<Type, Set<Entity>>();
    this.incoming.set(target, byRelation);
    byRelation.set(relation, (byRelation.get(relation) ?? new Set<Entity>()).add(source));
  }

  /** Writes the values of a pair, if the entity has it. */
  write(source: Entity, { type, target }: Part, cells: readonly unknown[]): void {
    const pairs = this.pairsOf(source, type);
    const before = pairs?.get(target);
    if (before === undefined) return;
    pairs?.set(target, this.valuesOf(type, before, cells));
    this.rows.tableOf(source).store(type).version++;
  }

  /** A pair's values pass through a one-row store, so that they are rounded as a component's would be. */
  private valuesOf(relation: Type, before: object | undefined, cells: readonly unknown[] | undefined) {
    if (relation.fields.length === 0) return NO_DATA;
    let store = this.scratch.get(relation);
    if (store === undefined) {
      store = Store.single(relation);
      this.scratch.set(relation, store);
    }
    if (before) store.write(0, relation.toCells(before));
    else store.reset(0);
    if (cells) store.write(0, cells);
    return Object.freeze(store.read(0));
  }
}
