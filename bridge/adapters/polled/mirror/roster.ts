import { sameItems } from '../../../history/snapshots/captured.js';

/** A library's entities with what each has. A new entity has a new set, even where its id is an old one. */
export type Roster = Map<number, Set<unknown>>;

/** A roster made through a library's public functions, for when its own cannot be found. It misses an id that is reused between two looks. */
export function publicRoster(
  list: () => readonly number[],
  membersOf: (entity: number) => readonly unknown[],
): () => Roster {
  let roster: Roster = new Map();
  return () => {
    const entryOf = (entity: number): [number, Set<unknown>] => {
      const [set, members] = [roster.get(entity) ?? new Set(), membersOf(entity)];
      if (sameItems([...set], members)) return [entity, set];
      set.clear();
      for (const member of members) set.add(member);
      return [entity, set];
    };
    roster = new Map(list().map(entryOf));
    return roster;
  };
}

/** Whether a library's own roster looks like one. */
export const isRoster = (found: unknown): found is Roster =>
  found instanceof Map && (found.size === 0 || found.values().next().value instanceof Set);

/** What an entity of a roster has, which is `known` itself while that still holds. */
export function membersIn(token: object, known: readonly unknown[] | undefined): readonly unknown[] {
  const set = token as Set<unknown>;
  if (known?.length !== set.size) return [...set];
  let i = 0;
  for (const item of set) if (item !== known[i++]) return [...set];
  return known;
}

/** Where a library marks that an entity has a component. */
interface Bit {
  readonly generationId: number;
  readonly bitflag: number;
}

/** Takes one life out of a roster and of the masks at `index`, and puts another in. */
export function replaceIn(
  roster: Roster,
  masks: number[][],
  bitOf: (member: unknown) => Bit,
  ...lives: ({ token: object; handle: number; members: readonly unknown[]; index: number } | undefined)[]
): void {
  const [was, now] = lives;
  if (was) {
    for (const { generationId, bitflag } of was.members.map(bitOf)) masks[generationId][was.index] &= ~bitflag;
    roster.delete(was.handle);
  }
  if (now === undefined) return;
  const set = now.token as Set<unknown>;
  set.clear();
  for (const member of now.members) set.add(member);
  for (const { generationId, bitflag } of now.members.map(bitOf)) masks[generationId][now.index] |= bitflag;
  roster.set(now.handle, set);
}
