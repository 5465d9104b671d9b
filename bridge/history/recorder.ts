import type { IgnoreList } from './ignore-list.js';
import type { Snapshot } from './snapshots/snapshot.js';

/** Asks a recorder to spare some work between the systems of a frame. */
export interface Economy {
  /** The components and resources that need not be looked at. They keep the values of the snapshot before. */
  readonly skipped: ReadonlySet<string>;
  /** If given, the recorder adds to it the milliseconds that it spends on each that could be skipped. */
  readonly costs: Map<string, number> | undefined;
  /** The recorder sets this if it had to look at a skipped one after all, so that the snapshot has earlier systems' writes too. */
  isMixed: boolean;
}

/** Takes snapshots of a world, and puts the world back to them. Only called between systems. */
export interface Recorder {
  /** Shares what has not changed with the snapshot last taken or restored, and is that very one if nothing has. */
  capture(economy?: Economy): Snapshot;
  /** The small state that changes with every system: how far the frame has come, the random generator. */
  position(): unknown;
  /** Keeps outside mirrors in step and runs no game logic. Or else the reason why the world can only be looked back on. */
  readonly restore: ((snapshot: Snapshot, position: unknown) => void) | string;
  /** Why this one snapshot cannot be restored, if it cannot. */
  whyNotRestore?(snapshot: Snapshot): string | undefined;
  /** What no restore can put back in this world besides values, each as a short phrase. */
  leftOut?(): string[];
  /** Says what is not to be recorded or restored. Called before the first snapshot. */
  ignore?(list: IgnoreList): void;
  /**
   * Called before the first restore that leaves the present, to keep what snapshots do not hold. The function that it
   * gives is called after the restore that comes back, or with false if a past moment becomes the present instead.
   */
  keepPresent?(): (isBack: boolean) => void;
  /** Lets go of the last snapshot. */
  release(): void;
}
