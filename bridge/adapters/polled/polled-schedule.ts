import { Schedule, type SchedulePlace } from '../../../ecs/schedule/schedule.js';
import type { ScheduledSystem, SystemOptions } from '../../../ecs/schedule/system.js';
import { TickscopeError } from '../../from-runtime.js';
import type { SystemMatch, SystemOutline } from '../../protocol/views.js';
import type {
  Adoption,
  Done,
  EntityKey,
  GameFunction,
  ScheduleAdapter,
  SystemRef,
  Wrapper,
} from '../interface/adapter.js';
import { ScheduleDriver } from '../schedule-driver.js';
import { GameClock } from '../wrapped/game-clock.js';
import { after } from '../wrapped/maybe-async.js';
import { WrappedLoop } from '../wrapped/wrapped-loop.js';
import type { OwnLoop, ScheduleHost } from './own-loop.js';
import type { RunningCode } from './rewinding/rewinder.js';

const NO_SCHEDULE =
  "Pause, steps and history need the game's systems. To have them found, put `plugins: [tickscope({ auto: true })]` in the Vite config, or run `node --import tickscope/register game.js`. By hand, wrap each where it stands with `const move = scope.system('move', moveShips)`, or a whole list with `scope.schedule([move, draw])`, and call the result in the game's loop.";

const ONE_WAY = 'A world gets its systems either from scope.schedule(), or from scope.system() and scope.frame().';

interface SavedPlace {
  readonly place: SchedulePlace;
  readonly args: unknown[] | undefined;
  readonly loop: unknown;
}

/** The systems of a game, handed over as a list or wrapped where they stand, for a library that has no scheduler. */
export class PolledSchedule extends ScheduleDriver implements ScheduleAdapter, RunningCode {
  /** Undefined unless the game has wrapped a function, or has been transformed. */
  loop: OwnLoop | undefined;
  readonly wrapper: Wrapper = {
    system: (name, run, always) => this.wrapping().wrapSystem(name, run, always),
    frame: (run) => this.wrapping().wrapFrame(run),
  };
  private readonly around: (ran: boolean) => void;
  private readonly needsRedraw: () => boolean;
  private runs = new Map<string, GameFunction>();
  /** What the game passed for its latest frame, which a step passes again. */
  private args: unknown[] | undefined;
  /** What it passed for the tick that is under way, which systems that run while paused get. */
  private tickArgs: unknown[] | undefined;
  private readonly writes = new WeakMap<ScheduledSystem, Set<string>>();
  /** The one system that has run since the last snapshot, or null if several have. */
  private writer: ScheduledSystem | null | undefined;
  /** No snapshot comes before systems that only draw, so what differs after them may be anyone's doing. */
  private isDrawing = false;
  /** Tells the loop from `follow` that the game has handed over its systems itself. */
  private unfollow: (() => void) | undefined;

  /** `around` hears that a system is about to run, and that it has. For `needsRedraw`, see `Rewinder`. */
  constructor(around: (ran: boolean) => void, needsRedraw: () => boolean) {
    super(new Schedule(['update'], { frameStarted: () => {}, frameEnding: () => {} }));
    this.around = around;
    this.needsRedraw = needsRedraw;
    this.schedule.listeners.add({
      drawingBegan: () => {
        this.isDrawing = true;
      },
      drawingEnded: () => {
        this.isDrawing = false;
      },
    });
  }

  get frozen(): string | undefined {
    return this.runs.size === 0 && !this.loop ? NO_SCHEDULE : undefined;
  }

  override get midFrame(): boolean {
    return (this.loop ?? this.schedule).midFrame;
  }

  override get next(): string | undefined {
    return this.loop ? this.loop.next : super.next;
  }

  get onlyDraws(): boolean {
    return this.isDrawing;
  }

  get draws(): boolean {
    return this.isDrawing || this.schedule.running?.options.always === true;
  }

  /** The frame that a change made now belongs to. */
  get frameInProgress(): number {
    return this.midFrame ? this.frame + 1 : this.frame;
  }

  get position(): unknown {
    return { place: this.schedule.place, args: this.args, loop: this.loop?.place } satisfies SavedPlace;
  }

  set position(position: unknown) {
    const { place, args, loop } = position as SavedPlace;
    this.schedule.place = place;
    this.args = args ?? this.args;
    if (this.loop) this.loop.place = loop;
    this.writer = null;
  }

  /** Takes its systems and frames from a loop that finds them, until the game hands over any itself and `ended` is called. */
  follow(make: (host: ScheduleHost) => OwnLoop, ended: () => void): void {
    if (this.frozen === undefined) return;
    this.loop = make(this.host());
    this.unfollow = () => {
      this.loop = undefined;
      this.unfollow = undefined;
      for (const system of this.schedule.systems) system.remove();
      ended();
    };
  }

