import type { EntityEntry } from '../library.js';
import type { LibraryState, LibraryStateWriter } from './library-state.js';
import type { RewindDiff } from './rewind-diff.js';

/** One event that a rewind fires, such as an entity leaving a query, with the calls to the game's listeners. */
export interface ListenerEvent {
  /** The library's own list of these listeners. With `subject`, it identifies the event. */
  readonly channel: object;
  /** The entity or pair that the event is about. */
  readonly subject: unknown;
  readonly calls: readonly (() => void)[];
}

/** The events that one rewind fires at the game's listeners. */
export interface RewindEvents {
  /** Fired before the restore, while the entities and components that leave can still be read. */
  readonly leaving: readonly ListenerEvent[];
  /** Called and fired after the restore. */
  entering(): readonly ListenerEvent[];
  /**
   * Sends the library's own events to `onEvent` instead of the game's listeners. Returns the function that ends this.
   */
  intercept(onEvent: (channel: object, subject: unknown) => void): () => void;
}

/** What a game is running at this instant. */
export interface RunningCode {
  readonly frame: number;
  readonly paused: boolean;
  /** The name of the running system, if there is one. */
  readonly running: string | undefined;
  /** Whether this is a pass that draws without advancing the world. */
  readonly onlyDraws: boolean;
  /** Whether this is such a pass, or a system that also runs while paused. */
  readonly draws: boolean;
}

/**
 * The library-specific part of a rewind: it saves and restores the library's internal state. The shared code in this
 * folder restores the component values.
 */
export interface Rewinder<Handle> {
  /** Called once, before any other method, with what tells the rewinder which of the game's code is running. */
  follow?(code: RunningCode): void;
  /** An object that is replaced when the world is reset. A rewind cannot go back past a reset. */
  epoch(): object;
  /** Why the world cannot be rewound to `wanted` at present, if it cannot. */
  whyUnavailable?(wanted: LibraryState): string | undefined;
  /**
   * Saves the library's internal state, such as its id allocator and the order of each query. Called for every
   * snapshot.
   */
  save(writer: LibraryStateWriter): void;
  /**
   * Saves state that is too costly to compare after every system. It is saved once, on leaving the present, and
   * restored on the return.
   */
  savePresent?(writer: LibraryStateWriter): void;
  /** Called on leaving the present. Its result is called once the world is back, or goes on from the past. */
  leavePresent?(): () => void;
  /** Called at the start of each rewind, before anything has changed. */
  beforeRewind?(): void;
  /** What a rewind cannot put back in this world, each as a short phrase. The viewer is told at the seek. */
  leftOut?(): string[];
  /** Makes the library have the entity `now`, with its components, in place of `was`. Values are written afterwards. */
  replace(slot: number, was: EntityEntry<Handle> | undefined, now: EntityEntry<Handle> | undefined): void;
  /** Called once all slots have been replaced, if any was. */
  replaced?(): void;
  /**
   * Calls `restore`, and then repairs what did not exist at the wanted moment, such as a later query that has
   * listeners.
   */
  aroundRestore(restore: () => void, wanted: LibraryState): void;
  /** The events for a rewind, or undefined if the game's listeners are not to be called. */
  eventsFor(difference: RewindDiff<Handle>): RewindEvents | undefined;
  /** Called before each system (`ran` is false) and after it. */
  aroundSystem?(ran: boolean): void;
  /** Called after a pass that draws a rewound world. True asks for one more, to complete the picture. */
  needsRedraw?(): boolean;
}

/**
 * The `leftOut` phrase for listeners that a rewind does not call, because they handle only additions or only removals.
 */
export const UNPAIRED_LISTENERS = 'what an onAdd or onRemove listener without its opposite has done outside the world';
