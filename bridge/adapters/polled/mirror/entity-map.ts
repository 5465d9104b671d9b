import { sameItems } from '../../../history/snapshots/captured.js';

/**
 * Each entity's set of components, as bitecs and koota both keep it. A new entity gets a new set even if its id is
 * reused, so the set serves as the entity's token.
 */
export type EntityMap = Map<number, Set<unknown>>;

/**
 * The fallback for when a library's internal map cannot be found: builds one through its public functions on each call.
 * It cannot notice that an id was freed and reused between two polls.
 */
export function entityMapFromPublicApi(
  list: () => readonly number[],
  membersOf: (entity: number) => readonly unknown[],
): () => EntityMap {
  let entityMap: EntityMap = new Map();
  return () => {
    const entryOf = (entity: number): [number, Set<unknown>] => {
      const [set, members] = [entityMap.get(entity) ?? new Set(), membersOf(entity)];
      if (sameItems([...set], members)) return [entity, set];
      set.clear();
      for (const member of members) set.add(member);
      return [entity, set];
    };
    entityMap = new Map(list().map(entryOf));
    return entityMap;
  };
}

/** Whether a value from a library's internals has the shape of an `EntityMap`. */
export const isEntityMap = (found: unknown): found is EntityMap =>
  found instanceof Map && (found.size === 0 || found.values().next().value instanceof Set);

/** `Library.members` for a library with an `EntityMap`. */
export function membersIn(token: object, known: readonly unknown[] | undefined): readonly unknown[] {
  const set = token as Set<unknown>;
  if (known?.length !== set.size) return [...set];
  let i = 0;
  for (const item of set) if (item !== known[i++]) return [...set];
  return known;
}

/** A component's bit in the library's entity masks. */
interface Bit {
  readonly generationId: number;
  readonly bitflag: number;
}

/**
 * For a rewind: removes the first entry from the map and from the bit masks, and adds the second. Either may be
 * undefined.
 */
export function replaceEntity(
  entityMap: EntityMap,
  masks: number[][],
  bitOf: (member: unknown) => Bit,
  ...entries: ({ token: object; handle: number; members: readonly unknown[]; index: number } | undefined)[]
): void {
  const [was, now] = entries;
  if (was) {
    for (const { generationId, bitflag } of was.members.map(bitOf)) masks[generationId][was.index] &= ~bitflag;
    entityMap.delete(was.handle);
  }
  if (now === undefined) return;
  const set = now.token as Set<unknown>;
  set.clear();
  for (const member of now.members) set.add(member);
  for (const { generationId, bitflag } of now.members.map(bitOf)) masks[generationId][now.index] |= bitflag;
  entityMap.set(now.handle, set);
}
