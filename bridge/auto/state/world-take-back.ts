import type { Recorder } from '../../history/recorder.js';
import { sameValue } from '../../history/snapshots/captured.js';
import { diffEntities, finish } from '../../history/snapshots/diff.js';
import type { ResourceSnapshot, Snapshot } from '../../history/snapshots/snapshot.js';
import { resourceCells } from '../../history/snapshots/snapshot-reader.js';

/** By the snapshot of a world that has been taken back, the earlier one that has the same values. */
const originals = new WeakMap<Snapshot, Snapshot>();

/** History adds a moment whenever it gets another snapshot than before. So it must be given this one. */
export const originalOf = (snapshot: Snapshot): Snapshot => originals.get(snapshot) ?? snapshot;

function isSameResource(a: ResourceSnapshot, b: ResourceSnapshot): boolean {
  const [ours, theirs] = [resourceCells(a), resourceCells(b)];
  const hasSameCells = () => Array.from(ours).every((cell, i) => sameValue(cell, theirs[i]));
  return a === b || (a.info === b.info && ours.length === theirs.length && hasSameCells());
}

function haveSameValues(a: Snapshot, b: Snapshot): boolean {
  let isSame =
    a.resources.length === b.resources.length && a.resources.every((each, i) => isSameResource(each, b.resources[i]));
  const differs = () => {
    isSame = false;
  };
  finish(diffEntities(a, b, { moved: differs, changed: differs }));
  return isSame;
}

/** Puts a world back to a snapshot of a moment ago, if it has changed since and can be restored. */
export function takeWorldBack(recorder: Recorder, snapshot: Snapshot, position: unknown): void {
  if (typeof recorder.restore === 'string' || recorder.whyNotRestore?.(snapshot) !== undefined) return;
  const now = recorder.takeBack?.(snapshot, position);
  if (now && now !== snapshot && haveSameValues(now, snapshot)) originals.set(now, originalOf(snapshot));
}
