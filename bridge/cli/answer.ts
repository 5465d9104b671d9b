import { RemoteValue } from '../client/index.js';
import { encodeBuiltIn, encodeEntries, encodePrimitive, type Tagged } from '../from-runtime.js';
import { print, printAside } from './terminal.js';

/** What a command found or did. */
export interface Answer {
  /** For scripts. */
  readonly data: unknown;
  /** For people. */
  readonly lines: readonly string[];
  /** For people too, but kept out of a pipe. */
  readonly note?: string | undefined;
  /** Whether the game failed on the way, which the exit code has to show. */
  readonly failed?: boolean;
}

/** In the tagged forms of world files. Unlike `encodeValue` it has no budget, since all of this has crossed already. */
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
  if (!json && note !== undefined) printAside([note]);
}
