import { describeValue, didYouMean, TickscopeError } from '../../../from-runtime.js';
import { parsePath } from '../../../protocol/query/parse.js';
import { describePath } from '../../../values/value-path.js';
import { AosLayout } from './aos-layout.js';
import { type ComponentType, canBeLink } from './component-type.js';

interface Link {
  readonly path: string;
  readonly component: string;
  readonly field: string;
}

const refuse = (cause: string) => new TickscopeError('bad-argument', `links ${cause}`);

/** A link names one field, or a group of them such as `members` for `members.0` and `members.1`. */
const covers = ({ field }: Link, name: string) => name === field || name.startsWith(`${field}.`);

function linkOf(path: unknown): Link {
  const usage = `takes paths such as 'Target.entity', not ${describeValue(path)}.`;
  if (typeof path !== 'string') throw refuse(usage);
  try {
    const [component, ...keys] = parsePath(path);
    return { path, component, field: keys.length > 0 ? describePath(keys) : 'value' };
  } catch {
    throw refuse(usage);
  }
}

/** The `links` that a game passes to an adapter: fields whose numbers are entities. */
export class Links {
  private readonly links: readonly Link[];

  constructor(given: unknown = []) {
    if (!Array.isArray(given)) throw refuse(`takes a list such as ['Target.entity'], not ${describeValue(given)}.`);
    this.links = given.map(linkOf);
  }

  /** Returns the test of whether a field of this component is a link. */
  of(component: string): (field: string) => boolean {
    const own = this.links.filter((link) => link.component === component);
    return (field) => own.some((link) => covers(link, field));
  }

  /** Throws for a link that names no number field, in a library whose components are declared. */
  check(typesOf: () => readonly ComponentType[]): void {
    const types = this.links.length > 0 ? typesOf() : [];
    for (const link of this.links) {
      const { path, component } = link;
      const type = types.find(({ name }) => name === component);
      if (type === undefined) {
        const names = types.map(({ name }) => name);
        const hint = didYouMean(component, names) || ' List it in the components option.';
        throw refuse(`names "${path}", but there is no component "${component}".${hint}`);
      }
      // An object's fields, and those of a store that is still empty, are only known once entities have them.
      if (type.layout instanceof AosLayout || type.fields.length === 0) continue;
      const infos = type.fields.map(({ info }) => info);
      const named = infos.filter(({ name }) => covers(link, name));
      if (named.length === 0)
        throw refuse(
          `names "${path}", but the fields of ${component} are ${infos.map(({ name }) => name).join(', ')}.`,
        );
      if (!named.some(canBeLink)) throw refuse(`names "${path}", which holds a ${named[0].kind} and not a number.`);
    }
  }
}
