// A view often puts an object of its own into its entity when it mounts: the node itself, or the node's position. A rewind
// that put back the object from before would part the entity from its picture. So such an object stands in for the one that
// it replaced, at every moment of history, and is given the recorded values.
import { Captured } from '../../../history/snapshots/captured.js';
import { reinstate } from '../../../history/snapshots/reinstate.js';
import { cellsAt, locate } from '../../../history/snapshots/snapshot.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { ComponentType } from '../components/component-type.js';
import { HeldLayout } from '../components/held-layout.js';
import type { Life } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import type { WorldCells } from '../recording/world-cells.js';
import type { PolledSnapshot } from './polled-restore.js';
import { handOver } from './scene-tree.js';
import { findSwaps, heldTwice, ResourceObjects } from './swapped-objects.js';
import { ViewComponents } from './view-components.js';

/** The milliseconds between the looks for views that mount after a seek. One that takes longer counts as a new value. */
const MOUNT_LOOKS = [0, 20, 40, 100, 200, 400, 800];

interface Swap {
  readonly slot: number;
  readonly type: ComponentType;
  readonly was: Captured;
  readonly object: object;
}

/** Keeps entities bound to their views through rewinds. */
export class ViewBindings<Handle> {
  /** The components in which a view has replaced a scene object. Whoever asks clears it. */
  readonly remade = new Set<string>();
  private readonly mirror: Mirror<Handle>;
  /** By the entity's token. */
  private readonly standIns = new WeakMap<object, Map<ComponentType, Map<unknown, object>>>();
  private readonly components: ViewComponents<Handle>;
  /** The tokens of entities that rewinds have brought back or changed since the game last ran. Their views mount afresh. */
  private readonly returned = new Map<object, number>();
  private readonly look: () => void;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** How many entities had been born at each of the last few snapshots that were mixed. */
  private bornBefore = [Infinity];
  private readonly pooled = new ResourceObjects();
  /** What the latest rewind went to, for as long as views may mount because of it. */
  private sought: PolledSnapshot | undefined;
  private isRewinding = false;
  private changes: [type: ComponentType, rewritten: number[], gained: number[]][] = [];

  /** Hears where a snapshot has found something new that no system put there. */
  readonly found = (type: ComponentType, rewritten: number[], gained: number[]): void => {
    if (type.layout && (rewritten.length > 0 || type.fields.some(({ info }) => info.kind === 'object')))
      this.changes.push([type, rewritten, gained]);
  };

  /** `look` takes a snapshot, if the game is paused and so takes none itself. */
  constructor(mirror: Mirror<Handle>, frame: () => number, look: () => void) {
    this.mirror = mirror;
    this.components = new ViewComponents(mirror, frame);
    this.look = look;
  }

  standInsOf(slot: number, type: ComponentType): ReadonlyMap<unknown, object> | undefined {
    const life = this.mirror.entities.lives[slot];
    return life && this.standIns.get(life.token)?.get(type);
  }

  /** Called for each entity that a rewind brings back, or gives other components. */
  returning({ token }: Life<Handle>, slot: number): void {
    this.returned.set(token, slot);
  }

  /** Runs a rewind to `snapshot`, and then fits it to the views that are mounted. */
  around(snapshot: PolledSnapshot, rewind: () => void): void {
    const { returned, components } = this;
    components.rewinding();
    this.sought = snapshot;
    this.isRewinding = true;
    try {
      rewind();
    } finally {
      this.isRewinding = false;
      for (const [token, slot] of returned)
        if (this.mirror.entities.lives[slot]?.token !== token) returned.delete(token);
      components.rewound(returned.values(), (slot, type) => this.recordIn(snapshot, slot, type));
      this.lookLater(0);
    }
  }

  /** Stops waiting for views. */
  release(): void {
    clearTimeout(this.timer);
    this.sought = undefined;
    this.returned.clear();
    this.components.giveBack(true);
  }

  /** Called before each system of a game that is running. */
  gameGoesOn(): void {
    if (this.returned.size > 0) this.returned.clear();
    this.components.giveBack(false);
  }

