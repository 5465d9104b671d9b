import { Schedule, type SchedulePlace } from '../../../ecs/schedule/schedule.js';
import type { ScheduledSystem } from '../../../ecs/schedule/system.js';
import { TickscopeError } from '../../from-runtime.js';
import type { SystemOutline } from '../../protocol/views.js';
import type { Adoption, Done, GameFunction, ScheduleAdapter, Wrapper } from '../interface/adapter.js';
import { ScheduleDriver } from '../schedule-driver.js';
import { GameClock } from '../wrapped/game-clock.js';
import { after } from '../wrapped/maybe-async.js';
import { type LoopPlace, WrappedLoop } from '../wrapped/wrapped-loop.js';
import type { RunningCode } from './rewinding/rewinder.js';

const NO_SCHEDULE =
  "For pause, steps and history, wrap each system where it stands: `const move = scope.system('move', moveShips) /* or a whole list: scope.schedule({ move, draw }) */`, and call the result in the game's loop.";

const ONE_WAY = 'A world gets its systems either from scope.schedule(), or from scope.system() and scope.frame().';

interface SavedPlace {
  readonly place: SchedulePlace;
  readonly args: unknown[] | undefined;
  readonly loop: LoopPlace | undefined;
}

/** The systems of a game, handed over as a list or wrapped where they stand, for a library that has no scheduler. */
export class PolledSchedule extends ScheduleDriver implements ScheduleAdapter, RunningCode {
  /** Undefined until the game wraps a function. */
  loop: WrappedLoop | undefined;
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
  private readonly writes = new Map<string, Set<string>>();
  /** The one system that has run since the last snapshot, or null if several have. */
  private writer: string | null | undefined;
  /** No snapshot comes before systems that only draw, so what differs after them may be anyone's doing. */
  private isDrawing = false;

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
    if (this.loop) this.loop.place = loop ?? { calls: undefined, begun: undefined };
    this.writer = null;
  }

  /** Systems that are named again keep their place in history and their switch. */
  adopt({ systems, always }: Adoption): GameFunction {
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
    return (...args) => {
      // A loop whose systems have all been replaced by others goes on by itself.
      if (runs !== this.runs && ![...runs.keys()].some((name) => this.runs.has(name)))
        for (const run of runs.values()) run(...args);
      else this.tick(args);
    };
  }

  /** Calls `listener` whenever systems are about to run, until the returned function is called. */
  beforeFrames(listener: () => void): () => void {
    return this.schedule.listeners.add({ advancing: listener, codeRan: listener }, true);
  }

  /** Credits what differs from the last snapshot to the system that ran in between, if that was one. */
  noteWrites(components: Iterable<string>): void {
    const writes = typeof this.writer === 'string' ? this.writes.get(this.writer) : undefined;
    for (const name of components) writes?.add(name);
    this.writer = undefined;
  }

  systems(): SystemOutline[] {
    return this.schedule.systems.map((system) => ({
      ...this.outlineOf(system),
      reads: [],
      writes: [...(this.writes.get(system.name) ?? [])],
      resources: [],
      queries: [],
    }));
  }

  matching(): [] {
    return [];
  }

  queriesOf(): [] {
    return [];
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
    this.loop ??= new WrappedLoop({
      schedule: this.schedule,
      clock: new GameClock(),
      add: (name) => this.add(name),
      beforeSystem: () => this.around(false),
      afterCode: (name) => this.ran(name),
    });
    return this.loop;
  }

  private ran(name: string | undefined): void {
    this.writer = this.writer === undefined && !this.isDrawing ? (name ?? null) : null;
    this.around(name !== undefined);
  }

  private add(name: string): ScheduledSystem {
    this.writes.set(name, new Set());
    const run = () => {
      this.around(false);
      try {
        this.runs.get(name)?.(...(this.tickArgs ?? this.args ?? []));
      } finally {
        this.ran(name);
      }
    };
    return this.schedule.add(name, run, {});
  }
}
