import type { Keeper, Kept } from './keeper.js';
import type { Life } from './library.js';

/** What a rewind needs beyond entities and their values. */
export interface Rewinder<Handle> {
  /** An object that is replaced when the world is reset, which no rewind can cross. */
  epoch(): object;
  /** Why the world cannot be rewound at present, if it cannot. */
  obstacle?(): string | undefined;
  /** Lists the library's own state: its id allocator, and the order of each query. */
  keep(keeper: Keeper): void;
  /**
   * Lists state that is too costly to compare after every system. It is read when the present is left for the past,
   * and put back on the return.
   */
  keepPresent?(keeper: Keeper): void;
  /** What a rewind cannot put back in this world, each as a short phrase. The viewer is told at the seek. */
  leftOut?(): string[];
  /** Changes what the library has in a slot. Values are written afterwards. */
  replace(slot: number, was: Life<Handle> | undefined, now: Life<Handle> | undefined): void;
  /** Called once all slots have been replaced, if any was. */
  replaced?(): void;
  /** The calls that tell the game's monitors what leaves, and what has come. */
  readonly announce?: (present: Kept, wanted: Kept) => { leaving: (() => void)[]; coming: (() => void)[] };
  /** Hears that a system is about to run, or has. */
  aroundSystem?(ran: boolean): void;
}
