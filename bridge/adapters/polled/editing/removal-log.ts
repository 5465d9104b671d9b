import type { EntityKey } from '../../interface/adapter.js';
import { AosLayout } from '../components/aos-layout.js';
import type { ComponentType } from '../components/component-type.js';
import type { EntityEntry, PartAddress } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';

const MAX_ENTITIES = 100_000;

/** What a part has besides the values that snapshots record. A clone or an undo passes it along. */
export interface PartExtras {
  /** The object that held its values. */
  readonly holder?: unknown;
  /** See `Library.externalData`. */
  readonly externalData?: unknown;
}

/** Remembers the entities and parts that edits took away, so that an undo can bring back the very same ones. */
export class RemovalLog<Handle> {
  private readonly mirror: Mirror<Handle>;
  private readonly entryAt = new Map<EntityKey, EntityEntry<Handle>>();
  /** By the entity's token, then by type, then by the key of a pair's target. */
  private readonly parts = new WeakMap<object, Map<ComponentType, Map<EntityKey | undefined, PartExtras>>>();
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
    const { token } = entities.entryAt[slot] as EntityEntry<Handle>;
    this.hasRemoved = true;
    for (const type of types) {
      const holder = type.layout instanceof AosLayout ? type.layout.accessor.get(slot) : undefined;
      const asks = isAlive && library.externalData !== undefined;
      for (const target of type.pairs ? (asks ? type.pairs.targets(slot) : []) : [undefined]) {
        const externalData = asks ? library.externalData?.({ slot, type, target }) : undefined;
        const byType = this.parts.get(token) ?? new Map();
        if (holder === undefined && externalData === undefined && !byType.has(type)) continue;
        byType.set(type, (byType.get(type) ?? new Map()).set(this.keyAt(target), { holder, externalData }));
        this.parts.set(token, byType);
      }
    }
  }

  /** Notes an entity that is about to be despawned, or has just been. */
  noteEntity(slot: number, isAlive: boolean): void {
    const { entities, tableAt } = this.mirror;
    const entry = entities.entryAt[slot];
    if (entry === undefined || this.noted.has(entry.token)) return;
    this.noted.add(entry.token);
    if (this.entryAt.size >= MAX_ENTITIES) this.entryAt.delete(this.entryAt.keys().next().value as EntityKey);
    this.entryAt.set(entities.keys[slot], entry);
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
    for (const [slot, entry] of isStill ? [] : entities.entryAt.entries())
      if (entry && library.tokenOf(entry.handle) !== entry.token) this.noteEntity(slot, false);
    this.hasRemoved = false;
    this.noted = new WeakSet();
  }

  entryOf(entity: EntityKey): EntityEntry<Handle> | undefined {
    return this.entryAt.get(entity);
  }

  /** Notes that the entity now in `slot` is the revived `former`. */
  returned(former: EntityKey, slot: number): void {
    const { entryAt, keys } = this.mirror.entities;
    const entry = this.entryAt.get(former);
    const parts = entry && this.parts.get(entry.token);
    if (parts) this.parts.set((entryAt[slot] as EntityEntry<Handle>).token, parts);
    if (keys[slot] !== former) this.firstKeys.set(keys[slot], this.firstKeys.get(former) ?? former);
    this.entryAt.delete(former);
  }

  extrasOf({ slot, type, target }: PartAddress): PartExtras | undefined {
    const { token } = this.mirror.entities.entryAt[slot] as EntityEntry<Handle>;
    return this.parts.get(token)?.get(type)?.get(this.keyAt(target));
  }

  private keyAt(slot: number | undefined): EntityKey | undefined {
    if (slot === undefined) return undefined;
    const key = this.mirror.entities.keys[slot];
    return this.firstKeys.get(key) ?? key;
  }
}
