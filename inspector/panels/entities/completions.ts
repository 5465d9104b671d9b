import type { ComponentInfo } from '../../../bridge/client/index.js';
import { quoteName, tokenize } from '../../../bridge/protocol/query/tokenize.js';

const FUNCTIONS = ['isnan(', 'changed(', 'added(', 'exactly('];
const MAX_OFFERS = 8;

/** What could be typed in place of the text from `start` up to the caret. */
export interface Completions {
  readonly start: number;
  readonly offers: readonly string[];
}

/** Offers components and functions, the fields after a dot, and an enum's choices after a comparison. */
export function complete(query: string, caret: number, components: readonly ComponentInfo[]): Completions {
  const tokens = tokenize(query.slice(0, caret)).slice(0, -1);
  const partial = tokens.at(-1)?.end === caret && tokens.at(-1)?.kind === 'word' ? tokens.pop() : undefined;
  const typed = partial?.text.toLowerCase() ?? '';
  const [fourth, third, second, last] = [4, 3, 2, 1].map((back) => tokens.at(-back)?.text);
  const named = (name: string | undefined) =>
    components.find((info) => info.name.toLowerCase() === name?.toLowerCase());

  let names: readonly string[] = [];
  if (last === '.') names = named(second)?.fields.map(({ name }) => quoteName(name)) ?? [];
  else if (last !== undefined && /^[<>=!]?=$|^[<>~]$/.test(last)) {
    const field = third === '.' ? named(fourth)?.fields.find(({ name }) => name === second) : named(second)?.fields[0];
    names = field?.kind === 'bool' ? ['true', 'false'] : (field?.options?.map(quoteName) ?? []);
  } else if (partial) names = [...components.map(({ name }) => quoteName(name)), ...FUNCTIONS];

  const fitting = names.filter((name) => name.toLowerCase().includes(typed));
  const starts = (name: string) => Number(name.toLowerCase().replace(/^"/, '').startsWith(typed));
  const isDone = fitting.includes(partial?.text ?? '');
  return {
    start: partial?.start ?? caret,
    offers: isDone ? [] : fitting.sort((a, b) => starts(b) - starts(a)).slice(0, MAX_OFFERS),
  };
}
