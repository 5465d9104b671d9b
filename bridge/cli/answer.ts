import { RemoteValue } from '../client/index.js';
import { encodeBuiltIn, encodeEntries, encodePrimitive, type Tagged } from '../from-runtime.js';
import { print, printToStderr } from './terminal.js';

/** What a command found or did. */
export interface Answer {
  /** What `--json` prints. */
  readonly data: unknown;
  /** What is printed without `--json`. */
  readonly lines: readonly string[];
  /** A remark for people. It goes to standard error, so it stays out of a pipe. */
  readonly note?: string | undefined;
  /** Whether the game failed on the way, which the exit code has to show. */
  readonly failed?: boolean;
}

/** Encodes a value as world files do. Unlike `encodeValue` it has no size limit, since the game has applied one. */
function toTagged(value: unknown): Tagged {
  const primitive = encodePrimitive(value);
  if (primitive !== undefined) return primitive;
  if (value instanceof RemoteValue) return { $: 'remote', ...value };
  if (Array.isArray(value)) return value.map(toTagged);
  if (value instanceof Date || value instanceof Map || value instanceof Set || ArrayBuffer.isView(value))
    return encodeBuiltIn(value, toTagged);
  return encodeEntries(Object.entries(value as object).map(([key, item]) => [key, toTagged(item)]));
}

export function printAnswer({ data, lines, note }: Answer, json: boolean | undefined): void {
  print(json ? [JSON.stringify(toTagged(data))] : lines);
  if (!json && note !== undefined) printToStderr([note]);
}
