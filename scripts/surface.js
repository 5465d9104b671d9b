import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './run.js';

const MEMBER = /^ {4}(?:readonly |get |static )?(?!private |protected |constructor\b|set )([a-z_$][\w$]*)\??[(<:;]/gim;

/** A declaration file without its comments, nor the members that one marks as internal. */
const declarationsIn = (file) =>
  readFileSync(file, 'utf8')
    .replace(/\/\*\* @internal.*?\*\/\s*.*?;$/gms, '')
    .replace(/\/\*.*?\*\//gs, '');

/** The members of a class or interface that a file declares or imports, with those that it inherits. */
function membersOf(name, file) {
  const text = declarationsIn(file);
  const from = new RegExp(`^import [^;]*\\b${name}\\b[^;]*'(\\..*?)\\.js'`, 'm').exec(text)?.[1];
  if (from) return membersOf(name, join(dirname(file), `${from}.d.ts`));
  const body = new RegExp(`^(?:export )?(?:declare )?(?:class|interface) ${name}\\b.*?^}`, 'ms').exec(text)?.[0] ?? '';
  const parent = / extends (\w+)(?:<[^>]*>)? \{$/.exec(body.split('\n')[0])?.[1];
  return [...Array.from(body.matchAll(MEMBER), ([, member]) => member), ...(parent ? membersOf(parent, file) : [])];
}

const linesFor = (name, file) => [name, ...membersOf(name, file).map((member) => `${name}.${member}`)];

function typesOf(file) {
  const text = declarationsIn(file);
  const own = Array.from(text.matchAll(/^export (?:declare )?(?:interface|type|class) (\w+)/gm), ([, name]) =>
    linesFor(name, file),
  );
  const passedOn = Array.from(text.matchAll(/^export (?:type )?\{(.*?)\} from '(.*?)\.js'/gms), ([, names, from]) =>
    names.match(/\w+(?=\s*(,|$))/g).map((name) => linesFor(name, join(dirname(file), `${from}.d.ts`))),
  );
  return [own, passedOn].flat(3);
}

/** What programs may rely on in the built package, one name to a line. */
export async function publicSurface() {
  const load = (file) => import(pathToFileURL(join(ROOT, file)));
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const lines = [];
  for (const [entry, { types, default: code }] of Object.entries(exports).filter(([, { types }]) => types)) {
    const values = Object.entries(await load(code)).flatMap(([name, value]) => [
      name,
      ...(typeof value === 'object' ? Object.keys(value).map((key) => `${name}.${key}`) : []),
    ]);
    for (const name of [...values, ...typesOf(join(ROOT, types))]) lines.push(`tickscope${entry.slice(1)} ${name}`);
  }
  const [{ COMMANDS }, { VIEWS }] = await Promise.all([
    load('dist/bridge/protocol/commands.js'),
    load('dist/bridge/protocol/views.js'),
  ]);
  for (const [kind, table] of Object.entries({ command: COMMANDS, view: VIEWS })) {
    for (const [name, { params }] of Object.entries(table))
      lines.push(`${kind} ${name}`, ...Object.keys(params.entries ?? {}).map((key) => `${kind} ${name}.${key}`));
  }
  return `${[...new Set(lines)].sort().join('\n')}\n`;
}
