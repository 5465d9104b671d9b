import { isPlainObject } from '../../from-runtime.js';
import { peek } from '../../protocol/value-shape.js';
import type { Site } from '../state/variable.js';
import type { GameModule } from './game-module.js';
import type { GameScope } from './game-scope.js';

/** An object with more properties than this is data, and no list of components. */
const MOST_PROPERTIES = 500;

/** The property of `holder`, or of a plain object in it, that has `value`. It runs no getter. */
export function propertyHolding(holder: unknown, value: unknown, depth = 2): string | undefined {
  if (typeof holder !== 'object' || holder === null || Array.isArray(holder) || ArrayBuffer.isView(holder)) return;
  try {
    const keys = Object.keys(holder);
    if (keys.length > MOST_PROPERTIES) return undefined;
    const key = keys.find((each) => peek(holder, each) === value);
    if (key !== undefined || depth === 1) return key;
    const inner = keys.map((each) => peek(holder, each)).filter(isPlainObject);
    return inner.map((each) => propertyHolding(each, value, depth - 1)).find(Boolean);
  } catch {
    // A proxy can throw on any access.
    return undefined;
  }
}

/** Finds what the game's source calls a value. */
export class SourceNames {
  /** The latest run of each file. */
  readonly modules = new Map<string, GameModule>();
  private readonly given = new WeakMap<object, { name: string; site: Site }>();

  /** Takes the name that a value gets where it is made, which may be empty. */
  note(value: object, name: string, site: Site): void {
    if (!this.given.get(value)?.name) this.given.set(value, { name, site });
  }

  siteOf(value: object): Site | undefined {
    return this.given.get(value)?.site;
  }

  /** The variable of a module that is declared with this value. */
  declaring(value: unknown): { scope: GameScope; variable: number } | undefined {
    for (const { top } of this.modules.values()) {
      const isOwn = ({ kind }: { kind: string }) => kind !== 'import' && kind !== 'package';
      const variable = top.facts.variables.findIndex((each, i) => isOwn(each) && top.read(i) === value);
      if (variable >= 0) return { scope: top, variable };
    }
    return undefined;
  }

  /** `holders` are further objects to look in, such as the worlds. */
  nameOf(value: object, holders: readonly unknown[] = []): string | undefined {
    const given = this.given.get(value)?.name;
    if (given) return given;
    const declared = this.declaring(value);
    if (declared) return declared.scope.facts.variables[declared.variable].name;
    const values = [...this.modules.values()].flatMap(({ top }) =>
      top.facts.variables.map(({ kind }, i) => (kind === 'package' ? undefined : top.read(i))),
    );
    for (const holder of [...holders, ...values.filter(isPlainObject)]) {
      const name = propertyHolding(holder, value);
      if (name !== undefined) return name;
    }
    return undefined;
  }
}
