import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { connect } from '../../dist/bridge/client/index.js';
import { binOf, ROOT } from '../../scripts/run.js';
import { Dashboard } from '../dashboard.js';
import { test as base, expect } from '../fixtures.js';
import { installTarball } from './user-project.js';
import { FILES } from './vite-game.js';

const VITE = binOf('vite', 'vite');

let project;

base.beforeAll(() => {
  base.setTimeout(300_000);
  project = installTarball();
  for (const name of ['vite', 'miniplex'])
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
});

base.afterAll(() => rmSync(project, { recursive: true }));

const test = base.extend({
  /** A fresh copy of the game, inside the project. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  cwd: async ({}, use, { testId }) => {
    const cwd = join(project, testId);
    mkdirSync(cwd);
    for (const [file, text] of Object.entries(FILES)) writeFileSync(join(cwd, file), text);
    await use(cwd);
  },

  /** Vite's dev server on that copy, with a client on the address that it printed. */
  dev: async ({ cwd, node }, use) => {
    const env = { NO_COLOR: '1', TICKSCOPE_HUB_DIR: join(cwd, 'hubs') };
    const vite = node([VITE], { cwd, env });
    const url = await vite.printed(/(?<=Tickscope: )http\S+(?=\n)/);
    const client = await connect(url);
    const written = new Map();
    const edit = async (file, from, to) => {
      const text = readFileSync(join(cwd, file), 'utf8');
      expect(text).toContain(from);
      // Vite's watcher drops a change that comes within 50 ms of the last to that file.
      await expect.poll(() => Date.now() - (written.get(file) ?? 0)).toBeGreaterThan(300);
      writeFileSync(join(cwd, file), text.replace(from, to));
      written.set(file, Date.now());
    };
    await use({ vite, url, env, client, edit, page: new URL('..', url).href });
    client.close();
  },
});

/** Edits a file, and waits until the page has taken the hot update. */
async function hotEdit(page, dev, ...change) {
  const taken = page.waitForEvent('console', (message) => message.text().includes('hot updated'));
  await dev.edit(...change);
  await taken;
}

const outline = async (game) =>
  (await game.systems()).map(({ id, name, enabled }) => `${id} ${name}${enabled ? '' : ' off'}`);
const position = async (game, at) => (await game.query('Position', at)).rows[0].components.Position;

test('the dev server hosts the hub for a page and its worker, and the command line finds it', async ({
  dev,
  cwd,
  node,
  page,
  context,
  dashboard,
}) => {
  expect(stripVTControlCharacters(dev.vite.output())).toMatch(
    /Local: +(http\S+\/play\/)\n.*Tickscope: \1__tickscope\/\?token=[\da-f]{32}\n/,
  );
  await (await context.newPage()).goto(`${dev.page}?worker`);
  await page.bringToFront();
  await page.goto(`${dev.url}#world=arena`);
  await expect(dashboard.picker.getByRole('option')).toHaveText([/arena|physics/, /arena|physics/]);
  await expect(dashboard.rows()).toHaveText([/Hero/]);

  const cli = join(project, 'node_modules/tickscope/dist/bridge/cli/main.js');
  const run = node([cli, 'query', 'height', '--world', 'physics', '--json'], { cwd, env: dev.env });
  expect([await run.exited, JSON.parse(run.output()).rows[0].components]).toEqual([0, { height: 8 }]);

  await dev.vite.stop();
  expect(readdirSync(dev.env.TICKSCOPE_HUB_DIR)).toEqual([]);
});

test('the dashboard docks, moves to a window, outlasts reloads, and hears no other window', async ({ dev, page }) => {
  const sockets = [];
  page.on('websocket', (socket) => sockets.push(new URL(socket.url()).pathname));
  await page.goto(dev.page);
  await page.getByRole('button', { name: 'Open Tickscope' }).click();
  const frame = page.locator('iframe[title="Tickscope dashboard"]');
  const docked = new Dashboard(frame.contentFrame());
  await docked.row('Hero').click();
  await docked.edit('Position.x', '41');
  await expect(page.locator('output')).toHaveText('x 41');
  expect(sockets.filter((path) => path.endsWith('viewer'))).toEqual([]);

  // The same message is obeyed from the dashboard's window, and from no other of the same origin.
  const world = (await dev.client.world('arena')).info.id;
  const command = { type: 'command', world, viewer: 'v', id: 1, name: 'step', params: { frames: 1 } };
  const stepFrom = async (source) => {
    await page.evaluate(() => {
      window.heard = new Promise((resolve) =>
        addEventListener('message', ({ data }) => data.from === 'v' && resolve()),
      );
    });
    await source.evaluate((tickscope) => parent.postMessage({ tickscope, from: 'v' }, '*'), JSON.stringify(command));
    return page.evaluate(() => window.heard.then(() => window.world.frame));
  };
  await page.evaluate(() => document.body.append(document.createElement('iframe')));
  const [own, expected, stranger] = page.frames();
  expect([await stepFrom(stranger), await stepFrom(own), await stepFrom(expected)]).toEqual([0, 0, 1]);
  await expect(page.locator('output')).toHaveText('x 42');
  await expect(docked.clock).toHaveText(/^frame\s*1\b/);

  await docked.query.press('Alt+Shift+T');
  await expect(frame).toHaveCount(0);
  await page.keyboard.press('Alt+Shift+T');
  await docked.connected();
  await page.goto(`${dev.page}?worker`);
  await expect(docked.picker.getByRole('option')).toHaveText([/arena|physics/, /arena|physics/]);
  await page.goto(dev.page);
  await expect(docked.clock).toHaveText(/^frame\s*0\b/);

  const [popup] = await Promise.all([
    page.waitForEvent('popup'),
    page.getByRole('button', { name: 'Open in a window' }).click(),
  ]);
  const apart = new Dashboard(popup);
  await expect(frame).toHaveCount(0);
  await apart.row('Hero').click();
  await apart.edit('Position.x', '7');
  await expect(page.locator('output')).toHaveText('x 7');
  await page.reload();
  await (await dev.client.world('arena')).step(2);
  await expect(apart.clock).toHaveText(/^frame\s*2\b/);
});

