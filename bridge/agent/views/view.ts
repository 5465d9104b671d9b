import type { Debugger } from '../debugger.js';
import type { LiveCells } from './live-cells.js';

/** What views are made from. */
export type ViewContext = Pick<
  Debugger,
  'adapter' | 'time' | 'timings' | 'breakpoints' | 'hooks' | 'revision' | 'status'
>;

/** One thing that a viewer is looking at. */
export interface View<Result = unknown> {
  /** What it shows now, or undefined while it has nothing to say. It throws what the viewer should be told. */
  read(): Result | undefined;
  /** The structure of the world that it reads, or NaN where that is unknown or says too little. */
  structure?(): number;
  /** The cells behind what `read` has just given, which keep that up to date for as long as `structure` stays the same. */
  follow?(result: Result): LiveCells | undefined;
  /** Whether each result is news even if it equals the one before. */
  readonly isStream?: boolean;
  /** The least time between two refreshes that no command asked for. */
  refreshMs?: number;
  close?(): void;
}

/** How a view is being used. */
export interface ViewUse {
  /** Read once, rather than subscribed to. */
  readonly once: boolean;
  /** Asks for `read` to be called again, since slow work has finished. */
  wake(): void;
}
