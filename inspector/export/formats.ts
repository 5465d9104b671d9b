import { type ComponentInfo, type FieldInfo, RemoteValue, type Row } from '../../bridge/client/index.js';
import type { Components } from '../../bridge/client/results.js';
import { rowAsHeld, valueOfField } from '../../bridge/client/results.js';
import { wholeFields } from '../../bridge/fields/part-fields.js';
import { encodeEntries } from '../../bridge/from-runtime.js';
import { encodeValue } from '../../bridge/protocol/encode-value.js';
import { formatNumber, formatValue } from '../values/format.js';

/** A field as a column of the table. */
export interface FieldColumn {
  readonly component: string;
  readonly field: FieldInfo;
}

/** Whether a row has a value in a column. It may have the component and still lack a part, such as `position.z`. */
export const hasCell = (row: Row, { component, field }: FieldColumn): boolean =>
  Object.hasOwn(row.components, component) &&
  (field.partOf === undefined || valueOfField(row, component, field) !== undefined);

/**
 * Text for one cell of a CSV file. What a spreadsheet would run as a formula gets an apostrophe, which keeps it text.
 */
export function csvText(text: string): string {
  const safe = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function csvCell(value: unknown, kind: string): string {
  if (Number.isFinite(value) && kind !== 'color') return formatNumber(value as number, kind);
  if (typeof value === 'string') return csvText(value);
  return csvText(
    typeof value === 'object' && value !== null && !(value instanceof RemoteValue)
      ? JSON.stringify(encodeValue(value, 16))
      : formatValue(value, kind),
  );
}

/** The byte-order mark tells a spreadsheet that the file is UTF-8. */
export const csvHeader = (columns: readonly FieldColumn[]) =>
  `\ufeff${['Id', 'Name', 'Components', ...columns.map(({ component, field }) => `${component}.${field.name}`)].map(csvText).join(',')}\r\n`;

export function csvRow(row: Row, columns: readonly FieldColumn[]): string {
  const { id, name = '', has } = row;
  const cells = columns.map((of) =>
    hasCell(row, of) ? csvCell(valueOfField(row, of.component, of.field), of.field.kind) : '',
  );
  return `${[...[id, name, has.join(' ')].map(csvText), ...cells].join(',')}\r\n`;
}

export function jsonRow(row: Row): string {
  const { id, name, has, components } = rowAsHeld(row);
  return JSON.stringify({
    id,
    name,
    has,
    components: encodeEntries(Object.entries(components).map(([key, value]) => [key, encodeValue(value, 18)])),
  });
}

const isIdentifier = (name: string) => /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name);

function objectSource(entries: [string, string][]): string {
  const keyOf = (key: string) =>
    key === '__proto__' ? '["__proto__"]' : isIdentifier(key) ? key : JSON.stringify(key);
  return entries.length === 0 ? '{}' : `{ ${entries.map(([key, source]) => `${keyOf(key)}: ${source}`).join(', ')} }`;
}

function sourceOf(value: unknown, kind?: string): string {
  if (kind === 'entity') return String(Number(value));
  if (typeof value === 'number')
    return kind === 'color' ? formatNumber(value, kind).replace('#', '0x') : formatNumber(value, kind);
  if (value instanceof RemoteValue) return `undefined /* ${value.label.replace(/\*\/|\n/g, ' ')} */`;
  if (typeof value !== 'object' || value === null) return formatValue(value);
  if (value instanceof Date) return `new Date(${value.getTime()})`;
  if (!(Symbol.iterator in value))
    return objectSource(Object.entries(value).map(([key, item]) => [key, sourceOf(item)]));
  const list = `[${Array.from(value as Iterable<unknown>, (item) => sourceOf(item)).join(', ')}]`;
  return Array.isArray(value) ? list : `new ${value.constructor.name}(${list})`;
}

/** The call that spawns an entity with these components. */
export function spawnCall(components: Components, infos: readonly ComponentInfo[]): string {
  // A prefab goes first, or its values would overwrite those of the other components.
  const present = infos
    .filter(({ name }) => Object.hasOwn(components, name))
    .sort((a, b) => Number(b.prefab ?? 0) - Number(a.prefab ?? 0));
  const parts = present.flatMap((info) => {
    const { name, kind, bare } = info;
    const fields = wholeFields(info);
    const callee = isIdentifier(name) ? name : `world.component(${JSON.stringify(name)})`;
    const valuesOf = (values: Components) =>
      objectSource(fields.map((field) => [field.name, sourceOf(values[field.name], field.kind)]));
    if (kind === 'tag') return callee;
    if (kind !== 'relation')
      return `${callee}(${bare ? sourceOf(components[name].value, fields[0].kind) : valuesOf(components[name])})`;
    return Object.entries<Components>(components[name]).map(
      ([target, values]) => `${callee}(${Number(target)}${fields.length > 0 ? `, ${valuesOf(values)}` : ''})`,
    );
  });
  return parts.length === 0 ? 'world.spawn();' : `world.spawn(\n${parts.map((part) => `  ${part},\n`).join('')});`;
}
