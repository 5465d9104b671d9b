import type { EntityMap } from '../polled/mirror/entity-map.js';
import { dataOf, isPair, isRelation, type Pair, RELATION, TARGET } from './stores.js';

const pairsIn = (entityMap: EntityMap, eid: number) => [...(entityMap.get(eid) ?? [])].filter(isPair);

/**
 * Calls `add`, which gives an entity an `IsA` pair, without the entity inheriting anything. bitecs would copy each
 * component that the prefabs have and the entity lacks, so during the call the prefabs appear to have none.
 */
export function addWithoutInheriting(entityMap: EntityMap, eid: number, pair: Pair, add: () => void): void {
  const held = new Map<number, Set<unknown>>();
  for (const { [RELATION]: relation, [TARGET]: target } of [pair, ...pairsIn(entityMap, eid)]) {
    const members = relation === pair[RELATION] && target !== eid ? entityMap.get(target as number) : undefined;
    if (members) held.set(target as number, members);
  }
  const substitutes = new Map(
    Array.from(held.keys(), (prefab) => [prefab, new EmptyLookingSet(held.get(prefab) as Set<unknown>)]),
  );
  for (const [prefab, substitute] of substitutes) entityMap.set(prefab, substitute);
  try {
    add();
  } finally {
    for (const [prefab, members] of held)
      if (entityMap.get(prefab) === substitutes.get(prefab)) entityMap.set(prefab, members);
  }
}

/** A set that stays empty, and passes on what is added to it or deleted from it. */
class EmptyLookingSet extends Set<unknown> {
  private readonly real: Set<unknown>;

  constructor(real: Set<unknown>) {
    super();
    this.real = real;
  }

  override add(member: unknown): this {
    this.real.add(member);
    return this;
  }

  override delete(member: unknown): boolean {
    return this.real.delete(member);
  }
}

/** The entities that relations with `autoRemoveSubject` remove along with this one. */
export function despawnedWith(entityMap: EntityMap, eid: number): number[] {
  const found = new Set([eid]);
  for (const target of found) {
    const isOwner = ({ [RELATION]: relation, [TARGET]: other }: Pair) =>
      other === target && isRelation(relation) && dataOf(relation).autoRemoveSubject;
    // A target has a wildcard pair for each entity that points at it.
    for (const { [RELATION]: relation, [TARGET]: source } of pairsIn(entityMap, target))
      if (!isRelation(relation) && typeof source === 'number' && pairsIn(entityMap, source).some(isOwner))
        found.add(source);
  }
  return [...found].slice(1);
}
