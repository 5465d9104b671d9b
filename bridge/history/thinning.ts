/** What recording may cost on average: a quarter of a 60 Hz frame. */
const ALLOWED_MS = 4;

/** Frames over the allowance before recording is thinned. One slow frame, as a garbage collection makes, changes nothing. */
const PATIENCE = 12;

/** Frames between two tries at recording every system again. */
const RETRY_FRAMES = 1800;

/** Decides how often to take a snapshot, from what snapshots have cost. */
export class Thinning {
  /** 0 for a snapshot after each system; else one every this many frames. */
  stride = 0;
  /** How far recent frames have been over the allowance, in frames. */
  private strain = 0;
  private thinnedFor = 0;
  private lastCosts: number[] = [];

  /** Takes what recording cost in a frame that had `snapshots` of them, out of `systems` that it could have had. */
  frameEnded(ms: number, snapshots: number, systems: number): void {
    if (this.stride === 0) {
      this.strain = Math.max(0, this.strain + (ms > ALLOWED_MS ? Math.min(PATIENCE / 3, ms / ALLOWED_MS) : -1));
      if (this.strain >= PATIENCE) this.thin();
      return;
    }
    this.thinnedFor++;
    if (snapshots === 0) return;
    this.lastCosts = [ms, ...this.lastCosts.slice(0, 4)];
    const usual = this.lastCosts.toSorted((a, b) => a - b)[this.lastCosts.length >> 1];
    const fitsAgain = usual * (systems + 1) < ALLOWED_MS / 2 || (usual < ALLOWED_MS && this.thinnedFor >= RETRY_FRAMES);
    this.stride = fitsAgain ? 0 : Math.max(1, Math.ceil(usual / ALLOWED_MS));
  }

  private thin(): void {
    this.stride = 1;
    this.strain = 0;
    this.thinnedFor = 0;
    this.lastCosts = [];
  }
}
