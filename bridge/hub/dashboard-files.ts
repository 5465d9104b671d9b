import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import sirv from 'sirv';
import { GAME_PATH, VIEWER_PATH } from '../protocol/constants.js';
import { type Access, whyRefused } from './guard.js';

/** The package's own folder, found by name so that it is the same from the source and from the build. */
export const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve('tickscope/package.json'));

const POLICY = [
  "default-src 'self'",
  // The docking library writes style elements.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  // The Game panel shows games from dev servers on this machine.
  "frame-src 'self' http://localhost:* http://127.0.0.1:* https://localhost:* https://127.0.0.1:*",
  "frame-ancestors 'self'",
  "base-uri 'none'",
].join('; ');

const HEADERS = {
  'Content-Security-Policy': POLICY,
  // The dashboard's address holds the token.
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

const files = sirv(join(PACKAGE_ROOT, 'dist', 'dashboard'), { dev: true, etag: true });

function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${message}\n`);
}

/** Serves the built dashboard. Its files hold nothing of any game, so they need no token. */
export function serveDashboard(request: IncomingMessage, response: ServerResponse, access: Access): void {
  for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
  const refusal = whyRefused(request, access);
  // sirv throws on a range that runs backwards, and nothing here needs ranges.
  delete request.headers.range;
  if (refusal !== undefined) refuse(response, 403, refusal);
  else if (request.method !== 'GET' && request.method !== 'HEAD')
    refuse(response, 405, 'Only GET and HEAD are served.');
  // Pages ask this to learn whether the hub is up. One that is isolated from other origins needs the header.
  else if (request.url === GAME_PATH || request.url === VIEWER_PATH)
    response.writeHead(204, { 'Cross-Origin-Resource-Policy': 'cross-origin' }).end();
  else files(request, response, () => refuse(response, 404, 'Not found.'));
}
