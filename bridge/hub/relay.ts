import { CLOSE, LIMITS, PROTOCOL_VERSION } from '../protocol/constants.js';
import {
  type GameMessage,
  parseGameMessage,
  parseViewerMessage,
  toErrorInfo,
  type ViewerMessage,
  versionMismatch,
  type WorldInfo,
} from '../protocol/messages.js';
import { randomId } from '../protocol/random-id.js';
import type { Closed, Transport } from '../transport/transport.js';
import { GAME_RATE, RateLimiter, VIEWER_RATE } from './rate-limiter.js';

/** In characters. It is small because the hub keeps each announcement, and sends it to every viewer. */
const MAX_ANNOUNCEMENT = 65_536;

interface JoinedWorld {
  readonly info: WorldInfo;
  readonly transport: Transport;
  readonly limiter: RateLimiter;
  /** The viewers that have addressed it, which are the only ones it may answer. */
  readonly viewers: Map<string, Viewer>;
}

interface Viewer {
  readonly transport: Transport;
  /** The id by which it knows itself. Games see the one that the relay gave it. */
  ownId: string;
}

const send = (transport: Transport, message: GameMessage | ViewerMessage) => transport.send(JSON.stringify(message));

const announcement = ({ info }: JoinedWorld): GameMessage => ({ type: 'announce', protocol: PROTOCOL_VERSION, info });

/** Listens to a peer. `handle` returns a refusal to have it cut off, and so does a message that cannot be read. */
function serve(
  transport: Transport,
  limiter: RateLimiter,
  handle: (text: string) => Closed | undefined,
  gone: () => void,
): void {
  transport.listen({
    closed: gone,
    message: (text) => {
      let refusal: Closed | undefined;
      try {
        refusal = limiter.count() ?? handle(text);
      } catch (error) {
        refusal = { code: CLOSE.badMessage, reason: toErrorInfo(error).message };
      }
      if (refusal === undefined) return;
      transport.close(refusal);
      gone();
    },
  });
}

/** Passes messages between any number of games and viewers. It knows who is there, and nothing of what is in a world. */
export class Relay {
  private readonly worlds = new Map<string, JoinedWorld>();
  private readonly viewers = new Set<Viewer>();

  /** A game announces one world, and can then only answer that world's viewers. */
  addGame(transport: Transport): void {
    let world: JoinedWorld | undefined;
    const limiter = new RateLimiter(GAME_RATE);
    const handle = (text: string): Closed | undefined => {
      const message = parseGameMessage(text);
      if (message?.type === 'announce' && text.length > MAX_ANNOUNCEMENT)
        return { code: CLOSE.badMessage, reason: `An announcement is over ${MAX_ANNOUNCEMENT} characters.` };
      if (message?.type === 'announce' && world === undefined) {
        const reason = versionMismatch(message.protocol, 'game', 'hub');
        if (reason !== undefined) return { code: CLOSE.badVersion, reason };
        if (this.worlds.has(message.info.id))
          return { code: CLOSE.duplicateWorld, reason: 'That run has already joined.' };
        world = { info: message.info, transport, limiter, viewers: new Map() };
        this.worlds.set(world.info.id, world);
        this.broadcast(announcement(world));
      } else if (world && message?.type === 'announce') {
        if (JSON.stringify(message.info.capabilities) === JSON.stringify(world.info.capabilities)) return undefined;
        world.info.capabilities = message.info.capabilities;
        this.broadcast(announcement(world));
      } else if (world && message && 'viewer' in message) {
        const viewer = world.viewers.get(message.viewer);
        if (viewer) send(viewer.transport, { ...message, world: world.info.id, viewer: viewer.ownId });
      }
      return message?.type === 'bye' ? {} : undefined;
    };
    serve(transport, limiter, handle, () => {
      if (world === undefined) return;
      this.worlds.delete(world.info.id);
      this.broadcast({ type: 'bye', world: world.info.id });
    });
  }

  /** The caller has checked the viewer's token. */
  addViewer(transport: Transport): void {
    const id = randomId();
    const viewer: Viewer = { transport, ownId: id };
    const handle = (text: string): Closed | undefined => {
      const message = parseViewerMessage(text);
      if (message === undefined) return undefined;
      if (message.type === 'hello') return this.greet(viewer, message.protocol);
      if (!this.viewers.has(viewer)) return { code: CLOSE.badMessage, reason: 'A viewer must say hello first.' };
      const world = this.worlds.get(message.world);
      viewer.ownId = message.viewer;
      world?.viewers.set(id, viewer);
      world?.limiter.allowAnswers(message.type === 'ack' && message.id === undefined ? 2 * LIMITS.batches : 1);
      if (world) send(world.transport, { ...message, viewer: id });
      else send(transport, { type: 'bye', world: message.world });
      return undefined;
    };
    serve(transport, new RateLimiter(VIEWER_RATE), handle, () => {
      this.viewers.delete(viewer);
      for (const world of this.worlds.values()) {
        if (world.viewers.delete(id)) send(world.transport, { type: 'leave', world: world.info.id, viewer: id });
      }
    });
  }

  private greet(viewer: Viewer, protocol: number): Closed | undefined {
    const reason = versionMismatch(protocol, 'viewer', 'hub');
    if (reason !== undefined) return { code: CLOSE.badVersion, reason };
    this.viewers.add(viewer);
    for (const world of this.worlds.values()) send(viewer.transport, announcement(world));
    send(viewer.transport, { type: 'welcome', protocol: PROTOCOL_VERSION });
    return undefined;
  }

  private broadcast(message: GameMessage): void {
    for (const { transport } of this.viewers) send(transport, message);
  }
}
