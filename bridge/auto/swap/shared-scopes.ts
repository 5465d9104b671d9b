// Swapped code has scopes of its own, numbered as the new text has them, whose variables are those of the old code.
import type { GameModule } from '../code/game-module.js';
import { GameScope, type Place } from '../code/game-scope.js';
import type { Accessors } from '../facts.js';
import { propertyFor, type ScopeView } from './plan.js';

const views = new WeakMap<GameScope, ScopeView>();

export function viewOf(scope: GameScope): ScopeView {
  const known = views.get(scope);
  if (known) return known;
  const view: ScopeView = {};
  for (const [i, { name }] of scope.facts.variables.entries()) {
    const [get, set] = scope.accessors[i];
    Object.defineProperty(view, propertyFor(name, i), set ? { get, set } : { get });
  }
  views.set(scope, view);
  return view;
}

export const accessorAt = ([scope, variable]: Place): Accessors[number] => scope.accessors[variable];

/** Where the variable is declared that a closure knows by this name. */
function placeOf(name: string, scope: GameScope | undefined): Place | undefined {
  if (scope === undefined) return undefined;
  const variable = scope.facts.variables.findIndex((each, i) => each.name === name && scope.accessors[i] !== MISSING);
  return variable >= 0 ? scope.originOf(variable) : placeOf(name, scope.parent);
}

/** For a variable that the old closure does not have. New code names one only if a circular import made the closure. */
const MISSING: Accessors[number] = [
  () => {
    throw new ReferenceError('Swapped code cannot reach a variable of the closure that it replaces. Reload the page.');
  },
];

/** The scopes of `module` with these numbers, one inside the other, over the variables of an old closure. */
export function scopesOver(old: GameScope | undefined, module: GameModule, indexes: readonly number[]) {
  let scope: GameScope | undefined;
  for (const index of indexes) {
    const origins = module.facts.scopes[index].variables.map(({ name }) => placeOf(name, old));
    const born = Math.max(-1, ...origins.map((origin) => origin?.[0].born ?? -1));
    scope = new GameScope(module, index, () => origins.map((at) => (at ? accessorAt(at) : MISSING)), scope, born);
    scope.origins = origins;
  }
  return scope;
}
