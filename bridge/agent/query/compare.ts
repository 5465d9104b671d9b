import { isNumberKind } from '../../fields/field-check.js';
import { describeValue, didYouMean, TickscopeError } from '../../from-runtime.js';
import { encodeValue } from '../../protocol/encode-value.js';
import { entityText } from '../../protocol/entity-text.js';
import type { Literal, Operator } from '../../protocol/query/syntax.js';
import { partsOf } from '../../values/parts.js';
import type { FieldRef } from './field-ref.js';

const isNumeric = (value: unknown) => typeof value === 'number' || typeof value === 'bigint';

/** Why a field cannot be compared in this way, if it cannot. */
function mismatch(
  { field: { kind, options = [] } }: FieldRef,
  operator: Operator,
  { value, isEntity }: Literal,
): string | undefined {
  const equality = operator === '==' || operator === '!=';
  const found = isEntity ? entityText(String(value)) : describeValue(value);
  if (isNumberKind(kind)) {
    if (operator === '~') return 'is a number, and ~ searches text';
    return isNumeric(value) ? undefined : `is a number and cannot be compared with ${found}`;
  }
  if (kind === 'bool') return equality && typeof value === 'boolean' ? undefined : 'can only be == or != true or false';
  if (kind === 'entity')
    return equality && (isEntity || value === null) ? undefined : 'can only be == or != an id such as #12, or null';
  if (kind === 'enum' && operator !== '~') {
    if (!equality) return 'is an enum and can only be compared with ==, != or ~';
    return options.includes(String(value)) ? undefined : `is one of ${options.join(', ')}, and never ${found}`;
  }
  return undefined;
}

/** A test of any value, and where there is one, the same test of a row in a column of numbers. */
export interface ValueTest {
  value(value: unknown): boolean;
  readonly numbers?: ((cells: ArrayLike<number>) => (row: number) => boolean) | undefined;
}

function numbersTest(operator: Operator, bound: number): ValueTest['numbers'] {
  const tests: Partial<Record<Operator, ValueTest['numbers']>> = {
    '==': (cells) => (row) => cells[row] === bound,
    '!=': (cells) => (row) => cells[row] !== bound,
    '<': (cells) => (row) => cells[row] < bound,
    '<=': (cells) => (row) => cells[row] <= bound,
    '>': (cells) => (row) => cells[row] > bound,
    '>=': (cells) => (row) => cells[row] >= bound,
  };
  return Number.isNaN(bound) ? undefined : tests[operator];
}

/** The test of a field against a literal. Throws if the field's type rules the comparison out. */
export function comparison(ref: FieldRef, operator: Operator, literal: Literal): ValueTest {
  const { kind, name, options = [] } = ref.field;
  const fault = mismatch(ref, operator, literal);
  if (fault !== undefined) {
    const hint = options.includes(String(literal.value)) ? '' : didYouMean(String(literal.value), options);
    throw new TickscopeError(
      'bad-query',
      `${ref.component.name}.${name} ${fault}, at column ${literal.column}.${hint}`,
      literal.column,
    );
  }
  // Round the literal for an f32 field, which never holds 0.1 itself but only the nearest value that it can.
  const given =
    kind === 'f32'
      ? Math.fround(Number(literal.value))
      : kind === 'string' || kind === 'enum'
        ? String(literal.value)
        : literal.value;
  return {
    value: valueTest(operator, given),
    numbers: typeof given === 'number' ? numbersTest(operator, given) : undefined,
  };
}

function valueTest(operator: Operator, given: unknown): ValueTest['value'] {
  const bound = given as number;
  const alike = isNumeric(given) ? isNumeric : (value: unknown) => typeof value === typeof given;
  const equal = (value: unknown) =>
    Object.is(value, given) ||
    (isNumeric(given) && alike(value) && (value as number) <= bound && (value as number) >= bound);
  switch (operator) {
    case '~': {
      const needle = String(given).toLowerCase();
      return (value) => typeof value === 'string' && value.toLowerCase().includes(needle);
    }
    case '==':
      return equal;
    case '!=':
      return (value) => !equal(value);
    case '<':
      return (value) => alike(value) && (value as number) < bound;
    case '<=':
      return (value) => alike(value) && (value as number) <= bound;
    case '>':
      return (value) => alike(value) && (value as number) > bound;
    case '>=':
      return (value) => alike(value) && (value as number) >= bound;
  }
}

/** Whether a value is NaN, or is plain data or a scene object with a NaN inside. */
export const HOLDS_NAN: ValueTest = {
  value: (value) =>
    typeof value !== 'object' || value === null
      ? Number.isNaN(value)
      : JSON.stringify(encodeValue(value, 8)).includes('{"$":"number","v":"NaN"}') ||
        partsOf(value).some((part) => Number.isNaN(part.value)),
  numbers: (cells) => (row) => Number.isNaN(cells[row]),
};
