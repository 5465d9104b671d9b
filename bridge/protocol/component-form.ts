import { isPlainObject, setOwn } from './basics.js';
import { ownKey } from './value-path.js';
import type { ComponentInfo, FieldInfo, PathKey } from './views.js';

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

/** A path inside a component, as the game would write it, made to start with a field's name. */
export function fromField(info: ComponentInfo, keys: readonly PathKey[]): PathKey[] {
  if (info.form === 'direct') return keys[0] === 'value' ? [...keys] : ['value', ...keys];
  const path = [...keys];
  if (typeof path[0] === 'string') path[0] = fieldCalled(info, path[0]);
  while (info.form === 'nested' && path.length > 1 && isGroup(info, String(path[0])))
    path.splice(0, 2, `${path[0]}.${path[1]}`);
  return path;
}

/** A component's value, given by field or as the game would hold it, by field. What is neither stays as it is. */
export function byField(info: ComponentInfo, given: unknown): unknown {
  const { form, fields } = info;
  if (!isPlainObject(given))
    return fields.length === 1 && info.kind === 'component' ? { [fields[0].name]: given } : given;
  if (form === 'direct') return Object.keys(given).every((key) => key === 'value') ? given : { value: given };
  const flatten = ([name, value]: [string, unknown]): [string, unknown][] =>
    isPlainObject(value) && isGroup(info, name)
      ? Object.entries(value).flatMap(([key, part]) => flatten([`${name}.${key}`, part]))
      : [[name, value]];
  if (form === 'nested') return Object.fromEntries(Object.entries(given).flatMap(flatten));
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [fieldCalled(info, name), value]));
}

/** The reverse of `byField`. */
export function asHeld(form: string | undefined, values: unknown): unknown {
  if (!isPlainObject(values) || (form !== 'direct' && form !== 'nested')) return values;
  if (form === 'direct') return values.value;
  const nested: Values = {};
  for (const [name, value] of Object.entries(values)) {
    const keys = name.split('.');
    let group = nested;
    for (const key of keys.slice(0, -1)) {
      if (!Object.hasOwn(group, key) || !isPlainObject(group[key])) setOwn(group, key, {});
      group = group[key] as Values;
    }
    setOwn(group, keys[keys.length - 1], value);
  }
  return nested;
}
