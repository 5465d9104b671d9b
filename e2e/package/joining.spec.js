import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'vite';
import { connect } from '../../dist/bridge/client/index.js';
import { startHub } from '../../dist/bridge/hub/index.js';
import { RUNS_ALL } from '../all-tests.js';
import { expect, test } from '../vite-fixture.js';

const NODE_GAME = `
  import { World } from 'tickscope';
  import { inspect } from 'tickscope/agent';
  for (const name of ['one', 'two']) inspect(new World(), { name });
  setInterval(() => {}, 1000);`;

const CANNOT_JOIN = 'Tickscope: This game cannot join yet, and keeps trying.';

async function expectToJoin(hub, name) {
  const client = await connect(hub.url);
  expect((await client.world(name)).info.name).toBe(name);
  client.close();
}

/** Closes a hub, and gives the function that starts another on its port. */
async function stopHub(hub) {
  await hub.close();
  return () => startHub({ port: Number(new URL(hub.url).port) });
}

test.describe('in Node', () => {
  test('a game that has given itself a document joins', async ({ viteProject, node, hub }) => {
    const { cwd } = viteProject({ 'game.js': NODE_GAME, 'shim.js': 'globalThis.document = {};' });
    node(['--import', './shim.js', 'game.js'], { cwd, env: { TICKSCOPE_URL: hub.gameUrl } });
    await expectToJoin(hub, 'one');
  });

  test('a bundle whose ws cannot load uses the installed one, and otherwise says so once', async ({
    viteProject,
    node,
    hub,
  }) => {
    // This is what ws does when esbuild has bundled it into an ES module.
    const brokenWs = `throw new Error('Dynamic require of "events" is not supported'); export default {};`;
    const { cwd } = viteProject({ 'game.js': NODE_GAME, 'ws.js': brokenWs });
    const bundle = (outDir) =>
      build({
        root: cwd,
        logLevel: 'error',
        resolve: { alias: { ws: join(cwd, 'ws.js') } },
        ssr: { noExternal: true },
        build: { ssr: 'game.js', outDir },
      });
    await bundle('dist');
    const env = { TICKSCOPE_URL: hub.gameUrl };
    const beside = node(['dist/game.js'], { cwd, env });
    await expectToJoin(hub, 'one');
    expect(beside.output()).toBe('');

    // As if it had been deployed to a folder with no packages, on a Node without a WebSocket of its own.
    const alone = join(cwd, 'dist', 'game.js');
    writeFileSync(alone, `process.argv[1] = '/'; delete globalThis.WebSocket; ${readFileSync(alone, 'utf8')}`);
    const game = node([alone], { cwd, env });
    await game.printed(/\n/);
    await game.stop();
    expect(game.output()).toMatch(/^Tickscope: This game cannot join yet.* "ws" cannot be loaded[^\n]*\n$/);
  });

  test('a game without a hub says so once for all its worlds, and joins a late one', async ({
    viteProject,
    node,
    hub,
  }) => {
    const restart = await stopHub(hub);
    const { cwd } = viteProject({ 'game.js': NODE_GAME });
    const game = node(['game.js'], { cwd, env: { TICKSCOPE_URL: hub.gameUrl } });
    await game.printed(/\n/);
    const late = await restart();
    for (const name of ['one', 'two']) await expectToJoin(late, name);
    await late.close();
    expect(game.output()).toBe(
      `${CANNOT_JOIN} No hub accepts a connection at ${new URL(hub.url).host}. Start one with "npx tickscope".\n`,
    );
  });

  test("a client inspects a world in Node's own Worker, until that ends", async ({ viteProject, node }) => {
    const program = `
      import { isMainThread, parentPort, Worker } from 'node:worker_threads';
      import { World } from 'tickscope';
      import { inspect } from 'tickscope/agent';
      import { connect } from 'tickscope/client';
      if (isMainThread) {
        const worker = new Worker(new URL(import.meta.url));
        const client = await connect(worker);
        const { frame } = await (await client.world()).step(2);
        await worker.terminate();
        console.log(frame, client.worlds().length);
        client.close();
      } else inspect(new World(), { url: false, port: parentPort });`;
    const game = node(['game.js'], viteProject({ 'game.js': program }));
    expect([await game.exited, game.output()]).toEqual([0, '2 0\n']);
  });
});

test.describe('in a page', () => {
  /** Opens the test game with some response headers. Gives the lines of its console, and the sockets that it tries. */
  async function openGame(page, site, url, headers = {}) {
    const seen = { lines: [], sockets: [] };
    page.on('console', (message) => seen.lines.push(message.text()));
    page.on('pageerror', ({ message }) => seen.lines.push(message));
    page.on('websocket', (socket) => seen.sockets.push(socket.url()));
    // The page goes through a server of this test's, which adds the headers.
    const proxy = createServer(async (request, response) => {
      const original = await fetch(site + request.url);
      response.writeHead(original.status, { 'Content-Type': original.headers.get('Content-Type') ?? '', ...headers });
      response.end(Buffer.from(await original.arrayBuffer()));
    });
    await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
    page.on('close', () => proxy.close());
    const query = new URLSearchParams({ options: JSON.stringify({ url }) });
    await page.goto(`http://127.0.0.1:${proxy.address().port}/game.html?${query}`);
    return seen;
  }

  const saysWhy = (seen, reason) => expect.poll(() => seen.lines.at(-1)).toMatch(reason);

  test('a game tries one socket, says once that there is no hub, and joins a late one', async ({
    page,
    sites,
    hub,
  }) => {
    const restart = await stopHub(hub);
    // A page that is isolated from other origins is the strictest about what a hub may answer.
    const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
    const seen = await openGame(page, sites[0], hub.gameUrl, headers);
    await saysWhy(seen, /No hub accepts a connection/);
    const late = await restart();
    await expectToJoin(late, 'test');
    expect(seen).toEqual({
      lines: [expect.stringMatching(/^WebSocket connection to .* failed/), expect.stringContaining(CANNOT_JOIN)],
      sockets: [hub.gameUrl, hub.gameUrl],
    });
    await late.close();
  });

  for (const [what, policy] of [
    ['requests other than its socket', 'connect-src ws://127.0.0.1:*'],
    ['workers', "worker-src 'none'"],
    ['scripts from strings', "require-trusted-types-for 'script'"],
  ].slice(0, RUNS_ALL ? undefined : 1)) {
    test(`a game whose policy forbids ${what} still joins a late hub`, async ({ page, sites, hub }) => {
      const restart = await stopHub(hub);
      const seen = await openGame(page, sites[0], hub.gameUrl, { 'Content-Security-Policy': policy });
      await expect.poll(() => seen.sockets.length).toBeGreaterThan(1);
      const late = await restart();
      await expectToJoin(late, 'test');
      await late.close();
      expect(seen.lines.filter((line) => !/^(WebSocket connection|Tickscope:)/.test(line)).length).toBeLessThan(3);
    });
  }

  test('a game says that a server refuses it', async ({ page, sites }) => {
    await saysWhy(await openGame(page, sites[0], sites[1]), /The server at 127.0.0.1:\d+ refuses the WebSocket/);
  });
});
