import { fromNative, isNativeWorld, type World } from '../adapters/native/native-adapter.js';
import type { WorldAdapter } from '../protocol/adapter.js';
import { describeValue, TickscopeError } from '../protocol/basics.js';
import { DEFAULT_PORT, GAME_PATH } from '../protocol/constants.js';
import { finish } from '../protocol/history/diff.js';
import type { Dial } from '../transport/link.js';
import { type Port, portTransport, toOrigin, windowTransport } from '../transport/post-message.js';
import { dialSocket, inNode, socketUrl } from '../transport/websocket.js';
import { Agent } from './agent.js';
import { checkBudget, type HistoryOptions } from './history/history.js';
import type { Picture } from './picture.js';

export interface InspectOptions extends Picture {
  /** What the world is called in the picker. Default 'world'. */
  name?: string;
  /** The hub's `gameUrl`, or false to join none. Default: `TICKSCOPE_URL` in Node, or else the default port on this machine. */
  url?: string | false;
  /** Starts the world paused, so that its first frame can be stepped through. */
  paused?: boolean;
  /** History is recorded by default. Pass false for none. */
  history?: boolean | HistoryOptions;
  /** Also serves a viewer at the other end of this port. In a worker, pass `self`. */
  port?: Port;
  /** Origins, besides the page's own, whose pages may inspect this one when they embed it or open it as a popup. */
  allowOrigins?: readonly string[];
}

/** An inspected world. */
export interface Scope {
  /** History as the bytes of a `.tickscope` file, made at once. By default all of it; else the frames `from` to `to`. */
  saveRecording(span?: { from?: number; to?: number }): Uint8Array;
  /** Detaches. The world is put back in the present and resumed, since nothing could do that afterwards. */
  close(): void;
}

const scopes = new WeakMap<object, Scope>();

function toAdapter(world: World | WorldAdapter): WorldAdapter {
  if (isNativeWorld(world)) return fromNative(world);
  if (typeof world?.watch === 'function' && world.reader !== undefined) return world;
  throw new TickscopeError('bad-argument', `inspect() takes a World or an adapter, not ${describeValue(world)}.`);
}

function dialsFor({ url, port, allowOrigins = [] }: InspectOptions): Dial[] {
  const dials: Dial[] = [];
  const origins = allowOrigins.map(toOrigin);
  if (url !== false) {
    const fallback = (inNode && process.env.TICKSCOPE_URL) || `ws://127.0.0.1:${DEFAULT_PORT}`;
    const address = socketUrl(url ?? fallback, GAME_PATH);
    dials.push(() => dialSocket(address, true));
  }
  if (port) dials.push(() => portTransport(port));
  if (typeof window === 'undefined') return dials;
  if (window.origin !== 'null') origins.push(window.origin);
  for (const peer of new Set<Window | null>([window.parent, window.opener])) {
    if (peer && peer !== window) dials.push(() => windowTransport(peer, [...new Set(origins)]));
  }
  return dials;
}

/**
 * Makes a world visible to the dashboard and to clients. It joins a hub whenever there is one, and the game runs
 * undisturbed when there is none. Inspecting a world again replaces the earlier scope.
 */
export function inspect(world: World | WorldAdapter, options: InspectOptions = {}): Scope {
  const { name = 'world', paused = false, history = true } = options;
  if (typeof name !== 'string' || name.length === 0 || name.length > 200) {
    throw new TickscopeError(
      'bad-argument',
      `A world's name must have 1 to 200 characters, not ${describeValue(name)}.`,
    );
  }
  const adapter = toAdapter(world);
  const dials = dialsFor(options);
  if (typeof history === 'object' && history.megabytes !== undefined) checkBudget(history.megabytes);
  const schedule = typeof adapter.schedule === 'string' ? undefined : adapter.schedule;
  const wasPaused = schedule?.paused ?? false;
  scopes.get(world)?.close();
  if (paused || wasPaused) schedule?.setPaused(true);

  const agent = new Agent(adapter, name, { ...options, history: history === true ? {} : history });
  for (const dial of dials) agent.serve(dial);
  const scope: Scope = {
    saveRecording: (span = {}) => finish(agent.debugger.recordings.write(span)),
    close: () => {
      if (scopes.get(world) !== scope) return;
      scopes.delete(world);
      agent.close();
      schedule?.setPaused(false);
    },
  };
  scopes.set(world, scope);
  return scope;
}
