import { LIMITS } from '../../protocol/constants.js';
import { openView } from '../views/open-view.js';
import type { ViewContext } from '../views/view.js';
import type { Outbox } from './outbox.js';
import { Subscription } from './subscription.js';
import { Transfers } from './transfers.js';

/** How a view's results travel: as one reply, as updates that each wait for an ack, or in the viewer's batches. */
export type Delivery = 'once' | 'updates' | 'batches';

interface OpenView {
  readonly id: number;
  readonly delivery: Delivery;
  readonly subscription: Subscription;
  seq: number;
  /** For a view with updates of its own. */
  awaitsAck: boolean;
  /** Whether an urgent refresh had to wait for an ack. */
  hasUrgentRefresh: boolean;
}

/** What one viewer has open on one world. A view is sent when it has changed and the viewer is ready for it. */
export class Session {
  readonly outbox: Outbox;
  readonly transfers = new Transfers();
  private readonly context: ViewContext;
  private readonly views = new Map<number, OpenView>();
  /** Whether a refresh found the viewer not ready for a batch. */
  private isBehind = false;

  constructor(context: ViewContext, outbox: Outbox) {
    this.context = context;
    this.outbox = outbox;
  }

  get isWatching(): boolean {
    return this.views.size > 0;
  }

  /** Opens a view. One that is delivered once is closed by its answer. */
  open(id: number, name: string, params: unknown, delivery: Delivery): void {
    this.unsubscribe(id);
    const use = { once: delivery === 'once', wake: () => this.wake(view) };
    const subscription = new Subscription(() => openView(this.context, name, params, use), delivery === 'batches');
    const view: OpenView = { id, delivery, subscription, seq: 0, awaitsAck: false, hasUrgentRefresh: false };
    if (this.views.size < LIMITS.views) {
      this.views.set(id, view);
      this.wake(view);
      return;
    }
    const message = `A viewer can have ${LIMITS.views} views open at once.`;
    this.deliver(view, JSON.stringify({ error: { code: 'too-many-views', message } }));
    this.outbox.flush();
  }

  /** Takes the ack of one view's update or, with no id, of a batch. */
  acknowledge(id: number | undefined, seq: number): void {
    if (id === undefined) {
      if (this.outbox.acknowledge(seq) && this.isBehind) this.refresh(false);
      return;
    }
    const view = this.views.get(id);
    if (view?.seq !== seq) return;
    view.awaitsAck = false;
    if (view.hasUrgentRefresh) this.wake(view);
  }

  unsubscribe(id: number): void {
    this.views.get(id)?.subscription.close();
    this.views.delete(id);
  }

  /** An `urgent` refresh follows a command, and is not left to a timer that a background tab may hold back. */
  refresh(urgent: boolean): void {
    const isReadyForBatch = this.outbox.isReadyForBatch(urgent);
    const now = performance.now();
    this.isBehind = false;
    for (const view of this.views.values()) {
      if (urgent || view.hasUrgentRefresh || now >= view.subscription.nextRefreshAt)
        this.serve(view, urgent, isReadyForBatch);
    }
    this.outbox.flush();
  }

  close(): void {
    for (const id of this.views.keys()) this.unsubscribe(id);
    this.transfers.cancel();
  }

  private wake(view: OpenView): void {
    if (this.views.get(view.id) !== view) return;
    this.serve(view, true, this.outbox.isReadyForBatch(true));
    this.outbox.flush();
  }

  private serve(view: OpenView, urgent: boolean, isReadyForBatch: boolean): void {
    view.hasUrgentRefresh ||= urgent;
    if (view.awaitsAck) return;
    if (view.delivery === 'batches' && view.seq > 0 && !isReadyForBatch) {
      this.isBehind = true;
      return;
    }
    const update = view.subscription.nextUpdate();
    view.hasUrgentRefresh = false;
    if (update !== undefined) this.deliver(view, update);
  }

  private deliver(view: OpenView, outcome: string): void {
    if (view.delivery === 'batches') this.outbox.add(view.id, ++view.seq, outcome);
    else if (view.delivery === 'updates') {
      view.awaitsAck = true;
      this.outbox.update(view.id, ++view.seq, outcome);
    } else {
      this.unsubscribe(view.id);
      this.outbox.reply(view.id, outcome);
    }
  }
}
