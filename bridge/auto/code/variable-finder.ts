import { isObject, peek } from '../../protocol/value-shape.js';
import type { ClassFacts, VariableKind } from '../facts.js';
import { isStore } from '../state/not-state.js';
import { isMountedByReact } from '../state/scene-parents.js';
import type { Site, Variable } from '../state/variable.js';
import type { GameFunction } from './game-function.js';
import type { GameModule } from './game-module.js';
import type { GameScope } from './game-scope.js';
import type { SourceNames } from './source-names.js';

/** Variables that come from one place in the source, such as the `cooldown` of each closure from a factory. */
export interface Family {
  /** The turn in which the game last reached one of them. */
  lastTurn: number;
}

export interface FoundVariable extends Variable {
  /** Undefined for a variable of a module, of which there is only one. */
  readonly family: Family | undefined;
}

/** A variable that a function names. `isPassed` says that it only passes it on to others. */
export type Named = readonly [variable: FoundVariable, isPassed: boolean];

/** A store of zustand, or of Redux, which has no `setState`. */
interface Store {
  getState(): unknown;
  setState?(state: unknown, replaces: boolean): void;
}

/** Whether something is a React ref that the game fills itself. What React has mounted is React's to add and remove. */
function isOwnRef(value: object): boolean {
  const current = peek(value, 'current');
  return Object.keys(value).join() === 'current' && !(isObject(current) && isMountedByReact(current));
}

const isNamespace = (value: unknown): value is object =>
  isObject(value) && Object.getOwnPropertyDescriptor(value, Symbol.toStringTag)?.value === 'Module';

/** Turns the names in the game's functions into `Variable`s, one for each place that holds a value. */
export class VariableFinder {
  /** The variables of modules and classes that functions assign to. */
  readonly assigned: FoundVariable[] = [];
  /** The variables of files that have been run again. Whoever drops them empties the list. */
  readonly replaced: FoundVariable[] = [];
  private readonly names: SourceNames;
  private readonly isLibraryValue: (value: unknown) => boolean;
  private readonly byScope = new WeakMap<GameScope, (FoundVariable | undefined)[]>();
  /** Null for an object that is none of the game's. */
  private readonly byValue = new WeakMap<object, FoundVariable | null>();
  private readonly byFunction = new WeakMap<GameScope, Map<GameFunction, readonly Named[]>>();
  private readonly unsearched: GameScope[] = [];
  private readonly namespaces = new WeakMap<object, FoundVariable[]>();
  private readonly families = new Map<string, Family>();
  private readonly classes = new WeakMap<object, { facts: ClassFacts; site: Site }>();

  constructor(names: SourceNames, isLibraryValue: (value: unknown) => boolean) {
    this.names = names;
    this.isLibraryValue = isLibraryValue;
  }

  /** `earlier` is the same file as it was before a swap, or before React's fast refresh ran it again. */
  moduleBegan({ top, file }: GameModule, earlier: GameModule | undefined): void {
    for (const [scope, i] of earlier?.top.facts.variables.map((_, each) => earlier.top.originOf(each)) ?? []) {
      const known = this.byScope.get(scope)?.[i];
      const isKept = top.origins?.some((origin) => origin?.[0] === scope && origin[1] === i);
      if (known?.site.file === file && !isKept) this.replaced.push(known);
    }
    this.unsearched.push(top);
    for (const [i, { kind }] of top.facts.variables.entries()) {
      const variable = kind === 'assigned' ? this.at(top, i) : undefined;
      if (variable && !this.assigned.includes(variable)) this.assigned.push(variable);
    }
  }

  /**
   * The zustand and Redux stores of the modules that have begun since the last call. A frame may change one without
   * naming it, through an action.
   */
  newStores(): FoundVariable[] {
    return this.unsearched.splice(0).flatMap((top) =>
      top.facts.variables.flatMap(({ name, line, kind }, i) => {
        const store = kind === 'fixed' ? (top.read(i) as Store) : undefined;
        if (!store || !isStore(store) || this.byValue.get(store) === null) return [];
        // It is not to be found again as a plain object.
        this.byValue.set(store, null);
        const { getState, setState } = store;
        const access = setState
          ? { get: () => getState(), set: (state: unknown) => setState(state, true) }
          : { get: () => store, set: undefined };
        return { name, owner: top.facts.owner, site: top.module.siteAt(line), family: undefined, ...access };
      }),
    );
  }

  classDefined(module: GameModule, facts: ClassFacts, Class: object): void {
    const { file } = module;
    const site = module.siteAt(facts.line);
    const statics = Class as Record<string, unknown>;
    this.classes.set(statics.prototype as object, { facts, site });
    // A class that a function makes again and again would add these without end.
    if (this.families.has(`${file}#${facts.name}.statics`)) return;
    this.familyOf(`${file}#${facts.name}.statics`);
    for (const name of facts.statics) {
      this.assigned.push({
        name: `${facts.name}_${name}`,
        owner: facts.name,
        site,
        get: () => statics[name],
        set: (value) => void Reflect.set(statics, name, value),
        family: undefined,
      });
    }
  }

