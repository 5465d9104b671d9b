import { describeValue, TickscopeError } from '../from-runtime.js';
import type { ComponentInfo } from '../protocol/views.js';

/** The components, resources and fields that the game's option `history.ignore` names. */
export class IgnoreList {
  /** Such as `neighbours` or `Body.mesh`. */
  readonly paths: readonly string[];

  constructor(given: unknown = []) {
    const wrong = Array.isArray(given) ? given.filter((path) => typeof path !== 'string' || path === '') : [given];
    if (wrong.length > 0) {
      throw new TickscopeError(
        'bad-argument',
        `history.ignore takes a list of names such as ['neighbours', 'Body.mesh'], not ${describeValue(wrong[0])}.`,
      );
    }
    this.paths = [...new Set(given as string[])];
  }

  /** `isDirect` says that the component is just one value, which its field `value` names too. */
  hasAll(component: string, isDirect = false): boolean {
    const { paths } = this;
    return paths.length > 0 && (paths.includes(component) || (isDirect && paths.includes(`${component}.value`)));
  }

  has(component: string, field: string): boolean {
    return this.paths.length > 0 && this.paths.some((path) => covers(path, component, field));
  }

  /** Those of the paths that name nothing among `known`. */
  unmatched(known: readonly ComponentInfo[]): string[] {
    return this.paths.filter(
      (path) =>
        !known.some(({ name, fields }) => name === path || fields.some((field) => covers(path, name, field.name))),
    );
  }
}

/** A store may have fields with dots in their names, and a path then covers all of a group. */
const covers = (path: string, component: string, field: string) => `${component}.${field}.`.startsWith(`${path}.`);
