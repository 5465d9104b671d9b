import type { Koota, Trait } from './koota-api.js';
import { ID_MASK } from './koota-api.js';
import { type Filter, filtersOf, type Instance, type Query, traitOf } from './koota-internals.js';

/** What matching needs to know of a world, as it is or as it was. */
export interface WorldStructure {
  /** Undefined where no entity lives. */
  traitsAt(slot: number): readonly unknown[] | undefined;
  targetsAt(slot: number, trait: Trait): readonly number[];
}

/** Finds the query that a pair uses as its target, as in `ChildOf(Player)`. */
export type TargetQueryOf = (filter: Filter) => Query | undefined;

/** An item of `relationTargets` as a list. */
export const asTargets = (held: unknown): readonly number[] =>
  typeof held === 'number' ? [held] : ((held as number[] | undefined) ?? []);

/** Returns the test of whether the entity in a slot matches a query. It does not support tracking queries. */
export function matcherOf(
  koota: Koota,
  query: Query,
  targetQueryOf: TargetQueryOf,
): (world: WorldStructure, slot: number) => boolean {
  const { required, forbidden, or } = query.traitInstances;
  const pairs = filtersOf(koota, query).map((filter) => {
    const [trait, inner] = [traitOf(koota, filter.relation), targetQueryOf(filter)];
    const matches = inner && matcherOf(koota, inner, targetQueryOf);
    return (world: WorldStructure, slot: number) =>
      world
        .targetsAt(slot, trait)
        .some((target) => matches?.(world, target & ID_MASK) ?? (filter.target === '*' || filter.target === target));
  });
  return (world, slot) => {
    const traits = world.traitsAt(slot);
    const has = ({ trait }: Instance) => traits?.includes(trait);
    return (
      traits !== undefined &&
      required.every(has) &&
      !forbidden.some(has) &&
      (or.length === 0 || or.some(has)) &&
      pairs.every((hasPair) => hasPair(world, slot))
    );
  };
}
