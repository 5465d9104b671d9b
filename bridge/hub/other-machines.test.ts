import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { startHub } from 'tickscope/hub';
import { tickscope } from 'tickscope/vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { refusal, testHub } from '../agent/attach.fixture.js';
import { publishedHubs } from './hub-files.js';
import { announce, open, request, status, viteHub } from './peers.fixture.js';

const PHONE = { host: '192.0.2.1:5173', origin: 'http://192.0.2.1:5173' };
const NO_TOKEN = /^4401 The token is missing or wrong/;

/** From now on, connections to the dev server seem to come from another machine. Gives what is printed under `--host`. */
function simulateNetwork({ vite, log }) {
  vite.httpServer.prependListener('connection', (socket) => {
    Object.defineProperty(socket, 'remoteAddress', { value: '192.0.2.7' });
  });
  vite.resolvedUrls.network.push(`${PHONE.origin}/`);
  vite.printUrls();
  return log.join('\n');
}

// 127.0.0.2 stands in for an address on the network. macOS does not have it.
test.skipIf(process.platform === 'darwin')(
  'a hub on another address warns, and wants a token of games too',
  async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const closed = await testHub();
    expect([new URL(closed.url).hostname, closed.networkGameUrls, warn.mock.calls]).toEqual(['127.0.0.1', [], []]);

    const hub = await testHub({ host: '127.0.0.2' });
    const { search } = new URL(hub.gameUrl);
    expect([warn.mock.calls, hub.networkGameUrls]).toEqual([[[expect.stringMatching(/open to other/)]], [hub.gameUrl]]);
    for (const path of ['/game', `/game${search}0`, `/viewer${search}`])
      expect(await (await open(hub, path)).closed).toMatch(NO_TOKEN);
    for (const headers of [{ ...PHONE, origin: 'http://192.0.2.9' }, { host: 'example.test' }])
      expect(await open(hub, `/game${search}`, { headers })).toBe(403);

    (await open(hub, `/game${search}`, { headers: PHONE })).send(announce('phone'));
    onTestFinished(inspect(new World(), { name: 'desk', url: hub.gameUrl }).close);
    const client = await connect(hub.url);
    onTestFinished(() => client.close());
    await expect.poll(() => client.worlds().map(({ info }) => info.name)).toEqual(['phone', 'desk']);
  },
);

test('nothing opens a hub by accident', async () => {
  expect(await refusal(startHub({ port: 0, host: '' }))).toMatch(/^bad-argument: A host is an address/);
  expect(() => tickscope({ remote: 'false' })).toThrow(/remote is true or false/);
});

test('under vite --host, another machine gets neither the hub nor the token', async () => {
  onTestFinished(() => vi.unstubAllEnvs());
  const hub = await viteHub({}, {}, (root) => vi.stubEnv('TICKSCOPE_HUB_DIR', join(root, 'hubs')));
  expect(simulateNetwork(hub)).toMatch(/closed to other machines/);
  const { search, searchParams } = new URL(hub.url);
  for (const headers of [PHONE, { host: 'localhost' }]) {
    const answers = [
      open(hub, '/game', { headers }),
      open(hub, `/viewer${search}`, { headers }),
      status(hub, '/', headers),
    ];
    expect(await Promise.all(answers)).toEqual([403, 403, 403]);
  }
  const served = ['/', '/@vite/env', '/@vite/client', '/@tickscope/dock', '/@tickscope/hot'];
  const [file] = readdirSync(process.env.TICKSCOPE_HUB_DIR);
  for (const path of [...served, `/hubs/${file}`]) {
    const answer = await request(hub, path, PHONE);
    expect([path, answer.status]).toEqual([path, served.includes(path) ? 200 : 403]);
    expect(JSON.stringify(answer)).not.toContain(searchParams.get('token'));
  }
});

test("with remote, the plugin warns, and lets in a game that has the games' token and no other", async () => {
  const hub = await viteHub({ remote: true });
  const cookieFrom = async (path, headers) =>
    (await request(hub, path, headers)).headers['set-cookie']?.[0].split(';')[0];
  const local = await cookieFrom('/');
  const printed = simulateNetwork(hub);
  expect(printed).toMatch(/Warning: Tickscope is open to other machines/);
  const [, path, gameToken] = /Inspected game: http:\/\/192.0.2.1:5173(\/\?tickscope=(\w+))/.exec(printed);

  const refused = [cookieFrom('/', PHONE), cookieFrom('/', { host: 'localhost' }), cookieFrom(`${path}0`, PHONE)];
  expect(await Promise.all(refused)).toEqual([undefined, undefined, undefined]);
  expect((await request(hub, '/@vite/env', PHONE)).body).not.toContain(gameToken);
  const headers = { ...PHONE, cookie: await cookieFrom(path, PHONE) };
  expect([headers.cookie, local]).toEqual([`tickscope=${gameToken}`, `tickscope=${gameToken}`]);
  expect(await (await open(hub, '/game', { headers: PHONE })).closed).toMatch(NO_TOKEN);
  for (const path of ['/viewer', `/viewer?token=${gameToken}`])
    expect(await (await open(hub, path, { headers })).closed).toMatch(NO_TOKEN);

  (await open(hub, '/game', { headers })).send(announce('phone'));
  const client = await connect(hub.url);
  onTestFinished(() => client.close());
  await expect.poll(() => client.worlds().map(({ info }) => info.name)).toEqual(['phone']);
});

test('a restart of the dev server keeps the token, and leaves one hub file', async () => {
  const hub = await viteHub();
  const { search } = new URL(hub.url);
  const own = () => publishedHubs().filter((url) => url.endsWith(search));
  await hub.vite.restart();
  expect(own()).toHaveLength(1);
  (await connect(own()[0])).close();
  await hub.vite.close();
  expect(own()).toEqual([]);
});

test("in middleware mode, the hub joins the user's own server", async () => {
  const hub = await viteHub({}, { server: { middlewareMode: true, ws: false } });
  const server = createServer(hub.vite.middlewares).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  await request({ url: `http://127.0.0.1:${server.address().port}` }, '/');
  const client = await connect(hub.url);
  expect(client.worlds()).toEqual([]);
  client.close();
});
