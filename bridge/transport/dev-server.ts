import type { Dial } from './link.js';

/** What the Vite plugin leaves on the global object of a game's page or worker. */
export interface DevGlobals {
  /** The path of the hub on the server that the game came from, with a slash at either end. */
  __TICKSCOPE_PATH__?: string;
  /** Waits until the dashboard is opened from this page, and gives a transport to it. */
  __TICKSCOPE_DOCK__?: Dial;
}

export const devGlobals = globalThis as DevGlobals;

declare global {
  /** Never set. The Vite plugin replaces each read of it with `import.meta.url`. */
  var __TICKSCOPE_MODULE_URL__: string | undefined;
}

/** The address of the hub in the dev server that this code came from, if there is one. The page may be another server's. */
export function devHubAddress(): string | undefined {
  const path = devGlobals.__TICKSCOPE_PATH__;
  const source = globalThis.__TICKSCOPE_MODULE_URL__ ?? globalThis.origin;
  return path !== undefined && /^https?:/.test(source) ? new URL(path, source).href : undefined;
}
