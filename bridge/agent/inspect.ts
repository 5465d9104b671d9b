import type { WorldAdapter } from '../adapters/interface/adapter.js';
import { warnOfMisplacedOptions } from '../adapters/interface/misplaced-options.js';
import { fromNative, isNativeWorld, type World } from '../adapters/native/native-adapter.js';
import { describeValue, TickscopeError } from '../from-runtime.js';
import { checkHistoryOptions, type HistoryOptions } from '../history/history.js';
import { sameItems } from '../history/snapshots/captured.js';
import { finish } from '../history/snapshots/diff.js';
import { DEFAULT_PORT, GAME_PATH } from '../protocol/constants.js';
import { devHubAddress } from '../transport/dev-server.js';
import { gameDial } from '../transport/hub-dial.js';
import type { Dial } from '../transport/link.js';
import { type Port, portTransport } from '../transport/post-message.js';
import { viewerWindows } from '../transport/viewer-windows.js';
import { inNode, socketUrl } from '../transport/websocket.js';
import { adopt } from './adopt.js';
import { Agent } from './agent.js';
import { isPausedByDebugger } from './control/pausers.js';
import type { ScheduleOptions, Systems, Tick } from './handover.js';
import type { Picking } from './picking.js';
import { type AnyFunction, type Attached, type WrapOptions, wrapFrame, wrapSystem } from './wrap.js';

export interface InspectOptions<Handle = number> extends Picking<Handle> {
  /** What the world is called in the picker. Default 'world'. */
  name?: string;
  /** The hub's `gameUrl`, or false to join none. Default: `TICKSCOPE_URL` in Node, or else the default port on this machine. */
  url?: string | false;
  /** Starts the world paused until a viewer resumes it, so that its first frame can be stepped through. */
  paused?: boolean;
  /** Lets viewers look, and refuses all that would pause, step, rewind or edit the game. */
  readOnly?: boolean;
  /** History is recorded by default. Pass false for none. */
  history?: boolean | HistoryOptions;
  /** Also serves a viewer at the other end of this port. In a worker, pass `self`. */
  port?: Port;
  /** Origins, besides the page's own, whose pages may inspect this one when they embed it or open it as a popup. */
  allowOrigins?: readonly string[];
}

/** An inspected world. */
export interface Scope {
  /**
   * Makes a function a system, to be called where the game called the original. It keeps its arguments, `this` and
   * result. While the world is paused it is skipped, unless it is `always`. Functions of one name are one system.
   */
  system<Run extends AnyFunction>(name: string, run: Run, options?: WrapOptions): Run;
  /** Makes each call of a function one frame. Without it, the systems called in one animation frame are a frame. */
  frame<Run extends AnyFunction>(run: Run): Run;
  /**
   * Makes these functions the world's systems, and returns the function that runs them in order with its arguments.
   * In a list, each has its function's name. Those in `always` also run while paused. Calling it again replaces them.
   */
  schedule<Given extends Systems>(systems: Given, options?: ScheduleOptions): Tick<Given>;
  /** History as the bytes of a `.tickscope` file, made at once. By default all of it; else the frames `from` to `to`. */
  saveRecording(span?: { from?: number; to?: number }): Uint8Array;
  /**
   * Detaches. It puts the world back in the present and ends the debugger's pause, switches, solo and speed, since no
   * viewer could do that afterwards. A pause that the game has begun itself stays, as do the switches that it has set.
   */
  close(): void;
}

interface Attachment {
  readonly agent: Agent;
  readonly adapter: WorldAdapter;
  /** The options that cannot change while it runs. */
  readonly settings: unknown[];
  scope?: Scope;
}

/** By the library's own world. */
const attachments = new WeakMap<object, Attachment>();

/** How the code beside a transformed game takes part in each call of `inspect`. */
export interface InspectHook {
  /** Comes first, so that a world which Tickscope has attached to by itself can be let go of. */
  before(world: object): void;
  extend(adapter: WorldAdapter, world: object): WorldAdapter;
}

let hook: InspectHook | undefined;

export function setInspectHook(given: InspectHook): void {
  hook = given;
}

function detach(world: object): void {
  const agent = attachments.get(world)?.agent;
  attachments.delete(world);
  agent?.close();
}

