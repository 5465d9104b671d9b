import { Captured, sameItems, sameValue } from '../../../history/snapshots/captured.js';
import { cellsAt, locate } from '../../../history/snapshots/snapshot.js';
import { resourceCells } from '../../../history/snapshots/snapshot-reader.js';
import { isObject, peek } from '../../../protocol/value-shape.js';
import type { ComponentType } from '../components/component-type.js';
import type { EntityEntry } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import type { ChangedSlots } from './changed-slots.js';
import { ARRAY, itemsOf, type LibraryState } from './library-state.js';
import { aosValueIn, type PolledSnapshot } from './polled-restore.js';
import type { StandInTracker } from './stand-in-tracker.js';

/** Enough for a box, which holds vectors, which hold numbers. */
const MAX_DEPTH = 2;

/** Guesses whether it matters which object this is, as for a mesh or a sound. A vector or a list is only a value. */
function hasIdentity(value: unknown, level = 0): boolean {
  if (!isObject(value) || Array.isArray(value) || ArrayBuffer.isView(value)) return false;
  if (value instanceof Map || value instanceof Set) return false;
  const keys = Object.keys(value);
  const tells = (key: string) => {
    const part = key.startsWith('_') ? undefined : peek(value, key);
    return key === 'id' || typeof part === 'string' || hasIdentity(part, level + 1);
  };
  return level === MAX_DEPTH || keys.length === 0 || keys.some(tells);
}

/**
 * Whether a component's order among the others differs in two lists. One that is removed and added again moves to the
 * end.
 */
function hasMoved(member: unknown, ours: readonly unknown[], theirs: readonly unknown[]): boolean {
  const [here, there] = [ours.indexOf(member), theirs.indexOf(member)];
  return ours.some((other, i) => theirs.includes(other) && i < here !== theirs.indexOf(other) < there);
}

/** Reads the entities and values of one snapshot, by slot. */
export class WorldAt<Handle> {
  readonly libraryState: LibraryState;
  private readonly mirror: Mirror<Handle>;
  private readonly snapshot: PolledSnapshot;
  private read: { entryAt: (EntityEntry<Handle> | undefined)[]; keys: number[] } | undefined;

  constructor(mirror: Mirror<Handle>, snapshot: PolledSnapshot) {
    this.mirror = mirror;
    this.snapshot = snapshot;
    this.libraryState = snapshot.libraryState;
  }

  /** By slot. */
  get entryAt(): readonly (EntityEntry<Handle> | undefined)[] {
    return this.entities().entryAt;
  }

  /** What was recorded of a component, field by field. */
  cells(slot: number, type: ComponentType): unknown[] {
    const { snapshot } = this;
    if (slot !== this.mirror.library.singletonSlot)
      return cellsAt(locate(snapshot, this.entities().keys[slot]), type.name) ?? [];
    const resource =
      snapshot.resources[snapshot.held.findIndex((held) => held.slot === slot && held.type.source === type.source)];
    return resource ? Array.from(resourceCells(resource)) : [];
  }

  /**
   * The objects themselves, for comparing by identity: the component's whole value, and then the object in each field.
   */
  objects(slot: number, type: ComponentType): unknown[] {
    const fields = this.cells(slot, type).map((cell) => (cell instanceof Captured ? cell.source : undefined));
    const held = aosValueIn(this.snapshot, type, this.entities().keys[slot]);
    return [typeof held === 'string' || isObject(held) ? held : undefined, ...fields];
  }

  private entities(): { entryAt: (EntityEntry<Handle> | undefined)[]; keys: number[] } {
    const { entryAt, keys } = this.mirror.entities;
    this.read ??= {
      entryAt: itemsOf(this.libraryState.find(entryAt, ARRAY)) as EntityEntry<Handle>[],
      keys: itemsOf(this.libraryState.find(keys, ARRAY)) as number[],
    };
    return this.read;
  }
}

/**
 * The slots that leave, enter or stay in a query in a rewind. A slot whose entity is replaced both leaves and enters.
 */
export interface MembershipChange {
  readonly leaving: number[];
  readonly entering: number[];
  readonly staying: number[];
}

/**
 * Compares the moment that a rewind leaves (`present`) with the one it goes to (`wanted`), to work out the listeners'
 * events.
 */
