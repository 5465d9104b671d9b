import { TickscopeError } from '../from-runtime.js';
import { LIMITS } from '../protocol/constants.js';
import { createTransport, type Transport } from './transport.js';

/** What a browser's WebSocket and the `ws` package's have in common. */
export interface Socket {
  readonly bufferedAmount: number;
  send(text: string): void;
  close(code?: number, reason?: string): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close', listener: (event: { code: number; reason: string }) => void): void;
  addEventListener(type: 'open' | 'error', listener: () => void): void;
}

/** A peer that leaves this much unread is cut off, so that it cannot fill the sender's memory. */
const MAX_UNREAD_BYTES = 2 * LIMITS.messageBytes;

/** The standard close code for an oversize message, which ws sends with no reason. */
const TOO_BIG = 1009;
const OVER_LIMIT = `A message was over the limit of ${LIMITS.messageBytes / 2 ** 20} MiB.`;

/** A close frame has room for 123 bytes of reason. */
const toCloseReason = (reason: string) => reason.replace(/[^ -~]/g, '?').slice(0, 123);

export const inNode =
  typeof process === 'object' && process.versions?.node !== undefined && typeof document === 'undefined';

/** A transport over an open socket. */
export function socketTransport(socket: Socket): Transport {
  return createTransport((incoming) => {
    socket.addEventListener('message', ({ data }) => typeof data === 'string' && incoming.message(data));
    socket.addEventListener('close', ({ code, reason }) =>
      incoming.closed({ code, reason: code === TOO_BIG ? OVER_LIMIT : reason }),
    );
    // A close follows every error, but in Node an error that nobody listens for ends the process.
    socket.addEventListener('error', () => {});
    return {
      send: (text) => {
        if (socket.bufferedAmount <= MAX_UNREAD_BYTES) return socket.send(text);
        socket.close(1000, 'Too much was left unread.');
        incoming.closed({ reason: 'The other end stopped reading.' });
      },
      release: (how) => how && socket.close(how.code ?? 1000, toCloseReason(how.reason ?? '')),
    };
  });
}

async function createSocket(url: string, background: boolean): Promise<Socket> {
  if (!inNode) return new WebSocket(url);
  // Node 20 has no WebSocket of its own. For browsers, bundlers swap `ws` for an empty stub.
  const { default: NodeSocket } = await import('ws');
  return new NodeSocket(url, {
    maxPayload: LIMITS.messageBytes,
    finishRequest: (request) => {
      if (background) request.on('socket', (socket) => socket.unref());
      request.end();
    },
  });
}

/** Connects to `url`. In Node, a `background` socket does not keep the process running. */
export async function dialSocket(url: string, background = false): Promise<Transport> {
  const socket = await createSocket(url, background);
  return new Promise((resolve, reject) => {
    socket.addEventListener('open', () => resolve(socketTransport(socket)));
    socket.addEventListener('error', () => {
      reject(
        new TickscopeError(
          'no-hub',
          `No hub accepts a connection at ${new URL(url).host}. Start one with "npx tickscope".`,
        ),
      );
    });
  });
}

/** The socket at `path` of the hub that `address` belongs to. It takes any of a hub's addresses, and keeps the token. */
export function socketUrl(address: string, path: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url === undefined || !/^(http|ws)s?:$/.test(url.protocol)) {
    throw new TickscopeError(
      'bad-argument',
      `"${address}" is not a hub's address, which starts with http:// or ws://.`,
    );
  }
  const token = url.searchParams.get('token');
  const query = token === null ? '' : `?${new URLSearchParams({ token })}`;
  return `${url.protocol.replace('http', 'ws')}//${url.host}${url.pathname.replace(/\/[^/]*$/, '')}${path}${query}`;
}
