import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { connect } from '../../dist/bridge/client/index.js';
import { ROOT } from '../../scripts/run.js';
import { test as base, expect } from '../fixtures.js';

const FOLDER = '/some/sub/path';

/** The size of the dashboard's Game panel. */
export const PANEL = { width: 855, height: 290 };

const hostPage = (search) => `<body style="margin: 0">
  <script>addEventListener('message', ({ data }) => toClient(data));</script>
  <iframe src="${FOLDER}/${search}" width="${PANEL.width}" height="${PANEL.height}" style="border: 0"></iframe>`;

export const test = base.extend({
  /**
   * Opens the built demo page with some parameters, as static files under a sub-path. It is in an iframe at the top left,
   * whose messages are passed to a client, so a test has both real input and the whole of the world.
   */
  openDemo: async ({ page }, use) => {
    const files = sirv(join(ROOT, 'dist', 'dashboard', 'demo-game'));
    const server = createServer((request, response) => {
      const { pathname, search } = new URL(request.url, 'http://127.0.0.1');
      if (pathname === '/') return response.setHeader('Content-Type', 'text/html').end(hostPage(search));
      if (!pathname.startsWith(`${FOLDER}/`)) return response.writeHead(404).end();
      request.url = request.url.slice(FOLDER.length);
      return files(request, response);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');

    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    const { port1, port2 } = new MessageChannel();
    await page.exposeFunction('toClient', (data) => port1.postMessage(data));
    let client;
    await use(async (search) => {
      await page.goto(`http://127.0.0.1:${server.address().port}/?${search}`);
      // The page may have closed by the time that the client's last words arrive.
      port1.on('message', (data) => page.evaluate((message) => frames[0].postMessage(message), data).catch(() => {}));
      client = await connect(port2);
      return { client, demo: page.frameLocator('iframe') };
    });
    client?.close();
    port1.close();
    server.close().closeAllConnections();
    expect(errors).toEqual([]);
  },
});

/** All of a game's state, as its world file. */
export const stateOf = async (game) => JSON.parse(new TextDecoder().decode(await game.saveWorld()));

export { expect };
