import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { CLOSE, GAME_PATH, LIMITS, VIEWER_PATH } from '../protocol/constants.js';
import { socketTransport } from '../transport/websocket.js';
import { type Access, isToken, whyRefused } from './guard.js';
import { Relay } from './relay.js';

/** Games and viewers are counted separately, so that games cannot crowd the viewers out. */
const MAX_CONNECTIONS = 200;

function refuseUpgrade(socket: Duplex, status: string, reason: string): void {
  socket.on('error', () => socket.destroy());
  socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n${reason}\n`, () => socket.destroy());
}

/** The hub's WebSocket half: it lets games and viewers in to a relay. */
export class Sockets {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: LIMITS.messageBytes });
  private readonly relay = new Relay();
  private readonly admitted = { game: 0, viewer: 0 };
  private readonly access: Access;
  private readonly prefix: string;

  /** `prefix` is the path that the hub lies under, with no slash at its end. */
  constructor(access: Access, prefix = '') {
    this.access = access;
    this.prefix = prefix;
  }

  /** `gameCookie` is a game's token that came in some other way than in the address. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, gameCookie?: string): void {
    const [path, query] = (request.url ?? '').slice(this.prefix.length).split('?');
    const refusal = whyRefused(request, this.access);
    if (refusal !== undefined) refuseUpgrade(socket, '403 Forbidden', refusal);
    else if (path !== GAME_PATH && path !== VIEWER_PATH) refuseUpgrade(socket, '404 Not Found', 'Not found.');
    else {
      const given = new URLSearchParams(query).get('token');
      if (path === GAME_PATH) this.admit('game', given ?? gameCookie, request, socket, head);
      else this.admit('viewer', given, request, socket, head);
    }
  }

  close(): void {
    for (const client of this.server.clients) client.terminate();
    this.server.close();
  }

  /** These refusals come after the handshake, since a page can read the reason of a close but not an HTTP status. */
  private admit(
    role: 'game' | 'viewer',
    given: string | null | undefined,
    request: IncomingMessage,
    socket: Duplex,
    head: Buffer,
  ): void {
    const needed = role === 'game' ? this.access.gameToken : this.access.token;
    this.server.handleUpgrade(request, socket, head, (client) => {
      const transport = socketTransport(client);
      if (needed !== undefined && !isToken(given, needed)) {
        const reason = 'The token is missing or wrong. Use the whole address that the hub printed.';
        transport.close({ code: CLOSE.badToken, reason });
      } else if (this.admitted[role] >= MAX_CONNECTIONS) {
        transport.close({ code: CLOSE.tooMany, reason: `The hub already has ${MAX_CONNECTIONS} ${role}s, its limit.` });
      } else {
        this.admitted[role]++;
        client.on('close', () => this.admitted[role]--);
        if (role === 'game') this.relay.addGame(transport);
        else this.relay.addViewer(transport);
      }
    });
  }
}
