import type { Done, FrameListener, ScheduleAdapter } from '../../adapters/interface/adapter.js';
import { coreOf } from '../../adapters/native/replace-systems.js';
import type { GameFunction } from '../code/game-function.js';
import type { DrivenWorld, GameParts } from './driven-world.js';
import { FramePace } from './frame-pace.js';

/**
 * A world of Tickscope's own runtime in a transformed game. It has its own systems and frames, so this only makes its
 * pause, steps and speed those of the whole game.
 */
export class NativeWorld implements DrivenWorld {
  readonly pace = new FramePace();
  readonly isUnwatched = false;
  /** What the agent is given in place of the world's own schedule. */
  readonly schedule: ScheduleAdapter;
  private readonly world: object;
  private readonly inner: ScheduleAdapter;
  private readonly game: GameParts;
  /** By a system's id: its code, and the function in the source that this is. */
  private readonly functions = new Map<string, { run: unknown; fn: GameFunction }>();
  private chosenSpeed = 1;
  /** Whether a step is letting one tick through. */
  private isStepping = false;

  constructor(world: object, inner: ScheduleAdapter, game: GameParts) {
    const { router, tracker, turns, counters } = game;
    this.world = world;
    this.inner = inner;
    this.game = game;
    this.schedule = Object.create(inner, Object.getOwnPropertyDescriptors(this.overrides()));
    coreOf(world)?.schedule.listeners.add(
      {
        advancing: () => {
          if (turns.current) turns.current.isFrame = true;
          else counters.turn++;
          router.asOwn(() => tracker.frameBegan());
        },
        systemStarted: ({ id, run }) => this.systemStarted(String(id), run),
        systemEnded: () => router.leaveScheduled(),
        drawingBegan: () => router.enterScheduled(),
        drawingEnded: () => router.leaveScheduled(),
        frameEnded: () => this.frameEnded(),
      },
      true,
    );
  }

  get speed(): number {
    return this.isStepping || this.inner.isPausedBy?.('debugger') ? 0 : this.chosenSpeed;
  }

  redraw(): void {
    const { turns } = this.game;
    const draws = coreOf(this.world)?.schedule.systems.some(({ options }) => options.always);
    if (draws && this.inner.paused) turns.run('drawing', () => this.inner.redraw());
  }

  turnEntered(): void {}

  turnEnded(): void {}

  leftOut(): string[] {
    return [];
  }

  /** Whether its ticks come from a loop that Tickscope can run. */
  private get isInLoop(): boolean {
    return this.pace.source !== undefined && this.pace.source.kind !== 'calls';
  }

  private systemStarted(id: string, run: unknown): void {
    const { router } = this.game;
    router.enterScheduled();
    if (this.functions.get(id)?.run === run) return;
    // The first function to run may be the system's `when` or `setup`.
    router.onNextRun = (fn) => {
      const isIt = /\.isDue\((\d+)/.exec(String(run))?.[1] === String(fn.original.index);
      if (isIt) this.functions.set(id, { run, fn });
      return isIt;
    };
  }

  private frameEnded(): void {
    const { turns, clock, tracker } = this.game;
    if (turns.current === undefined) tracker.turnEnded();
    if (turns.current || !this.inner.paused) this.pace.frameRan(turns.current?.source, clock.engineTime);
    if (this.isStepping) this.inner.setPaused(true);
  }

  private overrides(): Partial<ScheduleAdapter> {
    const self = this;
    const { inner, game } = this;
    return {
      get speed() {
        return self.chosenSpeed * inner.speed;
      },
      set speed(speed) {
        [self.chosenSpeed, inner.speed] = self.isInLoop ? [speed, 1] : [1, speed];
        game.holdChanged();
      },
      setPaused(paused) {
        inner.setPaused(paused);
        game.holdChanged();
      },
      stepFrame: () => this.step(),
      systems: () => inner.systems().map((system) => ({ ...system, site: this.functions.get(system.id)?.fn.site })),
      listen: (listener) => inner.listen(asOwn(listener, game)),
    };
  }

  /** Runs the game's loop for one tick, so that the code around the tick runs too. */
  private step(): Done {
    const { inner, pace, game } = this;
    if (inner.midFrame || !this.isInLoop || inner.isPausedBy?.('game') || game.loop.nextDue === undefined)
      return inner.stepFrame();
    let isStopped = false;
    const advance = async () => {
      this.isStepping = true;
      inner.setPaused(false);
      try {
        await game.loop.advance();
      } finally {
        isStopped = inner.paused;
        inner.setPaused(true);
        this.isStepping = false;
      }
    };
    return pace.runUntil(game, () => isStopped, advance);
  }
}

/** The agent's code reads the real clock, also when the game's loop calls it. */
function asOwn(listener: FrameListener, { router }: GameParts): FrameListener {
  return new Proxy(listener, {
    get: (target, name: keyof FrameListener) => {
      const method = target[name] as ((...args: unknown[]) => unknown) | undefined;
      return method && ((...args: unknown[]) => router.asOwn(() => method.apply(target, args)));
    },
  });
}