  /** Systems that are named again keep their place in history and their switch. */
  adopt({ systems, always }: Adoption): GameFunction {
    this.unfollow?.();
    if (this.loop) throw new TickscopeError('unsupported', `Cannot schedule: functions have been wrapped. ${ONE_WAY}`);
    const { schedule } = this;
    const runs = new Map(systems);
    this.runs = runs;
    for (const system of schedule.systems) if (!runs.has(system.name)) system.remove();
    schedule.systems = [...runs.keys()].map((name) => {
      const system = schedule.systems.find((each) => each.name === name) ?? this.add(name);
      system.options.always = always.includes(name);
      return system;
    });
    return (...args) => this.tick(args);
  }

  /** Calls `listener` whenever systems are about to run, until the returned function is called. */
  beforeFrames(listener: () => void): () => void {
    return this.schedule.listeners.add({ advancing: listener, codeRan: listener }, true);
  }

  /** Credits what differs from the last snapshot to the system that ran in between, if that was one. */
  noteWrites(components: Iterable<string>): void {
    const writes = this.writer ? this.writes.get(this.writer) : undefined;
    for (const name of components) writes?.add(name);
    this.writer = undefined;
  }

  systems(): SystemOutline[] {
    return this.schedule.systems.map((system) => {
      const writes = [...(this.writes.get(system) ?? [])];
      const outline = { ...this.outlineOf(system), reads: [], writes, resources: [], queries: [] };
      return this.loop?.knowledge?.complete(outline) ?? outline;
    });
  }

  matching(entity: EntityKey): SystemMatch[] {
    return this.loop?.knowledge?.matching(entity) ?? [];
  }

  queriesOf(archetype: number): { system: SystemRef; text: string }[] {
    return this.loop?.knowledge?.queriesOf(archetype) ?? [];
  }

  get setAlways(): ScheduleAdapter['setAlways'] {
    const knowledge = this.loop?.knowledge;
    return knowledge?.setAlways.bind(knowledge);
  }

  override get speed(): number {
    return this.schedule.speed;
  }

  override set speed(speed: number) {
    this.schedule.speed = speed;
    this.loop?.speedChanged?.();
  }

  override setPaused(paused: boolean): void {
    const wasPaused = this.paused;
    super.setPaused(paused);
    if (paused) this.loop?.paused();
    else if (wasPaused) this.loop?.resumed();
  }

  override stepFrame(): Done {
    if (this.loop) return this.loop.step(false);
    this.checkArgs();
    super.stepFrame();
  }

  override stepSystem(): Done {
    if (this.loop) return this.loop.step(true);
    this.checkArgs();
    super.stepSystem();
  }

  override runOnce(id: string): void {
    this.checkArgs();
    if (this.loop) this.loop.runOnce(id);
    else super.runOnce(id);
  }

  override redraw(): Done {
    return after(this.drawOnce(), () => (this.needsRedraw() ? (this.drawOnce() ?? undefined) : undefined));
  }

  private drawOnce(): Done {
    if (this.loop) return this.loop.redraw();
    if (this.hasArgs) super.redraw();
  }

  private get hasArgs(): boolean {
    return this.args !== undefined || [...this.runs.values()].every((run) => run.length === 0);
  }

  private checkArgs(): void {
    if (this.hasArgs) return;
    throw new TickscopeError(
      'not-started',
      'The game has not called the function from scope.schedule() yet, so the arguments for its systems are not known.',
    );
  }

  private tick(args: unknown[]): void {
    const { schedule } = this;
    schedule.checkIdle();
    if (this.args === undefined || !(schedule.paused || schedule.midFrame)) this.args = args;
    this.tickArgs = schedule.paused ? args : undefined;
    try {
      schedule.tick(0);
    } finally {
      this.tickArgs = undefined;
    }
  }

  private wrapping(): WrappedLoop {
    if (this.runs.size > 0)
      throw new TickscopeError('unsupported', `Cannot wrap a function: systems have been scheduled. ${ONE_WAY}`);
    this.unfollow?.();
    this.loop ??= new WrappedLoop({ ...this.host(), clock: new GameClock() });
    return this.loop as WrappedLoop;
  }

  private host(): ScheduleHost {
    return {
      schedule: this.schedule,
      add: (name, options) => this.add(name, options),
      beforeSystem: () => this.around(false),
      afterCode: (system) => this.ran(system),
      writesOf: (system) => this.writes.get(system) ?? new Set(),
    };
  }

  private ran(system: ScheduledSystem | undefined): void {
    this.writer = this.writer === undefined && !this.isDrawing ? (system ?? null) : null;
    this.around(system !== undefined);
  }

  private add(name: string, options: SystemOptions = {}): ScheduledSystem {
    const run = () => {
      this.around(false);
      try {
        this.runs.get(name)?.(...(this.tickArgs ?? this.args ?? []));
      } finally {
        this.ran(system);
      }
    };
    const system = this.schedule.add(name, run, options);
    this.writes.set(system, new Set());
    return system;
  }
}
