// A view often puts an object of its own into its entity when it mounts: the node itself, or the node's position. A rewind
// that put back the object from before would part the entity from its picture. So such an object stands in for the one that
// it replaced, at every moment of history, and is given the recorded values.
import { Captured } from '../../../history/snapshots/captured.js';
import { reinstate } from '../../../history/snapshots/reinstate.js';
import { cellsAt, locate } from '../../../history/snapshots/snapshot.js';
import { peek } from '../../../protocol/value-shape.js';
import { isSceneObject } from '../../../protocol/values/kinds.js';
import type { ComponentType } from '../component-type.js';
import { HeldLayout } from '../held-layout.js';
import type { Life } from '../library.js';
import type { Mirror } from '../mirror.js';
import type { PolledSnapshot } from '../polled-restore.js';
import { findSwaps, heldTwice } from './swapped-objects.js';
import type { WorldCells } from './world-cells.js';

/** How long a running game is given to mount a view, before its entity gets the former one back. */
const MOUNT_MS = 250;

/** The milliseconds between the looks for views that mount after a seek. One that takes longer counts as a new value. */
const MOUNT_LOOKS = [0, 20, 40, 100, 200, 400, 800];

interface Bound {
  readonly standIns: Map<unknown, object>;
  /** Whether a view added the whole component, as with `entity.add(Ref(mesh))`. */
  isAddedByView: boolean;
}

/** A component that a view will add again, which it could not while the entity had it. */
interface Awaited {
  readonly slot: number;
  readonly token: object;
  readonly type: ComponentType;
  readonly record: Captured;
  readonly holder: unknown;
  readonly values: Record<string, unknown>;
  readonly since: number;
}

interface Swap {
  readonly slot: number;
  readonly type: ComponentType;
  readonly was: Captured;
  readonly object: object;
}

const sceneObjectIn = (values: Record<string, unknown>) => Object.values(values).find(isSceneObject);

/** Phaser's objects have a scene, and the others a parent. */
const isInScene = (node: object) => Boolean(peek(node, 'parent') ?? peek(node, 'scene'));

/** Keeps entities bound to their views through rewinds. */
export class ViewBindings<Handle> {
  private readonly mirror: Mirror<Handle>;
  /** By the entity's token. */
  private readonly bound = new WeakMap<object, Map<ComponentType, Bound>>();
  /** The tokens of entities that rewinds have brought back or changed since the game last ran. Their views mount afresh. */
  private readonly returned = new Map<object, number>();
  private readonly look: () => void;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** How many entities had been born at each of the last few snapshots that were mixed. */
  private bornBefore = [Infinity];
  private awaited: Awaited[] = [];
  private changes: [type: ComponentType, rewritten: number[], gained: number[]][] = [];

  /** Hears where a snapshot has found something new that no system put there. */
  readonly found = (type: ComponentType, rewritten: number[], gained: number[]): void => {
    if (type.layout) this.changes.push([type, rewritten, gained]);
  };

  /** `look` takes a snapshot, if the game is paused and so takes none itself. */
  constructor(mirror: Mirror<Handle>, look: () => void) {
    this.mirror = mirror;
    this.look = look;
  }

  standInsOf(slot: number, type: ComponentType): ReadonlyMap<unknown, object> | undefined {
    const life = this.mirror.entities.lives[slot];
    return life && this.bound.get(life.token)?.get(type)?.standIns;
  }

  /** Called for each entity that a rewind brings back, or gives other components. */
  returning({ token }: Life<Handle>, slot: number): void {
    this.returned.set(token, slot);
  }

  /** Called after a rewind and its listeners. It takes off the components whose views are gone and are about to mount again. */
  restored(snapshot: PolledSnapshot): void {
    const { mirror } = this;
    this.awaited = [];
    for (const [token, slot] of this.returned) {
      if (mirror.entities.lives[slot]?.token !== token) this.returned.delete(token);
      for (const [type, { isAddedByView }] of this.returned.has(token) ? (this.bound.get(token) ?? []) : []) {
        const { layout } = type;
        const record = isAddedByView ? this.recordIn(snapshot, slot, type) : undefined;
        const values = record && mirror.tableAt[slot]?.types.includes(type) ? layout?.read(slot) : undefined;
        const node = values && sceneObjectIn(values);
        if (!record || !values || !node || isInScene(node)) continue;
        const holder = layout instanceof HeldLayout ? layout.holding.get(slot) : undefined;
        this.awaited.push({ slot, token, type, record, holder, values, since: performance.now() });
        mirror.library.remove(slot, type);
        mirror.lookAt(slot);
      }
    }
    this.lookLater(0);
  }

