import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { connect } from '../../dist/bridge/client/index.js';
import { ROOT } from '../../scripts/run.js';
import { expectAccessible } from '../accessibility.js';
import { test as base, expect } from '../fixtures.js';

const GAME = 'demo-game/?scene=dungeon';
const KEYS = { ArrowUp: [0, -1], ArrowRight: [1, 0], ArrowDown: [0, 1], ArrowLeft: [-1, 0] };

/** Longer than the hero's blow, so that each key is obeyed in its own turn. */
const TURN_FRAMES = 20;

const test = base.extend({
  /** The built dashboard as static files under a sub-path, with no hub. `embed` is a bare page around the game. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const files = sirv(join(ROOT, 'dist', 'dashboard'));
    const server = createServer((request, response) => {
      const [, path] = request.url.split('/some/path');
      if (path === '/embed') {
        response.setHeader('Content-Type', 'text/html');
        response.end(`<iframe title="Game" width="855" height="290" src="${GAME}&paused"></iframe>`);
      } else files(Object.assign(request, { url: path ?? '/nothing' }), response);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use(`http://127.0.0.1:${server.address().port}/some/path/`);
    server.close().closeAllConnections();
  },

  /** Both worlds, paused. `turn` presses a real key, and then steps them so that it has its whole effect. */
  dungeon: async ({ page, site }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    const port = new EventTarget();
    await page.exposeFunction('toTest', (data) => port.dispatchEvent(new MessageEvent('message', { data })));
    await page.goto(`${site}embed`);
    await page.evaluate(() => addEventListener('message', ({ data }) => window.toTest(data)));
    // The client's farewell may find the page closed.
    port.postMessage = (data) => page.evaluate((data) => frames[0].postMessage(data), data).catch(() => {});
    const viewer = await connect(port);
    const [server, client] = [await viewer.world('dungeon-server'), await viewer.world('dungeon-client')];
    await client.step();
    const picture = page.frameLocator('iframe');
    await picture.getByRole('heading', { name: 'Dungeon' }).click();
    // The client needs a frame to send the command, and up to two to follow the answer.
    const turn = async (key, clientFrames = 3) => {
      await page.keyboard.press(key);
      await client.step();
      await server.step(TURN_FRAMES);
      await client.step(clientFrames - 1);
    };
    await use({ server, client, picture, turn });
    viewer.close();
    expect(errors).toEqual([]);
  },
});

const all = async (game, query) => (await game.query(query)).rows.map(({ id, components }) => ({ id, ...components }));
const heroOf = async (game) => (await all(game, 'Hero, Position, Health, Carries'))[0];
const resourceOf = async (game, name) => (await game.resources()).values[name];

/** The first key of a shortest way to any of `goals`. */
function keyTowards(rows, from, goals) {
  const reached = new Map([[`${from.x},${from.y}`, from]]);
  for (const { x, y, first } of reached.values()) {
    if (first && goals.some((goal) => goal.x === x && goal.y === y)) return first;
    for (const [key, [dx, dy]] of Object.entries(KEYS)) {
      const [next, name] = [{ x: x + dx, y: y + dy, first: first ?? key }, `${x + dx},${y + dy}`];
      if ('.,>'.includes(rows[next.y][next.x]) && !reached.has(name)) reached.set(name, next);
    }
  }
  throw new Error('There is no way there.');
}

/** The key that takes the hero towards the nearest match of a query, or towards the stairs. */
async function keyTo(server, query) {
  const [{ rows }, hero] = await Promise.all([resourceOf(server, 'Level'), heroOf(server)]);
  const stairs = rows.flatMap((row, y) => (row.includes('>') ? [{ x: row.indexOf('>'), y }] : []));
  const goals = query ? (await all(server, `${query}, Position`)).map(({ Position }) => Position) : stairs;
  return keyTowards(rows, hero.Position, goals);
}

