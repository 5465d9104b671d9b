import type { Entity } from 'tickscope';
import type { ClientMessage, ServerMessage, Snapshot } from '../shared/messages.js';

const RETRY_MS = 1000;

/** The client's end of its connection. It is outside the world, as the keyboard is, and systems read it. */
export class Link {
  status: 'connecting' | 'open' | 'lost' = 'connecting';
  /** Each snapshot is whole, so only the latest is kept. */
  snapshot: Snapshot | undefined;
  /** Resolves with the first snapshot, or the first failure. */
  readonly settled: Promise<void>;
  /** Hears which entity is selected in the server's world. */
  onHighlight: (serverId: Entity | undefined) => void = () => {};
  private readonly post: (text: string) => void;
  private settle = () => {};

  constructor(post: (text: string) => void) {
    this.post = post;
    this.settled = new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  send(message: ClientMessage): void {
    this.post(JSON.stringify(message));
  }

  receive(text: string): void {
    const message: ServerMessage = JSON.parse(text);
    if (message.type === 'highlight') this.onHighlight(message.id ?? undefined);
    if (message.type !== 'snapshot') return;
    this.snapshot = message;
    this.status = 'open';
    this.settle();
  }

  lose(): void {
    this.status = 'lost';
    this.settle();
  }
}

/** A link to the server in a worker. */
export function linkToWorker(worker: Worker): Link {
  const link = new Link((text) => worker.postMessage(text));
  // The game's messages are strings. The others on this channel are Tickscope's.
  worker.addEventListener('message', ({ data }) => typeof data === 'string' && link.receive(data));
  // An exception in the worker has a message and leaves it running. An error without one means that it never loaded.
  worker.addEventListener('error', ({ message }) => (message && link.status === 'open') || link.lose());
  return link;
}

/** A link to the server at a WebSocket address. It is dialled again whenever it is lost, until `signal` aborts. */
export function linkToSocket(address: string, signal: AbortSignal): Link {
  let socket: WebSocket;
  let retry: ReturnType<typeof setTimeout> | undefined;
  const link = new Link((text) => socket.readyState === WebSocket.OPEN && socket.send(text));
  function dial(): void {
    socket = new WebSocket(address);
    socket.addEventListener('message', ({ data }) => link.receive(data), { signal });
    socket.addEventListener('close', redial, { signal });
  }
  function redial(): void {
    link.lose();
    retry = setTimeout(dial, RETRY_MS);
  }
  signal.addEventListener('abort', () => {
    clearTimeout(retry);
    socket.close();
  });
  dial();
  return link;
}
