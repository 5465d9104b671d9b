import { warnOfError } from '../../adapters/wrapped/warnings.js';
import type { Turn } from '../loop/turn.js';
import type { TurnListener } from '../loop/turns.js';
import type { GameParts } from './driven-world.js';
import type { FoundWorld } from './found-world.js';
import type { Worlds } from './worlds.js';

/** A paused game rests this many times as long as taking back has cost, before it draws again. */
const REST_FACTOR = 2;

const isUnwatched = ({ driven }: FoundWorld) => driven?.isUnwatched !== false;

/** Tells the worlds of each turn, and takes back what a turn changes while the game is paused. */
export class WorldTurns implements TurnListener {
  private readonly game: GameParts;
  private readonly worlds: Worlds;
  private costMs = 0;

  constructor(game: GameParts, worlds: Worlds) {
    this.game = game;
    this.worlds = worlds;
  }

  /** Runs code whose changes must stay, also in a turn whose changes are taken back. */
  keeping<T>(work: () => T): T {
    const turn = this.game.turns.current;
    if (turn?.kind !== 'drawing' || !turn.isEntered) return work();
    this.takeBack();
    try {
      return work();
    } finally {
      this.turnEntered(turn);
    }
  }

  turnBegan(turn: Turn): void {
    const { attached } = this.worlds;
    turn.isUnwatched = turn.kind === 'live' && attached.length > 0 && attached.every(isUnwatched);
  }

  turnEntered(turn: Turn): void {
    const { router, tracker } = this.game;
    for (const { driven } of this.worlds.attached) driven?.turnEntered(turn);
    if (turn.kind !== 'drawing') return;
    router.asOwn(() => tracker.frameBegan());
    this.each(this.worlds.attached, (world) => world.beginTakingBack());
  }

  turnEnded(turn: Turn): void {
    const { clock, loop, tracker, router } = this.game;
    if (turn.kind === 'drawing' && turn.isEntered) {
      this.takeBack();
      loop.restUntil = clock.realNow() + REST_FACTOR * this.costMs;
      this.costMs = 0;
    }
    const { attached } = this.worlds;
    const used =
      attached.length > 1 && turn.kind === 'live' ? attached.filter(({ usedIn }) => usedIn === turn.number) : [];
    if (used.length > 0)
      tracker.usedWith(
        used.map(({ made }) => made.world),
        turn.number,
      );
    for (const { driven } of attached) driven?.turnEnded(turn);
    if (!turn.isUnwatched) router.asOwn(() => tracker.turnEnded());
  }

  private takeBack(): void {
    this.each(this.worlds.attached.toReversed(), (world) => world.endTakingBack());
  }

  /** No fault here may reach the game's loop. */
  private each(worlds: readonly FoundWorld[], work: (world: FoundWorld) => void): void {
    const { clock, router } = this.game;
    const start = clock.realNow();
    for (const world of worlds) {
      try {
        router.asOwn(() => work(world));
      } catch (error) {
        warnOfError(error);
      }
    }
    this.costMs += clock.realNow() - start;
  }
}
