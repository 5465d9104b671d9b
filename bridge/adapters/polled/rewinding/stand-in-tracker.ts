import { Captured } from '../../../history/snapshots/captured.js';
import { reinstate } from '../../../history/snapshots/reinstate.js';
import { cellsAt, locate } from '../../../history/snapshots/snapshot.js';
import { isSceneObject } from '../../../values/kinds.js';
import { AosLayout } from '../components/aos-layout.js';
import type { ComponentType } from '../components/component-type.js';
import type { EntityEntry } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import type { WorldCells } from '../recording/world-cells.js';
import { MountedNodes } from './mounted-nodes.js';
import type { PolledSnapshot } from './polled-restore.js';
import { handOver } from './scene-tree.js';
import { findSwaps, heldTwice, ResourceObjects } from './swapped-objects.js';

/**
 * The delays, in milliseconds, between checks for UI that mounts after a seek. A later swap counts as an ordinary new
 * value.
 */
const MOUNT_CHECKS = [0, 20, 40, 100, 200, 400, 800];

interface Swap {
  readonly slot: number;
  readonly type: ComponentType;
  readonly was: Captured;
  readonly object: object;
}

/**
 * Keeps entities connected to what is drawn for them, across rewinds.
 *
 * When a game's UI (a React component, say) mounts, it often stores an object of its own in its entity: the mesh, or
 * the mesh's position vector. If a rewind put the recorded object back, systems would move an object that is no longer
 * drawn. So the new object becomes a stand-in for the recorded one at every moment of history, and a rewind writes the
 * recorded values into it.
 */
export class StandInTracker<Handle> {
  /** The names of the components in which the UI has replaced a scene object. The recorder reads and clears this. */
  readonly remade = new Set<string>();
  readonly pooled = new ResourceObjects();
  private readonly mirror: Mirror<Handle>;
  /** By the entity's token, then by component: the stand-in for each recorded object. */
  private readonly standIns = new WeakMap<object, Map<ComponentType, Map<unknown, object>>>();
  private readonly mountedNodes: MountedNodes<Handle>;
  /**
   * The token and slot of each entity that a rewind has brought back or changed since the game last ran. Its UI may
   * mount again.
   */
  private readonly returned = new Map<object, number>();
  private readonly captureIfPaused: () => void;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The registry's count of entities at each of the last few snapshots that covered several systems. */
  private bornBefore = [Infinity];
  /** The snapshot that the latest rewind went to, for as long as UI may still mount because of that rewind. */
  private sought: PolledSnapshot | undefined;
  private isRewinding = false;
  private changes: [type: ComponentType, rewritten: number[], gained: number[]][] = [];

  /** Collects the slots in which a snapshot found a new object or component, for `review`. */
  readonly found = (type: ComponentType, rewritten: number[], gained: number[]): void => {
    if (type.layout && (rewritten.length > 0 || type.fields.some(({ info }) => info.kind === 'object')))
      this.changes.push([type, rewritten, gained]);
  };

  /** `captureIfPaused` takes a snapshot if the game is paused. A running game takes its own. */
  constructor(mirror: Mirror<Handle>, frame: () => number, captureIfPaused: () => void) {
    this.mirror = mirror;
    this.mountedNodes = new MountedNodes(mirror, frame);
    this.captureIfPaused = captureIfPaused;
  }

  standInsOf(slot: number, type: ComponentType): ReadonlyMap<unknown, object> | undefined {
    const entry = this.mirror.entities.entryAt[slot];
    return entry && this.standIns.get(entry.token)?.get(type);
  }

  /** Called for each entity that a rewind brings back, or gives other components. */
  returning({ token }: EntityEntry<Handle>, slot: number): void {
    this.returned.set(token, slot);
  }

  /** Runs a rewind to `snapshot`, and then reconnects the entities to the UI that is mounted. */
  around(snapshot: PolledSnapshot, rewind: () => void): void {
    const { returned, mountedNodes } = this;
    mountedNodes.rewinding();
    this.sought = snapshot;
    this.isRewinding = true;
    try {
      rewind();
    } finally {
      this.isRewinding = false;
      for (const [token, slot] of returned)
        if (this.mirror.entities.entryAt[slot]?.token !== token) returned.delete(token);
      mountedNodes.rewound(returned.values(), (slot, type) => this.recordIn(snapshot, slot, type));
      this.checkLater(0);
    }
  }

