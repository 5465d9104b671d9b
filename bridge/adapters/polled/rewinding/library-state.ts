import { IgnoreList } from '../../../history/ignore-list.js';
import type { Capturer } from '../../../history/snapshots/capturer.js';
import { type Chunk, type Chunks, NO_CHUNKS } from '../../../history/snapshots/chunks.js';
import { type RestorePass, reinstate } from '../../../history/snapshots/reinstate.js';
import { monomorphicCopy } from '../recording/monomorphic-copy.js';

/**
 * Items in a chunk of a saved list. It is smaller than a column's chunk, since a spawn changes one item in each of many
 * lists.
 */
export const CHUNK = 512;

/** Writes one kind of saved list back into its owner: an array, a Set, a library's sparse set and so on. */
export interface ListRestorer<Owner> {
  /**
   * Whether the items are records of the game's own objects. Those can change through other references, so such a list
   * is restored even if it looks unchanged.
   */
  readonly holdsGameObjects?: boolean;
  /** Gives the owner these items. `returning` means that the moment being left has no list for this owner. */
  fill(owner: Owner, items: unknown[], returning: boolean): void;
  /** Called for an owner that has a list at the moment being left, and none at the wanted moment. */
  drop?(owner: Owner): void;
}

/**
 * A library's internal state at one moment, such as its free ids and the order of each query. A game only replays the
 * same way if these are rewound too. The state is a set of lists, each identified by its owner (the library's object
 * that it was read from) and its restorer.
 */
export class LibraryState {
  readonly owners: object[];
  readonly restorers: ListRestorer<never>[];
  readonly lists: Chunks[];
  private places: Map<ListRestorer<never>, Map<object, number>> | undefined;

  constructor(owners: object[] = [], restorers: ListRestorer<never>[] = [], lists: Chunks[] = []) {
    this.owners = owners;
    this.restorers = restorers;
    this.lists = lists;
  }

  /** The list saved for an owner and a restorer. `hint` is its probable index. */
  find(owner: object, restorer: ListRestorer<never>, hint = 0): Chunks | undefined {
    if (this.owners[hint] === owner && this.restorers[hint] === restorer) return this.lists[hint];
    if (this.places === undefined) {
      this.places = new Map();
      for (const [i, each] of this.restorers.entries())
        this.places.set(each, (this.places.get(each) ?? new Map()).set(this.owners[i], i));
    }
    return this.lists[this.places.get(restorer)?.get(owner) ?? -1];
  }

  /** Frees the lookup table that `find` built, since history's memory budget does not count it. */
  dropLookup(): void {
    this.places = undefined;
  }

  /** The items that an owner's list has here and lacks in `other`. */
  beyond(other: LibraryState, owner: object, restorer: ListRestorer<never>): unknown[] {
    const [ours, theirs] = [this.find(owner, restorer), other.find(owner, restorer)];
    if (ours === theirs) return [];
    const shared = new Set(itemsOf(theirs));
    return itemsOf(ours).filter((item) => !shared.has(item));
  }

  /**
   * Restores each list that differs from `present`, the state that the library is in. `wants` selects lists by their
   * restorer.
   */
  restore(present: LibraryState, pass: RestorePass, wants: (restorer: ListRestorer<never>) => boolean): void {
    for (const [i, restorer] of this.restorers.entries()) {
      const now = present.find(this.owners[i], restorer, i);
      const isShared = restorer.holdsGameObjects && !ArrayBuffer.isView(this.lists[i][0]);
      if ((now === this.lists[i] && !isShared) || !wants(restorer)) continue;
      const care = isShared ? pass : { done: pass.done };
      const items = itemsOf(this.lists[i]).map((item) => reinstate(item, care));
      restorer.fill(this.owners[i] as never, items, now === undefined);
    }
    for (const [i, restorer] of present.restorers.entries())
      if (wants(restorer) && this.find(present.owners[i], restorer, i) === undefined)
        restorer.drop?.(present.owners[i] as never);
  }
}

export function itemsOf(chunks: Chunks = []): unknown[] {
  // `flatMap` takes twenty times as long.
  const items: unknown[] = [];
  for (const chunk of chunks) for (let i = 0; i < chunk.length; i++) items.push(chunk[i]);
  return items;
}

