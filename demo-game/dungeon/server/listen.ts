import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { WebSocketServer } from 'ws';
import { isLoopback } from '../shared/loopback.js';
import type { Host } from './host.js';

const MAX_MESSAGE_BYTES = 1024;
/** A client with this much unread is disconnected. It gets a whole snapshot when it comes back. */
const MAX_UNREAD_BYTES = 2 ** 22;

export interface Listening {
  readonly port: number;
  close(): void;
}

/** Any website can make a browser reach a loopback port: directly, or through DNS rebinding. */
function isLocal({ headers: { host, origin } }: IncomingMessage): boolean {
  return isLoopback(`http://${host}`, 'http:') && (origin === undefined || isLoopback(origin, 'http:', 'https:'));
}

/** Serves a game over WebSocket, and the files of `pageFolder` beside it, to this machine alone. Port 0 takes any. */
export async function listen(host: Host, port: number, pageFolder: string): Promise<Listening> {
  const files = sirv(pageFolder, { dev: true });
  const server = createServer((request, response) => {
    // sirv throws on a range that runs backwards, and nothing here needs ranges.
    delete request.headers.range;
    if (isLocal(request)) files(request, response);
    else response.writeHead(403).end('Only this machine may connect.\n');
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');

  const sockets = new WebSocketServer({
    server,
    maxPayload: MAX_MESSAGE_BYTES,
    verifyClient: ({ req }, answer) => answer(isLocal(req), 403),
  });
  sockets.on('connection', (socket) => {
    const leave = host.join((text) =>
      socket.bufferedAmount > MAX_UNREAD_BYTES ? socket.terminate() : socket.send(text),
    );
    socket.on('message', (data) => host.receive(String(data)));
    socket.on('close', leave);
    socket.on('error', leave);
  });
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
