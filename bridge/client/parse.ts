import { isNumberKind } from '../fields/field-check.js';
import { keyOfText } from '../protocol/entity-text.js';

const quoted = (text: string) => JSON.stringify(text.length > 30 ? `${text.slice(0, 30)}…` : text);

/** A number as people type it. Throws a message for the user on anything that is not one, or could be two. */
export function parseNumber(text: string): number {
  const [, sign, written] = /^([-+−–]?)\s*(.*)$/s.exec(text.trim()) as RegExpExecArray;
  const signed = (size: number) => (sign === '' || sign === '+' ? size : -size);
  if (/^nan$/i.test(written)) return NaN;
  if (/^(inf|infinity|∞)$/i.test(written)) return signed(Infinity);
  if (/^[1-9]\d{0,2},\d{3}$/.test(written)) {
    throw new Error(
      `${quoted(text)} could mean ${written.replace(',', '')} or ${written.replace(',', '.')}. Type one of those.`,
    );
  }
  const ungrouped = /^\d{1,3}(\s\d{3})+([.,]\d*)?$/.test(written) ? written.replace(/\s/g, '') : written;
  const digits = ungrouped.replace(',', '.').replace('−', '-');
  if (!/^(0x[\da-f]+|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)$/i.test(digits)) {
    throw new Error(written === '' ? 'Type a number.' : `${quoted(text)} is not a number.`);
  }
  if (Number(digits) === Infinity) throw new Error(`${quoted(text)} is too large for a number.`);
  return signed(Number(digits));
}

function parseColor(text: string): number {
  const digits = /^(?:#|0x)?([\da-f]{6}|[\da-f]{3})$/i.exec(text.trim())?.[1];
  if (digits === undefined) throw new Error(`${quoted(text)} is not a colour such as #ff8800.`);
  return Number.parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16);
}

/** An entity's id as typed, with or without its `#`, or null for none. */
function parseEntity(text: string): string | null {
  const written = text.trim();
  if (/^(none|null|)$/i.test(written)) return null;
  const key = keyOfText(written);
  if (key !== undefined) return String(key);
  throw new Error(`${quoted(text)} is not an entity's id such as #12.`);
}

/** Engines read almost anything as some date, so only one that reads back as it was written is taken. */
function parseDate(text: string): Date {
  const [, day, time] = /^Date\(([-+]?\d{4,6}-\d\d-\d\d)(T[\d:.]+Z)?\)$/.exec(text) ?? [];
  const date = new Date(`${day}${time ?? ''}`);
  if (!Number.isNaN(date.getTime()) && date.toISOString().startsWith(day)) return date;
  throw new Error(`${quoted(text)} is not a date such as Date(2026-01-31T12:00:00Z).`);
}

/** A value of any type: JSON, or a number, BigInt, date or undefined as `formatValue` writes them. */
function parseLiteral(text: string): unknown {
  const written = text.trim();
  if (written === 'undefined') return undefined;
  if (/^-?\d+n$/.test(written)) return BigInt(written.slice(0, -1));
  if (written.startsWith('Date(')) return parseDate(written);
  if (/^([-+−–.\d∞]|nan$|inf(inity)?$)/i.test(written)) return parseNumber(written);
  try {
    return JSON.parse(written);
  } catch {
    throw new Error(`${quoted(text)} is not a value. Put text in double quotes, and write objects as JSON.`);
  }
}

/** What the user typed, as a value for a field of `kind`. `plain` says that it is unquoted text. */
export function parseValue(text: string, kind: string | undefined, plain: boolean): unknown {
  if (plain) return text;
  if (kind === 'color') return parseColor(text);
  if (kind === 'entity') return parseEntity(text);
  return kind !== undefined && isNumberKind(kind) ? parseNumber(text) : parseLiteral(text);
}

export function parseFrame(text: string): number {
  const frame = parseNumber(text);
  if (Number.isSafeInteger(frame) && frame >= 0) return frame;
  throw new Error(`${quoted(text)} is not a frame, which is a whole number from 0.`);
}
