import { parseSync } from 'oxc-parser';
import { languageOf } from '../ast.js';

/** The first syntax error in a file, if it has any. The column counts from 0, and `frame` shows the place. */
export function syntaxErrorIn(text: string, file: string) {
  const options = { lang: languageOf(file), sourceType: 'module', showSemanticErrors: true } as const;
  const [error] = parseSync(file, text, options).errors;
  if (error === undefined) return undefined;
  const before = text.slice(0, error.labels.at(-1)?.start ?? 0).split('\n');
  const [line, column] = [before.length, (before.at(-1) as string).length];
  const gutter = `${line} | `;
  const frame = `${gutter}${text.split('\n')[line - 1]}\n${' '.repeat(gutter.length + column)}^`;
  return { message: error.message, line, column, frame };
}
