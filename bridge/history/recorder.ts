import type { IgnoreList } from './ignore-list.js';
import type { ResourceSnapshot, Snapshot } from './snapshots/snapshot.js';

/** Asks a recorder to skip costly components in the snapshots between a frame's systems, or to measure what they cost. */
export interface Economy {
  /** The components and resources that need not be looked at. They keep the values of the snapshot before. */
  readonly skipped: ReadonlySet<string>;
  /** If given, the recorder adds to it the milliseconds that it spends on each that could be skipped. */
  readonly costs: Map<string, number> | undefined;
  /** The recorder sets this if it had to look at a skipped one after all, so that the snapshot has earlier systems' writes too. */
  isMixed: boolean;
}

/**
 * Where in a running game's loop a snapshot is taken. There a recorder may pass over what is costly to compare, and
 * `catchUp` later.
 */
export type Occasion = 'inFrame' | 'frameEnd';

/** Takes snapshots of a world, and puts the world back to them. Only called between systems. */
export interface Recorder {
  /** Shares what has not changed with the snapshot last taken or restored, and is that very one if nothing has. */
  capture(economy?: Economy, occasion?: Occasion): Snapshot;
  /** The resources that may have been written, and that the last snapshot passed over. */
  readonly stale?: ReadonlySet<string> | undefined;
  /** Compares what snapshots have passed over. Returns the last snapshot with those changes, if there are any. */
  catchUp?(isFrameEnd: boolean): Snapshot | undefined;
  /** The small state that changes with every system: how far the frame has come, the random generator. */
  position(): unknown;
  /** Keeps outside mirrors in step and runs no game logic. Or else the reason why the world can only be looked back on. */
  readonly restore: ((snapshot: Snapshot, position: unknown) => void) | string;
  /**
   * Like `restore`, for a snapshot taken just before some code that is to leave no trace. It costs little if that code
   * has changed little, and does not count as a seek. Returns a snapshot of the result.
   */
  takeBack?(snapshot: Snapshot, position: unknown): Snapshot;
  /** Before a restore: state outside the world that is restored with it, and that listeners may take objects from. */
  notePooled?(resources: readonly ResourceSnapshot[]): void;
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
  /** Frees the last snapshot. */
  release(): void;
}
