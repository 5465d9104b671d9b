import type { GameFunction, WorldAdapter } from '../adapters/interface/adapter.js';
import { describeValue, didYouMean, TickscopeError } from '../from-runtime.js';
import {
  type Handover,
  isOtherLoop,
  nameSystems,
  type ScheduleOptions,
  type Systems,
  type Tick,
  toHandover,
} from './handover.js';

/** What a world was last given, and whether the game has run that yet. */
interface Latest {
  readonly handover: Handover;
  hasRun: boolean;
}

const latestOf = new WeakMap<WorldAdapter, Latest>();
const warningsOf = new WeakMap<WorldAdapter, Set<string>>();

const CALLED_AGAIN = 'scope.schedule() was called again with other systems';
const OUT_OF_CONTROL = `${CALLED_AGAIN}, and the game still calls the function from the first call. Its systems keep running, but Tickscope can no longer pause or record them. Give all systems to one call of scope.schedule(), or wrap each where it stands with scope.system().`;
const TICKS_TWICE = `${CALLED_AGAIN}, and the game calls the functions from both calls. The first systems no longer run, and each function runs a whole frame of the new ones. Give all systems to one call of scope.schedule(), or add each with world.system().`;

const returnsPromise = (name: string) =>
  `the system ${describeValue(name)} returned a promise, and a frame does not wait for it. What it does after an await cannot be paused, and counts as outside any system. Make it synchronous: start the work in one frame, and use the result in a later one.`;

function warnOnce(adapter: WorldAdapter, warning: string): void {
  const given = warningsOf.get(adapter) ?? new Set();
  if (given.has(warning)) return;
  warningsOf.set(adapter, given.add(warning));
  console.warn(`Tickscope: ${warning}`);
}

const refuse = (cause: string) => new TickscopeError('bad-argument', `Cannot schedule: ${cause}`);

function checkSystems(given: Systems): void {
  if (typeof given === 'function') return;
  if (typeof given !== 'object' || given === null || Object.keys(given).length === 0)
    throw refuse(`give functions by name, such as { move, draw }, or in a list, not ${describeValue(given)}.`);
  if (Array.isArray(given)) {
    const place = given.findIndex((run) => typeof run !== 'function');
    if (place >= 0) throw refuse(`item ${place + 1} of the list is ${describeValue(given[place])}, and no function.`);
  }
  for (const [name, run] of nameSystems(given))
    if (typeof run !== 'function' || name === '')
      throw refuse(`${describeValue(name)} needs a name and a function, not ${describeValue(run)}.`);
}

function checkAlways(always: unknown, systems: Handover['systems']): void {
  if (!Array.isArray(always)) throw refuse(`always takes a list of names or functions, not ${describeValue(always)}.`);
  const names = systems.map(([name]) => name);
  for (const wanted of always) {
    if (systems.some(([name, run]) => wanted === name || wanted === run)) continue;
    if (typeof wanted === 'function')
      throw refuse(`always has the function ${wanted.name || 'without a name'}, which is not among the systems.`);
    throw refuse(
      `always names ${describeValue(wanted)}, which is not among the systems.${didYouMean(String(wanted), names)}`,
    );
  }
}

/** Adapters read a system's `length` and source, so those stay the game's own. */
function watchedForPromises(run: GameFunction, warn: () => void): GameFunction {
  const watched: GameFunction = (...args) => {
    if (run(...args) instanceof Promise) warn();
  };
  return Object.defineProperties(watched, { length: { value: run.length }, toString: { value: () => String(run) } });
}

/** Checks what a game passes to `scope.schedule`, and hands it to the adapter. */
export function adopt<Given extends Systems>(
  adapter: WorldAdapter,
  given: Given,
  options?: ScheduleOptions,
): Tick<Given> {
  if (adapter.adopt === undefined) throw new TickscopeError('unsupported', 'This world cannot be given systems.');
  const { always = [] } = options ?? {};
  checkSystems(given);
  checkAlways(always, nameSystems(given));
  const handover = toHandover(given, options, latestOf.get(adapter)?.handover);
  const systems = handover.systems.map(([name, run]) => {
    const warning = returnsPromise(name);
    return [name, watchedForPromises(run, () => warnOnce(adapter, warning))] as const;
  });
  const tick = adapter.adopt({ systems, always: handover.always });
  latestOf.set(adapter, { handover, hasRun: false });
  const runFrame: GameFunction = (...args) => {
    const latest = latestOf.get(adapter) as Latest;
    if (!isOtherLoop(handover, latest.handover)) latest.hasRun = true;
    else if (adapter.engine !== 'tickscope') {
      warnOnce(adapter, OUT_OF_CONTROL);
      for (const [, run] of systems) run(...args);
      return;
    } else if (latest.hasRun) warnOnce(adapter, TICKS_TWICE);
    tick(...args);
  };
  return runFrame as Tick<Given>;
}
