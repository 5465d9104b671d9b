import { materialise } from '../../history/snapshots/captured.js';
import {
  ARRAY,
  itemAt,
  type LibraryState,
  type LibraryStateWriter,
  type ListRestorer,
} from '../polled/rewinding/library-state.js';
import type { Instance } from './koota-internals.js';
import { asTargets } from './koota-matching.js';

/** Restores which lists a relation has. koota creates them on first use, so an earlier moment may have none. */
const LISTS: ListRestorer<Instance> = {
  fill: (instance, [targets, sources]) => {
    instance.relationTargets = targets as Instance['relationTargets'];
    if (sources || instance.relationSourcesByTarget) instance.relationSourcesByTarget = sources as unknown[];
  },
  drop: (instance) => LISTS.fill(instance, [], false),
};

const lists: unknown[] = [undefined, undefined];

/** Saves each entity's targets, in order. The values of pairs are recorded in the entities' tables. */
export function saveRelation(writer: LibraryStateWriter, instance: Instance): void {
  const { relationTargets: targets, relationSourcesByTarget: sources } = instance;
  if (targets === undefined) return;
  lists[0] = targets;
  lists[1] = sources;
  writer.list(instance, LISTS, lists);
  lists.fill(undefined);
  writer.arrays(targets);
  if (sources) writer.arrays(sources);
}

/** The targets that the entity in a slot had when `libraryState` was saved. */
export function targetsIn(libraryState: LibraryState, instance: Instance | undefined, slot: number): readonly number[] {
  const targets = instance && (itemAt(libraryState.find(instance, LISTS), 0) as object | undefined);
  return asTargets(targets && materialise(itemAt(libraryState.find(targets, ARRAY), slot)));
}

/** Clears the values of pairs that a rewind has taken away, as koota does when it removes one. */
export function clearRemovedPairs({ store, relationTargets = [] }: Instance, isExclusive: boolean): void {
  for (const cells of Array.isArray(store) ? [store] : Object.values(store)) {
    cells.forEach((cell, slot) => {
      const { length } = asTargets(relationTargets[slot]);
      if (!isExclusive && Array.isArray(cell)) cell.length = Math.min(cell.length, length);
      else if (length === 0) cells[slot] = undefined;
    });
  }
}
