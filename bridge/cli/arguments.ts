import { parseNumber } from '../client/parse.js';
import { describeValue, TickscopeError } from '../from-runtime.js';

/** The options of all commands. Each value is the text that was typed. */
export interface Flags {
  json?: boolean;
  port?: string;
  host?: string;
  url?: string;
  world?: string;
  wait?: string;
  file?: string;
  frame?: string;
  limit?: string;
  offset?: string;
  sort?: string;
  descending?: boolean;
  system?: boolean;
  from?: string;
  to?: string;
}

/** Put before a value to make cac treat it as text. No real argument can hold this character. */
const TEXT_MARK = '\0';

const isNegative = (text: string) => /^-([\d.∞]|inf(inity)?$)/i.test(text);
const isOption = (text: string) => /^-./.test(text) && !isNegative(text);
const protect = (text: string) =>
  /^[a-z]+$/.test(text) && text !== 'true' && text !== 'false' ? text : TEXT_MARK + text;

/** Keeps values as they were typed. Left alone, cac reads -5 as an option, and turns 007, 1e3 and '' into numbers. */
export function protectValues(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const before = args.slice(0, end).map((arg) => (isOption(arg) ? arg.replace('=', `=${TEXT_MARK}`) : protect(arg)));
  return [...before, ...args.slice(end + 1).map(protect)];
}

export const unprotect = (text: string) => text.replaceAll(TEXT_MARK, '');

/** What cac passes to an action, as it was typed. */
export function unprotectArgument(given: unknown): unknown {
  if (typeof given !== 'object' || given === null) return typeof given === 'string' ? unprotect(given) : given;
  const flags = Object.entries(given).filter(([name]) => name !== '--');
  for (const [name, value] of flags)
    if (typeof value === 'object') throw badArgument(`Give --${name} once, with at most one value.`);
  return Object.fromEntries(flags.map(([name, value]) => [name, unprotectArgument(value)]));
}

export const badArgument = (message: string) => new TickscopeError('bad-argument', message);

/** `text` as a whole number from 0, if it was given. `what` starts the message for one that is not. */
export function wholeNumber(text: string | undefined, what: string): number | undefined {
  if (text === undefined) return undefined;
  const refusal = badArgument(`${what} is a whole number from 0, not ${describeValue(text)}.`);
  let number: number;
  try {
    number = parseNumber(text);
  } catch {
    throw refusal;
  }
  if (!Number.isSafeInteger(number) || number < 0) throw refusal;
  return number;
}
