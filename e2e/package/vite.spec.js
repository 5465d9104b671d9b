import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { RUNS_ALL } from '../all-tests.js';
import { Dashboard } from '../dashboard.js';
import { test as base, expect, VITE_VERSIONS } from '../vite-fixture.js';
import { FILES } from './vite-game.js';

const test = base.extend({ dev: ({ devServer }, use) => devServer(FILES).then(use) });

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

  const run = dev.cli('query', 'height', '--world', 'physics', '--json');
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

// The tests above try the newest version in depth, and `auto/vite.spec.js` always runs a game on every version.
for (const version of RUNS_ALL ? VITE_VERSIONS : [VITE_VERSIONS[0], VITE_VERSIONS.at(-1)]) {
  test(`Vite ${version}: the hub, the dock, hot updates, reloads and restarts work`, async ({ devServer, page }) => {
    // Without "type": "module", Vite loads the config as CommonJS. The other tests load it as an ES module.
    const dev = await devServer({ ...FILES, 'package.json': '{}' }, version);
    expect(dev.vite.output()).toContain(`VITE v${version}.`);
    await page.goto(`${dev.page}?worker`);
    await dev.client.world('physics');
    const game = await dev.client.world('arena');
    await page.getByRole('button', { name: 'Open Tickscope' }).click();
    await expect(new Dashboard(page.frameLocator('iframe')).picker.getByRole('option')).toHaveCount(2);
    await page.getByRole('button', { name: 'Close' }).click();

    await game.step(2);
    await hotEdit(page, dev, 'tuning.js', '1', '10');
    await hotEdit(page, dev, 'move.ts', "world.system('idle', () => {});", '');
    await expect.poll(() => outline(game)).toEqual(['1 move', '3 climb', '4 draw']);
    await game.step();
    expect(await position(game)).toEqual({ x: 12, y: 3 });

    const entitiesAfter = async (...change) => {
      const { id } = (await dev.client.world('arena')).info;
      await dev.edit(...change);
      const next = () => dev.client.worlds().find(({ info }) => info.name === 'arena' && info.id !== id);
      await expect.poll(next).toBeDefined();
      return (await next().status()).entities;
    };
    expect(
      await entitiesAfter('tuning.js', 'export', "import { world } from './world.js'; world.spawn(); export"),
    ).toBe(2);
    expect(await entitiesAfter('tuning.js', 'world.spawn();', '')).toBe(1);

    const hubFiles = () => readdirSync(dev.env.TICKSCOPE_HUB_DIR);
    const [before] = hubFiles();
    await dev.edit('vite.config.js', 'tickscope()', 'tickscope({ button: false })');
    await expect.poll(() => hubFiles().map((file) => file === before)).toEqual([false]);
    await dev.vite.stop();
    expect(hubFiles()).toEqual([]);
  });

  test(`Vite ${version}: a build holds the agent only without the plugin, and the game runs`, async ({
    viteProject,
    page,
  }) => {
    const { cwd, run } = viteProject(FILES, version);
    const build = async (...args) => {
      const vite = run('build', ...args);
      expect(await vite.exited, vite.output()).toBe(0);
      const files = readdirSync(join(cwd, 'dist'), { recursive: true }).filter((file) => /\.(js|html)$/.test(file));
      const text = files.map((file) => readFileSync(join(cwd, 'dist', file), 'utf8')).join('');
      return ['WebSocket', 'bad-message', 'addBreakpoint', '__TICKSCOPE', 'fromMiniplex() takes'].filter((word) =>
        text.includes(word),
      );
    };
    // With Vite's default format for workers, a dynamic import in the agent would fail this build.
    writeFileSync(
      join(cwd, 'plain.config.js'),
      "export default { build: { rollupOptions: { input: 'start-worker.js' } } };",
    );
    writeFileSync(
      join(cwd, 'start-worker.js'),
      "new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });",
    );
    expect(await build('--config', 'plain.config.js')).toHaveLength(5);
    expect(await build()).toEqual([]);

    const preview = run('preview', '--host', '127.0.0.1', '--port', '0');
    await page.goto(`${await preview.printed(/http\S+\/play\//)}?worker`);
    await expect(page).toHaveTitle('height 8');
    await expect(page.locator('output')).toHaveText(/^x [1-9]/);
    await expect(page.getByRole('button')).toHaveCount(0);
  });
}
