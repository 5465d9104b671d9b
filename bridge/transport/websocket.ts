import { TickscopeError } from '../from-runtime.js';
import { LIMITS } from '../protocol/constants.js';
import { loadNodeSocket } from './node-socket.js';
import { createTransport, type Transport } from './transport.js';

interface NodeError {
  readonly code?: string;
  readonly message: string;
}

/** What a browser's WebSocket and the `ws` package's have in common. */
export interface Socket {
  readonly bufferedAmount: number;
  send(text: string): void;
  close(code?: number, reason?: string): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close', listener: (event: { code: number; reason: string }) => void): void;
  addEventListener(type: 'open', listener: () => void): void;
  addEventListener(type: 'error', listener: (event: { type: string; error?: NodeError }) => void): void;
}

/** A peer that leaves this much unread is cut off, so that it cannot fill the sender's memory. */
const MAX_UNREAD_BYTES = 2 * LIMITS.messageBytes;

/** The standard close code for an oversize message, which ws sends with no reason. */
const TOO_BIG = 1009;
const OVER_LIMIT = `A message was over the limit of ${LIMITS.messageBytes / 2 ** 20} MiB.`;

/** A close frame has room for 123 bytes of reason. */
const toCloseReason = (reason: string) => reason.replace(/[^ -~]/g, '?').slice(0, 123);

/** True also where a game has given Node a `document`. An Electron page has Node's `process`, but is a browser. */
export const inNode =
  typeof process === 'object' && process.versions?.node !== undefined && Reflect.get(process, 'type') !== 'renderer';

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

/** These apply only in Node. */
export interface SocketOptions {
  /** Whether the process may end while the socket is open. */
  readonly background?: boolean;
  /** Accepts any TLS certificate. It is for an address that is known to be this machine's. */
  readonly anyCertificate?: boolean;
}

async function createSocket(url: string, { background, anyCertificate }: SocketOptions): Promise<Socket> {
  const NodeSocket = inNode ? await loadNodeSocket() : undefined;
  if (NodeSocket) {
    return new NodeSocket(url, {
      maxPayload: LIMITS.messageBytes,
      ...(anyCertificate && { rejectUnauthorized: false }),
      finishRequest: (request) => {
        if (background) request.on('socket', (socket) => socket.unref());
        request.end();
      },
    });
  }
  if (typeof WebSocket === 'function') return new WebSocket(url);
  throw new TickscopeError(
    'unsupported',
    'There is no WebSocket here, and the package "ws" cannot be loaded. Install it, and leave it out of the bundle.',
  );
}

/** The error for a socket that did not open. Node gives a `cause`, and a browser never does. */
export function noHubAt(url: string, cause?: NodeError): TickscopeError {
  const start = `No hub accepts a connection at ${new URL(url).host}`;
  if (!cause?.message || cause.code === 'ECONNREFUSED')
    return new TickscopeError('no-hub', `${start}. Start one with "npx tickscope".`);
  const remedy = /CERT|VERIFY/.test(cause.code ?? '') ? ' To trust its certificate, set NODE_EXTRA_CA_CERTS.' : '';
  return new TickscopeError('no-hub', `${start}: ${cause.message}.${remedy}`);
}

/** Makes one try to connect to `url`. */
export async function dialSocket(url: string, options: SocketOptions = {}): Promise<Transport> {
  const socket = await createSocket(url, options);
  return new Promise((resolve, reject) => {
    socket.addEventListener('open', () => resolve(socketTransport(socket)));
    socket.addEventListener('error', ({ error }) => reject(noHubAt(url, error)));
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
