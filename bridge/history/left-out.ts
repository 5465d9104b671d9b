import type { ComponentInfo } from '../protocol/views.js';
import { faultOf, refusedWrites } from '../values/described-classes.js';
import { Captured, labelOf, PRIVATE_FIELDS, Unwatched } from './snapshots/captured.js';
import type { Chunk } from './snapshots/chunks.js';
import type { Moment } from './snapshots/moment.js';
import { widthOf } from './snapshots/snapshot.js';

const MOST_LISTED = 20;

/** What `firstUnrecorded` gave for each record and chunk. It is stale once another setter has refused a write. */
let known = new WeakMap<object, string | null>();
let knownAt = refusedWrites.revision;

function firstUnrecorded(cells: ArrayLike<unknown>): string | undefined {
  for (let i = 0; i < cells.length; i++) {
    const found = unrecordedIn(cells[i]);
    if (found !== undefined) return found;
  }
  return undefined;
}

function remembered(key: object, cells: ArrayLike<unknown>): string | undefined {
  if (knownAt !== refusedWrites.revision) [known, knownAt] = [new WeakMap(), refusedWrites.revision];
  if (!known.has(key)) known.set(key, firstUnrecorded(cells) ?? null);
  return known.get(key) ?? undefined;
}

/** Names the first thing in a cell whose contents are not recorded, such as `AudioBuffer`. Functions and symbols do not count. */
export function unrecordedIn(cell: unknown): string | undefined {
  if (!(cell instanceof Captured) || cell instanceof Unwatched) return undefined;
  const { kind, source, height, children } = cell;
  if (kind === 'getter') return 'a getter';
  if (kind === 'ignored') return 'ignored';
  const fault = kind === 'described' ? faultOf(source as object) : undefined;
  if (fault !== undefined) return `${labelOf(cell)}, where ${fault}`;
  if (kind !== 'instance')
    return height > 2 ? remembered(cell, children) : height > 1 ? firstUnrecorded(children) : undefined;
  const label = typeof source === 'function' || typeof source === 'symbol' ? undefined : labelOf(cell);
  // A recording has only the label.
  return label === undefined || /^(?:function |Symbol\(|the rest of )/.test(label) ? undefined : label;
}

const inChunk = (chunk: Chunk) => (ArrayBuffer.isView(chunk) ? undefined : remembered(chunk, chunk));

/** The values that a rewind to a moment does not put back, each as a short phrase such as `Sound.clip: AudioBuffer`. */
export function leftOutAt({ snapshot, stale }: Moment): string[] {
  const phrases = new Set<string>();
  const note = (
    { name, form, fields, kind, hasPrivateFields }: ComponentInfo,
    whatIn: (field: number) => string | undefined,
  ) => {
    if (hasPrivateFields) phrases.add(`${name}: ${labelOf(PRIVATE_FIELDS)}`);
    const found = Array.from({ length: Math.max(1, fields.length) }, (_, i) => whatIn(i));
    const isWhole =
      form === 'direct' || kind === 'relation' || fields.length === 0 || found.every((what) => what === 'ignored');
    for (const [i, what] of found.entries())
      if (what) phrases.add(`${isWhole ? name : `${name}.${fields[i].name}`}: ${what}`);
  };
  for (const { shape, columns } of snapshot.tables) {
    for (const { info, column, shared } of shape.members.values())
      if (!shared) note(info, (i) => (i < widthOf(info) ? columns[column + i].map(inChunk).find(Boolean) : undefined));
  }
  for (const { info, cells } of snapshot.resources) note(info, (i) => unrecordedIn(cells[0]?.[i]));
  for (const name of stale ?? []) phrases.add(`${name}: as it was when the frame began`);
  const all = [...phrases];
  return all.length > MOST_LISTED ? [...all.slice(0, MOST_LISTED), `${all.length - MOST_LISTED} more`] : all;
}
