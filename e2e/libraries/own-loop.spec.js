import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'vite';
import { connect } from '../../dist/bridge/client/index.js';
import { ROOT } from '../../scripts/run.js';
import { alias } from '../../vite.config.ts';
import { test as base, expect } from '../fixtures.js';

const test = base.extend({
  address: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { output } = await build({
        configFile: false,
        logLevel: 'error',
        resolve: { alias },
        build: { write: false, rolldownOptions: { input: join(ROOT, 'e2e/pages/own-loop.js') } },
      });
      const server = createServer(({ url }, response) => {
        const file = output.find(({ fileName }) => url === `/${fileName}`);
        response.setHeader('content-type', file ? 'text/javascript' : 'text/html');
        response.end(file?.code ?? `<script type="module" src="/${output[0].fileName}"></script>`);
      }).listen(0, '127.0.0.1');
      await once(server, 'listening');
      await use(`http://127.0.0.1:${server.address().port}`);
      server.close().closeAllConnections();
    },
    { scope: 'worker' },
  ],

  /** Opens the game in one of its shapes, and gives a client's view of it once it has run for some frames. */
  start: async ({ page, hub, address }, use) => {
    const client = await connect(hub.url);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await use(async (shape) => {
      await page.goto(`${address}/?${new URLSearchParams({ shape, url: hub.gameUrl })}`);
      await page.waitForFunction(() => window.seen?.ship.moved >= 10);
      return client.world();
    });
    client.close();
    expect(errors).toEqual([]);
  },
});

/** What the game shows after some more display frames, read between two of them. */
async function later(page, frames = 5) {
  const from = await page.evaluate(() => window.seen.displayFrames);
  await page.waitForFunction((wanted) => window.seen.displayFrames >= wanted, from + frames);
  return page.evaluate(() => window.seen);
}

test('the callbacks of one animation frame are one frame', async ({ page, start }) => {
  const game = await start('callbacks');
  const { frame, midFrame } = await game.pause();
  expect([midFrame, await later(page)]).toMatchObject([false, { ship: { moved: frame, aged: frame } }]);
  expect((await game.systems()).map(({ name }) => name)).toEqual(['move', 'age', 'draw']);

  await game.seek(4);
  await game.step(2);
  expect(await later(page)).toMatchObject({ ship: { moved: 6, aged: 6 }, drawn: 6 });

  const { id } = await game.addBreakpoint({ kind: 'system', system: 'age' });
  await game.resume();
  await expect.poll(async () => (await game.status()).stop?.label).toBe('before age');
  expect(await later(page)).toMatchObject({ ship: { moved: 7, aged: 6 }, drawn: 7 });
  await game.removeBreakpoint(id);
  await game.resume();
  await later(page);
  const end = await game.pause();
  expect((await later(page)).ship).toMatchObject({ moved: end.frame, aged: end.frame });
  expect(end.frame).toBeGreaterThan(10);
});

for (const shape of ['function', 'async']) {
  test(`a loop that asks for its own frames stays one loop, and is drawn while paused (${shape})`, async ({
    page,
    start,
  }) => {
    const game = await start(shape);
    const { frame } = await game.pause();
    const paused = await later(page, 1);
    const [{ id }] = (await game.query('Ship')).rows;
    await game.set(id, 'Ship.moved', 500);
    expect(await later(page)).toMatchObject({ ship: { ...paused.ship, moved: 500 }, drawn: 500, loopCalls: frame });

    await game.step(20);
    const stepped = await later(page);
    expect(stepped).toMatchObject({ ship: { moved: 520, aged: frame + 20 }, drawn: 520 });
    expect(stepped.ship.elapsed).toBeGreaterThan(paused.ship.elapsed);

    await game.seek(5);
    await game.stepSystem();
    expect(await later(page)).toMatchObject({ ship: { moved: 6, aged: 5 }, drawn: 6 });
    await game.resume();
    const [before, after] = [await later(page), await later(page)];
    const frames = after.displayFrames - before.displayFrames;
    expect([after.loopCalls - before.loopCalls, after.ship.moved - before.ship.moved]).toEqual([frames, frames]);
    expect(after.ship.aged).toBe(after.ship.moved);
    expect(Math.min(...after.dts)).toBeGreaterThan(-0.001);
  });
}

test('a drawing system that asks for its own frames stays one loop', async ({ page, start }) => {
  const game = await start('two loops');
  await game.seek(5);
  await game.step(3);
  const [before, after] = [await later(page), await later(page)];
  expect([after.loopCalls - before.loopCalls, after.ship.moved]).toEqual([
    after.displayFrames - before.displayFrames,
    8,
  ]);
});

test('a loop that ended at game over starts again after a rewind', async ({ page, start }) => {
  const game = await start('function');
  await page.evaluate(() => Object.assign(window.seen, { isOver: true }));
  await later(page);
  await page.evaluate(() => Object.assign(window.seen, { isOver: false }));
  for (const frame of [5, 4, 3]) await game.seek(frame);
  await game.resume();
  await page.waitForFunction(() => window.seen.ship.moved > 3);
  const [before, after] = [await later(page), await later(page)];
  expect(after.ship.moved - before.ship.moved).toBe(after.displayFrames - before.displayFrames);
});

test('a step is refused while the game has stopped calling its loop, except from the past', async ({ page, start }) => {
  const game = await start('engine');
  await later(page, 30);
  const { frame } = await game.pause();
  const setOver = (isOver) => page.evaluate((isOver) => void Object.assign(window.seen, { isOver }), isOver);
  await setOver(true);
  await later(page, 30);
  for (const to of [5, 'now']) await game.seek(to);
  await expect(game.step()).rejects.toMatchObject({ code: 'loop-stopped', message: /has stopped calling its loop/ });
  expect((await later(page)).ship.moved).toBe(frame);
  await setOver(false);
  expect(await game.step()).toMatchObject({ frame: frame + 1 });
  await setOver(true);
  await later(page, 30);
  await game.seek(5);
  await game.step();
  expect(await game.step()).toMatchObject({ frame: 7 });
});

test('a game that gets no frames is stepped and redrawn at once', async ({ page, start }) => {
  const game = await start('function');
  await page.evaluate(() => Object.assign(window, { requestAnimationFrame: () => 0 }) && undefined);
  const { frame } = await game.pause();
  expect(await game.step(3)).toMatchObject({ frame: frame + 3 });
  await game.seek(2);
  expect(await page.evaluate(() => window.seen.drawn)).toBe(2);
});
