import { Schedule, type SchedulePlace } from '../../../ecs/schedule.js';
import type { ScheduledSystem } from '../../../ecs/system.js';
import type { Adoption, ScheduleAdapter } from '../../protocol/adapter.js';
import { TickscopeError } from '../../protocol/basics.js';
import type { SystemOutline } from '../../protocol/views.js';
import { ScheduleDriver } from '../schedule-driver.js';

const NO_SCHEDULE =
  'For pause, steps and history, run the game through Tickscope: `const tick = scope.schedule({ move, draw })`, and call tick in its loop.';

type Run = (...args: unknown[]) => unknown;

interface Position {
  readonly place: SchedulePlace;
  readonly args: unknown[] | undefined;
}

/** Runs the functions that a game hands over as its systems, for a library that has no scheduler. */
export class PolledSchedule extends ScheduleDriver implements ScheduleAdapter {
  private readonly around: (ran: boolean) => void;
  private runs = new Map<string, Run>();
  /** What the game passed for its latest frame, which a step passes again. */
  private args: unknown[] | undefined;
  /** What it passed for the tick that is under way, which systems that run while paused get. */
  private tickArgs: unknown[] | undefined;
  private readonly writes = new Map<string, Set<string>>();
  /** The one system that has run since the last snapshot, or null if several have. */
  private writer: string | null | undefined;

  /** `around` hears that a system is about to run, and that it has. */
  constructor(around: (ran: boolean) => void) {
    super(new Schedule(['update'], { frameStarted: () => {}, frameEnding: () => {} }));
    this.around = around;
  }

  get frozen(): string | undefined {
    return this.runs.size === 0 ? NO_SCHEDULE : undefined;
  }

  /** The frame that a change made now belongs to. */
  get frameInProgress(): number {
    return this.schedule.frameInProgress;
  }

  get position(): unknown {
    return { place: this.schedule.place, args: this.args } satisfies Position;
  }

  set position(position: unknown) {
    const { place, args } = position as Position;
    this.schedule.place = place;
    this.args = args ?? this.args;
    this.writer = null;
  }

  /** Systems that are named again keep their place in history and their switch. */
  adopt({ systems, always }: Adoption): Run {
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
    return this.schedule.listeners.add({ advancing: listener }, true);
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

  override stepFrame(): void {
    this.checkArgs();
    super.stepFrame();
  }

  override stepSystem(): void {
    this.checkArgs();
    super.stepSystem();
  }

  override runOnce(id: string): void {
    this.checkArgs();
    super.runOnce(id);
  }

  override redraw(): void {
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

  private add(name: string): ScheduledSystem {
    this.writes.set(name, new Set());
    const run = () => {
      this.around(false);
      try {
        this.runs.get(name)?.(...(this.tickArgs ?? this.args ?? []));
      } finally {
        this.writer = this.writer === undefined ? name : null;
        this.around(true);
      }
    };
    return this.schedule.add(name, run, {});
  }
}
