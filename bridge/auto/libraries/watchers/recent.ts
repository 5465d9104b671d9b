import type { LibraryHost } from '../host.js';

/** Searching a longer list would take more time than noting a call again. */
const MAX_ITEMS = 16;

/**
 * What has been noted for one world since other code last took over. A system repeats a few calls thousands of times,
 * and this lets each repeat end after a few comparisons.
 */
export class Recent {
  private readonly host: LibraryHost<unknown>;
  private stamp = -1;
  private world: unknown = undefined;
  private readonly items: unknown[] = new Array(MAX_ITEMS).fill(undefined);
  private count = 0;
  /** The two items that were last looked for or added. */
  private latest: unknown = undefined;
  private previous: unknown = undefined;

  constructor(host: LibraryHost<unknown>) {
    this.host = host;
  }

  /** Whether anything has been added for this world. */
  isFor(world: unknown): boolean {
    return this.stamp === this.host.stamp && this.world === world;
  }

  /** A quick `has` that knows only the two latest items. Keep it tiny, or engines stop inlining it into a game's loops. */
  isLatest(world: unknown, item: unknown): boolean {
    return this.stamp === this.host.stamp && this.world === world && (this.latest === item || this.previous === item);
  }

  has(world: unknown, item: unknown): boolean {
    if (!this.isFor(world)) return false;
    const { items, count } = this;
    for (let i = 0; i < count; i++) {
      if (items[i] !== item) continue;
      this.previous = this.latest;
      this.latest = item;
      return true;
    }
    return false;
  }

  /** Like `has`, for an item that is a list, and is made anew for each call. */
  hasList(world: unknown, list: readonly unknown[]): boolean {
    if (!this.isFor(world)) return false;
    for (let i = this.count - 1; i >= 0; i--) {
      const other = this.items[i] as readonly unknown[];
      if (other.length !== list.length) continue;
      let same = 0;
      while (same < list.length && other[same] === list[same]) same++;
      if (same === list.length) return true;
    }
    return false;
  }

  /** Forgets all that was added under another stamp or for another world. */
  begin(world: unknown): void {
    if (this.isFor(world)) return;
    this.stamp = this.host.stamp;
    this.world = world;
    this.count = 0;
    this.latest = undefined;
    this.previous = undefined;
  }

  add(world: unknown, item: unknown): void {
    this.begin(world);
    this.items[this.count < MAX_ITEMS ? this.count++ : MAX_ITEMS - 1] = item;
    this.previous = this.latest;
    this.latest = item;
  }
}
