import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { TickscopeError } from '../from-runtime.js';

/** Who may use a hub. */
export interface Access {
  /** What a viewer must show. */
  readonly token: string;
  /** Present when other machines are let in: what every game must then show. It gives no viewer's rights. */
  readonly gameToken?: string | undefined;
  /** The name that the hub listens under, where that is not an address. */
  readonly hostname?: string | undefined;
}

const LOOPBACK_NAME = /^(localhost|[a-z\d.-]+\.localhost|127(\.\d{1,3}){3}|\[::1\])$/;
const LOOPBACK_PEER = /^((::ffff:)?127\.|::1$)/;

const nameIn = (authority: string) => /^([a-z\d.-]+|\[[a-f\d:.]+\])(:\d{1,5})?$/.exec(authority.toLowerCase())?.[1];

/**
 * Why a request must be refused, or undefined if it may be served. Any website can make a browser reach a loopback
 * port. The Origin check stops a direct request, and the Host check stops one through DNS rebinding.
 */
export function whyRefused(
  { headers, socket }: IncomingMessage,
  { gameToken, hostname }: Partial<Access> = {},
): string | undefined {
  const isOpen = gameToken !== undefined;
  // A dev server may listen more widely than its hub, and a program on another machine can send any headers.
  if (!isOpen && !LOOPBACK_PEER.test(socket.remoteAddress ?? '')) return 'Tickscope is not open to other machines.';
  // HTTP/2, which Vite speaks over TLS, has no Host header.
  const host = nameIn(String(headers.host ?? headers[':authority'] ?? '')) ?? '';
  // An IP address cannot be the target of DNS rebinding.
  const isOwnName = isOpen && (isIP(host.replace(/^\[|\]$/g, '')) !== 0 || host === hostname?.toLowerCase());
  if (!LOOPBACK_NAME.test(host) && !isOwnName) return 'The Host header does not name this machine.';
  if (headers.origin === undefined) return undefined;
  const origin = nameIn(/^https?:\/\/(.*)$/.exec(headers.origin)?.[1] ?? '') ?? '';
  return LOOPBACK_NAME.test(origin) || origin === host ? undefined : 'Only pages served from this machine may connect.';
}

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Compares in constant time, so that timing does not reveal the token. */
export function isToken(given: string | null | undefined, token: string): boolean {
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(token));
}

/** Throws unless `token` is long enough to be one. */
export function checkToken(token: string): void {
  if (typeof token === 'string' && token.length >= 16) return;
  throw new TickscopeError('bad-argument', 'A token must be a string of at least 16 characters.');
}

/** Derives the games' token from the viewers' token by a one-way hash, so a fixed viewers' token fixes both. */
export const gameTokenFor = (token: string) => digest(`game ${token}`).toString('hex').slice(0, 32);

/** What is printed when a hub lets other machines in. */
export const OPEN_WARNING =
  "Tickscope is open to other machines. Games need a token too, and whoever has the dashboard's address can read and control them. Without HTTPS nothing is encrypted: use this only on a network that you trust.";
