import { BackgroundTimer } from './timers.js';
import type { Closed, Transport } from './transport.js';

/** Opens a transport, or rejects. */
export type Dial = () => Transport | Promise<Transport>;

export interface LinkListener {
  opened(): void;
  message(text: string): void;
  /** The transport closed, or with `error` could not be opened. Another try follows. */
  lost(how: Closed & { error?: unknown }): void;
}

const FIRST_RETRY_MS = 50;
const LAST_RETRY_MS = 2000;

/** Keeps a transport open: dials, and dials again after every failure, less and less often. */
export class Link {
  private readonly dial: Dial;
  private readonly listener: LinkListener;
  private transport: Transport | undefined;
  private readonly nextTry = new BackgroundTimer(() => void this.open());
  private delay = FIRST_RETRY_MS;
  private closed = false;

  constructor(dial: Dial, listener: LinkListener) {
    this.dial = dial;
    this.listener = listener;
    void this.open();
  }

  /** Dropped while there is no transport. */
  send(text: string): void {
    this.transport?.send(text);
  }

  close(): void {
    this.closed = true;
    this.nextTry.cancel();
    this.transport?.close();
    this.transport = undefined;
  }

  private async open(): Promise<void> {
    let transport: Transport;
    try {
      transport = await (async () => this.dial())();
    } catch (error) {
      this.retry({ error });
      return;
    }
    if (this.closed) {
      transport.close();
      return;
    }
    this.transport = transport;
    transport.listen({
      message: (text) => {
        this.delay = FIRST_RETRY_MS;
        this.listener.message(text);
      },
      closed: (how) => this.retry(how),
    });
    this.listener.opened();
  }

  private retry(how: Closed & { error?: unknown }): void {
    if (this.closed) return;
    this.transport = undefined;
    this.nextTry.set(this.delay);
    this.delay = Math.min(LAST_RETRY_MS, this.delay * 2);
    this.listener.lost(how);
  }
}
