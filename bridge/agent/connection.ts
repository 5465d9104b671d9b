import { CLOSE, LIMITS, PROTOCOL_VERSION } from '../protocol/constants.js';
import {
  type GameMessage,
  isTooLarge,
  type Outcome,
  parseViewerMessage,
  toErrorInfo,
  type ViewerMessage,
  type WorldInfo,
} from '../protocol/messages.js';
import { type Dial, Link } from '../transport/link.js';
import { Session } from './session.js';
import type { ViewContext } from './views/view.js';

const REFUSALS: unknown[] = [CLOSE.badMessage, CLOSE.badToken, CLOSE.badVersion, CLOSE.tooMany];

/** What a connection needs of its agent. */
export interface Host {
  readonly debugger: ViewContext;
  readonly info: WorldInfo;
  /** Runs a command, and reports its outcome now or later. */
  execute(name: string, params: unknown, done: (outcome: Outcome) => void): void;
  /** Viewers or their views have come or gone. */
  viewersChanged(): void;
  warn(message: string): void;
}

/** One way in to a world, and the viewers that have come by it: a hub brings many, and a window usually one. */
export class Connection {
  readonly sessions = new Map<string, Session>();
  private readonly host: Host;
  private readonly link: Link;

  constructor(host: Host, dial: Dial) {
    this.host = host;
    this.link = new Link(dial, {
      opened: () => this.announce(),
      message: (text) => this.receive(text),
      lost: ({ code, reason }) => {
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

  private send(message: GameMessage): void {
    this.link.send(JSON.stringify(message));
  }

  private answer(viewer: string, id: number, outcome: string, seq: number | undefined): void {
    const route = { world: this.host.info.id, viewer, id };
    const head = seq === undefined ? { type: 'reply' as const, ...route } : { type: 'update' as const, ...route, seq };
    // The two objects are joined as text, since the outcome is the bulk of it and has been written already.
    const text = `${JSON.stringify(head).slice(0, -1)}${outcome === '{}' ? '' : ','}${outcome.slice(1)}`;
    if (!isTooLarge(text)) {
      this.link.send(text);
      return;
    }
    const message = `The answer is over ${LIMITS.messageBytes / 2 ** 20} MiB. Ask for fewer rows or a smaller depth.`;
    this.send({ ...head, error: { code: 'too-large', message } });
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
        const session = existing ?? this.admit(viewer);
        this.host.execute(message.name, message.params, (outcome) =>
          session.answer(message.id, JSON.stringify(outcome)),
        );
        break;
      }
      default:
        (existing ?? this.admit(viewer)).open(message.id, message.name, message.params, message.type === 'read');
    }
    this.host.viewersChanged();
  }

  private admit(viewer: string): Session {
    const session = new Session(this.host.debugger, (id, outcome, seq) => this.answer(viewer, id, outcome, seq));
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
