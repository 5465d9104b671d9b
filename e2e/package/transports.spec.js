import { once } from 'node:events';
import { WebSocketServer } from 'ws';
import { CONTRACT, echo } from '../../bridge/transport/contract.fixture.ts';
import { socketTransport } from '../../dist/bridge/transport/websocket.js';
import { expect, test } from '../fixtures.js';

test.beforeEach(({ page, sites }) => page.goto(`${sites[0]}/transports.html`));

for (const [name, { expected }] of Object.entries(CONTRACT)) {
  for (const kind of ['iframe', 'popup', 'worker']) {
    test(`${kind}: ${name}`, async ({ page, sites }) => {
      expect(await page.evaluate((args) => window.runCase(...args), [kind, name, sites[1]])).toEqual(expected);
    });
  }

  test(`WebSocket: ${name}`, async ({ page }) => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    await once(server, 'listening');
    const heard = once(server, 'connection').then(([socket]) => echo(socketTransport(socket)));
    await page.exposeFunction('serverHeard', () => heard);
    const seen = await page.evaluate(
      (args) => window.runCase(...args),
      ['WebSocket', name, `ws://127.0.0.1:${server.address().port}`],
    );
    server.close();
    expect(seen).toEqual(expected);
  });
}

test('a window transport hears only its own window, and only from its origin', async ({ page, sites }) => {
  const heard = await page.evaluate(async ([own, foreign]) => {
    const log = [];
    const say = async (frame, text) => {
      frame.postMessage({ tickscope: text, from: 'test' }, '*');
      await window.next(window, (data) => data.tickscope === text);
    };
    const start = async (origin) => {
      const frame = window.embed(`${origin}/transports.html?echo=${own}`);
      await window.next(window, (data) => data === 'ready');
      return frame;
    };
    const [peer, sibling, stranger] = [await start(own), await start(own), await start(foreign)];
    for (const frame of [peer, stranger])
      window.windowTransport(frame, [own]).listen({ message: (text) => log.push(text), closed() {} });
    await say(sibling, 'wrong window');
    await say(stranger, 'wrong origin');
    await say(peer, 'right');
    return log;
  }, sites);
  expect(heard).toEqual(['right']);
});

test('a game embedded by a foreign page can be controlled only if it allows that origin', async ({ page, sites }) => {
  const framesOf = async (allowOrigins) => {
    const options = JSON.stringify({ url: false, paused: true, allowOrigins });
    await page.goto(`${sites[0]}/transports.html`);
    await page.evaluate(
      async ([origin, query]) => {
        window.client = await window.connect({ window: window.embed(`${origin}/game.html?${query}`), origin });
      },
      [sites[1], String(new URLSearchParams({ options }))],
    );
    const frame = page.frames()[1];
    await frame.waitForFunction(() => window.game);
    // Messages between two windows keep their order, so once this has gone there and back, any answer has come.
    await frame.evaluate(() =>
      addEventListener('message', ({ data }) => data === 'ping' && parent.postMessage('pong', '*')),
    );
    return page.evaluate(async () => {
      frames[0].postMessage({ tickscope: '{"type":"hello","protocol":1}', from: 'test' }, '*');
      frames[0].postMessage('ping', '*');
      await window.next(window, (data) => data === 'pong');
      return Promise.all(window.client.worlds().map(async (game) => (await game.step(2)).frame));
    });
  };
  expect([await framesOf([]), await framesOf([sites[0]])]).toEqual([[], [2]]);
});

test('a client inspects a world in a worker, and so can the next one', async ({ page }) => {
  const frames = await page.evaluate(async () => {
    const worker = window.startWorker('game');
    const step = async () => {
      const client = await window.connect(worker);
      const { frame } = await (await client.world('in a worker')).step(3);
      client.close();
      return frame;
    };
    return [await step(), await step()];
  });
  expect(frames).toEqual([3, 6]);
});

test("a page passes its worker's world on to an origin that it allows, until it stops", async ({ page, sites }) => {
  const worlds = () => page.evaluate(() => window.client.worlds().map(({ info }) => info.name));
  const relay = async (allowOrigins) => {
    await page.goto(`${sites[0]}/transports.html`);
    await page.evaluate(async (origin) => {
      window.client = await window.connect({ window: window.embed(`${origin}/transports.html`), origin });
    }, sites[1]);
    await expect.poll(() => page.frames()[1]?.url()).toContain(sites[1]);
    const frame = page.frames()[1];
    await frame.waitForFunction(() => window.relayWorlds);
    await frame.evaluate(async (allowOrigins) => {
      const worker = window.startWorker('game');
      const announced = () => window.next(worker, (data) => data.tickscope?.includes('announce'));
      // The relay starts late, so it has to ask for the announcement that it missed.
      await announced();
      window.stopRelay = window.relayWorlds(worker, { allowOrigins });
      // Another sender stays on this window, as a page's own world would.
      window.windowTransport(parent, allowOrigins).send('{"type":"bye","world":"none"}');
      await announced();
      addEventListener('message', ({ data }) => data === 'ping' && parent.postMessage('pong', '*'));
    }, allowOrigins);
    // Messages between two windows keep their order, so once this has gone there and back, all before it have come.
    await page.evaluate(async () => {
      frames[0].postMessage('ping', '*');
      await window.next(window, (data) => data === 'pong');
    });
    return frame;
  };
  await relay([]);
  expect(await worlds()).toEqual([]);

  const frame = await relay([sites[0]]);
  expect(await worlds()).toEqual(['in a worker']);
  const step = () => page.evaluate(async () => (await (await window.client.world()).step(2)).frame);
  expect(await step()).toBe(2);
  await frame.evaluate(() => window.stopRelay());
  await expect.poll(worlds).toEqual([]);

  await frame.evaluate(
    (origin) => window.relayWorlds(window.startWorker('game'), { allowOrigins: [origin] }),
    sites[0],
  );
  expect(await step()).toBe(2);
  await page.evaluate(async (origin) => {
    window.client.close();
    window.client = await window.connect({ window: frames[0], origin });
  }, sites[1]);
  expect(await step()).toBe(4);
  await expect(frame.evaluate(() => window.relayWorlds(parent))).rejects.toThrow(/takes a worker or a port/);
});
