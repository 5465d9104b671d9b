import type { EntityKey } from '../../interface/adapter.js';
import { HeldLayout } from '../components/aos-layout.js';
import type { ComponentType } from '../components/component-type.js';
import type { Life, Spot } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';

const MOST_ENTITIES = 100_000;

/** What a part has besides the values that snapshots record. A clone or an undo passes it along. */
export interface Belongings {
  /** The object that held its values. */
  readonly holder?: unknown;
  /** See `Library.dataOutside`. */
  readonly dataOutside?: unknown;
}

/** Remembers the entities and parts that edits took away, so that an undo can bring back the very same ones. */
export class Departed<Handle> {
  private readonly mirror: Mirror<Handle>;
  private readonly lives = new Map<EntityKey, Life<Handle>>();
  /** By the entity's token, then by type, then by the key of a pair's target. */
  private readonly parts = new WeakMap<object, Map<ComponentType, Map<EntityKey | undefined, Belongings>>>();
  /** For each entity that came back under a new key, the key that it had first. */
  private readonly firstKeys = new Map<EntityKey, EntityKey>();
  /** The tokens of the entities that have been noted in this edit, so that none is noted twice. */
  private noted = new WeakSet<object>();
  private hasRemoved = false;

  constructor(mirror: Mirror<Handle>) {
    this.mirror = mirror;
  }

  /** Notes parts that are about to be removed. */
  noteParts(slot: number, types: readonly ComponentType[], isAlive = true): void {
    const { library, entities } = this.mirror;
    const { token } = entities.lives[slot] as Life<Handle>;
    this.hasRemoved = true;
    for (const type of types) {
      const holder = type.layout instanceof HeldLayout ? type.layout.holding.get(slot) : undefined;
      const asks = isAlive && library.dataOutside !== undefined;
      for (const target of type.pairs ? (asks ? type.pairs.targets(slot) : []) : [undefined]) {
        const dataOutside = asks ? library.dataOutside?.({ slot, type, target }) : undefined;
        const byType = this.parts.get(token) ?? new Map();
        if (holder === undefined && dataOutside === undefined && !byType.has(type)) continue;
        byType.set(type, (byType.get(type) ?? new Map()).set(this.keyAt(target), { holder, dataOutside }));
        this.parts.set(token, byType);
      }
    }
  }

  /** Notes an entity that is about to be despawned, or has just been. */
  noteEntity(slot: number, isAlive: boolean): void {
    const { entities, tableAt } = this.mirror;
    const life = entities.lives[slot];
    if (life === undefined || this.noted.has(life.token)) return;
    this.noted.add(life.token);
    if (this.lives.size >= MOST_ENTITIES) this.lives.delete(this.lives.keys().next().value as EntityKey);
    this.lives.set(entities.keys[slot], life);
    this.noteParts(slot, tableAt[slot]?.types ?? [], isAlive);
  }

  /**
   * Notes the entities that the library or the game's listeners despawned in response to an edit. Call it before the
   * mirror is polled, while it still lists them.
   */
  noteOthers(): void {
    const { library, entities, tables } = this.mirror;
    // Most edits only set a value, and need no visit to every entity.
    const isStill = !this.hasRemoved && library.count() === tables.reduce((sum, { slots }) => sum + slots.length, 0);
    for (const [slot, life] of isStill ? [] : entities.lives.entries())
      if (life && library.tokenOf(life.handle) !== life.token) this.noteEntity(slot, false);
    this.hasRemoved = false;
    this.noted = new WeakSet();
  }

  lifeOf(entity: EntityKey): Life<Handle> | undefined {
    return this.lives.get(entity);
  }

  /** Notes that the entity now in `slot` is the revived `former`. */
  returned(former: EntityKey, slot: number): void {
    const { lives, keys } = this.mirror.entities;
    const life = this.lives.get(former);
    const parts = life && this.parts.get(life.token);
    if (parts) this.parts.set((lives[slot] as Life<Handle>).token, parts);
    if (keys[slot] !== former) this.firstKeys.set(keys[slot], this.firstKeys.get(former) ?? former);
    this.lives.delete(former);
  }

  belongingsOf({ slot, type, target }: Spot): Belongings | undefined {
    const { token } = this.mirror.entities.lives[slot] as Life<Handle>;
    return this.parts.get(token)?.get(type)?.get(this.keyAt(target));
  }

  private keyAt(slot: number | undefined): EntityKey | undefined {
    if (slot === undefined) return undefined;
    const key = this.mirror.entities.keys[slot];
    return this.firstKeys.get(key) ?? key;
  }
}
