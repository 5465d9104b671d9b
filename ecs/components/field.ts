import { copyValue } from '../basics/copy-value.js';
import { describeValue, TickscopeError } from '../basics/error.js';
import type { Entity } from '../entities/entity.js';

/** The typed array behind each kind of field that has one. */
export const ARRAY_TYPES = {
  f32: Float32Array,
  f64: Float64Array,
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  bool: Uint8Array,
  enum: Uint16Array,
  color: Uint32Array,
  entity: Float64Array,
} as const;

export type FieldKind = keyof typeof ARRAY_TYPES | 'string' | 'object';

/** One field of a schema: `Value` is what the game reads and writes, `Cells` the column that holds it. */
export interface Field<Value = unknown, Cells = unknown> {
  readonly kind: FieldKind;
  readonly min: number | undefined;
  readonly max: number | undefined;
  /** An enum's choices. Its column holds indexes into this list. */
  readonly options: readonly string[];
  /** @internal Makes the cell that a new component starts with. */
  readonly initial: () => unknown;
  /** @internal For an object field: how to turn its value into plain data and back. */
  readonly codec?: { save(value: unknown): unknown; restore(saved: unknown): unknown } | undefined;
  /** @internal For inference only: absent at run time. */
  readonly types?: { value: Value; cells: Cells };
}

export type Schema = Readonly<Record<string, Field>>;

/** The plain values of a schema. */
export type Values<S extends Schema> = { -readonly [K in keyof S]: NonNullable<S[K]['types']>['value'] };

/** The columns of a schema. */
export type Columns<S extends Schema> = { readonly [K in keyof S]: NonNullable<S[K]['types']>['cells'] };

/** What `field` takes, if `value` is not that. */
export function expectedBy(field: Field, value: unknown): string | undefined {
  switch (field.kind) {
    case 'object':
      return undefined;
    case 'string':
      return typeof value === 'string' ? undefined : 'a string';
    case 'bool':
      return typeof value === 'boolean' ? undefined : 'true or false';
    case 'enum':
      return field.options.includes(value as string)
        ? undefined
        : `one of ${field.options.map(describeValue).join(', ')}`;
    case 'color':
      return typeof value === 'number' ? undefined : 'a number such as 0xff8800';
    case 'entity':
      return Number.isSafeInteger(value) && (value as number) >= 0 ? undefined : 'an entity';
    default:
      return typeof value === 'number' ? undefined : 'a number';
  }
}

/** Turns a value into what its column holds, or throws. `owner` and `name` are for the message. */
export function toCell(field: Field, value: unknown, owner: string, name: string): unknown {
  const expected = expectedBy(field, value);
  if (expected !== undefined) {
    throw new TickscopeError('bad-value', `${owner}.${name} takes ${expected}, not ${describeValue(value)}.`);
  }
  if (field.kind === 'bool') return value ? 1 : 0;
  return field.kind === 'enum' ? field.options.indexOf(value as string) : value;
}

export function fromCell(field: Field, cell: unknown): unknown {
  if (field.kind === 'bool') return cell !== 0;
  return field.kind === 'enum' ? field.options[cell as number] : cell;
}

interface Default<Value> {
  default?: Value;
}

interface NumberOptions extends Default<number> {
  /** Guides editors. Never clamps. */
  min?: number;
  /** Guides editors. Never clamps. */
  max?: number;
}

function field<Value, Cells>(
  kind: FieldKind,
  value: Value,
  { min, max }: NumberOptions = {},
  options: readonly string[] = [],
): Field<Value, Cells> {
  const made: Field<Value, Cells> = { kind, min, max, options, initial: () => cell };
  const cell = toCell(made, value, `t.${kind}()`, 'default');
  return made;
}

const numeric =
  <Cells>(kind: FieldKind) =>
  (options: NumberOptions = {}) =>
    field<number, Cells>(kind, options.default ?? 0, options);

function enumField<const Option extends string>(
  choices: readonly Option[],
  options: Default<NoInfer<Option>> = {},
): Field<Option, Uint16Array> {
  const valid = Array.isArray(choices) && choices.every((choice) => typeof choice === 'string');
  if (!valid || choices.length === 0 || choices.length > 0x1_0000 || new Set(choices).size !== choices.length) {
    throw new TickscopeError('bad-schema', 't.enum() takes a list of 1 to 65,536 different strings.');
  }
  return field<Option, Uint16Array>('enum', options.default ?? (choices[0] as Option), {}, [...choices]);
}

interface ObjectOptions<Value, Saved> extends Default<Value | (() => Value)> {
  /** Turns a value that is not plain data, such as a class instance, into some. Not called for undefined. */
  save?(value: Value): Saved;
  /** The reverse of `save`. */
  restore?(saved: Saved): Value;
}

function objectField<Value = unknown, Saved = unknown>(
  options: ObjectOptions<Value, Saved> = {},
): Field<Value, Value[]> {
  const { default: given, save, restore } = options;
  if ((save === undefined) !== (restore === undefined)) {
    throw new TickscopeError('bad-schema', 't.object() takes save and restore together.');
  }
  const initial = typeof given === 'function' ? (given as () => Value) : () => copyValue(given);
  return {
    kind: 'object',
    min: undefined,
    max: undefined,
    options: [],
    initial,
    codec: save && restore && { save, restore },
  };
}

/** The field types. Numbers start at 0, and are rounded and wrapped as their typed array does. */
export const t = {
  f32: numeric<Float32Array>('f32'),
  f64: numeric<Float64Array>('f64'),
  i8: numeric<Int8Array>('i8'),
  i16: numeric<Int16Array>('i16'),
  i32: numeric<Int32Array>('i32'),
  u8: numeric<Uint8Array>('u8'),
  u16: numeric<Uint16Array>('u16'),
  u32: numeric<Uint32Array>('u32'),
  /** Its column holds 0 and 1. */
  bool: (options: Default<boolean> = {}) => field<boolean, Uint8Array>('bool', options.default ?? false),
  string: (options: Default<string> = {}) => field<string, string[]>('string', options.default ?? ''),
  /** One of a list of strings, the first by default. Its column holds indexes into the list. */
  enum: enumField,
  /** A number of the form 0xRRGGBB, white by default. */
  color: (options: Default<number> = {}) => field<number, Uint32Array>('color', options.default ?? 0xff_ffff),
  /** An entity's id, `NO_ENTITY` by default. It is not cleared when that entity is despawned. */
  entity: () => field<Entity, Float64Array>('entity', 0),
  /** Any JavaScript value. Each entity gets its own copy of `default`, or the result of calling it. */
  object: objectField,
};
