import type { EntityKey, WorldAdapter } from '../adapters/interface/adapter.js';
import { tryEach } from '../from-runtime.js';
import { Patch } from './patch.js';
import type { Recorder } from './recorder.js';
import type { Snapshot } from './snapshots/snapshot.js';

/** The most patches for one moment. Further writes there are merged into the last patch. */
const MOST_PATCHES = 300;

/**
 * Lasts from the seek that leaves the present to the one that comes back. What the game itself writes meanwhile, as when
 * an asset arrives, changes a past moment, and the next seek would overwrite it. So each such write is kept as a patch,
 * and applied again in the present.
 */
export class PastVisit {
  /** The position to come back to. */
  readonly position: unknown;
  private readonly adapter: WorldAdapter;
  private readonly recorder: Recorder;
  private readonly ended: ((isBack: boolean) => void) | undefined;
  /** For each moment that the world has stayed at, what the game wrote there. */
  private readonly patchesByMoment: Patch[][] = [];
  /** The world that the game's next writes are compared with. Undefined during a seek, and while systems draw. */
  private baseline: Snapshot | undefined;
  /** Where the latest patch starts. */
  private latestStart: Snapshot | undefined;

  constructor(adapter: WorldAdapter, recorder: Recorder) {
    this.adapter = adapter;
    this.recorder = recorder;
    this.position = recorder.position();
    this.ended = recorder.keepPresent?.();
  }

  /** Keeps what the game has written. Called before a seek and before systems draw, since what those write is not to be kept. */
  noteWrites(): void {
    const { baseline, adapter } = this;
    const patches = this.patchesByMoment.at(-1);
    if (baseline === undefined || patches === undefined || typeof adapter.editor === 'string') return;
    this.baseline = undefined;
    const now = this.recorder.capture();
    if (now === baseline || new Patch(baseline, now).isEmpty) return;
    if (patches.length < MOST_PATCHES) this.latestStart = baseline;
    else patches.pop();
    const patch = new Patch(this.latestStart ?? baseline, now);
    adapter.editor.remember?.(patch.entities);
    patches.push(patch);
  }

  /** Called after a seek to a past moment. */
  arrived(): void {
    if (this.patchesByMoment.at(-1)?.length !== 0) this.patchesByMoment.push([]);
    this.resetBaseline();
  }

  /** Makes the world as it is now the one to compare with, so that the changes up to now are not kept. */
  resetBaseline(): void {
    this.baseline = this.recorder.capture();
  }

  /** Called when a past moment becomes the present. */
  abandon(): void {
    this.ended?.(false);
  }

  /** Called once the present has been restored. */
  comeBack(): void {
    const { reader, editor } = this.adapter;
    this.ended?.(true);
    if (typeof editor === 'string') return;
    // One write that cannot be made must not cost the others.
    tryEach(this.patchesByMoment, (patches) => {
      const renamed = new Map<EntityKey, EntityKey>();
      tryEach(patches, (patch) => patch.applyWherePossible(reader, editor, renamed));
    });
  }
}
