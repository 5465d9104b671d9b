import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { createLogger, createServer } from 'vite';
import { tickscope } from '../../dist/bridge/vite/index.js';
import { BROWSER_ARGS } from '../../scripts/browser.js';
import { ROOT } from '../../scripts/run.js';

/** Chromium's arguments for real WebGL, drawn in software. */
export const WEBGL_ARGS = [
  ...BROWSER_ARGS.filter((argument) => argument !== '--disable-gpu'),
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

/**
 * Starts an example's dev server, with its own config. Gives the addresses of the game and of its dashboard. With
 * `auto`, the plugin gets those options in place of the config's, and with `auto: false` it is left out.
 */
export async function serveExample(folder, { auto, cacheDir } = {}) {
  const printed = [];
  const root = join(ROOT, 'examples', folder);
  const { default: config } = await import(`${pathToFileURL(join(root, 'vite.config.js'))}?${randomUUID()}`);
  const others = config.plugins.flat().filter(({ name }) => !name.startsWith('tickscope:'));
  const server = await createServer({
    ...config,
    root,
    configFile: false,
    plugins: auto === undefined ? config.plugins : [others, auto && tickscope({ auto })],
    // Vite bundles the dependencies again whenever the list of plugins changes.
    cacheDir: cacheDir ?? (auto === false ? `${config.cacheDir}-plain` : config.cacheDir),
    server: { host: '127.0.0.1', port: 0, watch: null },
    customLogger: { ...createLogger('warn'), info: (line) => printed.push(stripVTControlCharacters(line)) },
  });
  await server.listen();
  server.printUrls();
  const hubUrl = /(?<=Tickscope: )http\S+/.exec(printed.join('\n'))?.[0];
  return { url: server.resolvedUrls.local[0], hubUrl, close: () => server.close() };
}
