import { describeValue, TickscopeError } from '../basics/error.js';
import type { ComponentOf, Tag, Valued } from '../components/component.js';
import type { Columns, Schema, Values } from '../components/field.js';
import type { AnyRelation, Pair } from '../components/relation.js';
import type { SharedValue } from '../components/shared.js';
import { type Definition, type Type, typeOf } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { Condition } from './condition.js';

/** A component as a query hands it to callbacks. */
export interface Access<S extends Schema = Schema, Writable = boolean, Optional = boolean> {
  readonly kind: 'access';
  readonly of: Type;
  readonly writable: Writable;
  readonly optional: Optional;
  /** For inference only: absent at run time. */
  readonly schema?: S;
}

/** Several tests as one. It hands nothing to callbacks. */
export interface Group {
  readonly kind: 'group';
  readonly condition: Condition;
}

/** Something an entity has or lacks. */
export type Test =
  ComponentOf<Schema> | Tag | AnyRelation | Pair | SharedValue | Group | (Definition & { kind: 'shared' });

/** An argument of `world.query`. */
export type Term = Test | Access;

type Maybe<View, Optional> = Optional extends true ? View | undefined : View;
type Frozen<C> = { readonly [K in keyof C]: Readonly<C[K]> };

type CursorOf<T, Writable> =
  T extends Access<infer S, infer W, infer O>
    ? [Maybe<W | Writable extends true ? Values<S> : Readonly<Values<S>>, O>]
    : T extends ComponentOf<infer S> | Valued<infer S>
      ? [Writable extends true ? Values<S> : Readonly<Values<S>>]
      : [];

type ColumnsOf<T> =
  T extends Access<infer S, infer W, infer O>
    ? [Maybe<W extends true ? Columns<S> : Frozen<Columns<S>>, O>]
    : T extends ComponentOf<infer S>
      ? [Columns<S>]
      : [];

/** What `each` passes for these terms: one view for each component, and none for tags and pairs. */
export type Cursors<T extends readonly unknown[], Writable = true> = T extends readonly [infer First, ...infer Rest]
  ? [...CursorOf<First, Writable>, ...Cursors<Rest, Writable>]
  : [];

/** What `eachTable` passes for these terms. */
export type TableColumns<T extends readonly unknown[]> = T extends readonly [infer First, ...infer Rest]
  ? [...ColumnsOf<First>, ...TableColumns<Rest>]
  : [];

export function componentType(component: ComponentOf<Schema>, caller: string): Type {
  const type = typeOf(component);
  if (type.kind === 'component') return type;
  throw new TickscopeError(
    'bad-argument',
    `${caller}() takes a component with fields, and ${type.name} is a ${type.kind}.`,
  );
}

/** Needs a component and only reads it. */
export function read<S extends Schema>(component: ComponentOf<S>): Access<S, false, false> {
  return { kind: 'access', of: componentType(component, 'read'), writable: false, optional: false };
}

/** Hands over a component where the entity has it, and `undefined` where not. */
export function optional<S extends Schema>(component: ComponentOf<S>): Access<S, true, true>;
export function optional<S extends Schema>(component: Access<S, false, false>): Access<S, false, true>;
export function optional(component: ComponentOf<Schema> | Access): Access {
  if (component?.kind === 'access') return { ...component, optional: true };
  return { kind: 'access', of: componentType(component, 'optional'), writable: true, optional: true };
}

/** Needs at least one of `tests`. */
export function anyOf(...tests: Test[]): Group {
  return { kind: 'group', condition: { op: 'any', inner: tests.map(conditionOf) } };
}

/** Needs every one of `tests`. For use inside `anyOf` and `without`. */
export function allOf(...tests: Test[]): Group {
  return { kind: 'group', condition: { op: 'all', inner: tests.map(conditionOf) } };
}

/** Needs a pair of any relation with this target. */
export function anyRelation(target: Entity): Group {
  if (!Number.isSafeInteger(target) || target <= 0) {
    throw new TickscopeError('bad-argument', `anyRelation takes an entity, not ${describeValue(target)}.`);
  }
  return { kind: 'group', condition: { op: 'targets', target } };
}

export function conditionOf(test: Test): Condition {
  if (test?.kind === 'group') return test.condition;
  const type = typeOf(test);
  if (test.cells !== undefined) {
    throw new TickscopeError('bad-argument', `A query cannot test the values of ${type.name}. Pass it without values.`);
  }
  return { op: 'has', part: test };
}

/** What `term` hands to callbacks, if anything. */
export function accessOf(term: Term | Valued<Schema>): Access | undefined {
  if (term?.kind === 'access') return term;
  if (term?.kind === 'group' || typeOf(term).kind !== 'component') return undefined;
  return { kind: 'access', of: term.type, writable: true, optional: false };
}