test('a user rewinds, fixes a system and replays, with no code for hot reloading', async ({ dev, page }) => {
  await page.goto(dev.page);
  const game = await dev.client.world('arena');
  await game.setSystemEnabled('idle', false);
  await game.step(10);
  await game.seek(4);
  await hotEdit(page, dev, 'move.ts', 'pos.x += STRIDE', 'pos.x += 10 * STRIDE');
  expect(await outline(game)).toEqual(['1 move', '2 idle off', '3 climb', '4 draw']);
  expect(await position(game, { frame: 10 })).toEqual({ x: 10, y: 10 });
  await game.step(2);
  expect([await position(game), await position(game, { frame: 3 })]).toEqual([
    { x: 24, y: 6 },
    { x: 3, y: 3 },
  ]);
  expect((await game.systems())[0].writes).toEqual(['Position']);

  await hotEdit(page, dev, 'tuning.js', '1', '100');
  await hotEdit(page, dev, 'move.ts', "world.system('idle', () => {});", "world.system('rest', () => {});");
  await expect
    .poll(async () => (await game.systems()).map(({ name }) => name))
    .toEqual(['move', 'rest', 'climb', 'draw']);

  // This module accepts its own updates, calls inspect again, and changes in the middle of a frame.
  expect((await game.stepSystem()).midFrame).toBe(true);
  await hotEdit(page, dev, 'climb.js', 'pos.y += 1', 'pos.y -= 6');
  await game.step();
  expect([await position(game), await page.evaluate(() => window.climbs)]).toEqual([{ x: 1024, y: 0 }, 2]);
  expect(dev.client.worlds()).toEqual([game]);
});

test('the page reloads where running a module again would not be safe', async ({ dev, page }) => {
  await page.goto(dev.page);
  const reloadedBy = async (...change) => {
    const before = await dev.client.world('arena');
    await dev.edit(...change);
    await expect.poll(() => dev.client.worlds().map((game) => game === before)).toEqual([false]);
    return (await (await dev.client.world('arena')).status()).entities;
  };
  const spawning = "import { world } from './world.js'; world.spawn(); export";
  expect(await reloadedBy('tuning.js', 'export', spawning)).toBe(2);
  expect(await reloadedBy('tuning.js', spawning, 'export')).toBe(1);
  expect(await reloadedBy('move.ts', 'const movers', 'world.spawn(); const movers')).toBe(2);
  expect(await reloadedBy('move.ts', 'world.spawn();', '')).toBe(1);
});

test('a production build holds no agent, and the game runs', async ({ cwd, node, page }) => {
  const build = async (...args) => {
    const vite = node([VITE, 'build', ...args], { cwd });
    expect(await vite.exited, vite.output()).toBe(0);
    const files = readdirSync(join(cwd, 'dist'), { recursive: true }).filter((file) => /\.(js|html)$/.test(file));
    const text = files.map((file) => readFileSync(join(cwd, 'dist', file), 'utf8')).join('');
    return ['WebSocket', 'bad-message', 'addBreakpoint', '__TICKSCOPE', 'fromMiniplex() takes'].filter((word) =>
      text.includes(word),
    );
  };
  writeFileSync(join(cwd, 'plain.config.js'), "export default { worker: { format: 'es' } };");
  expect(await build('--config', 'plain.config.js')).toHaveLength(5);
  expect(await build()).toEqual([]);

  const preview = node([VITE, 'preview', '--host', '127.0.0.1', '--port', '0'], { cwd, env: { NO_COLOR: '1' } });
  await page.goto(`${await preview.printed(/http\S+\/play\//)}?worker`);
  await expect(page).toHaveTitle('height 8');
  await expect(page.locator('output')).toHaveText(/^x [1-9]/);
  await expect(page.getByRole('button')).toHaveCount(0);
});
