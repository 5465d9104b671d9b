import { Patch } from '../../history/patch.js';
import type { Snapshot } from '../../history/snapshots/snapshot.js';
import type { WorldAdapter } from '../../protocol/adapter.js';

/** Takes back what the frame function's own lines do to a world that is only being drawn. */
export class StillWorld {
  private readonly adapter: WorldAdapter;
  private held: Snapshot | undefined;

  constructor(adapter: WorldAdapter) {
    this.adapter = adapter;
  }

  /** The world as it is now is the one to keep. */
  hold(): void {
    const { recorder } = this.adapter;
    try {
      this.held = typeof recorder === 'string' ? undefined : recorder.capture();
    } catch {
      // No fault here may reach the game's loop. History meets the same one, and reports it.
    }
  }

  /** Puts the world back to where it was held, and lets go of it. */
  takeBack(): void {
    const { held } = this;
    const { recorder, reader, editor } = this.adapter;
    this.held = undefined;
    if (held === undefined || typeof recorder === 'string') return;
    try {
      const now = recorder.capture();
      if (now === held) return;
      if (typeof recorder.restore !== 'string' && recorder.whyNotRestore?.(held) === undefined)
        recorder.restore(held, recorder.position());
      else if (typeof editor !== 'string') new Patch(held, now).apply(false, reader, editor, new Map());
    } catch {
      // The change stays, and history shows it as made outside any system.
    }
  }
}