export class RewindDiff<Handle> {
  readonly present: WorldAt<Handle>;
  readonly wanted: WorldAt<Handle>;
  private readonly standInTracker: StandInTracker<unknown>;
  private readonly mirror: Mirror<Handle>;
  /** The only slots that differ, if that is known. */
  private readonly changed: ChangedSlots | undefined;

  constructor(
    mirror: Mirror<Handle>,
    present: PolledSnapshot,
    wanted: PolledSnapshot,
    standInTracker: StandInTracker<unknown>,
    changed?: ChangedSlots,
  ) {
    this.changed = changed;
    this.mirror = mirror;
    this.standInTracker = standInTracker;
    this.present = new WorldAt(mirror, present);
    this.wanted = new WorldAt(mirror, wanted);
  }

  /** Whether only values are known to differ, and no entity has come, gone or changed its components. */
  get keepsEntities(): boolean {
    return this.changed?.isRestructured === false;
  }

  /**
   * Works out which entities leave and enter a query. An entity does both if one of the `named` components was removed
   * and added again in between. Entities that are known not to differ may be missing from `staying`, unless `listsAll`.
   */
  membershipChange(
    matches: (entry: EntityEntry<Handle>, world: WorldAt<Handle>, slot: number) => boolean,
    named: readonly unknown[],
    listsAll = false,
  ): MembershipChange {
    const { present, wanted } = this;
    const membershipChange: MembershipChange = { leaving: [], entering: [], staying: [] };
    const [before, after] = [present.entryAt, wanted.entryAt];
    const few =
      this.changed && this.keepsEntities && !listsAll ? [...this.changed.slots].sort((a, b) => a - b) : undefined;
    for (const slot of few ?? (before.length > after.length ? before : after).keys()) {
      const [was, now] = [before[slot], after[slot]];
      const wasIn = was !== undefined && matches(was, present, slot);
      const isIn = now !== undefined && matches(now, wanted, slot);
      if (wasIn && isIn && was.token === now.token && !named.some((member) => this.isSwapped(slot, member, was, now))) {
        membershipChange.staying.push(slot);
        continue;
      }
      if (wasIn) membershipChange.leaving.push(slot);
      if (isIn) membershipChange.entering.push(slot);
    }
    return membershipChange;
  }

  /** Whether a component that an entity has at both moments has other values, or holds other objects. */
  isChanged(slot: number, member: unknown): boolean {
    const { present, wanted } = this;
    const type = this.mirror.library.typeOf(member);
    if (type === undefined || this.changed?.slots.has(slot) === false) return false;
    const [ours, theirs] = [present.cells(slot, type), wanted.cells(slot, type)];
    return (
      ours.length !== theirs.length ||
      ours.some((cell, i) => !sameValue(cell, theirs[i])) ||
      !sameItems(present.objects(slot, type), this.wantedObjects(slot, type))
    );
  }

  /** The objects that the component will have after the rewind: the recorded ones, or their stand-ins. */
  private wantedObjects(slot: number, type: ComponentType): unknown[] {
    const standIns = this.standInTracker.standInsOf(slot, type);
    return this.wanted.objects(slot, type).map((object) => standIns?.get(object) ?? object);
  }

  /**
   * Guesses whether a component was removed and added again, which no snapshot shows if one system did both. It then
   * holds another object, and either that object has an identity or the component has moved in the entity's list.
   */
  private isSwapped(slot: number, member: unknown, was: EntityEntry<Handle>, now: EntityEntry<Handle>): boolean {
    if (this.changed?.slots.has(slot) === false) return false;
    const type = was.members.includes(member) && now.members.includes(member) && this.mirror.library.typeOf(member);
    if (!type || type.fields.length === 0 || type.pairs) return false;
    const theirs = this.wantedObjects(slot, type);
    const hasOwnIdentity = (value: unknown) => {
      try {
        return !this.mirror.entities.keyOfToken.has(value as object) && hasIdentity(value);
      } catch {
        // A proxy can throw on any access.
        return false;
      }
    };
    return this.present
      .objects(slot, type)
      .some(
        (ours, i) =>
          ours !== theirs[i] &&
          (hasOwnIdentity(ours) || hasOwnIdentity(theirs[i]) || hasMoved(member, was.members, now.members)),
      );
  }
}
