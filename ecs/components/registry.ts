import { TickscopeError } from '../basics/error.js';
import { Name } from './component.js';
import { ChildOf } from './relation.js';
import { definedTypes, type Type } from './type.js';

/** The components, tags and relations that one world has used, by name. */
export class Registry {
  readonly used = new Map<string, Type>();
  /** Where the types that it has not used are found. */
  private readonly defined: ReadonlyMap<string, Type>;
  private readonly firstUse: (type: Type) => void;

  /** An `isolated` registry finds only the types that its own world has used. */
  constructor(isolated: boolean, firstUse: (type: Type) => void) {
    this.defined = isolated ? new Map() : definedTypes;
    this.firstUse = firstUse;
    this.add(Name.type);
    this.add(ChildOf.type);
  }

  add(type: Type): void {
    if (type.variant) {
      this.add(type.variant.family);
      return;
    }
    const known = this.used.get(type.name);
    if (known === type) return;
    if (known !== undefined) {
      throw new TickscopeError(
        'duplicate-name',
        `This world already uses another ${known.kind} called "${type.name}". Define it once and import it, or rename one.`,
      );
    }
    this.used.set(type.name, type);
    this.firstUse(type);
  }

  /** The type this world uses under `name`, or else the latest in `defined`. */
  find(name: string): Type | undefined {
    return this.used.get(name) ?? this.defined.get(name);
  }

  /** Every type that `find` can give, the used ones first. */
  all(): Type[] {
    return [...this.used.values(), ...[...this.defined.values()].filter((type) => !this.used.has(type.name))];
  }
}
