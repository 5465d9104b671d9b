// Several systems may have one name. This says how they are told apart, in what is shown and in what is typed.
import type { Site } from './found-view.js';

export interface NamedSystem {
  readonly id: string;
  readonly name: string;
  readonly site?: Site | undefined;
}

/** As in `src/physics.js:12`, which terminals and editors can open. */
export const siteText = ({ file, line }: Site) => `${file}:${line}`;

/** The same without folders. */
export const shortSiteText = (site: Site) => siteText(site).replace(/^.*\//, '');

/** What tells a system from the others of its name: where it is written, or else its id. Undefined if there are none. */
export function qualifierOf(system: NamedSystem, all: readonly NamedSystem[]): string | undefined {
  const { id, name, site } = system;
  const others = all.filter((other) => other.name === name && other.id !== id);
  if (others.length === 0) return undefined;
  for (const textOf of [shortSiteText, siteText])
    if (site && !others.some((other) => other.site && textOf(other.site) === textOf(site))) return textOf(site);
  return `id ${id}`;
}

/** A text that only this system has: `move`, or `init (physics.js:12)` beside another `init`. */
export function systemLabel(system: NamedSystem, all: readonly NamedSystem[]): string {
  const qualifier = qualifierOf(system, all);
  return qualifier === undefined ? system.name : `${system.name} (${qualifier})`;
}

/** The systems that a viewer may mean by an id, a name, a label, or a site with or without its folders. */
export function systemsMeantBy<System extends NamedSystem>(wanted: string, all: readonly System[]): System[] {
  const tests: ((system: System) => boolean | undefined)[] = [
    ({ id }) => id === wanted,
    ({ name }) => name === wanted,
    (system) => systemLabel(system, all) === wanted,
    ({ site }) => site && siteText(site) === wanted,
    ({ site }) => site && siteText(site).endsWith(`/${wanted}`),
  ];
  const fitting = tests.find((test) => all.some(test));
  return fitting ? all.filter(fitting) : [];
}
