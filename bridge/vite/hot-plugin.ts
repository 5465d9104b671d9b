import type { Program } from 'estree';
import MagicString from 'magic-string';
import type { Plugin, ViteDevServer } from 'vite';
import { builtFile } from './built-file.js';
import { clientModulesOf, type ServedModule } from './client-modules.js';
import { canRunAgain, hasExports, isModule } from './module-effects.js';
import { findSystemCalls, type SystemCall } from './system-calls.js';

const ADDRESS = '/@tickscope/hot';
const ID = `\0${ADDRESS}`;
const RUNTIME = `import { HotSystems } from ${JSON.stringify(builtFile('page/hot-systems.js'))};
export default new HotSystems(import.meta.hot);`;

/** A linked copy of this package lies outside node_modules. */
const OWN_FOLDER = builtFile('../../');

const isGameScript = (id: string) =>
  /\.[cm]?[jt]sx?(\?(.*&)?worker_file.*)?$/.test(id) && !/\/node_modules\/|^\0/.test(id) && !id.startsWith(OWN_FOLDER);

/** What was found in a module when it was last served. */
interface Findings {
  readonly canRunAgain: boolean;
  /** Whether this plugin has made it accept its own updates. */
  readonly accepts: boolean;
  /** Whether it registers systems, or ever did. */
  readonly registers: boolean;
}

/** Sends a module's `.system` calls through `HotSystems`. */
function instrument(code: string, url: string, calls: readonly SystemCall[], accepts: boolean) {
  const module = JSON.stringify(url);
  const text = new MagicString(code);
  for (const { start, end, within } of calls)
    text.appendLeft(start, `__tickscope.on(${module}, ${JSON.stringify(within)}, (`).prependRight(end, '))');
  // This comes first, so that a module which throws still takes its next update.
  const accept = `import.meta.hot.accept(() => __tickscope.calledOnNonWorld(${module}) && import.meta.hot.invalidate());`;
  text.prepend(`import __tickscope from "${ADDRESS}";${accepts ? accept : ''}`);
  text.append(
    `\n;__tickscope.evaluated(${module}, ${JSON.stringify([...new Set(calls.map(({ within }) => within))])});`,
  );
  return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
}

/** Replaces systems when their modules change, and reloads the page where that would not be safe. */
export function hotPlugin(): Plugin {
  let vite: ViteDevServer | undefined;
  const findings = new Map<string, Findings>();
  /** The modules about to run again only because of this plugin. Their new code has yet to be checked. */
  const awaitingCheck = new Set<string>();

  /** The modules that an update runs again: from the changed ones up to those that this plugin made accept it. */
  const leadingToAccept = (changed: readonly ServedModule[]): Set<ServedModule> => {
    const reached = new Set(changed);
    for (const module of reached) {
      if (module.isSelfAccepting) continue;
      for (const importer of module.importers) if (!importer.acceptedHmrDeps.has(module)) reached.add(importer);
    }
    const leading = new Set([...reached].filter(({ id }) => findings.get(id ?? '')?.accepts));
    for (const module of leading)
      for (const each of module.importedModules) if (reached.has(each) && !each.isSelfAccepting) leading.add(each);
    return leading;
  };

  const reload = (server: ViteDevServer, url: string) => {
    server.config.logger.info(`page reload ${url} (it does more than register systems)`, { timestamp: true });
    clientModulesOf(server).reloadPages();
  };

  /** Lets an update go ahead, or reloads the page and gives Vite no modules to update. */
  const checkUpdate = (update: { server: ViteDevServer; modules: readonly ServedModule[]; timestamp: number }) => {
    const { server, modules, timestamp } = update;
    const leading = [...leadingToAccept(modules)];
    const unsafe = leading.find(({ id }) => findings.get(id ?? '')?.canRunAgain === false);
    if (unsafe === undefined) {
      for (const { id } of leading) if (id !== null && modules.some((each) => each.id === id)) awaitingCheck.add(id);
      return undefined;
    }
    for (const module of modules) clientModulesOf(server).graph.invalidateModule(module, undefined, timestamp, true);
    reload(server, unsafe.url);
    return [];
  };

  return {
    name: 'tickscope:hot',
    apply: 'serve',
    // After TypeScript and JSX have been compiled, and before Vite looks for imports and for `import.meta.hot`.
    enforce: 'post',
    applyToEnvironment: ({ name, config }) => name === 'client' && config.server.hmr !== false,
    configureServer(server) {
      vite = server;
    },
    resolveId: (id) => (id === ADDRESS ? ID : undefined),
    load: (id) => (id === ID ? RUNTIME : undefined),

    transform(code, id, options) {
      // Vite 4 and 5 ignore `applyToEnvironment`.
      if (!vite || options?.ssr || vite.config.server.hmr === false || !isGameScript(id)) return undefined;
      const url = clientModulesOf(vite).graph.getModuleById(id)?.url ?? id;
      let program: Program;
      try {
        program = this.parse(code) as unknown as Program;
      } catch {
        // Vite or the browser reports the fault, and the module does not run.
        return undefined;
      }
      const before = findings.get(id);
      const calls = isModule(program) ? findSystemCalls(program) : [];
      const registers = calls.length > 0 || before?.registers === true;
      const isSafe = canRunAgain(program);
      const accepts = isSafe && !hasExports(program) && (before?.accepts || calls.some(({ within }) => within === ''));
      findings.set(id, { canRunAgain: isSafe, accepts, registers });
      if (awaitingCheck.delete(id) && (!isSafe || (before?.accepts && !accepts))) reload(vite, url);
      return registers ? instrument(code, url, calls, accepts) : undefined;
    },

    // Vite 6 and later call the first of these, and Vite 4 and 5 the second.
    hotUpdate: checkUpdate,
    handleHotUpdate: checkUpdate,
  };
}
