import type { Captured, CapturedKind } from './captured.js';
import { type CapturedList, StructChunk, type StructShape } from './captured-list.js';

/** What writing a list needs of the restore that is under way. */
export interface ListRestore {
  /** The records whose objects already match them. */
  readonly done: ReadonlySet<Captured>;
  readonly overwritten: { object(kind: CapturedKind, object: object): void } | undefined;
  /** Turns a cell back into a value. */
  reinstate(cell: unknown): unknown;
}

const kindsIn = ({ kind, parts }: StructShape): CapturedKind[] => [
  kind,
  ...parts.flatMap((part) => (typeof part === 'object' ? kindsIn(part) : [])),
];

/** Returns false if the chunk has to be written item by item. */
function writeStructs(list: unknown[], start: number, chunk: StructChunk, restore: ListRestore): boolean {
  const { layout, held, cells } = chunk;
  if (layout.write === undefined) return false;
  // Objects that the list has now, too, are put back by the snapshot of the present.
  if (restore.overwritten && !restore.done.has(held)) {
    const kinds = kindsIn(layout.shape);
    for (const [i, object] of held.objects.entries()) restore.overwritten.object(kinds[i % kinds.length], object);
  }
  return layout.write(list, start, chunk, Array.from(cells.values, restore.reinstate));
}

/** Gives a list the items of its record, skipping the chunks that it has already. */
export function reinstateList({ kind, chunks, length }: CapturedList, target: object, restore: ListRestore): void {
  const list = target as unknown[];
  restore.overwritten?.object(kind, target);
  for (const [c, chunk] of chunks.entries()) {
    const start = c * chunks[0].length;
    if (restore.done.has(chunk) || (chunk instanceof StructChunk && writeStructs(list, start, chunk, restore)))
      continue;
    const { values } = chunk;
    if (kind === 'typed') (target as Float64Array).set(values as Float64Array, start);
    else for (let i = 0; i < values.length; i++) list[start + i] = restore.reinstate(values[i]);
  }
  if (kind === 'array') list.length = length;
}