  /** The variables that a function names. Those of a scope that was made in `turn` may be temporaries, and are left out. */
  namedBy(fn: GameFunction, closure: GameScope | undefined, turn: number): readonly Named[] {
    const scope = closure?.born === turn ? this.firstOlder(closure, turn) : (closure ?? fn.module.top);
    const known = this.byFunction.get(scope) ?? new Map<GameFunction, readonly Named[]>();
    const earlier = known.get(fn);
    if (earlier) return earlier;
    const named = fn.facts.uses.flatMap(([index, variable, isPassed]): Named[] => {
      const holder = scope.find(index);
      const found = holder && this.at(holder, variable);
      const members = holder && !found ? this.membersOf(holder.read(variable)) : [];
      return found ? [[found, isPassed === true]] : members.map((member) => [member, false]);
    });
    this.byFunction.set(scope, known.set(fn, named));
    return named;
  }

  allOf(scope: GameScope): FoundVariable[] {
    return scope.facts.variables.flatMap((_, i) => this.at(scope, i) ?? []);
  }

  /** The variable that is known to have been declared with this object. */
  holding(value: object): FoundVariable | undefined {
    return this.byValue.get(value) ?? undefined;
  }

  /** A variable for an object of one of the game's classes that no variable holds, such as a scene that an engine made. */
  ofInstance(value: object): FoundVariable | undefined {
    const Class = this.classes.get(Object.getPrototypeOf(value));
    if (Class === undefined || this.byValue.has(value)) return this.holding(value);
    const { facts, site } = Class;
    const family = this.familyOf(`${site.file}#${facts.name}`);
    this.byValue.set(value, { name: facts.name, owner: facts.name, site, get: () => value, set: undefined, family });
    return this.holding(value);
  }

  /** For `import * as state`: the game's objects among the exports. */
  private membersOf(namespace: unknown): FoundVariable[] {
    if (!isNamespace(namespace)) return [];
    const known = this.namespaces.get(namespace);
    const declared = known
      ? []
      : Object.keys(namespace)
          .map((key) => peek(namespace, key))
          .filter(isObject)
          .map((value) => this.names.declaring(value));
    const members = known ?? declared.flatMap((each) => (each && this.at(each.scope, each.variable)) ?? []);
    this.namespaces.set(namespace, members);
    return members;
  }

  private firstOlder(scope: GameScope, turn: number): GameScope {
    return scope.born !== turn ? scope : scope.parent ? this.firstOlder(scope.parent, turn) : scope.module.top;
  }

  private at(named: GameScope, number: number): FoundVariable | undefined {
    const { kind } = named.facts.variables[number];
    const [scope, index] = named.originOf(number);
    const known = this.byScope.get(scope) ?? [];
    const earlier = known[index];
    this.byScope.set(scope, known);
    // Swapped code may assign a variable that the code before did not.
    if (earlier && (earlier.set || kind !== 'assigned')) return earlier;
    if (earlier?.site === scope.module.siteAt(scope.facts.variables[index].line)) this.replaced.push(earlier);
    known[index] = this.find(scope, index, kind);
    return known[index];
  }

  private find(scope: GameScope, index: number, kind: VariableKind): FoundVariable | undefined {
    const { name, line } = scope.facts.variables[index];
    const { file } = scope.module;
    const described = {
      name,
      owner: scope.facts.owner,
      site: scope.module.siteAt(line),
      family: scope.index === 0 ? undefined : this.familyOf(`${file}#${scope.facts.owner}.${name}`),
    };
    if (kind === 'assigned')
      return {
        ...described,
        get: () => scope.accessors[index][0](),
        set: (value) => scope.accessors[index][1]?.(value),
      };
    const value = scope.read(index);
    if (kind === 'code' || !isObject(value) || this.isLibraryValue(value) || (scope.index === 0 && isStore(value)))
      return undefined;
    if (this.byValue.has(value)) return this.holding(value);
    if (kind === 'rendered' && !isOwnRef(value)) return undefined;
    const declared =
      kind === 'import' || kind === 'package' || scope.index > 0 ? this.names.declaring(value) : undefined;
    const own =
      kind === 'package' || isNamespace(value) ? undefined : { ...described, get: () => value, set: undefined };
    const variable = declared ? this.at(declared.scope, declared.variable) : own;
    // A variable that is assigned may have another object tomorrow.
    if (variable?.set === undefined) this.byValue.set(value, variable ?? null);
    return variable;
  }

  private familyOf(key: string): Family {
    const family = this.families.get(key) ?? { lastTurn: 0 };
    this.families.set(key, family);
    return family;
  }
}
