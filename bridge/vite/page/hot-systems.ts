import type { Schedule } from '../../../ecs/schedule/schedule.js';
import type { ScheduledSystem } from '../../../ecs/schedule/system.js';
import type { World } from '../../../ecs/world/world.js';
import { arrangeSystems, coreOf, replaceSystem } from '../../adapters/native/replace-systems.js';
import { tryEach } from '../../from-runtime.js';

/** The part of Vite's `import.meta.hot` that is needed. */
export interface Hot {
  on(event: string, listener: (payload: { paths?: string[] }) => void): void;
}

/** Where a system was registered, and in which update. */
interface Origin {
  readonly module: string;
  /** The top-level function that holds the call, or '' for the module's own body. */
  readonly within: string;
  readonly update: number;
}

/** A `teardown` that throws does not keep the other systems from being removed. */
const removeAll = (systems: readonly ScheduledSystem[]) => tryEach(systems, (system) => system.remove());

/**
 * Intercepts the calls of `world.system` in a game's modules. A module that registers a name again after a hot update replaces
 * its system of that name, and those that it no longer registers are removed.
 */
export class HotSystems {
  private readonly origins = new WeakMap<ScheduledSystem, Origin>();
  private readonly schedules = new Set<WeakRef<Schedule>>();
  private readonly known = new WeakSet<Schedule>();
  /** By module: the update in which it last ran to its end, and the functions of it that register systems. */
  private readonly evaluations = new Map<string, { update: number; functions: readonly string[] }>();
  private readonly nonWorldCallers = new Set<string>();
  /** The systems registered in this update, in order, and those of them that are new. */
  private registered: ScheduledSystem[] = [];
  private readonly added = new Set<ScheduledSystem>();
  private update = 0;
  private isUpdating = false;

  constructor(hot: Hot) {
    hot.on('vite:beforeUpdate', () => {
      this.update++;
      this.isUpdating = true;
    });
    hot.on('vite:afterUpdate', () => this.finishUpdate());
    hot.on('vite:beforePrune', ({ paths = [] }) => {
      const systems = this.liveSchedules().flatMap((schedule) => schedule.systems);
      removeAll(systems.filter((system) => paths.includes(this.origins.get(system)?.module ?? '')));
    });
  }

  /** What a module calls `.system` on in place of `target`. Anything but a world is given back as it is. */
  on(module: string, within: string, target: unknown): unknown {
    const schedule = coreOf(target)?.schedule;
    if (schedule === undefined) {
      this.nonWorldCallers.add(module);
      return target;
    }
    if (!this.known.has(schedule)) this.schedules.add(new WeakRef(schedule));
    this.known.add(schedule);
    const register: World['system'] = (name, run, options = {}) => {
      const earlier = schedule.systems.find((system) => system.name === name && this.isOutdated(system, module));
      if (earlier) replaceSystem(schedule, earlier, run, options);
      const system = earlier ?? ((target as World).system(name, run, options) as ScheduledSystem);
      this.origins.set(system, { module, within, update: this.update });
      if (this.isUpdating) this.registered.push(system);
      if (this.isUpdating && !earlier) this.added.add(system);
      return system;
    };
    return { system: register };
  }

  /** A module has run to its end. One that threw never says so, and loses none of its systems. */
  evaluated(module: string, functions: readonly string[]): void {
    this.evaluations.set(module, { update: this.update, functions });
  }

  /** Whether a module called `.system` on something that is not a world, where a second call may not be harmless. */
  calledOnNonWorld(module: string): boolean {
    return this.nonWorldCallers.has(module);
  }

  /** Outside an update, only newer code replaces a system: the same code may well want two of one name. */
  private isOutdated(system: ScheduledSystem, module: string): boolean {
    const origin = this.origins.get(system);
    const since = this.isUpdating ? this.update : (this.evaluations.get(module)?.update ?? 0);
    return origin?.module === module && origin.update < since;
  }

  /** Whether the code that registered a system has gone, or has run again without registering it. */
  private isDeleted(system: ScheduledSystem, registered: readonly ScheduledSystem[]): boolean {
    const origin = this.origins.get(system);
    const evaluation = origin && this.evaluations.get(origin.module);
    if (!origin || evaluation?.update !== this.update || origin.update === this.update) return false;
    if (origin.within === '' || !evaluation.functions.includes(origin.within)) return true;
    return registered.some((other) => {
      const { module, within } = this.origins.get(other) as Origin;
      return module === origin.module && within === origin.within;
    });
  }

  private finishUpdate(): void {
    const all = this.registered;
    const added = new Set(this.added);
    this.isUpdating = false;
    this.registered = [];
    this.added.clear();
    tryEach(this.liveSchedules(), (schedule) => {
      const registered = all.filter((system) => schedule.systems.includes(system));
      const deleted = schedule.systems.filter((system) => this.isDeleted(system, registered));
      // Modules run again in no fixed order, so each has a say only in the order of its own systems.
      const moduleOf = (system: ScheduledSystem) => this.origins.get(system)?.module;
      for (const module of new Set(registered.map(moduleOf))) {
        const own = registered.filter((system) => moduleOf(system) === module);
        // Where all are new, as after renaming a module's one system, they take the place of those that go.
        if (own.every((system) => added.has(system))) own.push(...deleted.filter((old) => moduleOf(old) === module));
        arrangeSystems(schedule, own, added);
      }
      removeAll(deleted);
    });
  }

  private liveSchedules(): Schedule[] {
    for (const held of this.schedules) if (held.deref() === undefined) this.schedules.delete(held);
    return [...this.schedules].flatMap((held) => held.deref() ?? []);
  }
}
