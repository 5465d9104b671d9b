import type { Roster } from './roster.js';

const METHODS = ['get', 'set', 'delete', 'clear'] as const;

const watchesOf = new WeakMap<Roster, RosterWatch[]>();

/** Gives one map methods of its own, which do what they always do and tell the watches. They are not enumerable. */
function hook(roster: Roster, watches: readonly RosterWatch[]): void {
  const { get, set, delete: remove, clear } = Map.prototype;
  const touch = (entity: number, isNew: boolean) => {
    for (let i = watches.length - 1; i >= 0; i--) watches[i].touch(entity, isNew);
  };
  const methods: Pick<Roster, (typeof METHODS)[number]> = {
    get: (entity) => {
      touch(entity, false);
      return get.call(roster, entity);
    },
    set: (entity, members) => {
      touch(entity, true);
      return set.call(roster, entity, members);
    },
    delete: (entity) => {
      touch(entity, false);
      return remove.call(roster, entity);
    },
    clear: () => {
      for (const watch of [...watches]) watch.stop();
      clear.call(roster);
    },
  };
  for (const name of METHODS)
    Object.defineProperty(roster, name, { value: methods[name], configurable: true, writable: true });
}

/**
 * Notes which entities a library has touched in its roster. bitecs and koota go through that map whenever an entity comes,
 * goes, or gains or loses a component, so nothing else need be looked at. Their own events would change the game.
 */
export class RosterWatch {
  private readonly roster: Roster;
  /** New entities are in the order of their birth. Undefined once it has stopped. */
  private touched: Set<number> | undefined = new Set();

  constructor(roster: Roster) {
    const watches = watchesOf.get(roster) ?? [];
    this.roster = roster;
    watchesOf.set(roster, watches);
    if (watches.push(this) === 1) hook(roster, watches);
  }

  /** The entities touched so far, for the caller to clear. Undefined if that is not known of this roster. */
  touchedIn(roster: Roster): Set<number> | undefined {
    return roster === this.roster ? this.touched : undefined;
  }

  touch(entity: number, isNew: boolean): void {
    const { touched } = this;
    if (isNew) touched?.delete(entity);
    // If nobody has looked for this long, a look at everything costs less.
    if (touched && touched.add(entity).size > 2 * this.roster.size + 1000) this.stop();
  }

  stop(): void {
    if (this.touched === undefined) return;
    const watches = watchesOf.get(this.roster) as RosterWatch[];
    this.touched = undefined;
    watches.splice(watches.indexOf(this), 1);
    if (watches.length === 0) for (const name of METHODS.toReversed()) Reflect.deleteProperty(this.roster, name);
  }
}
