import type { Captured, Capturer } from '../../history/snapshots/captured.js';
import type { Chunk, Chunks } from '../../history/snapshots/chunks.js';
import { reinstate } from '../../history/snapshots/reinstate.js';

/** Smaller than a column's chunks, since a spawn changes one item in each of many lists. */
const CHUNK = 512;

/** How one kind of list is put back into its owner. */
export interface Refill<Owner> {
  /** `returning` says that the present has no such list. */
  fill(owner: Owner, items: unknown[], returning: boolean): void;
  /** Called for an owner that the present has and the wanted moment had not. */
  drop?(owner: Owner): void;
}

/** Lists of a library's own state at one moment. */
export class Kept {
  readonly owners: object[] = [];
  readonly refills: Refill<never>[] = [];
  readonly lists: Chunks[] = [];
  private places: Map<Refill<never>, Map<object, number>> | undefined;

  /** `hint` is where it probably is. */
  find(owner: object, refill: Refill<never>, hint = 0): Chunks | undefined {
    if (this.owners[hint] === owner && this.refills[hint] === refill) return this.lists[hint];
    if (this.places === undefined) {
      this.places = new Map();
      for (const [i, each] of this.refills.entries())
        this.places.set(each, (this.places.get(each) ?? new Map()).set(this.owners[i], i));
    }
    return this.lists[this.places.get(refill)?.get(owner) ?? -1];
  }

  /** Frees what `find` built, which history does not count. */
  forgetPlaces(): void {
    this.places = undefined;
  }

  /** The items that an owner's list has here and lacks in `other`. */
  beyond(other: Kept, owner: object, refill: Refill<never>): unknown[] {
    const [ours, theirs] = [this.find(owner, refill), other.find(owner, refill)];
    if (ours === theirs) return [];
    const shared = new Set(itemsOf(theirs));
    return itemsOf(ours).filter((item) => !shared.has(item));
  }

  /** Puts back each list that differs from `present`. It leaves those whose refill is not wanted. */
  restore(present: Kept, done: Set<Captured>, wants: (refill: Refill<never>) => boolean): void {
    for (const [i, refill] of this.refills.entries()) {
      const now = present.find(this.owners[i], refill, i);
      if (now === this.lists[i] || !wants(refill)) continue;
      const items = itemsOf(this.lists[i]).map((item) => reinstate(item, done));
      refill.fill(this.owners[i] as never, items, now === undefined);
    }
    for (const [i, refill] of present.refills.entries())
      if (wants(refill) && this.find(present.owners[i], refill, i) === undefined)
        refill.drop?.(present.owners[i] as never);
  }
}

export const itemsOf = (chunks: Chunks = []): unknown[] => chunks.flatMap((chunk) => Array.from(chunk as unknown[]));

export const itemAt = (chunks: Chunks | undefined, i: number): unknown => chunks?.[Math.floor(i / CHUNK)]?.[i % CHUNK];

function isSame(items: ArrayLike<unknown>, start: number, chunk: Chunk): boolean {
  for (let i = 0; i < chunk.length; i++)
    if (items[start + i] !== chunk[i] && !Object.is(items[start + i], chunk[i])) return false;
  return true;
}

function chunked(items: ArrayLike<unknown>, length: number, before: Chunks | undefined): Chunks {
  const chunks: Chunk[] = [];
  let same = before?.length === Math.ceil(length / CHUNK);
  for (let start = 0; start < length; start += CHUNK) {
    const [end, earlier] = [Math.min(length, start + CHUNK), before?.[chunks.length]];
    const isKept = earlier?.length === end - start && isSame(items, start, earlier);
    chunks.push(isKept ? earlier : (items as unknown[]).slice(start, end));
    same &&= isKept;
  }
  return same && before ? before : chunks;
}

function overwrite(array: unknown[], items: unknown[]): void {
  for (let i = 0; i < items.length; i++) if (!Object.is(array[i], items[i])) array[i] = items[i];
  if (Array.isArray(array)) array.length = items.length;
}

export const ARRAY: Refill<unknown[]> = { fill: overwrite };

const SET: Refill<Set<unknown>> = {
  fill: (set, items) => {
    set.clear();
    for (const item of items) set.add(item);
  },
};

const MAP: Refill<Map<unknown, unknown>> = {
  fill: (map, items) => {
    map.clear();
    for (let i = 0; i < items.length; i += 2) map.set(items[i], items[i + 1]);
  },
};

const FIELDS: Refill<Record<string, unknown>> = {
  fill: (object, items) => {
    for (let i = 0; i < items.length; i += 2) object[items[i] as string] = items[i + 1];
  },
};

/** Collects lists of a library's state. Items are kept by reference, and what has not changed is shared with `before`. */
export class Keeper {
  private readonly kept = new Kept();
  private readonly before: Kept | undefined;
  readonly capturer: Capturer;

  constructor(before: Kept | undefined, capturer: Capturer) {
    this.before = before;
    this.capturer = capturer;
  }

  list<Owner extends object>(
    owner: Owner,
    refill: Refill<Owner>,
    items: ArrayLike<unknown>,
    length = items.length,
  ): void {
    this.chunks(owner, refill, (before) => chunked(items, length, before));
  }

  /** A list that `make` turns into chunks itself, given those of the snapshot before. */
  chunks<Owner extends object>(
    owner: Owner,
    refill: Refill<Owner>,
    make: (before: Chunks | undefined) => Chunks,
  ): void {
    const { owners, refills, lists } = this.kept;
    lists.push(make(this.before?.find(owner, refill, lists.length)));
    owners.push(owner);
    refills.push(refill);
  }

  /** Arrays whose owner knows whether they have changed since they were last kept or restored. */
  tracked(changed: boolean, ...arrays: unknown[][]): void {
    for (const array of arrays)
      this.chunks(array, ARRAY, (before) => (before && !changed ? before : chunked(array, array.length, before)));
  }

  /** An array, or its first `length` items, after which a restore cuts it off. */
  array(array: ArrayLike<unknown>, length = array.length): void {
    this.list(array as unknown[], ARRAY, array, Math.min(length, array.length));
  }

  /** An array of small arrays, which are kept with their contents. */
  arrays(array: unknown[]): void {
    const before = this.before?.find(array, ARRAY, this.kept.lists.length);
    const capture = (item: unknown, i: number) => this.capturer.capture(item, itemAt(before, i));
    this.list(array, ARRAY, Array.from(array, capture));
  }

  set(set: Set<unknown>): void {
    this.list(set, SET, [...set]);
  }

  map(map: Map<unknown, unknown>): void {
    this.list(map, MAP, [...map].flat());
  }

  fields<Owner extends object>(object: Owner, ...keys: (keyof Owner & string)[]): void {
    this.list(
      object as Record<string, unknown>,
      FIELDS,
      keys.flatMap((key) => [key, object[key]]),
    );
  }

  /** What has been collected, which is `before` itself if all is the same. */
  finish(): Kept {
    const { before, kept } = this;
    before?.forgetPlaces();
    const isSameList = (list: Chunks, i: number) => list === before?.lists[i] && kept.owners[i] === before.owners[i];
    return before?.lists.length === kept.lists.length && kept.lists.every(isSameList) ? before : kept;
  }
}
