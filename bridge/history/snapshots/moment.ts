import type { SystemRef } from '../../adapters/interface/adapter.js';
import type { Snapshot } from './snapshot.js';

/** What led to a moment. `unknown` covers several systems, or frames, between which nothing was recorded. */
export const SOURCES = ['system', 'dashboard', 'outside', 'unknown'] as const;
export type Source = (typeof SOURCES)[number];

/** A point in history: after a system, after an edit, or after a change made outside any system. */
export interface Moment {
  /** The frame that the change belongs to. Between two ticks, that is the earlier one. */
  readonly frame: number;
  /** Whether more of that frame's systems were still to run. */
  readonly midFrame: boolean;
  /** Whether this is where the frame's tick ended. */
  readonly endsFrame: boolean;
  readonly source: Source;
  readonly system: SystemRef | undefined;
  readonly snapshot: Snapshot;
  /** What `Recorder.position` gave. */
  readonly position: unknown;
  /**
   * The components that are only recorded once a frame, to save time. The snapshot has their values from the frame's
   * start.
   */
  readonly stale?: ReadonlySet<string> | undefined;
}

/** How long each system of one frame took, in milliseconds. */
export interface FrameTimes {
  readonly frame: number;
  readonly systems: readonly SystemRef[];
  readonly ms: readonly number[];
  /** Whether history has a moment after each of these systems. */
  readonly detailed: boolean;
}

/** Something to show on the timeline. */
export interface Mark {
  /** edit, breakpoint or error. */
  readonly kind: string;
  readonly label: string;
  readonly frame: number;
  readonly moment: number;
}

/** A stretch of history. Moments are numbered from `firstMoment` on. */
export interface Past {
  readonly firstMoment: number;
  readonly moments: readonly Moment[];
  readonly frames: readonly FrameTimes[];
  readonly marks: readonly Mark[];
}