  /** Stops waiting for views. */
  release(): void {
    clearTimeout(this.timer);
    this.returned.clear();
    this.giveBackAwaited();
  }

  /** Called before each system of a game that is running. */
  gameGoesOn(): void {
    if (this.returned.size > 0) this.returned.clear();
    if (this.awaited.length > 0 && performance.now() - this.awaited[0].since >= MOUNT_MS) this.giveBackAwaited();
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
    if (this.changes.length === 0) return false;
    const swaps: Swap[] = [];
    for (const [type, rewritten, gained] of this.changes.splice(0)) {
      for (const slot of gained) this.noteGain(before, slot, type);
      for (const slot of new Set([...rewritten, ...(this.awaited.length > 0 ? gained : [])])) {
        const { token } = this.mirror.entities.lives[slot] as Life<Handle>;
        if (isMixed && births[slot] < oldest && !this.returned.has(token)) continue;
        const place = this.awaited.findIndex((each) => each.token === token && each.type === type);
        const was = place < 0 ? this.recordIn(before, slot, type) : this.awaited.splice(place, 1)[0].record;
        const isRemounted = place >= 0 || isMixed || this.returned.has(token);
        findSwaps(was, this.recordIn(after, slot, type), isRemounted, 0, (record, object) =>
          swaps.push({ slot, type, was: record, object }),
        );
      }
    }
    const shared = swaps.length > 0 ? heldTwice(new Set(swaps.map(({ object }) => object)), cells) : undefined;
    const own = swaps.filter(({ object }) => !shared?.has(object));
    for (const { slot, type, was, object } of own) {
      const { standIns } = this.boundTo(slot, type);
      for (const [recorded, standIn] of standIns) if (standIn === was.source) standIns.set(recorded, object);
      const former = standIns.get(was.source);
      for (const [recorded, standIn] of standIns) if (standIn === former) standIns.set(recorded, object);
      standIns.set(was.source, object).delete(object);
    }
    if (isMixed) return false;
    for (const { slot, type, was } of own) reinstate(was, { done: new Set(), standIns: this.standInsOf(slot, type) });
    return own.length > 0;
  }

  private giveBackAwaited(): void {
    const { mirror } = this;
    if (this.awaited.length === 0) return;
    mirror.look();
    for (const { slot, token, type, values, holder } of this.awaited.splice(0)) {
      const isLacking = mirror.entities.lives[slot]?.token === token && !mirror.tableAt[slot]?.types.includes(type);
      if (isLacking) mirror.library.add(slot, type, values, holder);
    }
  }

  /** A new view is drawn where it was made, until a look gives it its entity's place. */
  private lookLater(looks: number): void {
    clearTimeout(this.timer);
    if (looks === MOUNT_LOOKS.length) this.returned.clear();
    if (this.returned.size === 0) return;
    this.timer = setTimeout(() => {
      try {
        this.look();
        if (looks + 1 === MOUNT_LOOKS.length) this.giveBackAwaited();
      } catch {
        // No fault here may reach the game. History meets the same one, and reports it.
      }
      this.lookLater(looks + 1);
    }, MOUNT_LOOKS[looks]);
    this.timer.unref?.();
  }

  /** React Three Fiber marks its nodes. Any other must have come to an entity that had done without it. */
  private noteGain(before: PolledSnapshot, slot: number, type: ComponentType): void {
    const mayHold = type.fields.some(({ info }) => info.kind === 'object');
    const node = mayHold ? sceneObjectIn(type.layout?.read(slot) ?? {}) : undefined;
    if (node && (Object.hasOwn(node, '__r3f') || (isInScene(node) && locate(before, this.mirror.entities.keys[slot]))))
      this.boundTo(slot, type).isAddedByView = true;
  }

  private boundTo(slot: number, type: ComponentType): Bound {
    const { token } = this.mirror.entities.lives[slot] as Life<Handle>;
    const byType = this.bound.get(token) ?? new Map<ComponentType, Bound>();
    const bound = byType.get(type) ?? { standIns: new Map(), isAddedByView: false };
    this.bound.set(token, byType.set(type, bound));
    return bound;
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
