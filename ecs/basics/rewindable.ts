/**
 * A part of a world with state that a rewind has to put back. `Core` lists these parts, and history saves and restores
 * them without knowing what their state is.
 */
export interface Rewindable<State> {
  /** A copy that later changes leave alone. It can be `previous`, the copy before, if nothing has changed since. */
  save(previous?: State): State;
  /** Puts a saved state back, any number of times. It calls no code of the game. */
  restore(state: State): void;
}

/** `previous` if it has the same items as `items`, and otherwise a copy of `items`. */
export function copyUnlessSame<Item>(items: ArrayLike<Item>, previous: readonly Item[] | undefined): readonly Item[] {
  let isSame = previous?.length === items.length;
  for (let i = 0; isSame && i < items.length; i++) isSame = previous?.[i] === items[i];
  // Unlike `Array.from`, `slice` leaves no spare room in the copy, and history keeps thousands of them.
  return previous && isSame ? previous : Array.prototype.slice.call(items);
}

/** The saved state of each part of a group. */
export type GroupState = readonly unknown[];

/** Several parts that are saved and restored as one. */
export class RewindGroup implements Rewindable<GroupState> {
  private readonly parts: readonly Rewindable<unknown>[];

  constructor(parts: readonly Rewindable<unknown>[]) {
    this.parts = parts;
  }

  save(previous?: GroupState): GroupState {
    const states = this.parts.map((part, i) => part.save(previous?.[i]));
    return copyUnlessSame(states, previous);
  }

  restore(states: GroupState): void {
    for (const [i, part] of this.parts.entries()) part.restore(states[i]);
  }
}
