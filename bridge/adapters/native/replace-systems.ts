import type { Schedule } from '../../../ecs/schedule/schedule.js';
import type { ScheduledSystem, SystemOptions } from '../../../ecs/schedule/system.js';
import type { Core } from '../../../ecs/world/core.js';
import type { Adoption } from '../interface/adapter.js';

/** The parts of a world of the runtime in `ecs/`, or undefined for anything else. */
export const coreOf = (world: unknown) =>
  (world as Record<symbol, Core | undefined> | undefined)?.[Symbol.for('tickscope.core')];

const rankOf = ({ phase, options }: ScheduledSystem) => `${options.priority ?? 0} ${phase}`;

/**
 * Gives a system new code and options. It stays the same object, so it keeps its id and switch, and a frame in
 * progress or in history runs the new code. It moves only for a new phase or priority. The old `teardown` runs now,
 * and the new `setup` before the next run.
 */
export function replaceSystem(
  schedule: Schedule,
  system: ScheduledSystem,
  run: (dt: number) => void,
  options: SystemOptions,
): void {
  const old = system.options;
  // Adding it checks the arguments, and finds the place for its rank.
  const draft = schedule.add(system.name, run, options);
  if (rankOf(draft) === rankOf(system)) draft.remove();
  else schedule.systems = schedule.systems.flatMap((each) => (each === system ? [] : each === draft ? system : each));
  // What was learned from the old code's runs says nothing of the new.
  const { phase, queries, reads, writes, resources } = draft;
  Object.assign(system, { run, options, phase, queries, reads, writes, resources });
  if ((options.enabled ?? true) !== (old.enabled ?? true)) system.enabled = draft.enabled;
  if (!(old.teardown || options.setup) || !system.hasRun) return;
  system.isSetUp = false;
  system.hasRun = false;
  old.teardown?.();
}

/**
 * Puts `wanted` in that order, as far as phases and priorities allow, in the places that they have among the other
 * systems. One that is in `added` has no place yet, and goes beside its neighbour.
 */
export function arrangeSystems(
  schedule: Schedule,
  wanted: readonly ScheduledSystem[],
  added: ReadonlySet<ScheduledSystem>,
): void {
  for (const rank of new Set(wanted.map(rankOf))) {
    const peers = wanted.filter((system) => rankOf(system) === rank && !system.removed);
    // A group for each place: a system that had one, and the new ones that go with it.
    const groups: ScheduledSystem[][] = [[]];
    for (const system of peers) {
      if (!added.has(system) && groups[groups.length - 1].some((each) => !added.has(each))) groups.push([]);
      groups[groups.length - 1].push(system);
    }
    if (peers.every((system) => added.has(system))) continue;
    schedule.systems = schedule.systems.flatMap((system) => {
      if (!peers.includes(system)) return system;
      return added.has(system) ? [] : (groups.shift() ?? []);
    });
  }
}

/** Makes the function that turns a game's functions into its world's systems. Those named again are replaced in place. */
export function systemAdopter(schedule: Schedule): (adoption: Adoption) => void {
  let adopted: ScheduledSystem[] = [];
  const phase = schedule.phases.includes('update') ? 'update' : schedule.phases[0];
  return ({ systems, always }) => {
    const before = adopted;
    adopted = systems.map(([name, run]) => {
      const options = { phase, always: always.includes(name) };
      const system = before.find((each) => each.name === name && !each.removed);
      if (system) replaceSystem(schedule, system, run, options);
      return system ?? schedule.add(name, run, options);
    });
    for (const system of before) if (!adopted.includes(system)) system.remove();
    arrangeSystems(schedule, adopted, new Set(adopted.filter((system) => !before.includes(system))));
  };
}
