import { type Outcome, toErrorInfo } from '../protocol/messages.js';
import { REST } from './job.js';
import type { View, ViewUse } from './views/view.js';

/** Sends what one view shows: only when it has changed, and only when the viewer has taken the update before. */
export class Subscription {
  private readonly open: (use: ViewUse) => View;
  private readonly send: (seq: number, outcome: string) => void;
  private readonly once: boolean;
  private view: View | undefined;
  private seq = 0;
  private sent: string | undefined;
  private awaitingAck = false;
  /** Whether an urgent refresh had to wait for an ack. */
  private owed = false;
  private restUntil = 0;
  private closed = false;

  /** `send` gets each outcome as JSON. */
  constructor(open: (use: ViewUse) => View, once: boolean, send: (seq: number, outcome: string) => void) {
    this.open = open;
    this.once = once;
    this.send = send;
  }

  /** An `urgent` refresh follows a command, and is not left to a timer that a background tab may hold back. */
  refresh(urgent: boolean): void {
    if (this.closed) return;
    if (this.awaitingAck) {
      this.owed ||= urgent;
      return;
    }
    const start = performance.now();
    if (!urgent && start < this.restUntil) return;
    this.owed = false;
    const outcome = this.read();
    const text = outcome && JSON.stringify(outcome);
    if (text !== undefined && (text !== this.sent || this.view?.isStream)) {
      this.sent = text;
      this.awaitingAck = true;
      this.send(++this.seq, text);
    }
    const now = performance.now();
    this.restUntil = now + Math.max((now - start) * REST, this.view?.refreshMs ?? 0);
  }

  acknowledge(seq: number): void {
    if (seq !== this.seq) return;
    this.awaitingAck = false;
    if (this.owed) this.refresh(true);
  }

  close(): void {
    this.closed = true;
    this.view?.close?.();
  }

  /** A view that fails to open is tried again each time: the component it names may yet be defined. */
  private read(): Outcome | undefined {
    try {
      this.view ??= this.open({ once: this.once, wake: () => this.refresh(true) });
      const value = this.view.read();
      return value === undefined ? undefined : { value };
    } catch (error) {
      return { error: toErrorInfo(error) };
    }
  }
}
