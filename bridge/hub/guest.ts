import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { whyRefused } from './guard.js';

/** Another server that answers under a path of the hub's, so that its pages have the dashboard's origin. */
export interface Guest {
  /** With a slash at either end. */
  readonly path: string;
  request(request: IncomingMessage, response: ServerResponse): void;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
}

/** A guest has no token, so it serves only this machine, even where the hub lets others in. */
export const isForGuest = (request: IncomingMessage, { path }: Guest): boolean =>
  request.url?.startsWith(path) === true && whyRefused(request) === undefined;
