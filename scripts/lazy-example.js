import { createServer as createHttpServer } from 'node:http';
import { join } from 'node:path';
import { ROOT } from './run.js';

/** A guest of the hub that serves a game of `examples/` with its own Vite config. Vite starts at the first request. */
export function lazyExample(name) {
  const path = `/examples/${name}/`;
  // It never listens. Vite takes from it the sockets for hot updates, which the hub passes on.
  const sockets = createHttpServer();
  let starting;
  const start = async () =>
    (await import('vite')).createServer({
      root: join(ROOT, 'examples', name),
      base: path,
      logLevel: 'warn',
      // `npm run example` may be running beside this.
      cacheDir: join(ROOT, 'node_modules', '.vite', `${name}-in-hub`),
      server: { middlewareMode: true, ws: { server: sockets } },
    });
  return {
    path,
    async request(request, response) {
      try {
        starting ??= start();
        (await starting).middlewares(request, response);
      } catch (error) {
        starting = undefined;
        response.writeHead(500, { 'Content-Type': 'text/plain; charset=utf-8' });
        response.end(`The example ${name} did not start: ${error.message}\n`);
      }
    },
    upgrade(request, socket, head) {
      // The Tickscope plugin's own hub listens to the real server, and takes its sockets from there.
      if (starting && request.url.startsWith(`${path}__tickscope/`)) return;
      const isForVite = request.url.split('?')[0] === path && /^vite-/.test(request.headers['sec-websocket-protocol']);
      if (!(isForVite && sockets.emit('upgrade', request, socket, head))) socket.destroy();
    },
  };
}
