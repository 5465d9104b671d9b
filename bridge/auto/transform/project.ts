import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import picomatch from 'picomatch';
import { escapeControlCodes } from '../../values/escape-control-codes.js';
import { RUNTIME_GLOBAL } from '../facts.js';
import { LIBRARIES } from '../libraries/host.js';
import type { AutoOptions } from '../options.js';
import { MODULE } from './edits.js';
import { type Transformed, type TransformOptions, transform } from './transform.js';

const slashed = (path: string) => path.replaceAll('\\', '/');

/** Tickscope's own built files. A linked copy of the package lies outside node_modules. */
const OWN_FOLDER = slashed(fileURLToPath(new URL('../../../', import.meta.url)));

/** A longer file is taken for a copy of a library, unless it uses an ECS library itself. */
const LONGEST_GAME_FILE = 300_000;

const IMPORTS_LIBRARY = new RegExp(`['"](${LIBRARIES.join('|')})['"]`);

/** The nearest folder, from this one upwards, that has a package.json. */
export function packageFolder(folder: string): string | undefined {
  if (existsSync(join(folder, 'package.json'))) return folder;
  return dirname(folder) === folder ? undefined : packageFolder(dirname(folder));
}

/** The package.json in a folder, or an empty object. */
export function manifestIn(folder: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, '')));
  } catch {
    return {};
  }
}

/** The options for the code beside the game, with the project's name filled in. */
export function withProjectName(options: AutoOptions, root: string): AutoOptions {
  const { name } = manifestIn(root);
  const own = typeof name === 'string' ? name.replace(/^@.*\//, '') : '';
  return { ...options, name: options.name ?? (own || basename(root) || 'world').slice(0, 170) };
}

/** A game's files: which of them are transformed, and what becomes of one that cannot be. */
export class Project {
  private readonly root: string;
  private readonly isExcluded: (file: string) => boolean;
  private readonly warn: (message: string) => void;
  private readonly warned = new Set<string>();

  constructor(root: string, { exclude = [] }: AutoOptions, warn: (message: string) => void) {
    const patterns = exclude.map((each) => slashed(each).replace(/^\.?\/|\/$/g, ''));
    this.root = root;
    // A folder's name stands for all that is in it.
    this.isExcluded = picomatch([...patterns, ...patterns.map((each) => `${each}/**`)], { dot: true });
    this.warn = warn;
  }

  /** A path as a site gives it. */
  fileAt(path: string): string {
    return slashed(relative(this.root, path));
  }

  /** Whether a file is the game's own, and not left out. */
  has(path: string): boolean {
    const file = this.fileAt(path);
    const isForeign = /(^|\/)node_modules\//.test(file) || slashed(path).startsWith(OWN_FOLDER);
    return !isForeign && !/\.(min\.js|d\.[cm]?ts)$/.test(file) && !this.isExcluded(file);
  }

  /** Undefined for a file that is to run as it is. One that cannot be transformed only gets a last line that says so. */
  transform(text: string, options: TransformOptions): (Pick<Transformed, 'code'> & Partial<Transformed>) | undefined {
    const { file } = options;
    if (text.length > LONGEST_GAME_FILE && !IMPORTS_LIBRARY.test(text)) return undefined;
    // The plugin may be in a config twice.
    if (text.includes(`var ${MODULE}=`)) return undefined;
    try {
      const transformed = transform(text, options);
      this.warned.delete(file);
      return transformed;
    } catch (error) {
      const why = `It could not be transformed: ${error instanceof Error ? error.message : error}`;
      if (!this.warned.has(file)) this.warn(escapeControlCodes(`Tickscope: ${file} runs as it is written. ${why}`));
      this.warned.add(file);
      return {
        code: `${text}\n;globalThis.${RUNTIME_GLOBAL}?.skipped(${JSON.stringify(file)}, ${JSON.stringify(why)});`,
      };
    }
  }
}
