import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { tickscope } from 'tickscope/vite';
import { createLogger, createServer } from 'vite';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';

const folderOf = (hub) => new URL(hub.url).pathname.slice(0, -1);

/** Opens a socket of a hub's, and gives it with what it has received, or gives the HTTP status that refused it. */
export function open(hub, path, options) {
  const socket = new WebSocket(`ws://${new URL(hub.url).host}${folderOf(hub)}${path}`, options);
  const received = [];
  const closed = new Promise((resolve) => socket.on('close', (code, reason) => resolve(`${code} ${reason}`)));
  socket.on('message', (data) => received.push(JSON.parse(data)));
  return new Promise((resolve) => {
    socket.on('open', () =>
      resolve({ socket, received, closed, send: (message) => socket.send(JSON.stringify(message)) }),
    );
    socket.on('error', ({ message }) => resolve(Number(/\d{3}/.exec(message))));
  });
}

/** Asks the hub's server for a path exactly as it is written. */
export async function request(hub, path, headers) {
  const { hostname, port } = new URL(hub.url);
  const [response] = await once(get({ host: hostname, port, path, headers, agent: false }), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** The status for a path within the dashboard's folder. */
export const status = async (hub, path, headers) => (await request(hub, folderOf(hub) + path, headers)).status;

export const announce = (id, protocol = 1) => ({
  type: 'announce',
  protocol,
  info: { id, name: id, engine: 'test', capabilities: {} },
});

/** A real dev server with the plugin, in the shape of a hub. `log` is what it has printed. */
export async function viteHub(options = {}, { server, ...config } = {}, prepare = () => {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tickscope-vite-')));
  mkdirSync(join(root, 'node_modules'));
  writeFileSync(join(root, 'index.html'), '<title>Game</title>');
  prepare(root);
  const log = [];
  const vite = await createServer({
    root,
    configFile: false,
    customLogger: { ...createLogger('silent'), info: (line) => log.push(line), warn: (line) => log.push(line) },
    plugins: [tickscope(options)],
    optimizeDeps: { noDiscovery: true },
    // With Vite's own check of the host off, a refusal can only be the plugin's.
    server: { host: '127.0.0.1', port: 0, allowedHosts: true, watch: null, ...server },
    ...config,
  });
  onTestFinished(async () => {
    await vite.close();
    rmSync(root, { recursive: true });
  });
  if (vite.httpServer) (await vite.listen()).printUrls();
  return {
    vite,
    log,
    get url() {
      return /(?<=Tickscope: )http\S+/.exec(log.join('\n'))[0];
    },
    get gameUrl() {
      return new URL('game', this.url).href;
    },
  };
}
