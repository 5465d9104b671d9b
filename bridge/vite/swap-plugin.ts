import { relative } from 'node:path';
import type { Plugin, ViteDevServer } from 'vite';
import type { ServedFiles } from '../auto/transform/swap/served-files.js';
import type { Versions } from '../auto/transform/swap/versions.js';
import { builtFile } from './built-file.js';
import { clientModulesOf, type ServedModule } from './client-modules.js';
import { SavedFiles } from './saved-files.js';

/** The module with which a page hears of saves. */
const ADDRESS = '/@tickscope/saves';

/** A tag and an import would reach that module at two addresses, and so run it twice. The tag is for this one, which imports it. */
const TAG = `${ADDRESS}-tag`;

/** A plan or a patch is served as the saved file with this query, so that the game's own pipeline compiles it. */
const QUERY = '?tickscope-swap=';
const SWAP_ID = /\?(?:.*&)?tickscope-swap=(\d+)-(\w+)-(plan|\d+)(?:&|$)/;

const IS_STYLE = /\.(css|less|sass|scss|styl|stylus|pcss|postcss|sss)($|\?)/;

/** A file as a script, as a module worker, or as what starts one. Any other use of it, such as `?raw`, is Vite's to update. */
const IS_CODE = /^[^?]*(\?(?=.*worker_file)(?=.*type=module).*|\?worker(&.*)?)?$/;

/** The lines that have the game in a page or worker take saves. `game` is the code that gives its `AutoGame`. */
export const takingSaves = (game: string) =>
  [
    `import { takeSaves } from ${JSON.stringify(builtFile('page/saves/thread.js'))};`,
    // For any other argument than a template, Vite would load its client, which is not made for workers.
    `takeSaves(${game}.swaps, (address) => import(/* @vite-ignore */ \`\${address}\`));`,
    // A page that another server has sent lacks the tag for this.
    `if (globalThis.document) import(${JSON.stringify(ADDRESS)});`,
  ].join('\n');

const isSwap = ({ id }: ServedModule) => SWAP_ID.test(id ?? '');

/** Whether each way up from a module ends in one that accepts a hot update. */
function isAccepted(module: ServedModule, seen = new Set<ServedModule>()): boolean {
  if (seen.has(module) || module.isSelfAccepting) return true;
  seen.add(module);
  const importers = [...module.importers].filter(({ url }) => !IS_STYLE.test(url));
  return importers.length > 0 && importers.every((each) => each.acceptedHmrDeps.has(module) || isAccepted(each, seen));
}

/** Nothing imports a patch, so Vite would reload for all that it imports. Its file is made the importer of those. */
function mergePatches(ids: Iterable<string>, server: ViteDevServer): void {
  const { graph } = clientModulesOf(server);
  for (const id of ids) {
    const [patch, file] = [graph.getModuleById(id), graph.getModuleById(id.split('?')[0])];
    if (!patch || !file) continue;
    for (const imported of patch.importedModules) {
      const importers = imported.importers as Set<ServedModule>;
      if (importers.delete(patch)) importers.add(file);
    }
  }
}

interface Update {
  readonly type?: string;
  readonly file: string;
  readonly server: ViteDevServer;
  readonly modules: readonly ServedModule[];
  read(): string | Promise<string>;
}

/** Swaps the code of a saved file into the games that run it, and asks before a reload while one is paused. */
export function swapPlugin(served: ServedFiles): Plugin {
  let saves: SavedFiles;
  let versions: Versions | undefined;
  let base = '/';

  const onUpdate = async <Module>({ type = 'update', file: path, server, modules: all, read }: Update) => {
    mergePatches(served.savedIds, server);
    const modules = all.filter((module) => !isSwap(module));
    const file = served.latest.get(path)?.file;
    const cause = saves.takeRefusal(path);
    const isSwappable = type === 'update' && modules.length > 0 && modules.every(({ url }) => IS_CODE.test(url));
    if (!isSwappable || cause !== undefined || file === undefined || !saves.isRunning(file)) {
      saves.send('tickscope:changed', { file: relative(server.config.root, path).replaceAll('\\', '/'), cause });
      return modules as Module[];
    }
    const text = await read();
    const error = (await import('../auto/transform/swap/syntax-error.js')).syntaxErrorIn(text, file);
    if (error) {
      const { message, line, column, frame } = error;
      saves.say(`${file} keeps its last good code: ${message} (line ${line})`);
      // Vite shows what this hook throws in its overlay.
      throw Object.assign(new SyntaxError(message), { id: path, loc: { file: path, line, column }, frame, stack: '' });
    }
    const url = base + encodeURI(modules[0].url.split('?')[0].slice(1)) + QUERY;
    saves.add({ path, file, text, url, isAccepted: modules.every((module) => isAccepted(module)) });
    // A stylesheet may be made from the game's source, as Tailwind's is.
    return modules.flatMap(({ importers }) => [...importers].filter(({ url }) => IS_STYLE.test(url))) as Module[];
  };

  return {
    name: 'tickscope:swap',
    apply: (_, { command }) => command === 'serve' && !process.env.VITEST,
    enforce: 'pre',
    applyToEnvironment: ({ name }) => name === 'client',
    configureServer(server) {
      saves = new SavedFiles(server);
      base = server.config.base;
    },
    transformIndexHtml: {
      // A game that cannot be loaded needs this too, to be reloaded once it is mended.
      order: 'pre',
      handler: () => [{ tag: 'script', attrs: { type: 'module', src: TAG }, injectTo: 'head-prepend' }],
    },
    resolveId: (id) => (id === ADDRESS || id === TAG ? `\0${id}` : undefined),

    load(id) {
      if (id === `\0${TAG}`) return `import ${JSON.stringify(ADDRESS)};`;
      if (id === `\0${ADDRESS}`)
        return `import { followSaves } from ${JSON.stringify(builtFile('page/saves/page.js'))};
          if (import.meta.hot) followSaves(import.meta.hot, ${JSON.stringify(base)});`;
      const text = saves.textOf(Number(SWAP_ID.exec(id)?.[1]), id.split('?')[0]);
      if (text !== undefined) served.savedIds.add(id);
      return text;
    },

    transform: {
      // Straight after the transform that every file of the game gets.
      order: 'pre',
      async handler(code, id) {
        const [, , from, part] = SWAP_ID.exec(id) ?? [];
        if (!served.savedIds.has(id)) return undefined;
        const saved = [...served.byVersion.values()].findLast((each) => each.code === code);
        const { Versions } = await import('../auto/transform/swap/versions.js');
        versions ??= new Versions(served);
        const swap = saved ? versions.swap(from, saved) : { cause: 'it cannot be transformed' };
        const patch = 'patches' in swap ? swap.patches[Number(part)] : undefined;
        if (patch) return { code: patch.code, map: patch.map() };
        const plan = JSON.stringify('plan' in swap ? swap.plan : swap);
        return { code: `export const plan = JSON.parse(${JSON.stringify(plan)});`, map: { mappings: '' } };
      },
    },

    // Vite 6 and later call the first of these, and Vite 4 and 5 the second.
    hotUpdate: onUpdate,
    handleHotUpdate: onUpdate,
  };
}
