import type { Rewindable } from '../basics/rewindable.js';
import type { Type } from '../components/type.js';
import { QueryLog } from './query-log.js';

export interface SystemOptions {
  /** One of the world's phases. Default 'update'. */
  phase?: string;
  /** Within a phase, higher runs earlier, and equals run in the order they were added. Default 0. */
  priority?: number;
  /** Also runs while the world is paused, as drawing and the camera should. Default false. */
  always?: boolean;
  /** Default true. */
  enabled?: boolean;
  /** Runs only when this query has a match, or this function returns true. */
  when?: { isEmpty(): boolean } | (() => boolean);
  /** Runs in every Nth frame, starting with frame N, and is passed the time of all N. Default 1. */
  every?: number;
  /** Runs once, before the first run. */
  setup?: () => void;
  /** Runs when a system that was set up is removed. */
  teardown?: () => void;
}

/** A system of a world. */
export interface System {
  readonly name: string;
  enabled: boolean;
  /** Takes the system out of the world and runs its `teardown`. */
  remove(): void;
}

/** When a system last ran, and the time that it has gathered since. */
export interface SystemClocks {
  readonly clock: number;
  readonly previousClock: number;
  readonly skippedTime: number;
}

/** The debugger runs one system alone, beside the `always` ones. */
export interface Solo {
  readonly system: ScheduledSystem;
  /** Switches that last as long as the solo: its own system's, and those that viewers have set since. */
  readonly switches: Map<ScheduledSystem, boolean>;
}

/** What a system needs of its schedule. */
interface Owner {
  readonly solo: Solo | undefined;
  remove(system: ScheduledSystem): void;
}

/** A system, with the queries and components that it has been seen to use. */
export class ScheduledSystem implements System, Rewindable<SystemClocks> {
  readonly id: number;
  readonly name: string;
  readonly phase: string;
  readonly options: SystemOptions;
  readonly run: (dt: number) => void;
  readonly remove: () => void;
  /** A viewer's switch, which counts in place of the game's until the game sets that again or the debugger detaches. */
  viewerSwitch: boolean | undefined = undefined;
  private gameSwitch: boolean;
  private readonly owner: Owner;
  removed = false;
  isSetUp = false;
  /** Like `isSetUp`, except that a rewind leaves it set. */
  hasRun = false;
  /** Set for an `always` system by a rewind: in its next run, everything counts as changed. */
  rewound = false;
  /** The time of the frames that `every` has skipped. */
  skippedTime = 0;
  /** The schedule's clock during this run, and during the one before. */
  clock = 0;
  previousClock = 0;
  /** Work to do as each run begins, and again as it ends. */
  readonly aroundRun = new Set<() => void>();
  readonly queries = new QueryLog();
  readonly reads = new Set<Type>();
  readonly writes = new Set<Type>();
  readonly resources = new Set<Type>();

  constructor(id: number, name: string, run: (dt: number) => void, options: SystemOptions, owner: Owner) {
    this.id = id;
    this.name = name;
    this.phase = options.phase ?? 'update';
    this.options = options;
    this.run = run;
    this.owner = owner;
    this.remove = () => owner.remove(this);
    this.gameSwitch = options.enabled ?? true;
  }

  /** The switch as the game sees it. A solo does not show here. */
  get enabled(): boolean {
    return this.viewerSwitch ?? this.gameSwitch;
  }

  set enabled(enabled: boolean) {
    this.gameSwitch = enabled;
    this.viewerSwitch = undefined;
  }

  /** Whether it runs when its turn comes: its switch, unless a solo overrules that. */
  get isOn(): boolean {
    const { solo } = this.owner;
    if (solo === undefined) return this.enabled;
    return solo.switches.get(this) ?? (Boolean(this.options.always) && this.enabled);
  }

  /** Whether the option `every` leaves it out of `frame`. */
  skips(frame: number): boolean {
    const { every } = this.options;
    return every !== undefined && frame % every !== 0;
  }

  save(): SystemClocks {
    return { clock: this.clock, previousClock: this.previousClock, skippedTime: this.skippedTime };
  }

  restore({ clock, previousClock, skippedTime }: SystemClocks): void {
    this.clock = clock;
    this.previousClock = previousClock;
    this.skippedTime = skippedTime;
  }
}
