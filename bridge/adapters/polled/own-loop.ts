import type { Schedule } from '../../../ecs/schedule/schedule.js';
import type { ScheduledSystem, SystemOptions } from '../../../ecs/schedule/system.js';
import type { SystemOutline } from '../../protocol/views.js';
import type { Done, GameLoop, ScheduleAdapter } from '../interface/adapter.js';

/** What a game's own loop needs of the schedule that it belongs to. */
export interface ScheduleHost {
  /** Keeps the systems, the frame number, the switches and the listeners. It runs nothing itself. */
  readonly schedule: Schedule;
  add(name: string, options?: SystemOptions): ScheduledSystem;
  /** A system is about to run. Other code may have run before it. */
  beforeSystem(): void;
  /** A system has run or, without one, code outside any. */
  afterCode(system: ScheduledSystem | undefined): void;
  /** The components that history has seen a system change. */
  writesOf(system: ScheduledSystem): ReadonlySet<string>;
}

/** What is known of systems that were found in a game's source. */
export interface SystemKnowledge extends Pick<ScheduleAdapter, 'matching' | 'queriesOf'> {
  setAlways(id: string, always: boolean | undefined): void;
  complete(outline: SystemOutline): SystemOutline;
}

/** A loop that the game runs itself, with systems that it has wrapped or that were found in its source. */
export interface OwnLoop extends GameLoop {
  readonly midFrame: boolean;
  /** The id of the system that runs next. */
  readonly next: string | undefined;
  /** How far it has come. It is set to undefined for a moment from before the loop began. */
  place: unknown;
  readonly knowledge?: SystemKnowledge;
  paused(): void;
  resumed(): void;
  speedChanged?(): void;
  /** Runs to the end of a frame. With `justOne` it stops after one system, where the frame can stop. */
  step(justOne: boolean): Done;
  runOnce(id: string): void;
  redraw(): Done;
}
