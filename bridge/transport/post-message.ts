import { TickscopeError } from '../from-runtime.js';
import { randomId } from '../protocol/random-id.js';
import { createTransport, type Listener, type Transport } from './transport.js';

// biome-ignore lint/suspicious/noExplicitAny: the DOM and Node type their events in ways that no one signature fits.
type PortListener = (event: any) => void;

/** A browser's worker, a worker's own `self`, or a `MessagePort`. */
interface WebPort {
  postMessage(message: unknown): void;
  addEventListener(type: 'message', listener: PortListener): void;
  removeEventListener(type: 'message', listener: PortListener): void;
  start?(): void;
}

/** A `Worker` of Node's, which has no `addEventListener`. */
interface NodeWorker {
  postMessage(message: unknown): void;
  on(type: 'message' | 'exit', listener: PortListener): unknown;
  off(type: 'message' | 'exit', listener: PortListener): unknown;
}

/** A worker, a worker's own `self`, or a `MessagePort`, in a browser or in Node. */
export type Port = WebPort | NodeWorker;

/** `Window`, written so that it also compiles in a project without the DOM's types. */
export type BrowserWindow = typeof globalThis extends { Window: { prototype: infer Found } } ? Found : never;

/** The channel may carry the game's own messages too, so ours are marked. A null text means that `from` has closed. */
interface Envelope {
  readonly tickscope: string | null;
  readonly from: string;
}

const CLOSED_WINDOW_POLL_MS = 500;

function isEnvelope(data: unknown): data is Envelope {
  const { tickscope, from } = (data ?? {}) as Partial<Envelope>;
  return typeof from === 'string' && (typeof tickscope === 'string' || tickscope === null);
}

/** Several worlds can share one window or worker. The transport closes when the last peer heard from does. */
function receiver(incoming: Listener, peers: Set<string>) {
  return ({ tickscope, from }: Envelope) => {
    if (tickscope !== null) {
      peers.add(from);
      incoming.message(tickscope);
      return;
    }
    peers.delete(from);
    if (peers.size === 0) incoming.closed({});
  };
}

/** Passes a port's messages to `receive`, until the returned function is called. Only Node says when a worker ends. */
function listenTo(port: Port, receive: (data: unknown) => void, ended: () => void): () => void {
  if ('addEventListener' in port) {
    const onMessage = ({ data }: { data: unknown }) => receive(data);
    port.addEventListener('message', onMessage);
    port.start?.();
    return () => port.removeEventListener('message', onMessage);
  }
  port.on('message', receive);
  port.on('exit', ended);
  return () => {
    port.off('message', receive);
    port.off('exit', ended);
  };
}

/** A transport over a worker or port. Only its two holders can use one, so there is no origin to check. */
export function portTransport(port: Port): Transport {
  const from = randomId();
  return createTransport((incoming) => {
    const receive = receiver(incoming, new Set());
    const stop = listenTo(
      port,
      (data) => isEnvelope(data) && receive(data),
      () => incoming.closed({}),
    );
    return {
      send: (tickscope) => port.postMessage({ tickscope, from }),
      release: (how) => {
        stop();
        if (how) port.postMessage({ tickscope: null, from });
      },
    };
  });
}

/** The origin of an address such as `http://localhost:5173/game`. A wildcard is refused. */
export function toOrigin(address: string): string {
  const origin = URL.canParse(address) ? new URL(address).origin : 'null';
  if (origin !== 'null') return origin;
  throw new TickscopeError('bad-argument', `"${address}" is not an origin such as http://localhost:5173.`);
}

/** A transport to an iframe, parent, popup or opener. It talks to that window alone, while it shows one of `origins`. */
export function windowTransport(peer: BrowserWindow, origins: readonly string[]): Transport {
  const from = randomId();
  return createTransport((incoming) => {
    const peers = new Set<string>();
    const receive = receiver(incoming, peers);
    let targets = origins;
    const post = (tickscope: string | null) => {
      for (const origin of targets) peer.postMessage({ tickscope, from }, origin);
    };
    const onMessage = ({ data, origin, source }: MessageEvent) => {
      if (!origins.includes(origin) || !isEnvelope(data)) return;
      // The last message of a page that is unloading has no source, so it is recognised by its sender's random id.
      if (source !== peer && !(source === null && peers.has(data.from))) return;
      targets = [origin];
      receive(data);
    };
    const onPageHide = () => {
      post(null);
      incoming.closed({});
    };
    const poll = setInterval(() => peer.closed && peers.size > 0 && incoming.closed({}), CLOSED_WINDOW_POLL_MS);
    addEventListener('message', onMessage);
    addEventListener('pagehide', onPageHide);
    return {
      send: post,
      release: (how) => {
        clearInterval(poll);
        removeEventListener('message', onMessage);
        removeEventListener('pagehide', onPageHide);
        if (how) post(null);
      },
    };
  });
}
