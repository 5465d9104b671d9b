import type { Schedule } from '../../ecs/schedule/schedule.js';
import type { ScheduledSystem } from '../../ecs/schedule/system.js';
import type { DebuggerSwitches } from './interface/adapter.js';

/** Switches and solos the systems of the runtime's scheduler, which keeps that apart from the game's own switches. */
export class ScheduleSwitches implements DebuggerSwitches {
  private readonly schedule: Schedule;

  constructor(schedule: Schedule) {
    this.schedule = schedule;
  }

  get solo(): string | undefined {
    return this.schedule.solo?.system.id.toString();
  }

  setEnabled(id: string, enabled: boolean): void {
    const { solo } = this.schedule;
    const system = this.find(id);
    if (system === undefined) return;
    if (solo && (system === solo.system || !system.options.always)) solo.switches.set(system, enabled);
    else system.viewerSwitch = enabled;
  }

  setSolo(id: string | undefined): void {
    const system = this.find(id);
    this.schedule.solo = system && { system, switches: new Map([[system, true]]) };
  }

  reset(): void {
    this.schedule.solo = undefined;
    for (const system of this.schedule.systems) system.viewerSwitch = undefined;
  }

  private find(id: string | undefined): ScheduledSystem | undefined {
    return this.schedule.systems.find((system) => String(system.id) === id);
  }
}
