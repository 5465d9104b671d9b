import { LIMITS } from '../protocol/constants.js';
import { Subscription } from './subscription.js';
import { openView } from './views/open-view.js';
import type { ViewContext } from './views/view.js';

/** Sends a viewer the answer to request `id`: a reply, or with `seq` an update. The outcome is JSON. */
export type Answer = (id: number, outcome: string, seq?: number) => void;

/** What one viewer has open on one world. */
export class Session {
  readonly answer: Answer;
  private readonly context: ViewContext;
  private readonly subscriptions = new Map<number, Subscription>();

  constructor(context: ViewContext, answer: Answer) {
    this.context = context;
    this.answer = answer;
  }

  get isWatching(): boolean {
    return this.subscriptions.size > 0;
  }

  /** Opens a view. One opened `once` is closed by its first answer. */
  open(id: number, name: string, params: unknown, once: boolean): void {
    this.unsubscribe(id);
    const send = (seq: number, outcome: string) => {
      if (once) this.unsubscribe(id);
      this.answer(id, outcome, once ? undefined : seq);
    };
    if (this.subscriptions.size >= LIMITS.views) {
      const message = `A viewer can have ${LIMITS.views} views open at once.`;
      send(1, JSON.stringify({ error: { code: 'too-many-views', message } }));
      return;
    }
    const subscription = new Subscription((use) => openView(this.context, name, params, use), once, send);
    this.subscriptions.set(id, subscription);
    subscription.refresh(true);
  }

  acknowledge(id: number, seq: number): void {
    this.subscriptions.get(id)?.acknowledge(seq);
  }

  unsubscribe(id: number): void {
    this.subscriptions.get(id)?.close();
    this.subscriptions.delete(id);
  }

  refresh(urgent: boolean): void {
    for (const subscription of this.subscriptions.values()) subscription.refresh(urgent);
  }

  close(): void {
    for (const id of this.subscriptions.keys()) this.unsubscribe(id);
  }
}