  /** Stops waiting for UI to mount. */
  release(): void {
    clearTimeout(this.timer);
    this.sought = undefined;
    this.returned.clear();
    this.mountedNodes.giveBack(true);
  }

  /** Called before each system of a game that is running. */
  beforeLiveSystem(): void {
    if (this.returned.size > 0) this.returned.clear();
    this.mountedNodes.giveBack(false);
  }

  /**
   * Searches the changes that `found` collected for swapped objects, and makes them stand-ins. Returns true if it wrote
   * recorded values into one, which makes `after` out of date. `isMixed` means that systems have also run since
   * `before`. A swap is then only recognised on an entity or component that is new, or that a rewind brought back.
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
        const { token } = this.mirror.entities.entryAt[slot] as EntityEntry<Handle>;
        const isGained = fresh.has(slot);
        if (isMixed && births[slot] < oldest && !isGained && !this.returned.has(token)) continue;
        const awaited = isGained ? this.mountedNodes.arrived(token, type) : undefined;
        const was = awaited ?? (isGained ? undefined : this.recordIn(before, slot, type));
        const isRemounted = awaited !== undefined || isMixed || this.returned.has(token);
        if (isGained || Array.from(was?.values ?? []).some((cell) => cell === null || cell === undefined)) {
          const isOld = locate(before, this.mirror.entities.keys[slot]) !== undefined;
          const nodes = this.mountedNodes.note(slot, type, isGained, isOld);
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
    // The pool is about to be restored to its recorded state, so the entity keeps the object that it had from the pool
    // then.
    const isPooled = ({ was, object }: Swap) =>
      this.isRewinding && (this.pooled.has(object) || this.pooled.has(was.source));
    handOver(swaps.filter(isPooled).map(({ was, object }) => ({ from: object, to: was.source as object })));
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

  /**
   * Schedules the next check for newly mounted objects. Until one finds it, such an object is drawn where the UI
   * created it.
   */
  private checkLater(checks: number): void {
    clearTimeout(this.timer);
    if (checks === MOUNT_CHECKS.length) this.returned.clear();
    if (this.returned.size === 0) {
      this.sought = undefined;
      return;
    }
    this.timer = setTimeout(() => {
      try {
        this.captureIfPaused();
        if (checks + 1 === MOUNT_CHECKS.length) this.mountedNodes.giveBack(true);
      } catch {
        // No fault here may reach the game. History meets the same one, and reports it.
      }
      this.checkLater(checks + 1);
    }, MOUNT_CHECKS[checks]);
    this.timer.unref?.();
  }

  /** Makes `object` the stand-in for `former`, and for every object that `former` or its stand-in stood in for. */
  private standIn(slot: number, type: ComponentType, former: unknown, object: object): void {
    const { token } = this.mirror.entities.entryAt[slot] as EntityEntry<Handle>;
    const byType = this.standIns.get(token) ?? new Map<ComponentType, Map<unknown, object>>();
    const standIns = byType.get(type) ?? new Map<unknown, object>();
    const replaced = [former, standIns.get(former)];
    this.standIns.set(token, byType.set(type, standIns));
    for (const [recorded, standIn] of standIns) if (replaced.includes(standIn)) standIns.set(recorded, object);
    standIns.set(former, object).delete(object);
  }

  /**
   * A whole component as one record. Its `source` is the struct, or undefined if the component is not stored as a
   * struct.
   */
  private recordIn(
    snapshot: PolledSnapshot,
    slot: number,
    { name, layout, fields }: ComponentType,
  ): Captured | undefined {
    const cells = cellsAt(locate(snapshot, this.mirror.entities.keys[slot]), name);
    if (cells === undefined) return undefined;
    const struct = layout instanceof AosLayout ? layout.structIn(snapshot.libraryState, slot) : undefined;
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
      struct.keys.fieldIndexes.map((place) => cells[place]),
    );
  }
}
