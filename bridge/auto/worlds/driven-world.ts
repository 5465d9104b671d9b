import type { ScheduleAdapter } from '../../adapters/interface/adapter.js';
import type { Counters } from '../code/game-module.js';
import type { VariableTracker } from '../code/variable-tracker.js';
import type { Libraries } from '../libraries/libraries.js';
import type { GameLoop } from '../loop/game-loop.js';
import type { TimeTravel } from '../loop/time-travel.js';
import type { Turn } from '../loop/turn.js';
import type { Turns } from '../loop/turns.js';
import type { CallRouter } from '../systems/call-router.js';
import type { GameClock } from '../time/clock.js';
import type { FramePace } from './frame-pace.js';

/** The parts of a transformed game that its worlds share. */
export interface GameParts {
  readonly counters: Counters;
  readonly clock: GameClock;
  readonly turns: Turns;
  readonly loop: GameLoop;
  readonly travel: TimeTravel;
  readonly router: CallRouter;
  readonly tracker: VariableTracker;
  readonly libraries: Libraries;
  readonly swaps: { readonly notice: string | undefined };
  /** A world has been paused or resumed, or its speed has been changed. */
  holdChanged(): void;
}

/** A world whose pause stops the whole game. */
export interface DrivenWorld {
  /** 0 while a viewer has paused it. */
  readonly speed: number;
  readonly pace: FramePace;
  readonly schedule: ScheduleAdapter;
  /** Whether it can do without the calls of the next turn. */
  readonly isUnwatched: boolean;
  /** Runs the systems that also run while paused. */
  redraw(): void;
  turnEntered(turn: Turn): void;
  turnEnded(turn: Turn): void;
  /** What a rewind to where the world is cannot bring back, each as a short phrase. */
  leftOut(): string[];
}
