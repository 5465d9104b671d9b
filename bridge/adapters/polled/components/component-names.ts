import { describeValue, TickscopeError } from '../../../from-runtime.js';
import { watchedGame } from '../watched-game.js';

/** Like `Object.entries`, but skips a module's exports that are not initialised yet, which throw when read. */
function entriesOf(namespace: object): [string, unknown][] {
  return Object.getOwnPropertyNames(namespace).flatMap((name): [string, unknown][] => {
    try {
      return [[name, (namespace as Record<string, unknown>)[name]]];
    } catch {
      return [];
    }
  });
}

/**
 * Gives each component a unique name. bitecs and koota components have none of their own, so the name is the key under
 * which the game listed it in the `components` option, or the name in a transformed game's source, or else a
 * generated one such as `Unnamed_x_y`.
 */
export class ComponentNames {
  private readonly world: object;
  private readonly isListed: boolean;
  private readonly namespaces: readonly object[];
  private readonly taken = new Set<string>();

  /** `given` is the `components` option. Its names take priority over those in `builtIn`. */
  constructor(world: object, given: unknown, ...builtIn: object[]) {
    if (given !== undefined && (typeof given !== 'object' || given === null || Array.isArray(given))) {
      const found = describeValue(given);
      throw new TickscopeError(
        'bad-argument',
        `components takes an object such as { Position, Velocity }, not ${found}.`,
      );
    }
    this.world = world;
    this.isListed = given !== undefined;
    this.namespaces = [given ?? {}, ...builtIn];
  }

  /** Everything that the game listed, which need not be components. */
  listed(): unknown[] {
    return entriesOf(this.namespaces[0]).map(([, value]) => value);
  }

  /** The components that a transformed game has declared, unless it lists its components itself. */
  declared(): Iterable<object> {
    return this.isListed ? [] : (watchedGame.sources.get(this.world)?.declared() ?? []);
  }

  /**
   * Assigns a name that is not taken. A generated name is built from the fields, so that it is the same in the next
   * run.
   */
  give(source: object, fields: readonly string[], own?: unknown): string {
    const entries = this.namespaces.flatMap(entriesOf);
    const listed = entries.filter(([, value]) => value === source).map(([name]) => name);
    const given =
      listed.find((name) => name !== 'default') ??
      watchedGame.sources.get(this.world)?.nameOf(source) ??
      (typeof own === 'string' && own !== '' ? own : undefined);
    const base = given ?? ['Unnamed', ...fields.slice(0, 3)].join('_').replace(/\W/g, '_');
    const isFree = (name: string) =>
      !this.taken.has(name) && (listed.includes(name) || !entries.some(([other]) => other === name));
    let name = base;
    for (let i = 2; !isFree(name); i++) name = `${base}_${i}`;
    this.taken.add(name);
    return name;
  }
}
