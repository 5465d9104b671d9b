import type { Dial } from './link.js';

/** What the Vite plugin leaves on the global object of a game's page or worker. */
export interface DevGlobals {
  /** The path of the hub on the server that the game came from, with a slash at either end. */
  __TICKSCOPE_PATH__?: string;
  /** Waits until the dashboard is opened from this page, and gives a transport to it. */
  __TICKSCOPE_DOCK__?: Dial;
}

export const devGlobals = globalThis as DevGlobals;

/** The address of the hub in the dev server that this page or worker came from, if there is one. */
export function devHubAddress(): string | undefined {
  const path = devGlobals.__TICKSCOPE_PATH__;
  return path !== undefined && /^https?:/.test(globalThis.origin) ? globalThis.origin + path : undefined;
}
