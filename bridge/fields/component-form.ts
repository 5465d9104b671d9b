// Converts between a component's fields, which are a flat list, and the form in which the game holds its value.
// With the form `direct`, the game holds `5` where the fields are `{ value: 5 }`.
// With the form `nested`, it holds `{ pos: { x: 1 } }` where the fields are `{ 'pos.x': 1 }`.

import { describeValue, isPlainObject, setOwn, TickscopeError } from '../from-runtime.js';
import { isTypedArray } from '../protocol/value-shape.js';
import type { ComponentInfo, FieldInfo, PathKey } from '../protocol/views.js';
import { ownKey } from '../values/value-path.js';

type Values = Record<string, unknown>;

const isGroup = ({ fields }: ComponentInfo, name: string) => fields.some((field) => field.name.startsWith(`${name}.`));

/** A three.js rotation has the field `_x`, which games know as `x`. */
const fieldCalled = ({ fields }: ComponentInfo, name: string) =>
  ownKey((key) => fields.some((field) => field.name === key), name);

/** The field that holds an entity's name, if this is the component that has it. */
export function nameFieldOf({ name, kind, fields }: ComponentInfo): FieldInfo | undefined {
  return kind === 'component' && name.toLowerCase() === 'name'
    ? fields.find((field) => field.kind === 'string')
    : undefined;
}

/** Matches the name of a part inside a `direct` value: `position.x`, `rotation.order`, `color.r`. */
const PART_OF_VALUE = /^\w+(\.\w+)*\.([xyzwrgb]|order)$/;

/** Splits a path's first key if it is the name of a part, such as `position.x`. */
function splitFirst({ form, fields }: ComponentInfo, key: PathKey): PathKey[] {
  if (typeof key !== 'string') return [key];
  // A `direct` value may be a map, in which `hero.png` is one key.
  if (form === 'direct') return PART_OF_VALUE.test(key) ? key.split('.') : [key];
  if (fields.some(({ name }) => name === key)) return [key];
  const holder = fields.find(({ name }) => key.startsWith(`${name}.`));
  return holder ? [holder.name, ...key.slice(holder.name.length + 1).split('.')] : [key];
}

/** Converts a path inside a component, as the game would write it, to one that starts with a field's name. */
export function fromField(info: ComponentInfo, keys: readonly PathKey[]): PathKey[] {
  const path = keys.length === 0 ? [] : [...splitFirst(info, keys[0]), ...keys.slice(1)];
  if (info.form === 'direct') return path[0] === 'value' ? path : ['value', ...path];
  if (typeof path[0] === 'string') path[0] = fieldCalled(info, path[0]);
  while (info.form === 'nested' && path.length > 1 && isGroup(info, String(path[0])))
    path.splice(0, 2, `${path[0]}.${path[1]}`);
  return path;
}

/**
 * Whether a path is just `Component.value`, on a `direct` component. That is ambiguous: it means the whole value,
 * unless the value itself has a field called `value`, as a described class may.
 */
export const isValuePath = ({ form }: ComponentInfo, keys: readonly PathKey[]): boolean =>
  form === 'direct' && keys.length === 1 && keys[0] === 'value';

/**
 * Turns a list into `{ 0: …, 1: … }` if the component stores it as the fields `pos.0`, `pos.1` and so on. Otherwise
 * returns `given`.
 */
function listByKey(info: ComponentInfo, prefix: string, given: unknown): unknown {
  if (!Array.isArray(given) && !isTypedArray(given)) return given;
  const keys = info.fields.flatMap(({ name }) =>
    name.startsWith(prefix) ? name.slice(prefix.length).split('.')[0] : [],
  );
  const count = new Set(keys.filter((key) => /^\d+$/.test(key))).size;
  if (count === 0) return given;
  if (given.length === count) return { ...Array.from(given as unknown[]) };
  const name = `${info.name}.${prefix}`.slice(0, -1);
  throw new TickscopeError('bad-value', `${name} takes ${count} values, not ${describeValue(given)}.`);
}

/**
 * Converts a component's value to an object of fields. It may be given that way or in the game's form. Anything else is
 * returned as it is.
 */
export function byField(info: ComponentInfo, value: unknown): unknown {
  const { form, fields } = info;
  const given = listByKey(info, '', value);
  if (!isPlainObject(given))
    return fields.length === 1 && info.kind === 'component' ? { [fields[0].name]: given } : given;
  if (form === 'direct') return Object.keys(given).every((key) => key === 'value') ? given : { value: given };
  const flatten = ([name, held]: [string, unknown]): [string, unknown][] => {
    const group = listByKey(info, `${name}.`, held);
    return isPlainObject(group) && isGroup(info, name)
      ? Object.entries(group).flatMap(([key, part]) => flatten([`${name}.${key}`, part]))
      : [[name, held]];
  };
  if (form === 'nested') return Object.fromEntries(Object.entries(given).flatMap(flatten));
  return Object.fromEntries(Object.entries(given).map(([name, held]) => [fieldCalled(info, name), held]));
}

/** Fields in the shape that their names describe: `position.x` in an object, and `pos.0`, `pos.1` in an array. */
export function nest(values: Values): Values | unknown[] {
  const nested: Values = {};
  const groups = new Map<string, Values>();
  for (const [name, value] of Object.entries(values)) {
    const [first, ...rest] = name.split('.');
    if (rest.length > 0 && !groups.has(first)) groups.set(first, {});
    if (rest.length > 0) setOwn(groups.get(first) as Values, rest.join('.'), value);
    // For a group this only reserves its position among the keys. It is filled in below.
    setOwn(nested, first, value);
  }
  for (const [name, group] of groups) setOwn(nested, name, nest(group));
  const keys = Object.keys(nested);
  return keys.length > 0 && keys.every((key, i) => key === String(i)) ? Object.values(nested) : nested;
}

/** The reverse of `byField`. */
export function inGameForm(form: string | undefined, values: unknown): unknown {
  if (!isPlainObject(values) || (form !== 'direct' && form !== 'nested')) return values;
  return form === 'direct' ? values.value : nest(values);
}
