import { devGlobals } from './dev-server.js';
import type { Dial } from './link.js';
import { toOrigin, windowTransport } from './post-message.js';

/** The windows that may view this page's worlds: a docked dashboard, and a parent or opener at its own origin or one of these. */
export function viewerWindows(allowOrigins: readonly string[] = []): Dial[] {
  const origins = new Set(allowOrigins.map(toOrigin));
  if (typeof window === 'undefined') return [];
  if (window.origin !== 'null') origins.add(window.origin);
  const peers = [...new Set<Window | null>([window.parent, window.opener])];
  const dials = peers.flatMap((peer): Dial[] =>
    peer && peer !== window ? [() => windowTransport(peer, [...origins])] : [],
  );
  return devGlobals.__TICKSCOPE_DOCK__ ? [devGlobals.__TICKSCOPE_DOCK__, ...dials] : dials;
}
