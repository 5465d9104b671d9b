import { describeValue, TickscopeError } from '../from-runtime.js';
import { VIEWER_PATH } from '../protocol/constants.js';
import type { WorldInfo } from '../protocol/messages.js';
import { viewerDial } from '../transport/hub-dial.js';
import type { Dial } from '../transport/link.js';
import { type BrowserWindow, type Port, portTransport, toOrigin, windowTransport } from '../transport/post-message.js';
import { socketUrl } from '../transport/websocket.js';
import { Channel } from './channel.js';
import { Game } from './game.js';

/** Where games are: a hub's `url`, a worker or port, or an iframe's or popup's window with the origin it shows. */
export type Target = string | Port | { window: BrowserWindow; origin: string };

const WORLD_TIMEOUT_MS = 30_000;
const GREETING_MS = 5000;
const HUB_TIMEOUT_MS = 10_000;

export function dialFor(target: Target): Dial {
  if (typeof target === 'string') return viewerDial(socketUrl(target, VIEWER_PATH));
  // A bare window is refused. If it were used as a port, messages from any origin would be accepted.
  if (typeof target === 'object' && target !== null && !('window' in target && (target.window as unknown) === target)) {
    if ('postMessage' in target) return () => portTransport(target);
    const origin = toOrigin(target.origin);
    return () => windowTransport(target.window, [origin]);
  }
  throw new TickscopeError(
    'bad-argument',
    `connect() takes a hub's address, a port or { window, origin }, not ${describeValue(target)}.`,
  );
}

/** A connection to the games at one target. It reconnects by itself until it is closed. */
export class Client {
  private readonly channel: Channel;
  private readonly games = new WeakMap<WorldInfo, Game>();

  /** @internal */
  constructor(dial: Dial) {
    this.channel = new Channel(dial);
  }

  /** Why the connection is down, or why a game on it cannot be used. */
  get fault(): TickscopeError | undefined {
    return this.channel.fault;
  }

  /** The worlds that are connected now, oldest first. */
  worlds(): Game[] {
    return Array.from(this.channel.worlds.values(), (info) => {
      const game = this.games.get(info) ?? new Game(this.channel, info);
      this.games.set(info, game);
      return game;
    });
  }

  /** Calls `listener` whenever `worlds()` or `fault` may have changed. Returns the function that stops it. */
  onChange(listener: () => void): () => void {
    return this.channel.changes.add(listener);
  }

  /** The newest world with this name or id, or with none given any world. It waits up to `timeout` ms, 30 s by default. */
  async world(name?: string, { timeout = WORLD_TIMEOUT_MS }: { timeout?: number } = {}): Promise<Game> {
    const find = () => {
      if (this.channel.closed) throw this.fault;
      return this.worlds().findLast(({ info }) => name === undefined || info.name === name || info.id === name);
    };
    const game = await this.until(find, timeout, () => {
      const names = this.worlds().map(({ info }) => describeValue(info.name));
      const there = this.fault?.message ?? (names.length > 0 ? `There are ${names.join(', ')}.` : 'None is connected.');
      const wanted = name === undefined ? '' : ` called ${describeValue(name)}`;
      return new TickscopeError('unknown-world', `No world${wanted} appeared within ${timeout} ms. ${there}`);
    });
    // Once it has answered, the game knows that it has a viewer, and pauses on an error. A busy game is waited for only briefly.
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise((resolve) => {
      timer = setTimeout(resolve, Math.min(timeout, GREETING_MS));
      game.status().then(resolve, resolve);
    });
    clearTimeout(timer);
    return game;
  }

  close(): void {
    this.channel.close();
  }

  /** @internal Resolves once a hub has accepted this client. */
  async welcomed(): Promise<void> {
    const check = () => {
      if (this.fault) throw this.fault;
      return this.channel.welcomed || undefined;
    };
    await this.until(
      check,
      HUB_TIMEOUT_MS,
      () => new TickscopeError('no-hub', `The hub did not answer within ${HUB_TIMEOUT_MS} ms.`),
    );
  }

  /** Tries `check` now and after every change, until it gives something or throws. */
  private until<T>(check: () => T | undefined, timeout: number, late: () => Error): Promise<T> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let stop: (() => void) | undefined;
    return new Promise<T>((resolve, reject) => {
      const attempt = () => {
        try {
          const found = check();
          if (found !== undefined) resolve(found);
        } catch (error) {
          reject(error);
        }
      };
      timer = setTimeout(() => reject(late()), Math.min(timeout, 2 ** 31 - 1));
      stop = this.onChange(attempt);
      attempt();
    }).finally(() => {
      clearTimeout(timer);
      stop?.();
    });
  }
}

async function joinHub(dial: Dial): Promise<Client> {
  const client = new Client(dial);
  try {
    await client.welcomed();
  } catch (error) {
    client.close();
    throw error;
  }
  return client;
}

/** Connects to a hub, and rejects if there is none or it refuses; or starts listening to a window, worker or port. */
export async function connect(target: Target): Promise<Client> {
  return typeof target === 'string' ? joinHub(dialFor(target)) : new Client(dialFor(target));
}

/**
 * Connects to an address from one of this user's hub files. It is on this machine, so its certificate is not checked:
 * that of a dev server is usually self-signed.
 */
export const connectToOwnHub = (url: string): Promise<Client> =>
  joinHub(viewerDial(socketUrl(url, VIEWER_PATH), { anyCertificate: true }));