  /**
   * Looks through what `found` has heard. Gives whether it wrote recorded values into a new view, which outdates `after`.
   * `isMixed` says that systems have run too. Only an entity that is new can then be told to have got its view.
   */
  review(before: PolledSnapshot, after: PolledSnapshot, cells: WorldCells<Handle>, isMixed: boolean): boolean {
    const { births, born } = this.mirror.entities;
    const [oldest] = this.bornBefore;
    if (isMixed) this.bornBefore = [...this.bornBefore.slice(-2), born];
    else if (this.bornBefore.length > 1 || oldest !== born) this.bornBefore = [born];
    if (this.isRewinding) for (const snapshot of [before, after]) this.pooled.search(snapshot);
    if (this.changes.length === 0) return false;
    const swaps: Swap[] = [];
    for (const [type, rewritten, gained] of this.changes.splice(0)) {
      const fresh = new Set(gained);
      for (const slot of new Set([...gained, ...rewritten])) {
        const { token } = this.mirror.entities.lives[slot] as Life<Handle>;
        const isGained = fresh.has(slot);
        if (isMixed && births[slot] < oldest && !isGained && !this.returned.has(token)) continue;
        const awaited = isGained ? this.components.arrived(token, type) : undefined;
        const was = awaited ?? (isGained ? undefined : this.recordIn(before, slot, type));
        const isRemounted = awaited !== undefined || isMixed || this.returned.has(token);
        if (isGained || Array.from(was?.values ?? []).some((cell) => cell === null || cell === undefined)) {
          const isOld = locate(before, this.mirror.entities.keys[slot]) !== undefined;
          const nodes = this.components.note(slot, type, isGained, isOld);
          if (nodes && isRemounted && !awaited) this.standIn(slot, type, ...nodes);
        }
        if (was === undefined) continue;
        findSwaps(was, this.recordIn(after, slot, type), isRemounted, 0, (record, object) =>
          swaps.push({ slot, type, was: record, object }),
        );
      }
    }
    if (swaps.length === 0) return false;
    const objects = new Set(swaps.map(({ object }) => object));
    const shared = heldTwice(objects, cells);
    // A recorded pool is about to be put back as it was, so the entity keeps the object that it had from there.
    const isPooled = ({ was, object }: Swap) =>
      this.isRewinding && (this.pooled.has(object) || this.pooled.has(was.source));
    for (const { was, object } of swaps.filter(isPooled)) handOver(object, was.source as object);
    const own = swaps.filter((swap) => !shared.has(swap.object) && !isPooled(swap));
    for (const { type, object } of own) if (isSceneObject(object) && !isMixed) this.remade.add(type.name);
    for (const { slot, type, was, object } of own) this.standIn(slot, type, was.source, object);
    if (isMixed) return false;
    for (const { slot, type, was } of own) {
      const record = was.kind === 'instance' && this.sought ? this.recordIn(this.sought, slot, type) : was;
      for (const cell of record === was ? [was] : Array.from(record?.values ?? []))
        reinstate(cell, { done: new Set(), standIns: this.standInsOf(slot, type) });
    }
    return own.length > 0;
  }

  /** A new view is drawn where it was made, until a look gives it its entity's place. */
  private lookLater(looks: number): void {
    clearTimeout(this.timer);
    if (looks === MOUNT_LOOKS.length) this.returned.clear();
    if (this.returned.size === 0) {
      this.sought = undefined;
      return;
    }
    this.timer = setTimeout(() => {
      try {
        this.look();
        if (looks + 1 === MOUNT_LOOKS.length) this.components.giveBack(true);
      } catch {
        // No fault here may reach the game. History meets the same one, and reports it.
      }
      this.lookLater(looks + 1);
    }, MOUNT_LOOKS[looks]);
    this.timer.unref?.();
  }

  /** Makes `object` stand in for `former`, and for all that `former` or its own stand-in stood in for. */
  private standIn(slot: number, type: ComponentType, former: unknown, object: object): void {
    const { token } = this.mirror.entities.lives[slot] as Life<Handle>;
    const byType = this.standIns.get(token) ?? new Map<ComponentType, Map<unknown, object>>();
    const standIns = byType.get(type) ?? new Map<unknown, object>();
    const replaced = [former, standIns.get(former)];
    this.standIns.set(token, byType.set(type, standIns));
    for (const [recorded, standIn] of standIns) if (replaced.includes(standIn)) standIns.set(recorded, object);
    standIns.set(former, object).delete(object);
  }

  /** A whole component as one record. Its source is its struct, or nothing where its fields are kept apart. */
  private recordIn(
    snapshot: PolledSnapshot,
    slot: number,
    { name, layout, fields }: ComponentType,
  ): Captured | undefined {
    const cells = cellsAt(locate(snapshot, this.mirror.entities.keys[slot]), name);
    if (cells === undefined) return undefined;
    const struct = layout instanceof HeldLayout ? layout.structIn(snapshot.kept, slot) : undefined;
    if (struct === undefined)
      return new Captured(
        'object',
        undefined,
        cells.map((_, i) => fields[i].info.name),
        cells,
      );
    return new Captured(
      'object',
      struct.object,
      struct.keys.names,
      struct.keys.places.map((place) => cells[place]),
    );
  }
}
