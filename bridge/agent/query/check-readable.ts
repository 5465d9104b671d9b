// A query that cannot read a value would wrongly report "no match". These checks refuse such a query instead.

import type { WorldReader } from '../../adapters/interface/adapter.js';
import { TickscopeError } from '../../from-runtime.js';
import { type Coverage, coverageOf, refusalOf } from '../../history/recorded-path.js';
import { cellOf, type Snapshot } from '../../history/snapshots/snapshot.js';
import { SnapshotReader } from '../../history/snapshots/snapshot-reader.js';
import { isGetterAt, peekAt } from '../../values/value-path.js';
import type { Work } from '../job.js';
import type { FieldRef } from './field-ref.js';

/** How many rows of each archetype are checked. The first is nearly always enough. */
const SAMPLED_ROWS = 16;

function* coveragesIn(snapshot: Snapshot, ref: FieldRef, mostRows: number): Generator<Coverage> {
  for (const table of snapshot.tables) {
    const member = table.shape.members.get(ref.component.name);
    const index = member?.info.fields.findIndex(({ name }) => name === ref.field.name) ?? -1;
    for (let row = 0; member && index >= 0 && row < Math.min(table.count, mostRows); row++)
      yield coverageOf(cellOf({ table, row }, member, index), ref.inside, false);
  }
}

/** Throws if a snapshot has one of these values, but has not recorded it for any entity. */
export function checkRecorded(refs: readonly FieldRef[], snapshot: Snapshot): void {
  for (const ref of refs) {
    let fault: Coverage | undefined;
    for (const coverage of coveragesIn(snapshot, ref, SAMPLED_ROWS)) {
      if (coverage.is !== 'missing') fault = coverage;
      if (coverage.is === 'watched') break;
    }
    if (fault?.is === 'unwatched') throw refusalOf(ref.path, fault);
  }
}

/**
 * For a search that found nothing. Throws if any entity's value was not recorded, or if a path was never found and
 * looks misspelt.
 */
export function* checkAllRecorded(refs: readonly FieldRef[], snapshots: Iterable<Snapshot>): Work<void> {
  const seen = new Map<FieldRef, Coverage>();
  for (const snapshot of snapshots) {
    for (const ref of refs) {
      // A plain field is recorded for all entities or for none.
      for (const coverage of coveragesIn(snapshot, ref, ref.inside.length > 0 ? Infinity : 1)) {
        if (coverage.is === 'unwatched') throw refusalOf(ref.path, coverage);
        if (coverage.is === 'watched' || (coverage.hint !== '' && !seen.has(ref))) seen.set(ref, coverage);
      }
    }
    yield;
  }
  for (const [ref, coverage] of seen) if (coverage.is === 'missing') throw refusalOf(ref.path, coverage);
}

function isOnlyGetter({ component, field, inside }: FieldRef, reader: WorldReader): boolean {
  const keys = [field.name, ...inside];
  let found = false;
  for (const archetype of reader.archetypes()) {
    const count = archetype.components.includes(component.name) ? Math.min(archetype.count, SAMPLED_ROWS) : 0;
    for (let row = 0; row < count; row++) {
      try {
        const value = archetype.read(component.name, row);
        if (isGetterAt(value, keys)) found = true;
        else if (peekAt(value, keys) !== undefined) return false;
      } catch {
        // One value that cannot be read must not fail the whole query.
      }
    }
  }
  return found;
}

/** Throws if one of these values is a getter in the live world, or was not recorded in a past one. */
export function checkReadable(refs: readonly FieldRef[], reader: WorldReader): void {
  if (reader instanceof SnapshotReader) return void checkRecorded(refs, reader.snapshot);
  const getter = refs.find((ref) => ref.inside.length > 0 && isOnlyGetter(ref, reader));
  if (getter === undefined) return;
  throw new TickscopeError(
    'bad-query',
    `${getter.path} is a getter, and a query runs none of the game's code. describeClass() can name it, with a way to set it.`,
  );
}
