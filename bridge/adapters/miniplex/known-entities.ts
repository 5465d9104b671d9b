import type { Values } from '../polled/components/layout.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import { monomorphicCopy } from '../polled/recording/monomorphic-copy.js';

/** Whether `all` has exactly the `known` entities, in order, each with the same components as before. */
function areAsKnown(
  all: readonly Values[],
  known: readonly object[],
  membersOf: readonly (readonly unknown[])[],
): boolean {
  for (let n = 0; n < all.length; n++) {
    const entity = all[n];
    if (entity !== known[n]) return false;
    const members = membersOf[n];
    let i = 0;
    for (const name in entity) {
      if (i < members.length && name === members[i]) {
        if (entity[name] === undefined) return false;
        i++;
      } else {
        // A key that holds undefined is not a component. A new key may be a getter, which must not be run.
        const found = Object.getOwnPropertyDescriptor(entity, name);
        if (found !== undefined && (found.value !== undefined || found.get !== undefined)) return false;
      }
    }
    if (i !== members.length) return false;
  }
  return true;
}

function propertyGetter(bySlot: readonly (object | undefined)[], key: string): (slot: number) => unknown {
  return (slot) => (bySlot[slot] as Values)[key];
}

/**
 * A copy of the mirror's entities in flat arrays, which are the fastest to read in the loops that run after every
 * system.
 */
export class KnownEntities {
  private readonly entities: EntityRegistry<object>;
  private readonly areAsKnown = monomorphicCopy(areAsKnown, [], [], []);
  /** In the world's order. */
  private readonly inOrder: object[] = [];
  private readonly members: (readonly unknown[])[] = [];
  private readonly bySlot: (object | undefined)[] = [];
  /** The revision of `entities` that the arrays were built from. */
  private revision = -1;

  constructor(entities: EntityRegistry<object>) {
    this.entities = entities;
  }

  get isCurrent(): boolean {
    return this.revision === this.entities.revision;
  }

  /** Whether a scan would find nothing new. `slots` is where the last one found each of the world's entities. */
  match(all: readonly object[], slots: readonly number[]): boolean {
    if (slots.length !== all.length || !(this.isCurrent || this.list(slots))) return false;
    return this.inOrder.length === all.length && this.areAsKnown(all as readonly Values[], this.inOrder, this.members);
  }

  /** Returns a fast getter of one component by slot. It is valid while `isCurrent` is true. */
  getterOf(key: string): (slot: number) => unknown {
    return monomorphicCopy(propertyGetter, [], '')(this.bySlot, key);
  }

  /** Rebuilds the arrays. Returns false if a rewind or an edit has changed the entities since the last scan. */
  private list(slots: readonly number[]): boolean {
    const { entryAt, revision } = this.entities;
    const { inOrder, members, bySlot } = this;
    let living = 0;
    for (let slot = 0; slot < entryAt.length; slot++) {
      bySlot[slot] = entryAt[slot]?.handle;
      if (entryAt[slot] !== undefined) living++;
    }
    for (let n = 0; n < slots.length; n++) {
      const entry = entryAt[slots[n]];
      if (entry === undefined) return false;
      inOrder[n] = entry.handle;
      members[n] = entry.members;
    }
    if (living !== slots.length) return false;
    inOrder.length = members.length = slots.length;
    this.revision = revision;
    return true;
  }
}
