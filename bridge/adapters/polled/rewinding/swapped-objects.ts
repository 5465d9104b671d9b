// Finds the objects that the game's UI has swapped into a component. See `StandInTracker` for why that matters.

import { isPlainData } from '../../../from-runtime.js';
import { Captured, sameValue } from '../../../history/snapshots/captured.js';
import type { Snapshot } from '../../../history/snapshots/snapshot.js';
import { isObject } from '../../../protocol/value-shape.js';
import { isSceneObject, isVector } from '../../../values/kinds.js';
import { AosLayout } from '../components/aos-layout.js';
import type { WorldCells } from '../recording/world-cells.js';

/** How many levels deep a component is searched for swapped objects. */
const MAX_DEPTH = 3;

/**
 * Whether two records hold the same data, ignoring callbacks (a three.js rotation has one) and the identity of scene
 * objects.
 */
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

/**
 * Reports each object in `now` that replaced one of the same class in `was` and is not simply a new value. It must have
 * the same data, unless the entity's UI has just mounted again (`isRemounted`): then any scene object or vector counts.
 */
export function findSwaps(
  was: unknown,
  now: unknown,
  isRemounted: boolean,
  level: number,
  report: (was: Captured, object: object) => void,
): void {
  if (!(was instanceof Captured && now instanceof Captured) || was === now) return;
  // A destroyed sprite can no longer be read, so it is recorded as an instance.
  if (was.kind !== now.kind && !(was.kind === 'instance' && isRemounted && isSceneObject(was.source))) return;
  if (was.kind === 'entity' || was.kind === 'ignored' || was.kind === 'cycle') return;
  const [former, object] = [was.source, now.source];
  if (former !== object) {
    if (!isObject(former) || !isObject(object) || Object.getPrototypeOf(former) !== Object.getPrototypeOf(object))
      return;
    const isMounted =
      isRemounted && (isSceneObject(object) || (was.kind !== 'instance' && !isPlainData(object) && isVector(object)));
    if (isMounted || hasSameData(was, now)) report(was, object);
    else if (!isRemounted) return;
  }
  for (let i = 0; was.kind === 'object' && level < MAX_DEPTH && i < was.keys.length; i++)
    findSwaps(was.values[i], now.values[now.keys.indexOf(was.keys[i])], isRemounted, level + 1, report);
}

/**
 * Those of `objects` that the world holds in more than one place. They are shared, so they belong to no single entity.
 */
export function heldTwice<Handle>(objects: ReadonlySet<unknown>, { active }: WorldCells<Handle>): Set<unknown> {
  const [once, twice] = [new Set<unknown>(), new Set<unknown>()];
  const count = (object: unknown) => objects.has(object) && (once.has(object) ? twice : once).add(object);
  const visit = (cell: unknown, level: number) => {
    if (!(cell instanceof Captured)) return;
    count(cell.source);
    for (let i = 0; cell.kind === 'object' && level < MAX_DEPTH && i < cell.keys.length; i++)
      visit(cell.values[i], level + 1);
  };
  for (const { type, columns, slots } of active) {
    const recorded = type.layout instanceof AosLayout ? type.layout.recorded : undefined;
    for (const slot of recorded ? slots : []) if (recorded?.keys[slot]?.isStruct) count(recorded.objects[slot]);
    for (const { cells, numbers } of columns) for (const slot of numbers ? [] : slots) visit(cells[slot], 1);
  }
  return twice;
}

/** The objects that have been seen inside a world's resources, such as the meshes in a pool. */
export class ResourceObjects {
  private readonly objects = new WeakSet<object>();
  private readonly searched = new WeakSet<Captured>();

  has(object: unknown): boolean {
    return this.objects.has(object as object);
  }

  search({ resources }: Pick<Snapshot, 'resources'>): void {
    for (const { cells } of resources) this.searchCells(cells[0]);
  }

  private searchCells(cells: ArrayLike<unknown>): void {
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (!(cell instanceof Captured) || this.searched.has(cell)) continue;
      this.searched.add(cell);
      if (isObject(cell.source)) this.objects.add(cell.source);
      this.searchCells(cell.children);
    }
  }
}
