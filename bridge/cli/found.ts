import { describeLoop, describePart, describeVariable } from '../client/found-text.js';
import type { FoundReport, Game } from '../client/index.js';
import { TickscopeError } from '../from-runtime.js';
import { siteText } from '../protocol/system-names.js';
import type { Answer } from './answer.js';
import { table } from './terminal.js';

const BY_HAND =
  'This world is attached by hand, so nothing was looked for in its source. For that, use tickscope({ auto: true }) in Vite, or node --import tickscope/register game.js.';

const indented = (lines: readonly string[]) => lines.map((line) => line && `  ${line}`);

const section = (title: string, lines: readonly string[]) => [
  '',
  title,
  ...indented(lines.length > 0 ? lines : ['None']),
];

const linesOf = ({ text, site, code }: FoundReport['missing'][number]) => [
  site ? `${siteText(site)}: ${text}` : text,
  ...indented(code?.split('\n') ?? []),
];

/** What was found in the source of a game that is attached without changes, and what was not. */
export async function found(game: Game): Promise<Answer> {
  const [data, systems] = await Promise.all([game.found(), game.systems()]);
  if (data === null) throw new TickscopeError('unsupported', BY_HAND);
  const functions = data.functions.map(({ name, site, part }) => [name, siteText(site), describePart(part)]);
  const variables = data.variables.map((each) => [each.name, siteText(each.site), describeVariable(each)]);
  const lines = [
    ...table([
      ['World', data.site ? `${game.info.name}, made at ${siteText(data.site)}` : game.info.name],
      ['Loop', describeLoop(data.loop)],
      ['Files', String(data.files)],
    ]),
    ...section('Systems', table(systems.map(({ name, site }) => [name, site ? siteText(site) : '']))),
    ...section('Other functions', table(functions)),
    ...section('Variables', table(variables)),
    ...section('Missing', data.missing.flatMap(linesOf)),
  ];
  return { data, lines };
}
