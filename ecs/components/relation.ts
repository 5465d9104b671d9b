import { describeValue, TickscopeError } from '../basics/error.js';
import type { Entity } from '../entities/entity.js';
import type { WithSchema } from './component.js';
import type { Schema, Values } from './field.js';
import { type Definition, Type } from './type.js';

/** A relation with its target. */
export interface Pair<S extends Schema = Schema> extends WithSchema<S> {
  readonly kind?: 'pair';
}

/** A relation, whatever data its pairs hold. Bare, it stands for a pair with any target. */
export interface AnyRelation extends Definition {
  readonly kind: 'relation';
}

/** A kind of link between entities. Call it with a target to make a pair. */
export interface Relation<S extends Schema = Record<never, never>> extends AnyRelation {
  (target: Entity, values?: Partial<Values<S>>): Pair<S>;
}

export interface RelationOptions<S extends Schema> {
  /** Fields that each pair holds. */
  data?: S;
  /** A source has one target, and a new pair replaces the old. Default false. */
  single?: boolean;
  /** Sources are despawned with their target, and cycles are refused. By default they only lose the pair. */
  cascade?: boolean;
}

/** Defines a relation. */
export function relation<S extends Schema = Record<never, never>>(
  name: string,
  options: RelationOptions<S> = {},
): Relation<S> {
  const type = new Type('relation', name, options.data ?? {});
  type.single = options.single ?? false;
  type.cascade = options.cascade ?? false;
  const make = (target: Entity, values?: Partial<Values<S>>): Pair<S> => {
    if (!Number.isSafeInteger(target) || target <= 0) {
      throw new TickscopeError('bad-argument', `${name} takes an entity as its target, not ${describeValue(target)}.`);
    }
    return type.part(values === undefined ? undefined : type.toCells(values), target);
  };
  return Object.assign(type.define(make), { kind: 'relation' as const });
}

/** The hierarchy: an entity has one parent, and is despawned with it. */
export const ChildOf = relation('ChildOf', { single: true, cascade: true });
