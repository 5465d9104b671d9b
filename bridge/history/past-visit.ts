import type { EntityKey, WorldAdapter } from '../adapters/interface/adapter.js';
import { tryEach } from '../from-runtime.js';
import { Patch } from './patch.js';
import type { Recorder } from './recorder.js';
import type { Snapshot } from './snapshots/snapshot.js';

/** A game that writes between all its frames has the later writes of one stay kept as one. */
const MOST_PATCHES = 300;

/**
 * From the seek that leaves the present to the one that comes back. What the game itself writes meanwhile, as when an
 * asset arrives, lands on a past moment, and the next seek would write over it. So it is noted, and made again in the present.
 */
export class PastVisit {
  /** The position to come back to. */
  readonly position: unknown;
  private readonly adapter: WorldAdapter;
  private readonly recorder: Recorder;
  private readonly ended: ((isBack: boolean) => void) | undefined;
  /** For each moment that the world has stayed at, what the game wrote there. */
  private readonly stays: Patch[][] = [];
  /** The world when all that had been written was accounted for. Undefined while it is being moved or drawn. */
  private settled: Snapshot | undefined;
  /** Where the latest patch starts. */
  private latestStart: Snapshot | undefined;

  constructor(adapter: WorldAdapter, recorder: Recorder) {
    this.adapter = adapter;
    this.recorder = recorder;
    this.position = recorder.position();
    this.ended = recorder.keepPresent?.();
  }

  /** Called before a seek, and before systems draw the past: what those write follows from the past, and is not for the present. */
  noteWrites(): void {
    const { settled, adapter } = this;
    const patches = this.stays.at(-1);
    if (settled === undefined || patches === undefined || typeof adapter.editor === 'string') return;
    this.settled = undefined;
    const now = this.recorder.capture();
    if (now === settled || new Patch(settled, now).isEmpty) return;
    if (patches.length < MOST_PATCHES) this.latestStart = settled;
    else patches.pop();
    const patch = new Patch(this.latestStart ?? settled, now);
    adapter.editor.remember?.(patch.entities);
    patches.push(patch);
  }

  /** Called after a seek to a past moment. */
  arrived(): void {
    if (this.stays.at(-1)?.length !== 0) this.stays.push([]);
    this.settle();
  }

  /** Takes the world as it is now for granted. */
  settle(): void {
    this.settled = this.recorder.capture();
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
    tryEach(this.stays, (patches) => {
      const renamed = new Map<EntityKey, EntityKey>();
      tryEach(patches, (patch) => patch.applyWherePossible(reader, editor, renamed));
    });
  }
}
