import type { Schedule } from '../../ecs/schedule/schedule.js';
import type { ScheduledSystem } from '../../ecs/schedule/system.js';
import type { SystemOutline } from '../protocol/views.js';
import type { Done, FrameListener, SystemRef } from './interface/adapter.js';
import { ScheduleSwitches } from './schedule-switches.js';

/** Drives the runtime's scheduler, which also runs the systems of games made with other libraries. */
export class ScheduleDriver {
  readonly switches: ScheduleSwitches;
  protected readonly schedule: Schedule;
  private readonly refs: SystemRef[] = [];

  constructor(schedule: Schedule) {
    this.schedule = schedule;
    this.switches = new ScheduleSwitches(schedule);
  }

  get frame(): number {
    return this.schedule.frame;
  }

  get midFrame(): boolean {
    return this.schedule.midFrame;
  }

  get paused(): boolean {
    return this.schedule.paused;
  }

  get next(): string | undefined {
    return this.schedule.next?.id.toString();
  }

  get running(): string | undefined {
    return this.schedule.running?.name;
  }

  get speed(): number {
    return this.schedule.speed;
  }

  set speed(speed: number) {
    this.schedule.speed = speed;
  }

  setEnabled(id: string, enabled: boolean): void {
    this.switches.setEnabled(id, enabled);
  }

  setPaused(paused: boolean): void {
    if (paused) this.schedule.pause('debugger');
    else this.schedule.resume('debugger');
  }

  isPausedBy(pauser: 'game' | 'debugger'): boolean {
    return this.schedule.isPausedBy(pauser);
  }

  endGamePause(): void {
    this.schedule.resume('game');
  }

  stepFrame(): Done {
    this.schedule.stepFrame();
  }

  stepSystem(): Done {
    this.schedule.stepSystem();
  }

  runOnce(id: string): void {
    for (const system of this.schedule.systems) if (String(system.id) === id) this.schedule.runOnce(system);
  }

  redraw(): Done {
    this.schedule.redraw(0);
  }

  listen(listener: FrameListener): () => void {
    return this.schedule.listeners.add({
      advancing: () => listener.advancing(),
      systemDue: (system) => listener.systemDue(this.refOf(system)),
      systemStarted: (system) => listener.systemStarted(this.refOf(system)),
      systemEnded: (system) => listener.systemEnded(this.refOf(system)),
      systemFailed: (system, error) => listener.systemFailed(this.refOf(system), error),
      lateWorkEnded: (system) => listener.lateWorkEnded(system && this.refOf(system)),
      frameEnded: () => listener.frameEnded(),
      codeRan: (system) => listener.codeRan?.(system && this.refOf(system)),
      drawingBegan: () => listener.drawingBegan?.(),
      drawingEnded: () => listener.drawingEnded?.(),
    });
  }

  protected outlineOf({
    id,
    name,
    phase,
    isOn,
    options,
  }: ScheduledSystem): Pick<SystemOutline, 'id' | 'name' | 'phase' | 'enabled' | 'always'> {
    return { id: String(id), name, phase, enabled: Boolean(isOn), always: Boolean(options.always) };
  }

  protected refOf({ id, name }: ScheduledSystem): SystemRef {
    this.refs[id] ??= { id: String(id), name };
    return this.refs[id];
  }
}