export const itemAt = (chunks: Chunks | undefined, i: number): unknown => chunks?.[Math.floor(i / CHUNK)]?.[i % CHUNK];

/** The index of the first chunk, from `from` on, that differs from `items`. -1 if none does. */
function firstDifferent(items: ArrayLike<unknown>, length: number, chunks: Chunks, from: number, size: number): number {
  for (let start = from * size, c = from; start < length; start += size, c++) {
    const chunk = chunks[c];
    if (chunk === undefined || chunk.length !== Math.min(size, length - start)) return c;
    let i = 0;
    for (; i + 4 <= chunk.length; i += 4) {
      const at = start + i;
      if (items[at] !== chunk[i] || items[at + 1] !== chunk[i + 1]) break;
      if (items[at + 2] !== chunk[i + 2] || items[at + 3] !== chunk[i + 3]) break;
    }
    for (; i < chunk.length; i++) if (items[start + i] !== chunk[i] && !Object.is(items[start + i], chunk[i])) return c;
  }
  return -1;
}

const loops = new WeakMap<object, typeof firstDifferent>();

/** A long list gets its own copy of the loop. See `monomorphicCopy`. */
function loopFor(owner: object, length: number): typeof firstDifferent {
  if (length < CHUNK) return firstDifferent;
  const loop = loops.get(owner) ?? monomorphicCopy(firstDifferent, [], 0, [], 0, 1);
  if (!loops.has(owner)) loops.set(owner, loop);
  return loop;
}

function chunked(owner: object, items: ArrayLike<unknown>, length: number, before: Chunks | undefined): Chunks {
  const [loop, earlier, count] = [loopFor(owner, length), before ?? NO_CHUNKS, Math.ceil(length / CHUNK)];
  let c = loop(items, length, earlier, 0, CHUNK);
  if (c < 0 && before?.length === count) return before;
  const chunks: Chunk[] = earlier.slice(0, count);
  for (; c >= 0; c = loop(items, length, earlier, c + 1, CHUNK))
    chunks[c] = (items as unknown[]).slice(c * CHUNK, Math.min(length, (c + 1) * CHUNK));
  return chunks;
}

const lengthOf = (chunks: Chunks) =>
  chunks.length === 0 ? 0 : (chunks.length - 1) * CHUNK + chunks[chunks.length - 1].length;

function overwrite(array: unknown[], items: unknown[]): void {
  for (let i = 0; i < items.length; i++) if (!Object.is(array[i], items[i])) array[i] = items[i];
  if (Array.isArray(array)) array.length = items.length;
}

export const ARRAY: ListRestorer<unknown[]> = { fill: overwrite };

const SET: ListRestorer<Set<unknown>> = {
  fill: (set, items) => {
    set.clear();
    for (const item of items) set.add(item);
  },
};

const MAP: ListRestorer<Map<unknown, unknown>> = {
  fill: (map, items) => {
    map.clear();
    for (let i = 0; i < items.length; i += 2) map.set(items[i], items[i + 1]);
  },
};

const FIELDS: ListRestorer<Record<string, unknown>> = {
  fill: (object, items) => {
    for (let i = 0; i < items.length; i += 2) object[items[i] as string] = items[i + 1];
  },
};

/**
 * Builds a `LibraryState` for a snapshot. Items are saved by reference, and unchanged lists are shared with `before`.
 * If nothing has changed, no new state is made.
 */
export class LibraryStateWriter {
  readonly capturer: Capturer;
  /**
   * Whether any entity was spawned, despawned or given other components since `before`, even if that was undone again.
   */
  readonly structureChanged: boolean;
  readonly ignored: IgnoreList;
  private readonly before: LibraryState | undefined;
  /** Made when the first difference is found. */
  private libraryState: LibraryState | undefined;
  private count = 0;

  constructor(
    before: LibraryState | undefined,
    capturer: Capturer,
    structureChanged = true,
    ignored = new IgnoreList(),
  ) {
    this.ignored = ignored;
    this.before = before;
    this.capturer = capturer;
    this.structureChanged = structureChanged;
  }

