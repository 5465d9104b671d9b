import { describeValue, TickscopeError } from '../../../from-runtime.js';

/** What an object holds. A module's namespace throws for an export that has not been reached yet. */
function entriesOf(namespace: object): [string, unknown][] {
  return Object.getOwnPropertyNames(namespace).flatMap((name): [string, unknown][] => {
    try {
      return [[name, (namespace as Record<string, unknown>)[name]]];
    } catch {
      return [];
    }
  });
}

/** Names components after the keys that the game gave them under, and makes up the rest. */
export class Names {
  private readonly namespaces: readonly object[];
  private readonly taken = new Set<string>();

  /** Earlier namespaces win. */
  constructor(given: unknown, ...builtIn: object[]) {
    if (given !== undefined && (typeof given !== 'object' || given === null || Array.isArray(given))) {
      const found = describeValue(given);
      throw new TickscopeError(
        'bad-argument',
        `components takes an object such as { Position, Velocity }, not ${found}.`,
      );
    }
    this.namespaces = [given ?? {}, ...builtIn];
  }

  /** Everything that the game listed, which need not be components. */
  listed(): unknown[] {
    return entriesOf(this.namespaces[0]).map(([, value]) => value);
  }

  /** A name that no other has. A made-up one comes from the fields, so that it is the same in the next run. */
  give(source: unknown, fields: readonly string[], own?: unknown): string {
    const entries = this.namespaces.flatMap(entriesOf);
    const listed = entries.filter(([, value]) => value === source).map(([name]) => name);
    const given =
      listed.find((name) => name !== 'default') ?? (typeof own === 'string' && own !== '' ? own : undefined);
    const base = given ?? ['Unnamed', ...fields.slice(0, 3)].join('_').replace(/\W/g, '_');
    const isFree = (name: string) =>
      !this.taken.has(name) && (listed.includes(name) || !entries.some(([other]) => other === name));
    let name = base;
    for (let i = 2; !isFree(name); i++) name = `${base}_${i}`;
    this.taken.add(name);
    return name;
  }
}
