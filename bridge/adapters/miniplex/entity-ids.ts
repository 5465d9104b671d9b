/** Where miniplex 2.0 keeps what `world.id()` has handed out. */
interface IdMaps {
  readonly entityToId: Map<object, number>;
  readonly idToEntity: Map<number, object>;
}

/**
 * Remembers the `world.id()` of each entity that an edit removes, so that an undo can give it back. miniplex forgets
 * it.
 */
export class EntityIds {
  readonly maps: IdMaps | undefined;
  private readonly lost = new WeakMap<object, number>();
  private before: Map<object, number> | undefined;

  constructor(world: object) {
    const { entityToId, idToEntity } = world as Partial<IdMaps>;
    this.maps = entityToId instanceof Map && idToEntity instanceof Map ? { entityToId, idToEntity } : undefined;
  }

  /**
   * Copies all ids, once in each edit. Call it before anything that runs the game's listeners, which may remove any
   * entity.
   */
  noteAll(): void {
    this.before ??= new Map(this.maps?.entityToId);
  }

  /** Remembers the ids that have been removed since `noteAll`. Called when an edit is over. */
  keepLost(): void {
    for (const [entity, id] of this.before ?? []) if (!this.maps?.entityToId.has(entity)) this.lost.set(entity, id);
    this.before = undefined;
  }

  /** Called before the entity is added again, so that listeners find it under its id. */
  giveBack(entity: object): void {
    const id = this.lost.get(entity);
    this.lost.delete(entity);
    if (id === undefined || this.maps === undefined || this.maps.idToEntity.has(id)) return;
    this.maps.entityToId.set(entity, id);
    this.maps.idToEntity.set(id, entity);
  }
}
