import type { WorldAdapter } from '../../protocol/adapter.js';
import type { FrameMemory } from '../frame-memory.js';
import type { Playback } from '../playback.js';
import type { Timings } from '../timings.js';

/** What views are made from. */
export interface ViewContext {
  readonly adapter: WorldAdapter;
  readonly playback: Playback;
  readonly timings: Timings;
  readonly memory: FrameMemory;
  /** Goes up with every command, so that a view can tell that what it has worked out is stale. */
  readonly revision: number;
  /** Keeps the earlier values of components at hand for as long as this viewer stays. */
  holdForViewer(components: readonly string[]): void;
}

/** One thing that a viewer is looking at. */
export interface View<Result = unknown> {
  /** What it shows now, or undefined while it has nothing to say. It throws what the viewer should be told. */
  read(): Result | undefined;
  /** Whether each result is news even if it equals the one before. */
  readonly isStream?: boolean;
  close?(): void;
}

/** How a view is being used. */
export interface ViewUse {
  /** Read once, rather than subscribed to. */
  readonly once: boolean;
  /** Asks for `read` to be called again, since slow work has finished. */
  wake(): void;
}