test('played with the keyboard, the hero loots, fights, heals, descends, dies and starts again', async ({
  dungeon,
}) => {
  const { server, client, picture, turn } = dungeon;
  const stack = async () => (await resourceOf(client, 'States')).stack;
  const quest = () => resourceOf(server, 'Quest');
  const log = picture.getByRole('log');
  const goUntil = async (query, isDone) => {
    for (let turns = 0; !(await isDone()); turns++) {
      expect(turns).toBeLessThan(150);
      await turn(await keyTo(server, query));
    }
  };
  expect(await stack()).toEqual(['title']);
  await turn('Enter');
  expect(await stack()).toEqual(['title', 'play']);
  expect(await all(client, 'Health')).toHaveLength(1);
  const { id } = await heroOf(server);
  // The test is of the rules, and not of its own tactics.
  await server.set(id, 'Health', { hp: 500, max: 999 });

  await goUntil('Loot.item == gold', async () => /You pick up \d+ gold/.test(await log.textContent()));
  const [gold] = await all(server, 'Item.kind == gold');
  const { count } = (await heroOf(server)).Carries[gold.id];
  await expect(picture.getByRole('status', { name: 'Gold' })).toHaveText(String(count));

  await goUntil('Monster', async () => (await quest()).kills > 0);
  await expect(log).toContainText(/You hit the \w+ for \d+\..*The \w+ dies\./);
  const potions = picture.getByRole('status', { name: 'Healing potion' });
  const carried = Number(await potions.textContent());
  await turn('1');
  await expect(potions).toHaveText(String(carried - 1));
  await expect(log).toContainText('You drink a potion');

  await goUntil(undefined, async () => (await quest()).depth === 2);
  await expect(picture.getByRole('region', { name: 'Map' })).toHaveText('Depth 2');
  expect((await heroOf(client)).Position).toEqual((await heroOf(server)).Position);

  await server.set(id, 'Health.hp', 1);
  await server.set(id, 'Fighter.power', 0);
  await goUntil('Monster', async () => (await quest()).status === 'over');
  expect(await stack()).toEqual(['title', 'play', 'gameOver']);
  await expect(picture.getByRole('region', { name: 'Game over' })).toContainText('Depth 2');
  await turn('Enter');
  expect([await stack(), await quest()]).toEqual([['title', 'play'], { status: 'playing', depth: 1, kills: 0 }]);
});

test('rewound 300 frames and replayed with the same keys, both worlds and the picture are the same', async ({
  dungeon,
}) => {
  const { server, client, picture, turn } = dungeon;
  const state = async () => ({
    server: await server.saveWorld(),
    client: await client.saveWorld(),
    pixels: await picture.getByRole('img', { name: /dungeon/ }).evaluate((canvas) => canvas.toDataURL()),
  });
  const frames = () => Promise.all([server, client].map(async (game) => (await game.status()).frame));
  const [start, first] = [await state(), await frames()];
  const keys = [];
  while (keys.length < 300 / TURN_FRAMES) {
    keys.push(keys.length === 0 ? 'Enter' : await keyTo(server, 'Monster'));
    await turn(keys.at(-1), TURN_FRAMES);
  }
  const end = await state();
  expect(await frames()).toEqual(first.map((frame) => frame + 300));
  // So the stretch has all that is random: a floor dug by rot-js, wandering, and a fight.
  expect((await resourceOf(server, 'Quest')).kills).toBeGreaterThan(0);
  for (const part of Object.keys(end)) expect(end[part]).not.toEqual(start[part]);

  await server.seek(first[0]);
  await client.seek(first[1]);
  expect(await state()).toEqual(start);
  for (const key of keys) await turn(key, TURN_FRAMES);
  expect(await state()).toEqual(end);
});

