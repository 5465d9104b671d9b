import { describeValue, TickscopeError } from '../basics/error.js';
import { NO_ENTITY } from '../entities/entity.js';
import { ARRAY_TYPES, type Field, fromCell, toCell } from './field.js';
import { type Definition, type Part, Type } from './type.js';

/** One value of a shared component. */
export interface SharedValue extends Part {
  readonly kind?: 'variant';
}

/** A component with one value per table. Call it for a value; bare in a query, it stands for any value. */
export interface Shared<Value = unknown> extends Definition {
  readonly kind: 'shared';
  (value: Value): SharedValue;
}

/** Defines a shared component. Each value makes its own tables, so use it for a few: teams, layers, materials. */
export function shared<Value>(name: string, field: Field<Value>): Shared<Value> {
  if (typeof field?.initial !== 'function' || field.kind === 'object') {
    throw new TickscopeError('bad-schema', `${name} takes one field type other than t.object(), such as t.u8().`);
  }
  const type = new Type('shared', name, {});
  const variants = new Map<unknown, Type>();
  const ArrayType = field.kind === 'string' ? undefined : ARRAY_TYPES[field.kind];
  // A value passes through a typed array so that it is rounded as any other field of its type would be.
  const rounder: { [index: number]: unknown } = ArrayType ? new ArrayType(1) : [];
  const variantOf = (given: unknown): Type => {
    rounder[0] = toCell(field, given, name, 'value');
    const value = fromCell(field, rounder[0]);
    let variant = variants.get(value);
    if (variant === undefined) {
      variant = new Type('variant', `${name}(${describeValue(value)})`, {});
      variant.variant = { family: type, value };
      variant.definition = { ...variant.part(undefined, NO_ENTITY), name: variant.name };
      variants.set(value, variant);
    }
    return variant;
  };
  type.family = { field, variantOf };
  const make = (value: Value): SharedValue => variantOf(value).definition;
  return Object.assign(type.define(make), { kind: 'shared' as const });
}
