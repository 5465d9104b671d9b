import { describeValue, TickscopeError } from '../basics/error.js';
import { didYouMean } from '../basics/suggest.js';
import { type Entity, entityText } from '../entities/entity.js';
import { type Field, type Schema, toCell } from './field.js';

export type TypeKind = 'component' | 'tag' | 'relation' | 'resource' | 'shared' | 'variant';

/** Marks a field for which no value was given. */
export const UNSET: unique symbol = Symbol.for('tickscope.unset');

/** Something an entity can be given: a bare component or tag, a component with values, or a pair. */
export interface Part {
  /** @internal */
  readonly type: Type;
  /** @internal A cell or `UNSET` for each field, if any values were given. */
  readonly cells: readonly unknown[] | undefined;
  /** @internal A pair's target; otherwise `NO_ENTITY`. */
  readonly target: Entity;
}

export const NO_PARTS: readonly Part[] = [];

/** A prefab's object value, of which each instance gets a copy. */
export class Template {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

/** What `component`, `tag` and `relation` return. */
export interface Definition extends Part {
  readonly name: string;
}

// These stand for `World` and `Change`, which this folder may not import. `world/hooks.ts` gives them their members.
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to.
export interface HookWorld {}
// biome-ignore lint/suspicious/noEmptyInterface: as above.
export interface HookChange {}

/** A component's hooks, as the runtime keeps them. */
export interface StoredHooks {
  onAdd?(entity: Entity, world: HookWorld): void;
  onRemove?(entity: Entity, world: HookWorld): void;
  onSet?(entity: Entity, change: HookChange, world: HookWorld): void;
}

let nextId = 0;

/** The latest definition of each name, so that a world can find components it has not used yet. */
export const definedTypes = new Map<string, Type>();

/** The runtime's record of a component, tag, relation or resource. */
export class Type {
  readonly id = nextId++;
  readonly name: string;
  readonly kind: TypeKind;
  readonly names: readonly string[];
  readonly fields: readonly Field[];
  readonly isRelation: boolean;
  /** True for relations, prefabs and shared components. Adding or removing one takes more than a move to a neighbouring table. */
  needsChecks: boolean;
  /** Prefabs: what an instance is given. */
  parts: readonly Part[] | undefined = undefined;
  /** Variants, each of which stands for one value of a shared component: that component and the value. */
  variant: { family: Type; value: unknown } | undefined = undefined;
  /** Shared components: the field that holds the value, and the variant for a value. */
  family: { field: Field; variantOf(value: unknown): Type } | undefined = undefined;
  signal: { all: boolean; onAdd: boolean } | undefined = undefined;
  hooks: StoredHooks | undefined = undefined;
  /** Relations: a source has at most one target. */
  single = false;
  /** Relations: sources are despawned with their target, and cycles are refused. */
  cascade = false;
  /** The object by which the game names this type. */
  definition: Definition = this.part(undefined, 0) as Definition;

  constructor(kind: TypeKind, name: string, schema: Schema) {
    if (typeof name !== 'string' || name === '') {
      throw new TickscopeError(
        'bad-schema',
        `A ${kind} needs a name as its first argument, not ${describeValue(name)}.`,
      );
    }
    if (typeof schema !== 'object' || schema === null) {
      throw new TickscopeError(
        'bad-schema',
        `${name} needs a schema such as { x: t.f32() }. For no fields, use tag().`,
      );
    }
    this.name = name;
    this.kind = kind;
    this.isRelation = kind === 'relation';
    this.needsChecks = kind !== 'component' && kind !== 'tag';
    this.names = Object.keys(schema);
    this.fields = Object.values(schema);
    for (const [i, key] of this.names.entries()) {
      if (key === '__proto__' || (this.isRelation && key === 'target')) {
        throw new TickscopeError('bad-schema', `${name} cannot have a field called "${key}".`);
      }
      if (typeof this.fields[i]?.initial !== 'function') {
        const found = describeValue(this.fields[i]);
        throw new TickscopeError('bad-schema', `${name}.${key} must be a field type such as t.f32(), not ${found}.`);
      }
    }
    if (kind !== 'resource' && kind !== 'variant') definedTypes.set(name, this);
  }

  /** @deprecated The name that `needsChecks` was released under. */
  get special(): boolean {
    return this.needsChecks;
  }

  set special(value: boolean) {
    this.needsChecks = value;
  }

  /** The position of a field in `fields`, or an error that offers the nearest name. */
  indexOf(name: string): number {
    const index = this.names.indexOf(name);
    if (index >= 0) return index;
    throw new TickscopeError('unknown-field', `${this.name} has no field "${name}".${didYouMean(name, this.names)}`);
  }

  /** Checks `values` against the schema, and gives a cell or `UNSET` for each field. */
  toCells(values: unknown): unknown[] {
    if (typeof values !== 'object' || values === null || Array.isArray(values)) {
      throw new TickscopeError(
        'bad-value',
        `${this.name} takes an object of field values, not ${describeValue(values)}.`,
      );
    }
    const cells: unknown[] = [];
    for (let i = 0; i < this.fields.length; i++) cells.push(UNSET);
    for (const name in values) {
      const index = this.indexOf(name);
      const field = this.fields[index];
      const value = (values as Record<string, unknown>)[name];
      if (value !== undefined || field.kind === 'object') cells[index] = toCell(field, value, this.name, name);
    }
    return cells;
  }

  part(cells: readonly unknown[] | undefined, target: Entity): Part {
    return { type: this, cells, target };
  }

  /** Makes `make` this type's definition: the game calls it to give values, or passes it uncalled for the defaults. */
  define<Args extends unknown[], Made>(make: (...args: Args) => Made): ((...args: Args) => Made) & Definition {
    // A computed key names the function without redefining `name`, which would slow every access to it.
    const named = { [this.name]: (...args: Args) => make(...args) }[this.name];
    const definition = Object.assign(named, this.part(undefined, 0));
    this.definition = definition;
    return definition;
  }
}

/** How a part is written in messages: `Health`, or `(Likes, #12)`. */
export function describePart({ type, target }: Part): string {
  return target === 0 ? type.name : `(${type.name}, ${entityText(target)})`;
}

/** The type of `part`, or an error if a caller without types passed something else. */
export function typeOf(part: Part): Type {
  const type = part?.type;
  if (type?.id === undefined || type.kind === 'resource') {
    const found = type?.kind === 'resource' ? `the resource ${type.name}` : describeValue(part);
    throw new TickscopeError('bad-argument', `Expected a component, tag or pair, not ${found}.`);
  }
  return type;
}
