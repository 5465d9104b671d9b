import type { Call } from '../code/game-function.js';

/** What each turn of a paused game adds to the timestamp, since Pixi's ticker calls nothing unless that goes up. */
export const NEXT_TO_NO_TIME = 1e-6;

/** What calls a game's code again and again: animation frames, one of its timers, or a library or message. */
export class Source {
  readonly kind: 'animation frames' | 'timer' | 'calls';
  /** How many of its turns have been followed. */
  turns = 0;
  /** How many of those only drew. */
  drawingTurns = 0;
  /** How many of its turns let time go on. */
  liveTurns = 0;
  /** When one of its turns last was a frame, in the engine's time. */
  lastFrameAt = -Infinity;
  /** The time between its latest turns. */
  gap: number;
  /** For `calls`: the latest. */
  lastCall: Call | undefined;
  private lastTurnAt: number | undefined;

  constructor(kind: Source['kind'], gap: number) {
    this.kind = kind;
    this.gap = gap;
  }

  get isLoop(): boolean {
    return this.lastFrameAt > -Infinity;
  }

  /** When its next turn would come. */
  get due(): number {
    return (this.lastTurnAt ?? -Infinity) + this.gap;
  }

  /** Notes a turn in which time went on. A single long gap, as after loading, does not become the length of a step. */
  ranAt(time: number): void {
    const gap = time - (this.lastTurnAt ?? time);
    if (gap > 0) this.gap = Math.min(gap, 2 * this.gap);
    this.lastTurnAt = time;
    this.liveTurns++;
  }
}

/**
 * - A `live` turn is a frame of each world that it uses.
 * - In a `drawing` turn the game is paused: only systems that draw run, and whatever changes is taken back.
 * - An `aside` is a timer that is no part of the loop, such as one for a respawn. It runs in the game's time.
 * - In an `extra` turn Tickscope makes calls that it has recorded.
 */
export type TurnKind = 'live' | 'drawing' | 'aside' | 'extra';

/** One pass through the game's loop, with the promises that settle right after it. */
export class Turn {
  kind: TurnKind;
  readonly source: Source;
  /** What `Counters.turn` is while it lasts. */
  readonly number: number;
  /** The timestamp that the engine passes, in an animation frame. */
  stamp: number | undefined;
  /** Whether any of the game's own code has run in it. */
  isEntered = false;
  /** Whether its callback has returned, so that what runs now comes of a promise. */
  isSettling = false;
  isFrame = false;
  /** Whether nothing listens to it, as with history off and no viewer. Its calls are then not followed, and only counted as a frame. */
  isUnwatched = false;
  /** In such a turn: whether a function has run that is known to be a system which does more than draw. */
  hasSystem = false;

  constructor(kind: TurnKind, source: Source, number: number) {
    this.number = number;
    this.kind = kind;
    this.source = source;
  }
}