test('with no hub, the dashboard lists both worlds, picks in each, and its edits and rewinds show', async ({
  page,
  site,
  dashboard,
}) => {
  await page.goto(`${site}#${new URLSearchParams({ game: `${GAME}&paused` })}`);
  await expect(dashboard.picker.getByRole('option')).toHaveText(['dungeon-server', 'dungeon-client']);
  await expect(dashboard.clock).toHaveText('frame 0 · paused');
  const picture = page.frameLocator('iframe');
  const health = picture.getByRole('region', { name: 'Hero' });
  const gameOver = picture.getByRole('region', { name: 'Game over' });
  await picture.getByRole('button', { name: 'Descend' }).click();
  // The command reaches the server in the client's next frame, which may come after a step.
  await expect(async () => {
    await dashboard.button('Step one frame').click();
    await expect(health).toContainText('30/30', { timeout: 500 });
  }).toPass();

  const isOutlined = () =>
    picture.getByRole('img', { name: /dungeon/ }).evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return new Uint32Array(data.buffer).includes(0xffe0ff6a);
    });
  await dashboard.button('Pick entity').click();
  for (const [world, field] of [
    ['dungeon-client', 'Mirror.serverId'],
    ['dungeon-server', 'Fighter.power'],
  ]) {
    await dashboard.picker.selectOption({ label: world });
    await expect.poll(isOutlined).toBe(false);
    // The hero is in the middle once the picture has slid back from the title.
    await expect(async () => {
      await dashboard.button('Select what is here').click();
      await expect(dashboard.field('Name.value')).toHaveValue('Hero', { timeout: 500 });
    }).toPass();
    await expect(dashboard.field(field)).toBeVisible();
    await expect.poll(isOutlined).toBe(true);
  }

  await dashboard.edit('Health.hp', '7');
  await expect(health).toContainText('7/30');
  await expectAccessible(page.frames()[1], '.dungeon');
  await dashboard.edit('Health.hp', '0');
  await dashboard.button('Step one frame').click();
  await expect(gameOver).toBeVisible();
  await dashboard.button('Back one frame').click();
  await expect(gameOver).toBeHidden();
  await expect(health).toContainText('30/30');
});

test('the same server runs in Node, where a held key and a click move the hero in real time', async ({
  node,
  hub,
  page,
}) => {
  const program = node(['dist/demo-game/dungeon/server/node.js', '--port', '0', '--url', hub.gameUrl]);
  await page.goto(await program.printed(/http\S+(?=\n)/));
  const viewer = await connect(hub.url);
  const [server, client] = [await viewer.world('dungeon-server'), await viewer.world('dungeon-client')];
  expect(page.workers()).toEqual([]);
  // Left alone, the hero is safe for however long the test takes.
  await server.setSystemEnabled('chase', false);
  await server.setSystemEnabled('wander', false);
  await page.getByRole('button', { name: 'Descend' }).click();
  await expect(page.getByRole('log')).toContainText('Find the stairs');

  const place = async (game) => (await heroOf(game)).Position;
  const start = await place(server);
  await server.editMany('Monster', { kind: 'despawn' });
  const { rows } = await resourceOf(server, 'Level');
  await server.set(null, ['Level', 'rows', start.y], `${'.'.repeat(start.x + 4)}#`.padEnd(rows[0].length, '#'));
  await page.keyboard.down('d');
  await expect.poll(() => place(client)).toEqual({ x: start.x + 3, y: start.y });
  await page.keyboard.up('d');

  await expect.poll(() => resourceOf(client, 'Camera')).toEqual({ x: start.x + 3, y: start.y, aside: 0 });
  const { width, height } = page.viewportSize();
  const canvas = page.getByRole('img', { name: /dungeon/ });
  const tile = await canvas.evaluate((canvas) => (12 * canvas.clientWidth) / canvas.width);
  await page.mouse.click(width / 2 - 3 * tile, height / 2 - tile);
  await expect.poll(() => place(server)).toEqual({ x: start.x, y: start.y - 1 });

  await program.stop();
  await expect(page.getByRole('alert').filter({ hasText: 'The server cannot be reached.' })).toBeVisible();
  viewer.close();
});
