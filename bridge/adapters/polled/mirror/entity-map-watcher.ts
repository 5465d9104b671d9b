import type { Roster } from './entity-map.js';

const METHODS = ['get', 'set', 'delete', 'clear'] as const;

const watchesOf = new WeakMap<Roster, RosterWatch[]>();

/** Overrides the methods of this one map with non-enumerable ones that behave the same and also notify the watchers. */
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
 * Collects the entities that a library has accessed in its entity map. bitecs and koota access that map on every spawn,
 * despawn, add and remove, so a poll need visit only these entities. Subscribing to the libraries' own events instead
 * would change how the game behaves.
 */
export class RosterWatch {
  private readonly roster: Roster;
  /** New entities are in spawn order. Undefined once the watcher has stopped. */
  private touched: Set<number> | undefined = new Set();

  constructor(roster: Roster) {
    const watches = watchesOf.get(roster) ?? [];
    this.roster = roster;
    watchesOf.set(roster, watches);
    if (watches.push(this) === 1) hook(roster, watches);
  }

  /**
   * The entities touched so far, for the caller to clear. Undefined if the watcher has stopped or watches another map.
   */
  touchedIn(roster: Roster): Set<number> | undefined {
    return roster === this.roster ? this.touched : undefined;
  }

  touch(entity: number, isNew: boolean): void {
    const { touched } = this;
    if (isNew) touched?.delete(entity);
    // With this many entities waiting, a full scan is cheaper.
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
