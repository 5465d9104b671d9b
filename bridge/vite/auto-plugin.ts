import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Plugin } from 'vite';
import type { LibraryName } from '../auto/libraries/host.js';
import type { AutoOptions } from '../auto/options.js';
import { libraryModule } from '../auto/transform/library-module.js';
import { exposeOldBitecs } from '../auto/transform/old-bitecs.js';
import type { Project } from '../auto/transform/project.js';
import { type ServedFiles, versionOf } from '../auto/transform/swap/served-files.js';
import { builtFile } from './built-file.js';
import { takingSaves } from './swap-plugin.js';

/** The module that sets up the code beside the game. */
const RUNTIME = '/@tickscope/auto';

/** A file of the bundle that holds that code, and all of Tickscope that a game can import, so that there is one copy. */
const BUNDLE = '\0/@tickscope/bundle/';
const BUNDLED = /^tickscope(?:\/(agent|bitecs|koota|miniplex))?$/;

/** A library with its exports watched. The id goes on with the library's name, and the number of a package that imports it. */
const LIBRARY = '/@tickscope/library/';

/** A script, a module worker, or a module that is written in a page. A classic worker cannot import. */
const IS_SCRIPT = /^[^\0?]*(\.[cm]?[jt]sx?(\?(?=.*worker_file)(?=.*type=module).*)?|\?html-proxy&index=\d+\.js)$/;

/** Vite would otherwise work out a source map that says nothing. */
const NO_MAP = { mappings: '' } as const;

/** How many lines of a page come before a script that is written in it. */
function linesBefore(script: string, page: string): number {
  const html = existsSync(page) ? readFileSync(page, 'utf8') : '';
  const [start] = script.split('//# sourceMappingURL');
  return html.slice(0, Math.max(0, html.indexOf(start.trimEnd()))).split('\n').length - 1;
}

/** Attaches to a game without any change to it, by transforming its files as they are served. */
export function autoPlugin(options: AutoOptions, served: ServedFiles): Plugin {
  let projects: typeof import('../auto/transform/project.js');
  let project: Project;
  let settings = options;
  let cacheDir = '';
  /** For each of the game's packages, a file in it, from which its libraries are resolved. */
  const importers = new Map<string, string>();

  const libraryId = (source: string, importer: string) => {
    const folder = projects.packageFolder(dirname(importer)) ?? '';
    if (!importers.has(folder)) importers.set(folder, importer);
    return `\0${source}/${[...importers.keys()].indexOf(folder)}`;
  };

  return {
    name: 'tickscope:auto',
    // Vitest serves a project's files too, to no browser.
    apply: (_, { command }) => command === 'serve' && !process.env.VITEST,
    enforce: 'pre',
    config: () => ({ optimizeDeps: { exclude: ['tickscope'] } }),

    async configResolved({ root, logger, cacheDir: folder }) {
      // The parser is loaded only where it is needed.
      projects = await import('../auto/transform/project.js');
      project = new projects.Project(root, options, (message) => logger.warn(message));
      settings = projects.withProjectName(options, root);
      cacheDir = folder;
    },

    resolveId(source, importer = '', how) {
      const bundled = how?.ssr ? null : BUNDLED.exec(source);
      if (bundled) return `${BUNDLE}${bundled[1] ?? 'runtime'}.js`;
      if (source === RUNTIME) return `\0${RUNTIME}`;
      if (source.startsWith(LIBRARY)) return libraryId(source, importer);
      if (source.startsWith('./') && (importer.startsWith(BUNDLE) || importer === `\0${RUNTIME}`))
        return BUNDLE + source.slice(2);
      if (!importer.startsWith(`\0${LIBRARY}`)) return undefined;
      return this.resolve(source, [...importers.values()][Number(importer.split('/').at(-1))], { skipSelf: true });
    },

    async load(id) {
      if (id === `\0${RUNTIME}`)
        return `import { start } from './page.js';\n${takingSaves(`start(${JSON.stringify(settings)}, !globalThis.document)`)}`;
      if (id.startsWith(`\0${LIBRARY}`)) {
        const library = id.slice(LIBRARY.length + 1, id.lastIndexOf('/'));
        return libraryModule(library as LibraryName, library, RUNTIME);
      }
      const file = id.startsWith(BUNDLE) ? /^[\w-]+\.js$/.exec(id.slice(BUNDLE.length))?.[0] : undefined;
      return file && { code: await readFile(builtFile(`../../auto-bundle/${file}`), 'utf8'), map: NO_MAP };
    },

    transform: {
      // Before any compiler, so that names and lines are those that the game's author wrote.
      order: 'pre',
      handler(text, id, how) {
        const [path] = id.split('?');
        if (how?.ssr || id.startsWith('\0')) return undefined;
        if (!project.has(path) || path.startsWith(cacheDir)) {
          const code = exposeOldBitecs(text);
          return code && { code, map: null };
        }
        if (!IS_SCRIPT.test(id) && !served.savedIds.has(id)) return undefined;
        const inPage = /index=(\d+)/.exec(id)?.[1];
        const file = project.fileAt(path);
        const result = project.transform(text, {
          file,
          part: inPage,
          version: inPage === undefined ? versionOf(file, text) : undefined,
          linesBefore: inPage === undefined ? 0 : linesBefore(text, path),
          runtime: RUNTIME,
          addressOf: (name) => LIBRARY + name,
        });
        if (result?.map && inPage === undefined) served.add(path, { file, text, code: result.code });
        // Vite 4 loses a map that names no source, once it has to combine it with a compiler's.
        return result && { code: result.code, map: result.map ? { ...result.map(), sources: [path] } : null };
      },
    },
  };
}
