import type { Economy } from './recorder.js';

/** What recording may always cost on average. It stays clear of a quarter of a 60 Hz frame, also when costs vary. */
const ALLOWED_MS = 3;

/** A game whose frames are further apart allows more, up to this. */
const MOST_ALLOWED_MS = 50;

/**
 * The share of a frame's time that recording may take. Knowing each value's writer is worth half. Once the whole world is
 * thinned the writers are unknown anyway, and the snapshots are spaced to take a quarter.
 */
const SHARE_IN_DETAIL = 1 / 2;
const SHARE_WHEN_THINNED = 1 / 4;

/** Frames over the allowance before recording is thinned. One slow frame, as a garbage collection makes, changes nothing. */
const MOST_COSTLY_FRAMES = 12;

/** Frames before the first try at recording everything after every system again. Each failed try doubles that, up to the most. */
const FIRST_RETRY = 120;
const MOST_BETWEEN_RETRIES = 1920;

const RECENT_FRAMES = 9;

const NONE: ReadonlySet<string> = new Set();

const median = (numbers: readonly number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Decides how much to record, from what recording has cost. If that is too much, the costly components are first recorded only once
 * a frame. If that is not enough, the whole world is recorded once a frame, or once in several.
 */
export class Thinning {
  /** 0 for a snapshot after each system; else one every this many frames. */
  stride = 0;
  /** What the snapshots between systems are asked to skip, or to measure. Undefined while recording is cheap. */
  economy: Economy | undefined;
  /** Goes up with each frame that costs more than is allowed, and down with each other. */
  private costlyFrames = 0;
  /** What those frames cost in all, and how many they were, since components' costs began to be measured. */
  private measured = { ms: 0, frames: 0 };
  /** How many snapshots a frame takes when it is recorded in full. */
  private detailed = 1;
  private frames = 0;
  /** What the last few frames cost. */
  private readonly recent: number[] = [];
  private thinnedFor = 0;
  private retryAfter = FIRST_RETRY / 2;
  private lastCosts: number[] = [];
  /** The usual time between two frames, without what recording took of it. */
  private interval = 0;

  /** The components that are recorded once a frame, costliest first. */
  get thinned(): ReadonlySet<string> {
    return this.stride === 0 ? (this.economy?.skipped ?? NONE) : NONE;
  }

  /** Takes what recording cost in a frame that had `snapshots` of them, out of `systems`, and the time since the last. */
  frameEnded(ms: number, snapshots: number, systems: number, sinceLast = 0): void {
    // The time before the first frame is the game's loading.
    const weight = ++this.frames === 1 ? 0 : 1 / Math.min(8, this.frames - 1);
    this.interval += weight * (Math.min(sinceLast - ms, 8 * MOST_ALLOWED_MS) - this.interval);
    const share = this.stride === 0 ? SHARE_IN_DETAIL : SHARE_WHEN_THINNED;
    const allowed = Math.min(MOST_ALLOWED_MS, Math.max(ALLOWED_MS, (this.interval * share) / (1 - share)));
    if (this.stride === 0) this.detailed = Math.max(snapshots, systems + 1);
    if (this.stride === 0) this.detailedFrameEnded(ms, allowed);
    else this.thinnedFrameEnded(ms, allowed, snapshots);
  }

  private detailedFrameEnded(ms: number, allowed: number): void {
    const { thinned } = this;
    // A frame also seems costly if the game was kept off the processor. So it only counts if most recent frames were costly too.
    const { recent } = this;
    if (recent.push(ms) > RECENT_FRAMES) recent.shift();
    const least = ms > allowed ? Math.min(ms, recent.toSorted((a, b) => a - b)[recent.length >> 2] ?? ms) : ms;
    this.costlyFrames = Math.max(
      0,
      this.costlyFrames + (least > allowed ? Math.min(MOST_COSTLY_FRAMES / 3, least / allowed) : -1),
    );
    if (this.economy?.costs) this.measured = { ms: this.measured.ms + ms, frames: this.measured.frames + 1 };
    if (this.costlyFrames >= MOST_COSTLY_FRAMES) this.thin(allowed);
    else if (thinned.size > 0 && ++this.thinnedFor >= this.retryAfter) this.setEconomy(NONE, false);
    else if (this.costlyFrames > 0 !== (this.economy?.costs !== undefined))
      this.setEconomy(thinned, this.costlyFrames > 0);
  }

  private thinnedFrameEnded(ms: number, allowed: number, snapshots: number): void {
    this.thinnedFor++;
    if (snapshots === 0) return;
    this.lastCosts = [ms, ...this.lastCosts.slice(0, 4)];
    const usual = median(this.lastCosts);
    const fitsAgain = usual * this.detailed < allowed / 2 || (usual < allowed && this.thinnedFor >= this.retryAfter);
    this.stride = fitsAgain ? 0 : Math.max(1, Math.ceil(usual / allowed));
  }

  private thin(allowed: number): void {
    const costly = this.costlyComponents(allowed);
    this.retryAfter = Math.min(MOST_BETWEEN_RETRIES, 2 * this.retryAfter);
    this.costlyFrames = 0;
    this.thinnedFor = 0;
    this.lastCosts = [];
    this.stride = costly ? 0 : 1;
    this.setEconomy(costly ?? NONE, false);
  }

  /** The fewest components to thin for the rest to fit, unless even all would not do. */
  private costlyComponents(allowed: number): ReadonlySet<string> | undefined {
    const { thinned, measured } = this;
    const costs = [...(this.economy?.costs ?? [])].filter(([name]) => !thinned.has(name)).sort((a, b) => b[1] - a[1]);
    const chosen = new Set(thinned);
    // One that is thinned is still looked at where a frame begins and where it ends.
    const savedShare = Math.max(0, 1 - 2 / this.detailed);
    let left = measured.ms / measured.frames;
    for (const [name, ms] of costs) {
      const saved = (savedShare * ms) / measured.frames;
      if (chosen.size > thinned.size && (left <= 0.75 * allowed || saved < allowed / 20)) break;
      chosen.add(name);
      left -= saved;
    }
    return chosen.size > thinned.size && left <= allowed ? chosen : undefined;
  }

  private setEconomy(skipped: ReadonlySet<string>, isMeasuring: boolean): void {
    this.measured = { ms: 0, frames: 0 };
    this.economy =
      isMeasuring || skipped.size > 0
        ? { skipped, costs: isMeasuring ? new Map() : undefined, isMixed: false }
        : undefined;
  }
}
