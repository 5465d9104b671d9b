/** A variable of up to this weight is compared at every snapshot. See `VariableCapturer` for the unit. */
const SMALL = 64;

/** The larger ones that are compared after each system may weigh this much together. The rest count as large. */
const LARGE = 4000;

/** How many frames a large variable is checked for writes by code that does not name it, before that is done seldom. */
const FIRST_CHECKS = 10;
const FRAMES_BETWEEN_CHECKS = 16;

/**
 * Decides when one variable is compared with its record while the game runs.
 *
 * A small one is compared at every snapshot. A larger one is compared after code that has reached it, and at the frame's
 * end. A large one is compared once a frame: after the system that reaches it if there is just one, or else at the end.
 */
export class ComparingPlan {
  weight = 0;
  /** Whether code has reached it since the last snapshot. */
  isReached = false;
  /**
   * - `current`: it was compared at the last snapshot.
   * - `passedOver`: it was not, but no code has reached it since it was.
   * - `stale`: it may have been written, and whoever wrote it can no longer be told.
   */
  state: 'current' | 'passedOver' | 'stale' = 'current';
  /** Whether it has changed without being reached, as a list does whose items are also held elsewhere. */
  private isWrittenUnnamed = false;
  /** Whether lighter variables leave it no room to be compared after each system. */
  private isCrowdedOut = false;
  private reaches = 0;
  private reachesLastFrame = 0;
  private isComparedInFrame = false;
  private framesUnchecked = 0;
  private checks = 0;

  get isLarge(): boolean {
    return this.weight > LARGE || this.isCrowdedOut;
  }

  /** Whether it has to be compared to know that it is unchanged, where not every write need be found at once. */
  get mayHaveChanged(): boolean {
    return !this.isLarge || this.isReached || this.isWrittenUnnamed || this.state === 'stale';
  }

  /** Whether to compare it at a snapshot inside a frame. `isThinned` means that history has no time for it there. */
  isDueInFrame(isThinned: boolean): boolean {
    if (this.isReached) this.reaches++;
    if (!this.isReached && !this.isWrittenUnnamed && this.weight > SMALL) {
      if (this.state === 'current') this.state = 'passedOver';
      return false;
    }
    const isShared = this.isWrittenUnnamed || this.reaches > 1 || this.reachesLastFrame > 1;
    if (!isThinned && this.state !== 'stale' && !(this.isLarge && isShared)) return true;
    this.state = 'stale';
    this.isReached = false;
    return false;
  }

  /** Whether to compare it at the end of a frame. */
  isDueAtFrameEnd(): boolean {
    if (this.mayHaveChanged || !this.isComparedInFrame) return true;
    if (this.checks >= FIRST_CHECKS && ++this.framesUnchecked < FRAMES_BETWEEN_CHECKS) {
      this.state = 'current';
      return false;
    }
    this.checks++;
    this.framesUnchecked = 0;
    return true;
  }

  /** Called after each comparison. */
  compared(weight: number, isChanged: boolean): void {
    if (isChanged && !this.isReached && this.state !== 'stale' && this.weight > SMALL) this.isWrittenUnnamed = true;
    // What a variable shares with an earlier one weighs nothing in that snapshot, but would in a snapshot of its own.
    this.weight = Math.max(weight, 0.9 * this.weight);
    this.state = 'current';
    this.isReached = false;
    this.isComparedInFrame = true;
  }

  /** Called with the plans of all variables, at the end of each frame that is recorded. */
  static frameEnded(plans: readonly ComparingPlan[]): void {
    for (const plan of plans) {
      // A frame in which nothing reached it says nothing of how many systems do.
      plan.reachesLastFrame = plan.reaches || plan.reachesLastFrame;
      plan.reaches = 0;
      plan.isComparedInFrame = false;
      plan.isCrowdedOut = false;
    }
    let total = 0;
    for (const plan of plans.filter(({ weight }) => weight > SMALL).sort((a, b) => a.weight - b.weight)) {
      total += plan.weight;
      plan.isCrowdedOut = total > LARGE;
    }
  }
}
