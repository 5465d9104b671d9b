import { Listeners, TickscopeError } from '../from-runtime.js';
import { CLOSE, LIMITS, PROTOCOL_VERSION } from '../protocol/constants.js';
import {
  type CellPath,
  fromErrorInfo,
  type GameMessage,
  isTooLarge,
  type Outcome,
  parseGameMessage,
  toErrorInfo,
  type Update,
  type ViewerMessage,
  versionMismatch,
  type WorldInfo,
} from '../protocol/messages.js';
import { randomId } from '../protocol/random-id.js';
import { type Dial, Link } from '../transport/link.js';
import { type Closed, callIsolated } from '../transport/transport.js';
import { applyDelta } from './delta.js';

interface Request {
  readonly world: string;
  readonly isCommand: boolean;
  readonly settle: (outcome: Outcome) => void;
}

interface Watch {
  readonly world: string;
  readonly name: string;
  readonly params: unknown;
  readonly deliver: (outcome: Outcome) => void;
  /** Its id in the present subscription, if it has one, and the last update taken. */
  id: number | undefined;
  seq: number;
  /** The value last delivered, and the cells of it that deltas are for. */
  value?: unknown;
  cells?: readonly CellPath[] | undefined;
}

function whyLost({ code, reason, error }: Closed & { error?: unknown }): TickscopeError {
  if (error !== undefined) return fromErrorInfo(toErrorInfo(error, 'no-hub'));
  if (code === CLOSE.badToken) return new TickscopeError('bad-token', reason ?? '');
  if (code === CLOSE.badVersion) return new TickscopeError('bad-version', reason ?? '');
  return new TickscopeError('disconnected', reason || 'The connection was closed.');
}

/** A viewer's end of the protocol: it tracks the worlds on a link, and matches answers to what was asked. */
export class Channel {
  readonly worlds = new Map<string, WorldInfo>();
  /** Called when `worlds`, `welcomed` or `fault` changes. */
  readonly changes = new Listeners<() => void>();
  /** Whether a hub has answered and listed its worlds. */
  welcomed = false;
  /** Why the link is down, or a world on it is of no use. */
  fault: TickscopeError | undefined;
  closed = false;
  private readonly viewer = randomId();
  private readonly link: Link;
  private readonly requests = new Map<number, Request>();
  private readonly watches = new Set<Watch>();
  private readonly watchesById = new Map<number, Watch>();
  private nextId = 1;

  constructor(dial: Dial) {
    this.link = new Link(dial, {
      opened: () => this.send({ type: 'hello', protocol: PROTOCOL_VERSION }),
      message: (text) => this.receive(text),
      lost: (how) => this.disconnect(whyLost(how)),
    });
  }

