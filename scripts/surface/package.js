import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { commandLineSurface } from './command-line.js';
import { Declarations } from './declarations.js';
import { toList } from './shapes.js';

/** The tables of the protocol: what a line calls an entry, the file, and the table's name there. */
const TABLES = [
  ['command', 'dist/bridge/protocol/commands.d.ts', 'COMMANDS'],
  ['view', 'dist/bridge/protocol/views.d.ts', 'VIEWS'],
];

/** What an entry point exports, as entries of a surface. `values` are the names that exist at run time. */
export function entryPointSurface(declarations, entry, file, values) {
  return [...declarations.exportsOf(file)].flatMap(([name, { value, type }]) => {
    const found = [];
    if (value && values.includes(name)) found.push([`${entry} ${name}`, declarations.shapeOf([value])]);
    if (type) found.push([`${entry} type ${name}`, declarations.shapeOf([type])]);
    return found;
  });
}

/** Each command or view is listed like a function, from its parameters to its result. */
function tableSurface(declarations, kind, table) {
  return table.getProperties().map(({ name }) => {
    const shapeOf = (schema, side) => declarations.shapeOf([declarations.typeAt(table, name, schema, '~types', side)]);
    const shape = new Map().set('(0)', shapeOf('params', 'input')).set('()', shapeOf('result', 'output'));
    return [`${kind} ${name}`, shape];
  });
}

/** All that programs may rely on in the package that is built in `root`, one path to a line. */
export async function publicSurface(root) {
  const { name, exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([, { types }]) => types);
  const files = [...entries.map(([, { types }]) => types), ...TABLES.map(([, file]) => file)];
  const declarations = new Declarations(files.map((file) => join(root, file)));
  try {
    const surface = await commandLineSurface(join(root, bin[name]));
    for (const [entry, { types, default: code }] of entries) {
      const values = Object.keys(await import(pathToFileURL(join(root, code))));
      surface.push(...entryPointSurface(declarations, name + entry.slice(1), join(root, types), values));
    }
    for (const [kind, file, table] of TABLES)
      surface.push(...tableSurface(declarations, kind, declarations.exportsOf(join(root, file)).get(table).value));
    return toList(new Map(surface));
  } finally {
    declarations.close();
  }
}
