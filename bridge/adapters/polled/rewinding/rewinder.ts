import type { Life } from '../library.js';
import type { Difference } from './difference.js';
import type { Kept, LibraryStateWriter } from './library-state-writer.js';

/** One event for some of the game's listeners. */
export interface Notice {
  /** The library's own list of these listeners. */
  readonly channel: object;
  /** The entity or pair that the event is about. */
  readonly about: unknown;
  readonly calls: readonly (() => void)[];
}

/** What the game's listeners are to hear of one rewind. */
export interface Announcement {
  /** Told before the rewind, while what leaves can still be read. */
  readonly leaving: readonly Notice[];
  /** Asked for and told after the rewind. */
  coming(): readonly Notice[];
  /** Sends the library's own events to `hear` in place of the game's listeners. Gives the function that ends this. */
  divert(hear: (channel: object, about: unknown) => void): () => void;
}

/** What a rewind needs beyond entities and their values. */
export interface Rewinder<Handle> {
  /** An object that is replaced when the world is reset, which no rewind can cross. */
  epoch(): object;
  /** Why the world cannot be rewound at present, if it cannot. */
  obstacle?(): string | undefined;
  /** Lists the library's own state: its id allocator, and the order of each query. */
  keep(writer: LibraryStateWriter): void;
  /**
   * Lists state that is too costly to compare after every system. It is read when the present is left for the past,
   * and put back on the return.
   */
  keepPresent?(writer: LibraryStateWriter): void;
  /** What a rewind cannot put back in this world, each as a short phrase. The viewer is told at the seek. */
  leftOut?(): string[];
  /** Changes what the library has in a slot. Values are written afterwards. */
  replace(slot: number, was: Life<Handle> | undefined, now: Life<Handle> | undefined): void;
  /** Called once all slots have been replaced, if any was. */
  replaced?(): void;
  /** Calls `restore`, and then fits in what the wanted moment knows nothing of, such as a later query with listeners. */
  aroundRestore(restore: () => void, wanted: Kept): void;
  /** Undefined if the game's listeners are to hear nothing. */
  announce(difference: Difference<Handle>): Announcement | undefined;
  /** Hears that a system is about to run, or has. */
  aroundSystem?(ran: boolean): void;
}

/** What `leftOut` says of listeners that are not told of a rewind, since they hear only of additions or only of removals. */
export const UNPAIRED_LISTENERS = 'what an onAdd or onRemove listener without its opposite has done outside the world';
