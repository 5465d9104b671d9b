import type { Adoption, WorldAdapter } from '../adapters/interface/adapter.js';
import { describeValue, didYouMean, TickscopeError } from '../from-runtime.js';
import { adoptionWithoutOptions } from './module-order.js';

// biome-ignore lint/suspicious/noExplicitAny: a system written in place gets whatever the game's loop passes.
type Run = (...args: any[]) => unknown;

/** A game's functions by name, in run order, or its one update function. */
export type Systems = Record<string, Run> | Run;

type Running<Each> = Each extends (...args: infer Args) => unknown ? (...args: Args) => void : never;

/** Runs all of them, and so takes the arguments of the one that needs most. */
export type Tick<Given extends Systems> = Running<Given extends Run ? Given : Given[keyof Given]>;

export interface ScheduleOptions {
  /** The systems that also run while paused, as drawing should. */
  always?: readonly string[];
}

/** What each world was last given. */
const adoptions = new WeakMap<WorldAdapter, Adoption>();

const refuse = (cause: string) => new TickscopeError('bad-argument', `Cannot schedule: ${cause}`);

/** Checks what a game passes to `scope.schedule`, and hands it to the adapter. */
export function adopt<Given extends Systems>(
  adapter: WorldAdapter,
  given: Given,
  options?: ScheduleOptions,
): Tick<Given> {
  const { always = [] } = options ?? {};
  if (adapter.adopt === undefined) throw new TickscopeError('unsupported', 'This world cannot be given systems.');
  const named = typeof given === 'function' ? { [given.name || 'update']: given } : given;
  const systems = typeof named === 'object' && named !== null && !Array.isArray(named) ? Object.entries(named) : [];
  if (systems.length === 0)
    throw refuse(`give functions by name, such as { move, draw }, not ${describeValue(given)}.`);
  for (const [name, run] of systems)
    if (typeof run !== 'function' || name === '')
      throw refuse(`${describeValue(name)} needs a name and a function, not ${describeValue(run)}.`);
  if (!Array.isArray(always)) throw refuse(`always takes a list of names, not ${describeValue(always)}.`);
  const names = systems.map(([name]) => name);
  for (const name of always)
    if (!names.includes(name))
      throw refuse(
        `always names ${describeValue(name)}, which is not among the systems.${didYouMean(String(name), names)}`,
      );
  const adoption = options ? { systems, always } : adoptionWithoutOptions(systems, adoptions.get(adapter));
  const tick = adapter.adopt(adoption);
  adoptions.set(adapter, adoption);
  return tick as Tick<Given>;
}
