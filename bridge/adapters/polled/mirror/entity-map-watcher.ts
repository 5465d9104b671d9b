import type { EntityMap } from './entity-map.js';

const METHODS = ['get', 'set', 'delete', 'clear'] as const;

const watchersOf = new WeakMap<EntityMap, EntityMapWatcher[]>();

/** Overrides the methods of this one map with non-enumerable ones that behave the same and also notify the watchers. */
function hook(entityMap: EntityMap, watchers: readonly EntityMapWatcher[]): void {
  const { get, set, delete: remove, clear } = Map.prototype;
  const touch = (entity: number, isNew: boolean) => {
    for (let i = watchers.length - 1; i >= 0; i--) watchers[i].touch(entity, isNew);
  };
  const methods: Pick<EntityMap, (typeof METHODS)[number]> = {
    get: (entity) => {
      touch(entity, false);
      return get.call(entityMap, entity);
    },
    set: (entity, members) => {
      touch(entity, true);
      return set.call(entityMap, entity, members);
    },
    delete: (entity) => {
      touch(entity, false);
      return remove.call(entityMap, entity);
    },
    clear: () => {
      for (const watcher of [...watchers]) watcher.stop();
      clear.call(entityMap);
    },
  };
  for (const name of METHODS)
    Object.defineProperty(entityMap, name, { value: methods[name], configurable: true, writable: true });
}

/**
 * Collects the entities that a library has accessed in its entity map. bitecs and koota access that map on every spawn,
 * despawn, add and remove, so a poll need visit only these entities. Subscribing to the libraries' own events instead
 * would change how the game behaves.
 */
export class EntityMapWatcher {
  private readonly entityMap: EntityMap;
  /** New entities are in spawn order. Undefined once the watcher has stopped. */
  private touched: Set<number> | undefined = new Set();

  constructor(entityMap: EntityMap) {
    const watchers = watchersOf.get(entityMap) ?? [];
    this.entityMap = entityMap;
    watchersOf.set(entityMap, watchers);
    if (watchers.push(this) === 1) hook(entityMap, watchers);
  }

  /**
   * The entities touched so far, for the caller to clear. Undefined if the watcher has stopped or watches another map.
   */
  touchedIn(entityMap: EntityMap): Set<number> | undefined {
    return entityMap === this.entityMap ? this.touched : undefined;
  }

  touch(entity: number, isNew: boolean): void {
    const { touched } = this;
    if (isNew) touched?.delete(entity);
    // With this many entities waiting, a full scan is cheaper.
    if (touched && touched.add(entity).size > 2 * this.entityMap.size + 1000) this.stop();
  }

  stop(): void {
    if (this.touched === undefined) return;
    const watchers = watchersOf.get(this.entityMap) as EntityMapWatcher[];
    this.touched = undefined;
    watchers.splice(watchers.indexOf(this), 1);
    if (watchers.length === 0) for (const name of METHODS.toReversed()) Reflect.deleteProperty(this.entityMap, name);
  }
}