  request(type: 'command' | 'read', world: string, name: string, params: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new TickscopeError('closed', 'The client was closed.');
      if (!this.worlds.has(world)) {
        throw new TickscopeError(
          'disconnected',
          'The game is not connected. If it was restarted, get it again with client.world().',
        );
      }
      const id = this.nextId++;
      this.send({ type, world, viewer: this.viewer, id, name, params });
      const settle = ({ value, error }: Outcome) => (error ? reject(fromErrorInfo(error)) : resolve(value));
      this.requests.set(id, { world, isCommand: type === 'command', settle });
    });
  }

  /** Subscribes now, and again whenever the same run of the game comes back. Returns the function that ends it. */
  watch(world: string, name: string, params: unknown, deliver: (outcome: Outcome) => void): () => void {
    const watch: Watch = { world, name, params, deliver, id: undefined, seq: 0 };
    if (this.worlds.has(world)) this.subscribe(watch);
    this.watches.add(watch);
    return () => {
      this.watches.delete(watch);
      this.unsubscribe(watch);
    };
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.watches.clear();
    for (const world of this.worlds.keys()) this.send({ type: 'leave', world, viewer: this.viewer });
    this.link.close();
    this.disconnect(new TickscopeError('closed', 'The client was closed.'));
  }

  private send(message: ViewerMessage): void {
    const text = JSON.stringify(message);
    if (isTooLarge(text))
      throw new TickscopeError('too-large', `The request is over ${LIMITS.messageBytes / 2 ** 20} MiB.`);
    this.link.send(text);
  }

  private subscribe(watch: Watch): void {
    const { world, name, params } = watch;
    watch.id = this.nextId++;
    watch.seq = 0;
    this.watchesById.set(watch.id, watch);
    this.send({ type: 'subscribe', world, viewer: this.viewer, id: watch.id, name, params, batched: true });
  }

  private unsubscribe(watch: Watch): void {
    const { id, world } = watch;
    if (id === undefined) return;
    watch.id = undefined;
    this.watchesById.delete(id);
    if (this.worlds.has(world)) this.send({ type: 'unsubscribe', world, viewer: this.viewer, id });
  }

  private receive(text: string): void {
    let message: GameMessage | undefined;
    try {
      message = parseGameMessage(text);
    } catch (error) {
      this.fault = error as TickscopeError;
      this.changed();
    }
    if (message?.type === 'announce') this.addWorld(message.info, message.protocol);
    else if (message?.type === 'bye') this.removeWorld(message.world, 'The game disconnected.');
    else if (message?.type === 'welcome') this.welcome();
    else if (message?.viewer === this.viewer) this.receiveAnswer(message);
  }

  private welcome(): void {
    this.welcomed = true;
    this.fault = undefined;
    this.changed();
  }

  private receiveAnswer(message: Extract<GameMessage, { viewer: string }>): void {
    const { world } = message;
    if (message.type === 'batch') {
      if (message.ack !== undefined) this.send({ type: 'ack', world, viewer: this.viewer, seq: message.ack });
      for (const update of message.updates) callIsolated(() => this.update(world, update));
    } else if (message.type === 'update') {
      this.send({ type: 'ack', world, viewer: this.viewer, id: message.id, seq: message.seq });
      this.update(world, message);
    } else {
      const request = this.requests.get(message.id);
      if (request?.world !== world) return;
      this.requests.delete(message.id);
      request.settle(message);
    }
  }

  private update(world: string, { id, seq, value, error, cells, delta }: Update): void {
    const watch = this.watchesById.get(id);
    if (watch?.world !== world) return;
    watch.cells = delta && (cells ?? watch.cells);
    if (!delta) watch.value = value;
    if (seq === ++watch.seq && (!delta || applyDelta(watch.value, watch.cells ?? [], delta))) {
      watch.deliver({ value: watch.value, error });
      return;
    }
    this.unsubscribe(watch);
    this.subscribe(watch);
  }

  private addWorld(info: WorldInfo, protocol: number): void {
    const known = this.worlds.get(info.id);
    if (known) {
      known.capabilities = info.capabilities;
      this.changed();
      return;
    }
    const mismatch = versionMismatch(protocol, 'game', 'viewer');
    this.fault = mismatch === undefined ? undefined : new TickscopeError('bad-version', mismatch);
    if (mismatch === undefined) {
      this.worlds.set(info.id, info);
      for (const watch of this.watches) if (watch.world === info.id) this.subscribe(watch);
    }
    this.changed();
  }

  private removeWorld(world: string, why: string): void {
    if (!this.worlds.delete(world)) return;
    for (const watch of this.watches) if (watch.world === world) this.unsubscribe(watch);
    for (const [id, request] of this.requests) {
      if (request.world !== world) continue;
      this.requests.delete(id);
      const message = request.isCommand ? `${why} It is unknown whether the command was carried out.` : why;
      request.settle({ error: { code: this.closed ? 'closed' : 'disconnected', message } });
    }
    this.changed();
  }

  private disconnect(fault: TickscopeError): void {
    this.welcomed = false;
    this.fault = fault;
    for (const world of [...this.worlds.keys()]) this.removeWorld(world, fault.message);
    this.changed();
  }

  private changed(): void {
    this.changes.forEach((listener) => {
      listener();
    });
  }
}
