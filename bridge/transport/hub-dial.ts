// In a browser, a WebSocket that fails is costly. Each is logged on the console, and Firefox then delays the next one
// to that address, by up to a minute. So after a failure, we wait until an HTTP request shows that a server has come up.
import { TickscopeError } from '../from-runtime.js';
import type { Dial } from './link.js';
import { type Probe, type ProbeResult, probeDirectly, probeQuietly } from './probe.js';
import { dialSocket, inNode, noHubAt, type SocketOptions } from './websocket.js';

/** Where probes tell nothing new, the wait between tries is as long as the outage so far, within these bounds. */
const SHORTEST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 60_000;

/** The wait between tries while probes find no server. They could be wrong, as when an extension blocks them. */
const WAIT_WHILE_DOWN_MS = 300_000;

/** The time since a socket failed to open. */
interface Outage {
  readonly began: number;
  lastTry: number;
  lastResult: ProbeResult;
}

function isWorthTrying({ began, lastTry, lastResult }: Outage, result: ProbeResult, now: number): boolean {
  if (result === 'up' && lastResult !== 'up') return true;
  const wait = Math.min(Math.max(lastTry - began, SHORTEST_WAIT_MS), LONGEST_WAIT_MS);
  return now - lastTry >= (result === 'down' ? WAIT_WHILE_DOWN_MS : wait);
}

function whyNoHub(url: string, result: ProbeResult): TickscopeError {
  if (result === 'down') return noHubAt(url);
  const message =
    result === 'up'
      ? `The server at ${new URL(url).host} refuses the WebSocket. A hub accepts only pages from localhost, unless it lets other machines in.`
      : `${noHubAt(url).message} If one is running, allow it in connect-src of the page's Content Security Policy.`;
  return new TickscopeError('no-hub', message);
}

/** Opens a browser's socket to `url`. After a failure, it rejects without trying until a try is likely to succeed. */
export function probingDial(url: string, probe: Probe): Dial {
  const probeUrl = url.replace(/^ws/, 'http').split('?')[0];
  let outage: Outage | undefined;
  return async () => {
    const result = outage ? await probe(probeUrl) : 'down';
    // Another world may have ended the outage meanwhile.
    if (outage) {
      const now = performance.now();
      const shouldTry = isWorthTrying(outage, result, now);
      outage.lastResult = result;
      if (!shouldTry) throw whyNoHub(url, result);
      outage.lastTry = now;
    }
    try {
      const transport = await dialSocket(url);
      outage = undefined;
      return transport;
    } catch (error) {
      const now = performance.now();
      outage ??= { began: now, lastTry: now, lastResult: 'down' };
      throw (error as TickscopeError).code === 'no-hub' ? whyNoHub(url, result) : error;
    }
  };
}

/** By address. A page's worlds share one, so that a new world does not repeat a try that has failed. */
const gameDials = new Map<string, Dial>();

/** How a game reaches the hub at `url`, without disturbing its console or keeping its process running. */
export function gameDial(url: string): Dial {
  if (inNode) return () => dialSocket(url, { background: true });
  const dial = gameDials.get(url) ?? probingDial(url, probeQuietly);
  gameDials.set(url, dial);
  return dial;
}

/** How a viewer reaches the hub at `url`. It starts no worker, which the dashboard's policy forbids. */
export const viewerDial = (url: string, options?: SocketOptions): Dial =>
  inNode ? () => dialSocket(url, options) : probingDial(url, probeDirectly);
