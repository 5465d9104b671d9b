import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo, Server } from 'node:net';
import type { Connect, Plugin, ViteDevServer } from 'vite';
import { authorityOf } from '../hub/addresses.js';
import { serveDashboard } from '../hub/dashboard-files.js';
import { type Access, checkToken, gameTokenFor, isToken, OPEN_WARNING, whyRefused } from '../hub/guard.js';
import { publishHub } from '../hub/hub-files.js';
import { Sockets } from '../hub/sockets.js';
import { randomId } from '../protocol/random-id.js';
import { hubPathUnder } from './address-plugin.js';

/** By project. Vite makes the plugin anew at each restart, which an open dashboard should outlast. */
const tokens = new Map<string, string>();

/** The name under which a page's address, and then a cookie, holds the games' token. */
const GAME_KEY = 'tickscope';

const cookieOf = ({ headers }: IncomingMessage) =>
  new RegExp(`(?:^|; )${GAME_KEY}=(\\w+)`).exec(headers.cookie ?? '')?.[1];

/** A hub inside a dev server. No response of it holds the viewers' token, which only the terminal and the hub's file get. */
class DevHub {
  private readonly vite: ViteDevServer;
  private readonly prefix: string;
  private readonly access: Access;
  private readonly sockets: Sockets;
  private server: Server | undefined;
  private unpublish: (() => void) | undefined;
  private detach: (() => void) | undefined;

  constructor(vite: ViteDevServer, prefix: string, remote: boolean) {
    const { root, server } = vite.config;
    const token = process.env.TICKSCOPE_TOKEN || (tokens.get(root) ?? randomId());
    checkToken(token);
    tokens.set(root, token);
    const hostname = typeof server.host === 'string' ? server.host : undefined;
    this.vite = vite;
    this.prefix = prefix;
    this.access = { token, gameToken: remote ? gameTokenFor(token) : undefined, hostname };
    this.sockets = new Sockets(this.access, prefix);
  }

  /** Takes the sockets under the hub's path, and leaves all others, such as Vite's own, alone. */
  attach(server: Server): void {
    this.server = server;
    const upgrade: Sockets['upgrade'] = (request, socket, head) => {
      if (request.url?.startsWith(`${this.prefix}/`)) this.sockets.upgrade(request, socket, head, cookieOf(request));
    };
    const publish = () => {
      const url = this.localUrl();
      if (url !== undefined) this.unpublish = publishHub(url);
      if (this.access.gameToken) this.vite.config.logger.warn(`Warning: ${OPEN_WARNING}`);
    };
    server.on('upgrade', upgrade);
    if (server.listening) publish();
    else server.once('listening', publish);
    this.detach = () => server.off('upgrade', upgrade).off('listening', publish);
  }

  handle(request: Connect.IncomingMessage, response: ServerResponse, next: () => void): void {
    // In middleware mode the server is the user's own, and first shows itself with a request.
    const { server } = request.socket as { server?: Server };
    if (this.server === undefined && server) {
      this.attach(server);
      this.printUrls();
    }
    // After `app.use('/game', vite.middlewares)`, only `originalUrl` still begins with `/game`.
    const url = [request.url, request.originalUrl].find((each) => each?.startsWith(`${this.prefix}/`));
    if (url === undefined) {
      this.admitPage(request, response);
      next();
      return;
    }
    // A page that is isolated from other origins can only hold or open one that is too.
    for (const [name, value] of Object.entries(this.vite.config.server.headers ?? {}))
      if (/^cross-origin-/i.test(name) && value !== undefined) response.setHeader(name, value);
    request.url = url.slice(this.prefix.length);
    serveDashboard(request, response, this.access);
  }

  printUrls(): void {
    const { config, resolvedUrls } = this.vite;
    const say = (label: string, text: string) => config.logger.info(`  ➜  ${label}: ${text}`);
    const [local] = [...(resolvedUrls?.local ?? []), ...(resolvedUrls?.network ?? [])];
    const url = local === undefined ? this.localUrl() : this.urlAt(new URL(local).origin);
    if (url !== undefined) say('Tickscope', url);
    const { gameToken } = this.access;
    for (const page of resolvedUrls?.network ?? [])
      if (gameToken) say('Inspected game', `${page}?${GAME_KEY}=${gameToken}`);
    if (!gameToken && resolvedUrls?.network.length)
      say('Tickscope', 'closed to other machines; use tickscope({ remote: true }) to open it');
  }

  close(): void {
    this.detach?.();
    this.unpublish?.();
    this.sockets.close();
  }

  private urlAt(origin: string): string {
    return `${origin}${this.prefix}/?${new URLSearchParams({ token: this.access.token })}`;
  }

  private localUrl(): string | undefined {
    const bound = this.server?.address();
    // A server on a pipe has no address to give.
    if (typeof bound !== 'object' || bound === null) return undefined;
    const scheme = this.server && 'setSecureContext' in this.server ? 'https' : 'http';
    return this.urlAt(`${scheme}://${authorityOf(bound as AddressInfo)}`);
  }

  /** Hands the games' token to a page of this machine's, or to one whose address has it. As a cookie, it reaches workers too. */
  private admitPage(request: IncomingMessage, response: ServerResponse): void {
    const { gameToken } = this.access;
    if (gameToken === undefined || cookieOf(request) === gameToken) return;
    const given = new URLSearchParams(request.url?.split('?')[1]).get(GAME_KEY);
    if (isToken(given, gameToken) || whyRefused(request) === undefined)
      response.appendHeader('Set-Cookie', `${GAME_KEY}=${gameToken}; Path=${this.prefix}; HttpOnly; SameSite=Strict`);
  }
}

/** Hosts the hub and the dashboard. */
export function devHubPlugin(remote: boolean): Plugin {
  // By environment. At a restart the new server is set up before the old one closes, and may share this plugin with it.
  const hubs = new WeakMap<object, DevHub>();
  return {
    name: 'tickscope:hub',
    apply: 'serve',
    configureServer(vite) {
      const hub = new DevHub(vite, hubPathUnder(vite.config.base), remote);
      if (vite.httpServer) hub.attach(vite.httpServer);
      vite.middlewares.use((request, response, next) => hub.handle(request, response, next));
      const { printUrls, close } = vite;
      vite.printUrls = () => {
        printUrls();
        hub.printUrls();
      };
      if (vite.environments) hubs.set(vite.environments.client, hub);
      else {
        // In Vite 4 and 5, no hook says which server is closing.
        vite.close = () => {
          hub.close();
          return close.call(vite);
        };
      }
    },
    closeBundle() {
      hubs.get(this.environment)?.close();
    },
  };
}
