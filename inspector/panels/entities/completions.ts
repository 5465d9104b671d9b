import type { ComponentInfo } from '../../../bridge/client/index.js';
import { keysOfField, shownFields } from '../../../bridge/fields/part-fields.js';
import { quoteName, type Token, tokenize } from '../../../bridge/protocol/query/tokenize.js';

const FUNCTIONS = ['isnan(', 'changed(', 'added(', 'exactly('];
const MAX_SUGGESTIONS = 8;

/** What could be typed in place of the text from `start` up to the caret. */
export interface Completions {
  readonly start: number;
  readonly suggestions: readonly string[];
}

/** The names of the path that these tokens end with. */
function pathBefore(tokens: readonly Token[]): string[] {
  const names: string[] = [];
  for (let i = tokens.length - 1; i >= 0 && (names.length === 0 || tokens[i + 1].text === '.'); i -= 2)
    names.unshift(tokens[i].text);
  return names;
}

/** Suggests components and functions, the fields after a dot, and an enum's choices after a comparison. */
export function complete(query: string, caret: number, components: readonly ComponentInfo[]): Completions {
  const tokens = tokenize(query.slice(0, caret)).slice(0, -1);
  const partial = tokens.at(-1)?.end === caret && tokens.at(-1)?.kind === 'word' ? tokens.pop() : undefined;
  const typed = partial?.text.toLowerCase() ?? '';
  const last = tokens.at(-1)?.text;
  const [component, ...keys] = pathBefore(tokens.slice(0, -1));
  const info = components.find(({ name }) => name.toLowerCase() === component?.toLowerCase());
  const inside = (info ? shownFields(info) : []).filter((field) =>
    keys.every((key, i) => keysOfField(field)[i] === key),
  );

  let names: readonly string[] = [];
  if (last === '.')
    names = [...new Set(inside.flatMap((field) => keysOfField(field)[keys.length] ?? []))].map(quoteName);
  else if (last !== undefined && /^[<>=!]?=$|^[<>~]$/.test(last)) {
    const [field] = inside;
    names = field?.kind === 'bool' ? ['true', 'false'] : (field?.options?.map(quoteName) ?? []);
  } else if (partial) names = [...components.map(({ name }) => quoteName(name)), ...FUNCTIONS];

  const fitting = names.filter((name) => name.toLowerCase().includes(typed));
  const starts = (name: string) => Number(name.toLowerCase().replace(/^"/, '').startsWith(typed));
  const isDone = fitting.includes(partial?.text ?? '');
  return {
    start: partial?.start ?? caret,
    suggestions: isDone ? [] : fitting.sort((a, b) => starts(b) - starts(a)).slice(0, MAX_SUGGESTIONS),
  };
}
