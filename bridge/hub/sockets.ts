import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { CLOSE, GAME_PATH, LIMITS, VIEWER_PATH } from '../protocol/constants.js';
import { socketTransport } from '../transport/websocket.js';
import { isToken, whyForeign } from './guard.js';
import { Relay } from './relay.js';

/** The hub's WebSocket half: it lets games and viewers in to a relay. */
export class Sockets {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: LIMITS.messageBytes });
  private readonly relay = new Relay();
  private readonly token: string;

  constructor(token: string) {
    this.token = token;
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const [path, query] = (request.url ?? '').split('?');
    const refusal = whyForeign(request)
      ? '403 Forbidden'
      : path === GAME_PATH || path === VIEWER_PATH
        ? undefined
        : '404 Not Found';
    if (refusal !== undefined) {
      socket.on('error', () => socket.destroy());
      socket.end(`HTTP/1.1 ${refusal}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
      return;
    }
    this.server.handleUpgrade(request, socket, head, (client) => {
      const transport = socketTransport(client);
      if (path === GAME_PATH) this.relay.addGame(transport);
      else if (isToken(new URLSearchParams(query).get('token'), this.token)) this.relay.addViewer(transport);
      else
        transport.close({
          code: CLOSE.badToken,
          reason: 'The token is missing or wrong. Use the whole address that the hub printed.',
        });
    });
  }

  close(): void {
    for (const client of this.server.clients) client.terminate();
    this.server.close();
  }
}
