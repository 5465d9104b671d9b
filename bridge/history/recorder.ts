import type { Snapshot } from './snapshots/snapshot.js';

/** Takes snapshots of a world, and puts the world back to them. Only called between systems. */
export interface Recorder {
  /** Shares what has not changed with the snapshot last taken or restored, and is that very one if nothing has. */
  capture(): Snapshot;
  /** The small state that changes with every system: how far the frame has come, the random generator. */
  position(): unknown;
  /** Keeps outside mirrors in step and runs no game logic. Or else the reason why the world can only be looked back on. */
  readonly restore: ((snapshot: Snapshot, position: unknown) => void) | string;
  /** Why this one snapshot cannot be restored, if it cannot. */
  whyNotRestore?(snapshot: Snapshot): string | undefined;
  /** Lets go of the last snapshot. */
  release(): void;
}