/** How to inspect something that is the world of another library. A bitecs world is any object with bitecs's own symbols. */
function adviceFor(world: unknown): string | undefined {
  if (typeof world !== 'object' || world === null) return undefined;
  const advice = (library: string, adapter: string, args: string) =>
    `a ${library} world needs its adapter: inspect(${adapter}(${args})), with ${adapter} from 'tickscope/${library}'`;
  if ('reindex' in world && 'entities' in world) return advice('miniplex', 'fromMiniplex', 'world');
  if ('spawn' in world && 'traits' in world) return advice('koota', 'fromKoota', 'koota, world, { components }');
  const isBitecs = Object.getOwnPropertySymbols(world).some((key) =>
    /^(bitecs|entityMasks)/.test(key.description ?? ''),
  );
  return isBitecs ? advice('bitecs', 'fromBitecs', 'bitecs, world, { components }') : undefined;
}

function toAdapter(world: World | WorldAdapter): WorldAdapter {
  if (isNativeWorld(world)) return fromNative(world);
  if (typeof world?.reader?.archetypes === 'function') return world;
  const advice = adviceFor(world);
  const fault = advice ? `and ${advice}` : `not ${describeValue(world)}`;
  throw new TickscopeError('bad-argument', `inspect() takes a World or an adapter, ${fault}.`);
}

function dialsFor({ url, port, allowOrigins }: InspectOptions<unknown>): Dial[] {
  const dials: Dial[] = [];
  if (url !== false) {
    const fallback = (inNode && process.env.TICKSCOPE_URL) || devHubAddress() || `ws://127.0.0.1:${DEFAULT_PORT}`;
    dials.push(gameDial(socketUrl(url ?? fallback, GAME_PATH)));
  }
  if (port) dials.push(() => portTransport(port));
  return [...dials, ...viewerWindows(allowOrigins)];
}

/**
 * Makes a world visible to the dashboard and to clients. It joins a hub whenever there is one, and the game runs
 * undisturbed when there is none. Inspecting a world again replaces the earlier scope, and keeps its history unless
 * the name, `history`, `readOnly` or the ways in have changed.
 */
export function inspect<Handle = number>(
  world: World | WorldAdapter<Handle>,
  options: InspectOptions<Handle> = {},
): Scope {
  const { name = 'world', paused = false, history = true } = options;
  if (typeof name !== 'string' || name.length === 0 || name.length > 200) {
    throw new TickscopeError(
      'bad-argument',
      `A world's name must have 1 to 200 characters, not ${describeValue(name)}.`,
    );
  }
  const given = toAdapter(world);
  const dials = dialsFor(options);
  checkHistoryOptions(history);
  warnOfMisplacedOptions('inspect', options);

  const own = given.world ?? world;
  const settings = [options.port, JSON.stringify([name, options.url, options.allowOrigins, history, options.readOnly])];
  hook?.before(own);
  const earlier = attachments.get(own);
  // The earlier adapter has the ids and the systems that the game is using.
  const adapter = earlier?.adapter ?? hook?.extend(given, own) ?? given;
  const schedule = typeof adapter.schedule === 'string' ? undefined : adapter.schedule;
  let attachment = earlier && sameItems(earlier.settings, settings) ? earlier : undefined;
  if (attachment === undefined) {
    const startsPaused = paused || (earlier !== undefined && isPausedByDebugger(adapter.schedule));
    detach(own);
    if (startsPaused) schedule?.setPaused(true);
    const agent = new Agent(adapter, name, { ...options, history: history === true ? {} : history });
    for (const dial of dials) agent.serve(dial);
    attachment = { agent, adapter, settings };
    attachments.set(own, attachment);
  }
  const { agent } = attachment;
  agent.debugger.picking = options;
  agent.announce();
  const attached: Attached = { adapter, now: () => attachments.get(own) };
  const scope: Scope = {
    system: (systemName, run, wrapOptions) => wrapSystem(attached, systemName, run, wrapOptions),
    frame: (run) => wrapFrame(attached, run),
    schedule: (systems, scheduleOptions) => {
      const tick = adopt(adapter, systems, scheduleOptions);
      attachments.get(own)?.agent.announce();
      return tick;
    },
    saveRecording: (span = {}) => finish(agent.debugger.recordings.write(span)),
    close: () => {
      if (attachments.get(own)?.scope === scope) detach(own);
    },
  };
  attachment.scope = scope;
  return scope;
}
