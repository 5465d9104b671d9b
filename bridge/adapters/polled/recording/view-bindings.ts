// A view often puts an object of its own into its entity when it mounts: the node itself, or the node's position. A rewind
// that put back the object from before would part the entity from its picture. So such an object stands in for the one that
// it replaced, at every moment of history, and is given the recorded values.
import { Captured, sameValue } from '../../../history/snapshots/captured.js';
import { reinstate } from '../../../history/snapshots/reinstate.js';
import { cellsAt, locate } from '../../../history/snapshots/snapshot.js';
import { isPlainData } from '../../../protocol/basics.js';
import { isObject, peek } from '../../../protocol/value-shape.js';
import { descriptionOf } from '../../../protocol/values/described-classes.js';
import type { ComponentType } from '../component-type.js';
import { HeldLayout } from '../held-layout.js';
import type { Life } from '../library.js';
import type { Mirror } from '../mirror.js';
import type { PolledSnapshot } from '../polled-restore.js';
import type { WorldCells } from './world-cells.js';

/** How long a running game is given to mount a view, before its entity gets the former one back. */
const MOUNT_MS = 250;

/** How far into a component a view's object is looked for. */
const MOST_LEVELS = 3;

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

const sceneObjectIn = (values: Record<string, unknown>) =>
  Object.values(values).find((value) => isObject(value) && descriptionOf(value)?.isWhole === false) as
    | object
    | undefined;

/** Phaser's objects have a scene, and the others a parent. */
const isInScene = (node: object) => Boolean(peek(node, 'parent') ?? peek(node, 'scene'));

/** Whether two records hold the same data. A rotation's callback does not count, and nor does which scene object it is. */
function hasSameData(a: Captured, b: Captured): boolean {
  if (a.kind !== 'object' && a.kind !== 'described') return sameValue(a, b);
  const dataOf = ({ keys, values }: Captured) =>
    keys.flatMap((key, i) => (typeof (values[i] as Captured | null)?.source === 'function' ? [] : [key, values[i]]));
  const [ours, theirs] = [dataOf(a), dataOf(b)];
  const isSame = (cell: unknown, other: unknown) =>
    cell instanceof Captured && other instanceof Captured
      ? cell.kind === other.kind && hasSameData(cell, other)
      : Object.is(cell, other);
  return ours.length === theirs.length && ours.every((cell, i) => isSame(cell, theirs[i]));
}

/** Keeps entities bound to their views through rewinds. */
export class ViewBindings<Handle> {
  private readonly mirror: Mirror<Handle>;
  /** By the entity's token. */
  private readonly bound = new WeakMap<object, Map<ComponentType, Bound>>();
  /** The tokens of entities that rewinds have brought back or changed since the game last ran. Their views mount afresh. */
  private readonly returned = new Map<object, number>();
  private awaited: Awaited[] = [];
  private changes: [type: ComponentType, rewritten: number[], gained: number[]][] = [];

  /** Hears where a snapshot has found something new that no system put there. */
  readonly found = (type: ComponentType, rewritten: number[], gained: number[]): void => {
    if (type.layout) this.changes.push([type, rewritten, gained]);
  };

  constructor(mirror: Mirror<Handle>) {
    this.mirror = mirror;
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
  }

  /** Called before each system of a game that is running. */
  gameGoesOn(): void {
    if (this.returned.size > 0) this.returned.clear();
    if (this.awaited.length === 0 || performance.now() - this.awaited[0].since < MOUNT_MS) return;
    const { mirror } = this;
    mirror.look();
    for (const { slot, token, type, values, holder } of this.awaited.splice(0)) {
      const isLacking = mirror.entities.lives[slot]?.token === token && !mirror.tableAt[slot]?.types.includes(type);
      if (isLacking) mirror.library.add(slot, type, values, holder);
    }
  }

  /** Looks through what `found` has heard. Gives whether it wrote recorded values into a new view, which outdates `after`. */
  review(before: PolledSnapshot, after: PolledSnapshot, cells: WorldCells<Handle>): boolean {
    if (this.changes.length === 0) return false;
    const swaps: Swap[] = [];
    for (const [type, rewritten, gained] of this.changes.splice(0)) {
      for (const slot of gained) this.noteGain(before, slot, type);
      for (const slot of new Set([...rewritten, ...(this.awaited.length > 0 ? gained : [])])) {
        const { token } = this.mirror.entities.lives[slot] as Life<Handle>;
        const place = this.awaited.findIndex((each) => each.token === token && each.type === type);
        const was = place < 0 ? this.recordIn(before, slot, type) : this.awaited.splice(place, 1)[0].record;
        const isRemounted = place >= 0 || this.returned.has(token);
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
    for (const { slot, type, was } of own) reinstate(was, { done: new Set(), standIns: this.standInsOf(slot, type) });
    return own.length > 0;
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

/** Reports the objects in `now` that have taken the place of one of their class in `was`, and are no change of value. */
function findSwaps(
  was: unknown,
  now: unknown,
  isRemounted: boolean,
  level: number,
  report: (was: Captured, object: object) => void,
): void {
  if (!(was instanceof Captured && now instanceof Captured) || was === now || was.kind !== now.kind) return;
  if (was.kind === 'entity' || was.kind === 'ignored' || was.kind === 'cycle') return;
  const [former, object] = [was.source, now.source];
  if (former !== object) {
    if (!isObject(former) || !isObject(object) || Object.getPrototypeOf(former) !== Object.getPrototypeOf(object))
      return;
    const isNewView = isRemounted && !isPlainData(object) && was.kind !== 'instance';
    if (isNewView || hasSameData(was, now)) report(was, object);
    else if (!isRemounted) return;
  }
  for (let i = 0; was.kind === 'object' && level < MOST_LEVELS && i < was.keys.length; i++)
    findSwaps(was.values[i], now.values[now.keys.indexOf(was.keys[i])], isRemounted, level + 1, report);
}

/** Those of some objects that the world holds in more than one place. Such an object is shared, and is no entity's own. */
function heldTwice<Handle>(objects: ReadonlySet<unknown>, { active }: WorldCells<Handle>): Set<unknown> {
  const [once, twice] = [new Set<unknown>(), new Set<unknown>()];
  const count = (object: unknown) => objects.has(object) && (once.has(object) ? twice : once).add(object);
  const visit = (cell: unknown, level: number) => {
    if (!(cell instanceof Captured)) return;
    count(cell.source);
    for (let i = 0; cell.kind === 'object' && level < MOST_LEVELS && i < cell.keys.length; i++)
      visit(cell.values[i], level + 1);
  };
  for (const { type, columns, slots } of active) {
    const recorded = type.layout instanceof HeldLayout ? type.layout.recorded : undefined;
    for (const slot of recorded ? slots : []) if (recorded?.keys[slot]?.isStruct) count(recorded.objects[slot]);
    for (const { cells, numbers } of columns) for (const slot of numbers ? [] : slots) visit(cells[slot], 1);
  }
  return twice;
}
