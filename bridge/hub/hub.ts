import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describeValue, TickscopeError } from '../from-runtime.js';
import { DEFAULT_PORT, GAME_PATH } from '../protocol/constants.js';
import { randomId } from '../protocol/random-id.js';
import { authorityOf, networkAuthoritiesOf, PRIVATE_HOSTS } from './addresses.js';
import { serveDashboard } from './dashboard-files.js';
import { type Access, checkToken, gameTokenFor, OPEN_WARNING } from './guard.js';
import { type Guest, isForGuest } from './guest.js';
import { publishHub } from './hub-files.js';
import { Sockets } from './sockets.js';

export interface HubOptions {
  /** Default 8425, where `inspect` looks. 0 takes any free port. */
  port?: number;
  /**
   * The address to listen on. Default 127.0.0.1. Anything but that, `localhost` and `::1` opens the hub to other
   * machines: it then prints a warning, and games need the token in `gameUrl`.
   */
  host?: string;
  /** At least 16 characters. Random by default; a fixed one lets open dashboards reconnect after a restart. */
  token?: string;
}

export interface Hub {
  /** For the dashboard and for `connect`. It carries the token. */
  readonly url: string;
  /** For `inspect`. */
  readonly gameUrl: string;
  /** What `gameUrl` is for a game on another machine, by each of this one's addresses. Empty unless `host` lets them in. */
  readonly networkGameUrls: readonly string[];
  close(): Promise<void>;
}

function whyNotListening({ code, message }: NodeJS.ErrnoException, host: string, port: number): TickscopeError {
  if (code !== 'EADDRINUSE')
    return new TickscopeError('cannot-listen', `Cannot listen on port ${port} of ${host}: ${message}`);
  return new TickscopeError(
    'port-busy',
    `Port ${port} is in use, perhaps by another hub. Stop that one, or choose another port.`,
  );
}

/** Starts a hub, by default for this machine alone, and writes its address where the `tickscope` command finds it. */
export async function startHub(options: HubOptions = {}): Promise<Hub> {
  const { port = DEFAULT_PORT, host = '127.0.0.1', token = randomId() } = options;
  // How `npm start` serves an example game. It is not among the public options, whose types must not need Node's.
  const { guest } = options as { guest?: Guest };
  if (!Number.isInteger(port) || port < 0 || port > 0xffff) {
    throw new TickscopeError('bad-argument', `A port is a whole number from 0 to 65535, not ${describeValue(port)}.`);
  }
  // With an empty host, Node would listen on every address.
  if (typeof host !== 'string' || host === '') {
    throw new TickscopeError('bad-argument', `A host is an address such as 0.0.0.0, not ${describeValue(host)}.`);
  }
  checkToken(token);
  const gameToken = PRIVATE_HOSTS.includes(host) ? undefined : gameTokenFor(token);
  const access: Access = { token, gameToken, hostname: host };
  const sockets = new Sockets(access);
  const server = createServer((request, response) =>
    guest && isForGuest(request, guest) ? guest.request(request, response) : serveDashboard(request, response, access),
  );
  server.on('upgrade', (request, socket, head) =>
    (guest && isForGuest(request, guest) ? guest : sockets).upgrade(request, socket, head),
  );
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw whyNotListening(error as NodeJS.ErrnoException, host, port);
  }
  if (gameToken) console.warn(`Warning: ${OPEN_WARNING}`);
  const bound = server.address() as AddressInfo;
  const url = `http://${authorityOf(bound)}/?${new URLSearchParams({ token })}`;
  const gameUrlAt = (authority: string) => `ws://${authority}${GAME_PATH}${gameToken ? `?token=${gameToken}` : ''}`;
  const unpublish = publishHub(url);
  return {
    url,
    gameUrl: gameUrlAt(authorityOf(bound)),
    networkGameUrls: gameToken ? networkAuthoritiesOf(bound).map(gameUrlAt) : [],
    close: () =>
      new Promise((resolve) => {
        unpublish();
        sockets.close();
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
