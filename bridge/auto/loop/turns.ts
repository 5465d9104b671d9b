import type { Counters } from '../code/game-module.js';
import { useCalmRandom } from '../time/calm-random.js';
import type { GameClock } from '../time/clock.js';
import { PhaserSteps } from '../time/phaser-step.js';
import { Source, Turn, type TurnKind } from './turn.js';

/** A turn is over once so many rounds of promises have gone by without a call of the game's. */
const QUIET_ROUNDS = 12;

const OWN_CALLS = new Source('calls', 0);

export interface TurnListener {
  turnBegan?(turn: Turn): void;
  /** The first of the game's own code is about to run in the turn. */
  turnEntered?(turn: Turn): void;
  turnEnded(turn: Turn): void;
}

/** Begins and ends the turns of a game's loop, one at a time. */
export class Turns {
  current: Turn | undefined;
  readonly phaser = new PhaserSteps();
  private readonly counters: Counters;
  private readonly clock: GameClock;
  private readonly listeners: TurnListener[] = [];
  private endCalm: (() => void) | undefined;

  constructor(counters: Counters, clock: GameClock) {
    this.counters = counters;
    this.clock = clock;
  }

  /** Listeners hear that a turn has ended in the opposite order. */
  listen(listener: TurnListener): void {
    this.listeners.push(listener);
  }

  begin(kind: TurnKind, source: Source): Turn {
    const { clock } = this;
    this.end();
    this.advanceCounters();
    const turn = new Turn(kind, source, this.counters.turn);
    this.current = turn;
    if (kind === 'live' || kind === 'aside') {
      clock.mark();
      source.ranAt(clock.engineTime);
    }
    if (kind === 'drawing') {
      source.drawingTurns++;
      this.beginDrawing(source);
    }
    for (const listener of this.listeners) listener.turnBegan?.(turn);
    if (!turn.isUnwatched) source.turns++;
    clock.reader = 'engine';
    return turn;
  }

  /** Runs a turn in which Tickscope itself calls the game's functions. */
  run(kind: 'drawing' | 'extra', work: () => unknown): void {
    this.begin(kind, OWN_CALLS);
    try {
      work();
    } finally {
      this.end();
    }
  }

  /** Called before any of the game's own code. */
  enter(): void {
    const turn = this.current;
    if (turn === undefined || turn.isEntered) return;
    turn.isEntered = true;
    for (const listener of this.listeners) listener.turnEntered?.(turn);
  }

  /** Turns the rest of a live turn into drawing, since the game was paused as its frame was about to begin. */
  giveUp(): void {
    const turn = this.current;
    if (turn?.kind !== 'live' || turn.isFrame) return;
    turn.kind = 'drawing';
    turn.isEntered = false;
    this.beginDrawing(turn.source);
    this.enter();
  }

  /** Ends a turn once the promises that it has settled have run, as those of an async scheduler. */
  async settle(turn: Turn): Promise<void> {
    turn.isSettling = true;
    for (let quiet = 0; quiet < QUIET_ROUNDS && this.current === turn; ) {
      const { stamp } = this.counters;
      await undefined;
      quiet = stamp === this.counters.stamp ? quiet + 1 : 0;
    }
    if (this.current === turn) this.end();
  }

  end(): void {
    const { current: turn, clock } = this;
    if (turn === undefined) return;
    this.current = undefined;
    this.advanceCounters();
    this.endCalm?.();
    this.endCalm = undefined;
    this.phaser.drawingEnded();
    clock.reader = 'real';
    clock.ahead = 0;
    if (turn.isFrame) turn.source.lastFrameAt = clock.engineTime;
    for (let i = this.listeners.length - 1; i >= 0; i--) this.listeners[i].turnEnded(turn);
  }

  private beginDrawing({ gap }: Source): void {
    this.clock.ahead = gap;
    this.phaser.drawingBegan();
    this.endCalm = useCalmRandom();
  }

  private advanceCounters(): void {
    this.counters.turn++;
    nextStamp(this.counters);
  }
}

/** Has every function report again when it is next called. */
export function nextStamp(counters: Counters): void {
  // It wraps around, so as to stay a small integer.
  counters.stamp = (counters.stamp + 1) & 0x3fff_ffff;
}
