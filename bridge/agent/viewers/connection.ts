import { CLOSE, PROTOCOL_VERSION } from '../../protocol/constants.js';
import {
  type GameMessage,
  type Outcome,
  parseViewerMessage,
  toErrorInfo,
  type ViewerMessage,
  type WorldInfo,
} from '../../protocol/messages.js';
import { type Dial, Link } from '../../transport/link.js';
import type { ViewContext } from '../views/view.js';
import { Outbox } from './outbox.js';
import { Session } from './session.js';
import type { Transfers } from './transfers.js';

const REFUSALS: unknown[] = [CLOSE.badMessage, CLOSE.badToken, CLOSE.badVersion, CLOSE.tooMany];

/** How long a hub may be missing before the game says so. It may be restarting, or starting beside the game. */
const HUB_GRACE_MS = 3000;

/** The reasons for not joining that have been printed. A game with many worlds still gives each one once. */
const reportedFailures = new Set<string>();

/** One viewer's command, not yet checked. */
export interface Request {
  readonly name: string;
  readonly params: unknown;
  /** That viewer's own files. */
  readonly transfers: Transfers;
  done(outcome: Outcome): void;
}

/** What a connection needs of its agent. */
export interface Host {
  readonly debugger: ViewContext;
  readonly info: WorldInfo;
  /** Runs a command, and reports its outcome now or later. */
  execute(request: Request): void;
  /** Viewers or their views have come or gone. */
  viewersChanged(): void;
  warn(message: string): void;
}

/** One transport to a world, and the viewers that use it. A hub may carry many, and a window usually one. */
export class Connection {
  readonly sessions = new Map<string, Session>();
  private readonly host: Host;
  private readonly link: Link;
  private failingSince: number | undefined;

  constructor(host: Host, dial: Dial) {
    this.host = host;
    this.link = new Link(dial, {
      opened: () => {
        this.failingSince = undefined;
        this.announce();
      },
      message: (text) => this.receive(text),
      lost: ({ code, reason, error }) => {
        if (error !== undefined) this.reportFailure(error);
        if (REFUSALS.includes(code)) host.warn(`The hub refused this game. ${reason}`);
        this.dropSessions();
      },
    });
  }

  close(): void {
    this.send({ type: 'bye', world: this.host.info.id });
    this.link.close();
    this.dropSessions();
  }

  announce(): void {
    this.send({ type: 'announce', protocol: PROTOCOL_VERSION, info: this.host.info });
  }

  private reportFailure(error: unknown): void {
    const { code, message } = toErrorInfo(error);
    this.failingSince ??= performance.now();
    const isEarly = code === 'no-hub' && performance.now() - this.failingSince < HUB_GRACE_MS;
    if (isEarly || reportedFailures.has(message)) return;
    reportedFailures.add(message);
    this.host.warn(`This game cannot join yet, and keeps trying. ${message}`);
  }

  private send(message: GameMessage): void {
    this.link.send(JSON.stringify(message));
  }

  private receive(text: string): void {
    try {
      const message = parseViewerMessage(text);
      if (message?.type === 'hello') this.announce();
      else if (message?.world === this.host.info.id) this.handle(message);
    } catch (error) {
      this.host.warn(`A viewer's message was dropped. ${toErrorInfo(error).message}`);
    }
  }

  private handle(message: Exclude<ViewerMessage, { type: 'hello' }>): void {
    const { viewer } = message;
    const existing = this.sessions.get(viewer);
    switch (message.type) {
      case 'ack':
        existing?.acknowledge(message.id, message.seq);
        return;
      case 'unsubscribe':
        existing?.unsubscribe(message.id);
        return;
      case 'leave':
        existing?.close();
        this.sessions.delete(viewer);
        break;
      case 'command': {
        const { outbox, transfers } = existing ?? this.openSession(viewer);
        const { id, name, params } = message;
        const done = (outcome: Outcome) =>
          name === 'getPart' && typeof outcome.value === 'string'
            ? outbox.replyWithBase64(id, outcome.value)
            : outbox.reply(id, JSON.stringify(outcome));
        this.host.execute({ name, params, transfers, done });
        break;
      }
      default: {
        const delivery = message.type === 'read' ? 'once' : message.batched ? 'batches' : 'updates';
        (existing ?? this.openSession(viewer)).open(message.id, message.name, message.params, delivery);
      }
    }
    this.host.viewersChanged();
  }

  private openSession(viewer: string): Session {
    const outbox = new Outbox(this.host.info.id, viewer, (text) => this.link.send(text));
    const session = new Session(this.host.debugger, outbox);
    this.sessions.set(viewer, session);
    this.host.viewersChanged();
    return session;
  }

  private dropSessions(): void {
    for (const session of this.sessions.values()) session.close();
    this.sessions.clear();
    this.host.viewersChanged();
  }
}
