// What a call of `scope.schedule` hands over. The stubs for builds use this too, so it checks nothing.
import type { Adoption, GameFunction } from '../adapters/interface/adapter.js';
import { adoptionWithoutOptions } from './module-order.js';

// biome-ignore lint/suspicious/noExplicitAny: a system written in place gets whatever the game's loop passes.
type Run = (...args: any[]) => unknown;

/** A game's functions in run order, as a list or by name, or its one update function. */
export type Systems = readonly Run[] | Record<string, Run> | Run;

type Running<Each> = Each extends (...args: infer Args) => unknown ? (...args: Args) => void : never;

/** Runs all of them, and so takes the arguments of the one that needs most. */
export type Tick<Given extends Systems> = Running<
  Given extends Run ? Given : Given extends readonly Run[] ? Given[number] : Given[keyof Given]
>;

export interface ScheduleOptions {
  /** The systems that also run while paused, as drawing should. Each is a name, or the function itself. */
  always?: readonly (string | Run)[];
}

export interface Handover extends Adoption {
  /** The names that the game gave. One that was made from a place in a list says nothing of which system it is. */
  readonly ownNames: readonly string[];
}

const ownNameOf = ({ name }: Run) => (typeof name === 'string' ? name.replace(/^(bound )+/, '') : '');

/** The second `move` is `move2`, and a function without a name in third place is `system3`. */
function nameList(list: readonly Run[]): Adoption['systems'] {
  const ownNames = list.map(ownNameOf);
  const taken = new Set(ownNames);
  return list.map((run, i) => {
    const own = ownNames[i];
    if (own !== '' && ownNames.indexOf(own) === i) return [own, run];
    const stem = own || 'system';
    let number = own ? 2 : i + 1;
    while (taken.has(stem + number)) number++;
    taken.add(stem + number);
    return [stem + number, run];
  });
}

/** The functions with their names, in run order. */
export function nameSystems(given: Systems): Adoption['systems'] {
  if (typeof given === 'function') return [[given.name || 'update', given]];
  return Array.isArray(given) ? nameList(given) : Object.entries<GameFunction>(given as Record<string, Run>);
}

/** `earlier` is what the world was given last. */
export function toHandover(given: Systems, options: ScheduleOptions | undefined, earlier?: Handover): Handover {
  const systems = nameSystems(given);
  const ownNames = Array.isArray(given) ? given.map(ownNameOf).filter(Boolean) : systems.map(([name]) => name);
  if (!options && !Array.isArray(given)) return { ...adoptionWithoutOptions(systems, earlier), ownNames };
  const wanted = options?.always ?? [];
  const always = systems.flatMap(([name, run]) => (wanted.includes(name) || wanted.includes(run) ? name : []));
  return { systems, always, ownNames };
}

/** Whether the latest systems are another loop's, and not new code for the earlier ones: they share no name. */
export const isOtherLoop = (earlier: Handover, latest: Handover): boolean =>
  earlier !== latest && !earlier.ownNames.some((name) => latest.ownNames.includes(name));
