import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const LOOPBACK = String.raw`(localhost|[a-z\d.-]+\.localhost|127(\.\d{1,3}){3}|\[::1\])(:\d{1,5})?`;
const LOOPBACK_HOST = new RegExp(`^${LOOPBACK}$`, 'i');
const LOOPBACK_ORIGIN = new RegExp(`^https?://${LOOPBACK}$`, 'i');

/**
 * Why a request must be refused, if it must. Any website can make a browser reach a loopback port: the Origin check
 * stops it doing so openly, and the Host check stops it by way of a name of its own that resolves to this machine.
 */
export function whyForeign({ headers: { host, origin } }: IncomingMessage): string | undefined {
  if (!LOOPBACK_HOST.test(host ?? '')) return 'The Host header does not name this machine.';
  if (origin !== undefined && !LOOPBACK_ORIGIN.test(origin)) return 'Only pages served from this machine may connect.';
  return undefined;
}

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Compares in a time that tells nothing of how much was right. */
export function isToken(given: string | null, token: string): boolean {
  return given !== null && timingSafeEqual(digest(given), digest(token));
}
