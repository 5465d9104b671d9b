import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { textStep } from './shapes.js';

/** The lines under a heading of a help text, each split into what is typed and what it means. */
function section(help, heading) {
  const body = new RegExp(`^${heading}:\\n((?: +.*\\n?)+)`, 'm').exec(help)?.[1];
  if (body === undefined) throw new Error(`The help has no section "${heading}":\n${help}`);
  return body.match(/\S.*/g).map((line) => line.trim().split(/ {2,}/));
}

/** A step for each `<required>` or `[optional]` argument. What they are called may change. */
const argumentsIn = (usage) => new Map((usage.match(/[<[]\S+/g) ?? []).map((_, i) => [`(${i})`, new Map()]));

/** The commands, flags and exit codes that a program's `--help` lists, as entries of a surface. */
export async function commandLineSurface(program) {
  const helpOf = async (...args) => (await promisify(execFile)(process.execPath, [program, ...args, '--help'])).stdout;
  const help = await helpOf();
  const commands = section(help, 'Commands').map(async ([usage]) => {
    const [start, name] = /^\[?([\w-]+)\]?/.exec(usage);
    const flags = section(await helpOf(name), 'Options').flatMap(([spellings]) =>
      spellings.match(/(?<!\S)-[\w-]+/g).map((flag) => [`cli ${name} ${flag}`, argumentsIn(spellings)]),
    );
    return [[`cli ${name}`, argumentsIn(usage.slice(start.length))], ...flags];
  });
  const exits = section(help, 'Exit codes').map(([code, meaning]) => [
    `exit code ${code}`,
    new Map([[textStep(meaning), new Map()]]),
  ]);
  return [...(await Promise.all(commands)).flat(), ...exits];
}
