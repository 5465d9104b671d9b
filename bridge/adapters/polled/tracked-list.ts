import type { Chunks } from '../../history/snapshots/chunks.js';
import type { Keeper, Refill } from './keeper.js';

/** A list of a library's state that is only read when it may have changed. */
export class TrackedList<Owner extends object> {
  private readonly owner: Owner;
  private readonly refill: Refill<Owner>;
  private readonly read: (owner: Owner) => ArrayLike<unknown>;
  private readonly reuse = (before: Chunks | undefined): Chunks => before ?? [Array.from(this.read(this.owner))];

  constructor(owner: Owner, refill: Refill<Owner>, read: (owner: Owner) => ArrayLike<unknown>) {
    this.owner = owner;
    this.refill = refill;
    this.read = read;
  }

  /** `changed` says whether it may differ from the snapshot before. */
  keep(keeper: Keeper, changed: boolean): void {
    if (changed) keeper.list(this.owner, this.refill, this.read(this.owner));
    else keeper.chunks(this.owner, this.refill, this.reuse);
  }
}
