import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { createLogger, createServer } from 'vite';
import { BROWSER_ARGS } from '../../scripts/browser.js';
import { ROOT } from '../../scripts/run.js';

/** Chromium's arguments for real WebGL, drawn in software. */
export const WEBGL_ARGS = [
  ...BROWSER_ARGS.filter((argument) => argument !== '--disable-gpu'),
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

/** Starts an example's dev server, with its own config. Gives the addresses of the game and of its dashboard. */
export async function serveExample(folder) {
  const printed = [];
  const server = await createServer({
    root: join(ROOT, 'examples', folder),
    server: { host: '127.0.0.1', port: 0, watch: null },
    customLogger: { ...createLogger('warn'), info: (line) => printed.push(stripVTControlCharacters(line)) },
  });
  await server.listen();
  server.printUrls();
  const [hubUrl] = /(?<=Tickscope: )http\S+/.exec(printed.join('\n'));
  return { url: server.resolvedUrls.local[0], hubUrl, close: () => server.close() };
}
