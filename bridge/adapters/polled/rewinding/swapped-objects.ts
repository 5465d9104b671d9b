// Finds, in two records of one component, the objects that a view has swapped in.

import { isPlainData } from '../../../from-runtime.js';
import { Captured, sameValue } from '../../../history/snapshots/captured.js';
import type { Snapshot } from '../../../history/snapshots/snapshot.js';
import { isObject } from '../../../protocol/value-shape.js';
import { isSceneObject, isVector } from '../../../values/kinds.js';
import { HeldLayout } from '../components/held-layout.js';
import type { WorldCells } from '../recording/world-cells.js';

/** How far into a component a view's object is looked for. */
const MOST_LEVELS = 3;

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

/** Reports the objects in `now` that have taken the place of one of their class in `was`, and are no change of value. */
export function findSwaps(
  was: unknown,
  now: unknown,
  isRemounted: boolean,
  level: number,
  report: (was: Captured, object: object) => void,
): void {
  if (!(was instanceof Captured && now instanceof Captured) || was === now) return;
  // A sprite that has been destroyed can no longer be read, and is kept as an instance.
  if (was.kind !== now.kind && !(was.kind === 'instance' && isRemounted && isSceneObject(was.source))) return;
  if (was.kind === 'entity' || was.kind === 'ignored' || was.kind === 'cycle') return;
  const [former, object] = [was.source, now.source];
  if (former !== object) {
    if (!isObject(former) || !isObject(object) || Object.getPrototypeOf(former) !== Object.getPrototypeOf(object))
      return;
    const isNewView =
      isRemounted && (isSceneObject(object) || (was.kind !== 'instance' && !isPlainData(object) && isVector(object)));
    if (isNewView || hasSameData(was, now)) report(was, object);
    else if (!isRemounted) return;
  }
  for (let i = 0; was.kind === 'object' && level < MOST_LEVELS && i < was.keys.length; i++)
    findSwaps(was.values[i], now.values[now.keys.indexOf(was.keys[i])], isRemounted, level + 1, report);
}

/** Those of some objects that the world holds in more than one place. Such an object is shared, and is no entity's own. */
export function heldTwice<Handle>(objects: ReadonlySet<unknown>, { active }: WorldCells<Handle>): Set<unknown> {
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

/** The objects that a world's resources have been seen to hold, as a pool does. */
export class ResourceObjects {
  private readonly objects = new WeakSet<object>();
  private readonly searched = new WeakSet<Captured>();

  has(object: unknown): boolean {
    return this.objects.has(object as object);
  }

  search({ resources }: Snapshot): void {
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