  /** Saves the first `length` items, which `restorer` will write back into `owner`. */
  list<Owner extends object>(
    owner: Owner,
    restorer: ListRestorer<Owner>,
    items: ArrayLike<unknown>,
    length = items.length,
  ): void {
    this.add(owner, restorer, chunked(owner, items, length, this.earlier(owner, restorer)));
  }

  /** Saves a list that `make` splits into chunks itself, given the chunks of the snapshot before. */
  chunks<Owner extends object>(
    owner: Owner,
    restorer: ListRestorer<Owner>,
    make: (before: Chunks | undefined) => Chunks,
  ): void {
    this.add(owner, restorer, make(this.earlier(owner, restorer)));
  }

  /** Saves arrays for which the caller knows whether they have changed since they were last saved or restored. */
  tracked(changed: boolean, ...arrays: unknown[][]): void {
    for (let i = 0; i < arrays.length; i++) {
      const before = this.earlier(arrays[i], ARRAY);
      this.add(arrays[i], ARRAY, before && !changed ? before : chunked(arrays[i], arrays[i], arrays[i].length, before));
    }
  }

  /** Saves an array, or only its first `length` items. A restore then truncates it to that length. */
  array(array: ArrayLike<unknown>, length = array.length): void {
    this.list(array as unknown[], ARRAY, array, Math.min(length, array.length));
  }

  /** Saves an array of small arrays, including their contents. */
  arrays(array: unknown[]): void {
    const { capturer } = this;
    const before = this.earlier(array, ARRAY);
    let isSame = before !== undefined && lengthOf(before) === array.length;
    for (let i = 0; isSame && i < array.length; i++) isSame = capturer.matches(array[i], itemAt(before, i));
    if (before && isSame) this.add(array, ARRAY, before);
    else
      this.list(
        array,
        ARRAY,
        Array.from(array, (item, i) => capturer.capture(item, itemAt(before, i))),
      );
  }

  set(set: Set<unknown>): void {
    const before = this.earlier(set, SET);
    if (before?.length === 0 && set.size === 0) this.add(set, SET, before);
    else this.list(set, SET, [...set]);
  }

  map(map: Map<unknown, unknown>): void {
    const before = this.earlier(map, MAP);
    if (before?.length === 0 && map.size === 0) {
      this.add(map, MAP, before);
      return;
    }
    const items: unknown[] = [];
    for (const [key, value] of map) items.push(key, value);
    this.list(map, MAP, items);
  }

  fields<Owner extends object>(object: Owner, ...keys: (keyof Owner & string)[]): void {
    const before = this.earlier(object, FIELDS);
    const known = before?.[0];
    let isSame = known?.length === 2 * keys.length;
    for (let i = 0; isSame && i < keys.length; i++) isSame = Object.is(known?.[2 * i + 1], object[keys[i]]);
    this.add(object, FIELDS, before && isSame ? before : [keys.flatMap((key) => [key, object[key]])]);
  }

  /** What has been collected, which is `before` itself if all is the same. */
  finish(): LibraryState {
    const { before } = this;
    before?.dropLookup();
    return this.libraryState ?? (before?.lists.length === this.count ? before : this.copyOfBefore());
  }

  private earlier(owner: object, restorer: ListRestorer<never>): Chunks | undefined {
    return this.before?.find(owner, restorer, this.count);
  }

  private add(owner: object, restorer: ListRestorer<never>, chunks: Chunks): void {
    const { before, count } = this;
    if (
      this.libraryState ||
      before?.lists[count] !== chunks ||
      before.owners[count] !== owner ||
      before.restorers[count] !== restorer
    ) {
      this.libraryState ??= this.copyOfBefore();
      this.libraryState.owners.push(owner);
      this.libraryState.restorers.push(restorer);
      this.libraryState.lists.push(chunks);
    }
    this.count++;
  }

  /** The lists so far, all of which are those of `before`. */
  private copyOfBefore(): LibraryState {
    const { owners = [], restorers = [], lists = [] } = this.before ?? {};
    return new LibraryState(owners.slice(0, this.count), restorers.slice(0, this.count), lists.slice(0, this.count));
  }
}
