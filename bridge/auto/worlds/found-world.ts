import type { ScheduleAdapter, WorldAdapter } from '../../adapters/interface/adapter.js';
import { PolledSchedule } from '../../adapters/polled/polled-schedule.js';
import type { Recorder } from '../../history/recorder.js';
import type { FoundReport } from '../../protocol/found-view.js';
import type { MadeWorld } from '../libraries/host.js';
import type { TimePlace } from '../loop/time-travel.js';
import { type TakingBack, withVariables } from '../state/with-variables.js';
import type { DrivenWorld, GameParts } from './driven-world.js';
import { NativeWorld } from './native-world.js';
import { PolledWorld } from './polled-world.js';

interface TimedPosition {
  readonly inner: unknown;
  readonly time: TimePlace;
}

/** A recorder that also rewinds the game's clock and timers. */
function withTime(inner: Recorder, world: object, { travel, tracker }: GameParts, leftOut: () => string[]): Recorder {
  const { restore } = inner;
  const overrides: Partial<Recorder> = {
    position: (): TimedPosition => ({ inner: inner.position(), time: travel.place }),
    restore:
      typeof restore === 'string'
        ? restore
        : (snapshot, position) => {
            travel.place = (position as TimedPosition).time;
            tracker.rewinding(world, () => restore.call(inner, snapshot, (position as TimedPosition).inner));
          },
    leftOut: () => [...leftOut(), ...(inner.leftOut?.() ?? [])],
  };
  return new Proxy(inner, {
    get: (_, name: keyof Recorder) => {
      const member = overrides[name] ?? inner[name];
      return typeof member === 'function' ? member.bind(inner) : member;
    },
  });
}

/** A world that a transformed game has made. */
export class FoundWorld {
  readonly made: MadeWorld;
  /** The turn in which it was made, and the one in which it was last used. */
  readonly born: number;
  usedIn = -1;
  /**
   * - `waiting`: nothing inspects it.
   * - `ours`: Tickscope has attached to it, under this name.
   * - `theirs`: the game has inspected it itself.
   */
  state: { is: 'waiting' } | { is: 'ours'; name: string; close(): void } | { is: 'theirs' } = { is: 'waiting' };
  /** Undefined unless it is attached, and where the game hands over its systems itself. */
  driven: DrivenWorld | undefined;
  private adapter: (WorldAdapter & TakingBack) | undefined;
  private takingBack: TakingBack | undefined;

  constructor(made: MadeWorld, born: number) {
    this.made = made;
    this.born = born;
  }

  get isPaused(): boolean {
    const schedule = this.adapter?.schedule;
    return typeof schedule === 'object' && schedule.paused;
  }

  /** Gives an adapter the game's variables, its systems and its loop. */
  extend(
    given: WorldAdapter,
    game: GameParts,
    report: () => FoundReport,
    all: () => readonly FoundWorld[],
  ): WorldAdapter {
    const { world } = this.made;
    const adapter = withVariables(given, game.tracker.variables, (value) => game.libraries.owns(value));
    const { schedule, recorder } = adapter;
    this.adapter = adapter;
    if (schedule instanceof PolledSchedule) {
      schedule.follow(
        (host) => {
          const driven = new PolledWorld(adapter, host, game);
          this.driven = driven;
          return driven;
        },
        () => {
          this.driven = undefined;
          game.holdChanged();
        },
      );
    } else if (this.made.library === 'tickscope')
      this.driven = new NativeWorld(world, schedule as ScheduleAdapter, game);
    return {
      ...adapter,
      world,
      schedule: this.driven?.schedule ?? schedule,
      recorder: typeof recorder === 'string' ? recorder : withTime(recorder, world, game, () => this.leftOut(all())),
      found: report,
      notice: () => game.swaps.notice,
    };
  }

  private leftOut(all: readonly FoundWorld[]): string[] {
    const others = all.filter((other) => other !== this && (other.driven?.pace.frames ?? 0) > 0);
    const names = others.map(({ state }) => (state.is === 'ours' ? ` "${state.name}"` : ''));
    const phrases = names.map((name) => `the world${name}, which stays in the present with its own variables`);
    return [...(this.driven?.leftOut() ?? []), ...new Set(phrases)];
  }

  beginTakingBack(): void {
    if (this.driven === undefined || this.takingBack) return;
    this.adapter?.beginTakingBack();
    this.takingBack = this.adapter;
  }

  endTakingBack(): void {
    const { takingBack } = this;
    this.takingBack = undefined;
    takingBack?.endTakingBack();
  }
}
