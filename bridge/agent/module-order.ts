import type { Adoption } from '../adapters/interface/adapter.js';

type Systems = Adoption['systems'];

const namesOf = (systems: Systems) => systems.map(([name]) => name);
const isAlphabetical = (names: readonly string[]) => names.every((name, i) => i === 0 || names[i - 1] < name);

/**
 * What a repeated `scope.schedule(systems)` without options means. A hot update passes `{ ...module }`, and a module
 * lists its exports alphabetically, whatever order the game wants. So alphabetical names only replace code: known
 * systems keep their order and `always`. Any other order is the game's own choice.
 */
export function adoptionWithoutOptions(systems: Systems, earlier: Adoption | undefined): Adoption {
  const names = namesOf(systems);
  if (earlier === undefined || !isAlphabetical(names)) return { systems, always: [] };
  const known = namesOf(earlier.systems).filter((name) => names.includes(name));
  const always = earlier.always.filter((name) => names.includes(name));
  if (isAlphabetical(known)) return { systems, always };
  const order = [...new Set([...known, ...names])];
  return { systems: order.map((name) => systems[names.indexOf(name)]), always };
}
