import type { GameFunction } from '../code/game-function.js';
import type { GameModule } from '../code/game-module.js';
import type { VariableTracker } from '../code/variable-tracker.js';
import type { Roles } from '../systems/roles.js';
import type { SystemRuns } from '../systems/system-runs.js';
import type { Condition, SwapPlan } from './plan.js';

/** Why new code for a function would not run, or undefined if it would. */
export function whyUseless(module: GameModule, condition: Condition, roles: Roles): string | undefined {
  const fn = module.functions[condition.earlier];
  const { inTurn, atSetUp, inHandler } = fn.original.hasRun;
  const isSystem = (inner: number) => roles.known(module.functions[inner])?.systems.some(({ isListed }) => isListed);
  const { name } = fn.facts;
  if (!inTurn && (atSetUp || inHandler) && condition.unlessInTurn) return condition.unlessInTurn;
  if (condition.inner.some(isSystem) && !(inTurn && roles.known(fn)?.part === 'dispatcher'))
    return `${name} has made its systems already`;
  return atSetUp && !inTurn && !inHandler ? `${name} ran only while the game was set up` : undefined;
}

const namesIn = (code: Iterable<GameFunction>) =>
  [...code].flatMap(({ facts, module }) =>
    facts.uses.map(([scope, variable]) => module.facts.scopes[scope].variables[variable].name),
  );

/** Has each system that the new code is a part of forget what its old code did. */
export function renewSystems(module: GameModule, plan: SwapPlan, roles: Roles, tracker: VariableTracker): void {
  const renewed = new Map(plan.replacements.map(({ index }) => [module.functions[index].original, index]));
  const latest = (fn: GameFunction) => module.functions[renewed.get(fn.original) ?? -1] ?? fn;
  for (const system of roles.all.flatMap(({ systems }) => systems)) {
    const before = [...system.code];
    if (!before.some(({ original }) => renewed.has(original))) continue;
    system.recode(before.map(latest));
    const named = new Set(namesIn(system.code));
    tracker.forget(system, new Set(namesIn(before).filter((name) => !named.has(name))));
  }
}

/** Takes the systems off the list whose functions the file no longer has. */
export function dropDeletedSystems(earlier: GameModule, plan: SwapPlan, roles: Roles, runs: SystemRuns): void {
  const deleted = earlier.functions.filter(({ index }) => !plan.earlierFunctions.includes(index));
  runs.unlist(deleted.flatMap((fn) => roles.known(fn)?.systems ?? []));
}
