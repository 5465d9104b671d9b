import { isRotation, publicName } from '../fields/part-fields.js';
import { entityText, keyOfText } from '../protocol/entity-text.js';
import { RemoteValue } from '../protocol/remote-value.js';

/** The shortest text that reads back as exactly this value of this kind of field: an f32 that holds 0.1 shows as 0.1. */
export function formatNumber(value: number, kind?: string): string {
  if (Object.is(value, -0)) return '-0';
  if (kind === 'color') return `#${value.toString(16).padStart(6, '0')}`;
  if (kind !== 'f32' || !Number.isFinite(value) || Number.isSafeInteger(value)) return String(value);
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

/** Whether a string can be edited as it stands. A one-line box would drop its line breaks. */
export const isPlainText = (value: unknown, kind: string | undefined): boolean =>
  (kind === 'string' || kind === 'enum') && typeof value === 'string' && !/[\r\n]/.test(value);

/** The id of the entity that a `RemoteValue` of kind `entity` stands for. */
export const markedEntity = ({ label }: RemoteValue): string => String(keyOfText(label) ?? label.replace('#', ''));

/** A value as it is shown and edited. Text is quoted where it could be taken for something else. */
export function formatValue(value: unknown, kind?: string): string {
  if (typeof value === 'number') return formatNumber(value, kind);
  if (kind === 'entity' && value !== undefined) return value === null ? 'none' : entityText(String(value));
  if (typeof value === 'string') return isPlainText(value, kind) ? value : JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof RemoteValue) return value.kind === 'entity' ? entityText(markedEntity(value)) : value.label;
  if (value instanceof Date) return `Date(${Number.isNaN(value.getTime()) ? 'invalid' : value.toISOString()})`;
  return typeof value === 'object' && value !== null ? formatContents(value).slice(0, 200) : String(value);
}

/** A relation's value: each target, with the pair's fields if it has any. */
export function formatPairs(pairs: unknown): string {
  const format = ([target, values]: [string, unknown]) =>
    `${entityText(target)}${Object.keys(values ?? {}).length > 0 ? ` ${formatValue(values)}` : ''}`;
  return Object.entries(pairs ?? {})
    .map(format)
    .join(', ');
}

function formatContents(value: object): string {
  const list = (items: Iterable<unknown>, format: (item: never) => string) =>
    [...items]
      .slice(0, 20)
      .map((item) => format(item as never))
      .join(', ');
  if (value instanceof Map)
    return `Map{${list(value, ([key, item]: unknown[]) => `${formatValue(key)}: ${formatValue(item)}`)}}`;
  if (Symbol.iterator in value) return `[${list(value as Iterable<unknown>, (item) => formatValue(item))}]`;
  const entries = Object.entries(value);
  const shown = isRotation(Object.keys(value))
    ? entries.map(([key, item]) => [publicName(key), item]).filter(([key]) => key)
    : entries;
  return `{${list(shown, ([key, item]: unknown[]) => `${key}: ${formatValue(item)}`)}}`;
}
