import type { DebuggerSwitches, ScheduleAdapter } from '../../adapters/interface/adapter.js';

/** By system: the switch that the game had, and what the debugger has put in its place. */
type Overwritten = Map<string, { readonly before: boolean; readonly now: boolean }>;

/**
 * For a custom adapter, which has only one switch for each system. That is overwritten, and later put back unless the
 * game has flipped it meanwhile.
 */
class OverwritingSwitches implements DebuggerSwitches {
  private readonly schedule: ScheduleAdapter;
  private readonly byViewers: Overwritten = new Map();
  private readonly bySolo: Overwritten = new Map();
  private chosen: string | undefined;

  constructor(schedule: ScheduleAdapter) {
    this.schedule = schedule;
  }

  get solo(): string | undefined {
    if (this.chosen !== undefined && !this.schedule.systems().some(({ id }) => id === this.chosen))
      this.setSolo(undefined);
    return this.chosen;
  }

  setEnabled(id: string, enabled: boolean): void {
    const system = this.schedule.systems().find((each) => each.id === id);
    if (system) this.overwrite(this.bySolo.has(id) ? this.bySolo : this.byViewers, system, enabled);
  }

  setSolo(id: string | undefined): void {
    this.putBack(this.bySolo);
    this.chosen = id;
    if (id === undefined) return;
    for (const system of this.schedule.systems())
      if (!system.always || system.id === id) this.overwrite(this.bySolo, system, system.id === id);
  }

  reset(): void {
    this.setSolo(undefined);
    this.putBack(this.byViewers);
  }

  private overwrite(log: Overwritten, { id, enabled }: { id: string; enabled: boolean }, now: boolean): void {
    const earlier = log.get(id);
    this.schedule.setEnabled(id, now);
    log.set(id, { before: earlier?.now === enabled ? earlier.before : enabled, now });
  }

  private putBack(log: Overwritten): void {
    for (const { id, enabled } of log.size > 0 ? this.schedule.systems() : []) {
      const entry = log.get(id);
      if (entry?.now === enabled) this.schedule.setEnabled(id, entry.before);
    }
    log.clear();
  }
}

/** The means by which viewers switch and solo a schedule's systems. */
export const switchesOf = (schedule: ScheduleAdapter): DebuggerSwitches =>
  schedule.switches ?? new OverwritingSwitches(schedule);
