import { CannotSwap } from './changes.js';
import { type FileText, type ServedFiles, versionOf } from './served-files.js';
import { asLoaded, type RunningFile, Swap } from './swap.js';

/** Every state that a game may have a file in: as it was served, or after some swaps. */
export class Versions {
  private readonly served: ServedFiles;
  private readonly swapped = new Map<string, RunningFile>();
  /** A game asks for the plan, and then for each of its patches. */
  private latest: Swap | undefined;

  constructor(served: ServedFiles) {
    this.served = served;
  }

  /** The swap from the version that a game has to a saved text, or why there is none. */
  swap(from: string, saved: FileText): Swap | { cause: string } {
    const version = versionOf(from, saved.text);
    if (this.latest?.plan.facts.version === version) return this.latest;
    const loaded = this.served.byVersion.get(from);
    const running = loaded ? asLoaded(loaded) : this.swapped.get(from);
    if (running === undefined) return { cause: 'the dev server has restarted since the page was loaded' };
    try {
      this.latest = new Swap(running, saved, version);
    } catch (error) {
      if (error instanceof CannotSwap) return { cause: error.message };
      throw error;
    }
    this.swapped.set(version, this.latest.result);
    return this.latest;
  }
}
