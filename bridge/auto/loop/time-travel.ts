import type { FrameRequest } from '../time/animation-frames.js';
import type { GameClock } from '../time/clock.js';
import { HeldKeys, type Keys } from '../time/held-keys.js';
import { type GameTimer, settlesPromise } from '../time/timers.js';
import type { GameLoop } from './game-loop.js';
import type { Turn } from './turn.js';
import type { TurnListener } from './turns.js';

/** What a game is waiting for at one moment, and what time it thinks it is. */
export interface TimePlace {
  readonly played: number;
  /** The timers that its frames have set, each with the played time at which it is due. */
  readonly timers: readonly (readonly [GameTimer, number])[];
  /** The requests by which its own loop functions go on. */
  readonly loops: readonly FrameRequest[];
  readonly keys: Keys;
}

/** Rewinds what is neither in a world nor in a variable: the clock, timers, a loop that has ended since, and the keys. */
export class TimeTravel implements TurnListener {
  /** Whether the game was last resumed after a rewind. */
  hasResumedFromPast = false;
  private readonly loop: GameLoop;
  private readonly clock: GameClock;
  private readonly keys = new HeldKeys();
  private latest: TimePlace;
  private timersVersion = -1;
  private hasTravelled = false;

  constructor(loop: GameLoop, clock: GameClock) {
    this.loop = loop;
    this.clock = clock;
    this.latest = { played: clock.engineTime, timers: [], loops: [], keys: this.keys.inGame };
  }

  get place(): TimePlace {
    const { timers } = this.loop;
    const isSame = this.timersVersion === timers.version;
    if (isSame && this.latest.keys === this.keys.inGame) return this.latest;
    const { rewound } = this.clock;
    const set = isSame ? this.latest.timers : this.rewindable().map((timer) => [timer, timer.due + rewound] as const);
    this.timersVersion = timers.version;
    this.latest = { ...this.latest, timers: set, keys: this.keys.inGame };
    return this.latest;
  }

  set place(place: TimePlace) {
    const { loop, clock } = this;
    const { frames, timers } = loop;
    if (place === this.latest) return;
    loop.sync();
    clock.rewound += place.played - this.latest.played;
    for (const timer of this.rewindable()) timers.remove(timer);
    for (const [timer, due] of place.timers)
      if (this.isRewindable(timer)) timers.add(Object.assign(timer, { due: due - clock.rewound }));
    const lacks = (requests: readonly FrameRequest[], { by }: FrameRequest) => !requests.some((each) => each.by === by);
    for (const request of this.loops()) if (lacks(place.loops, request)) frames.take(request.id);
    for (const request of place.loops)
      if (lacks(this.loops(), request)) frames.add(request.callback, request.by, request.id);
    this.keys.inGame = place.keys;
    this.timersVersion = timers.version;
    this.latest = place;
    this.hasTravelled = true;
  }

  /** The game is about to run on by itself. */
  resuming(): void {
    this.hasResumedFromPast = this.hasTravelled;
    if (this.hasTravelled) this.keys.catchUp();
    this.hasTravelled = false;
  }

  turnBegan({ kind, isUnwatched }: Turn): void {
    if (isUnwatched || (kind !== 'live' && kind !== 'aside')) return;
    this.latest = { ...this.latest, played: this.clock.engineTime + this.clock.rewound, loops: this.loops() };
  }

  turnEnded({ kind, isUnwatched }: Turn): void {
    if (kind === 'live' && !isUnwatched) this.latest = { ...this.latest, loops: this.loops() };
  }

  private loops(): FrameRequest[] {
    return this.loop.frames.pending.filter(({ by }) => by !== undefined);
  }

  private rewindable(): GameTimer[] {
    return this.loop.timers.all.filter((timer) => this.isRewindable(timer));
  }

  /** The loop's own timer goes on, and a promise cannot be settled twice. */
  private isRewindable(timer: GameTimer): boolean {
    return timer.isFromTurn && !settlesPromise(timer) && !this.loop.sourceOf(timer).isLoop;
  }
}
