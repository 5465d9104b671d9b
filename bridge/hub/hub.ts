import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describeValue, TickscopeError } from '../protocol/basics.js';
import { DEFAULT_PORT, GAME_PATH } from '../protocol/constants.js';
import { randomId } from '../protocol/random-id.js';
import { serveDashboard } from './dashboard-files.js';
import { Sockets } from './sockets.js';

export interface HubOptions {
  /** Default 8425, where `inspect` looks. 0 takes any free port. */
  port?: number;
  /** At least 16 characters. Random by default; a fixed one lets open dashboards reconnect after a restart. */
  token?: string;
}

export interface Hub {
  /** For the dashboard and for `connect`. It carries the token. */
  readonly url: string;
  /** For `inspect`. */
  readonly gameUrl: string;
  close(): Promise<void>;
}

/** Starts a hub on this machine's loopback address. */
export async function startHub({ port = DEFAULT_PORT, token = randomId() }: HubOptions = {}): Promise<Hub> {
  if (!Number.isInteger(port) || port < 0 || port > 0xffff) {
    throw new TickscopeError('bad-argument', `A port is a whole number from 0 to 65535, not ${describeValue(port)}.`);
  }
  if (typeof token !== 'string' || token.length < 16) {
    throw new TickscopeError('bad-argument', 'A token must be a string of at least 16 characters.');
  }
  const sockets = new Sockets(token);
  const server = createServer(serveDashboard).on('upgrade', (request, socket, head) =>
    sockets.upgrade(request, socket, head),
  );
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE') throw new TickscopeError('cannot-listen', `Cannot listen on port ${port}: ${message}`);
    throw new TickscopeError(
      'port-busy',
      `Port ${port} is in use, perhaps by another hub. Stop that one, or choose another port.`,
    );
  }
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: `http://${host}/?${new URLSearchParams({ token })}`,
    gameUrl: `ws://${host}${GAME_PATH}`,
    close: () =>
      new Promise((resolve) => {
        sockets.close();
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
