import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findBrowser } from '../../scripts/browser.js';
import { ROOT } from '../../scripts/run.js';
import { WEBGL_ARGS } from '../libraries/example-server.js';
import { test as base, expect } from '../vite-fixture.js';
import { saver } from './saver.js';

/** An example's files. The copy has a cache of its own, and records every system. */
function copyOf(folder) {
  const root = join(ROOT, 'examples', folder);
  const paths = ['index.html', 'vite.config.js', ...readdirSync(join(root, 'src')).map((file) => `src/${file}`)];
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(root, path), 'utf8')]));
  files['vite.config.js'] = files['vite.config.js']
    .replace(/cacheDir: .*/, '')
    .replace('auto: true', 'auto: { history: { everySystem: true } }');
  return files;
}

const test = base.extend({
  /** Opens a copy of an example, and rewinds it to frame 3. The test fails if the page reloads or throws. */
  open: async ({ devServer, page }, use) => {
    const faults = [];
    await use(async (folder) => {
      const server = await devServer(copyOf(folder));
      await page.goto(server.page);
      const game = await server.client.world(undefined, { timeout: 90_000 });
      await expect.poll(async () => (await game.status()).frame, { intervals: [25] }).toBeGreaterThan(5);
      await game.seek(3);
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('load', () => faults.push('The page has reloaded.'));
      return { game, save: saver(server) };
    });
    expect(faults).toEqual([]);
  },
});

test.use({ viewport: { width: 360, height: 240 }, launchOptions: { executablePath: findBrowser(), args: WEBGL_ARGS } });

const resourcesOf = async (game) => (await game.resources()).values;
const switchesOf = async (game) => (await game.systems()).map(({ id, name, enabled }) => ({ id, name, enabled }));

test("Phaser: a factory's closure is swapped, and a scene's create asks for a reload", async ({ open, page }) => {
  const { game, save } = await open('bitecs-phaser');
  const edit = ['if (rockQuery(world).length > 0) return world;', 'wave += 100; if (wave > 0) return world;'];
  expect(await save('src/systems.js', ...edit)).toBe('swapped createWaveSystem in src/systems.js');
  await game.step(2);
  expect(await resourcesOf(game)).toMatchObject({ wave: 201 });
  await save('src/play-scene.js', 'setDepth(2)', 'setDepth(3)');
  await expect(page.getByRole('alertdialog')).toContainText('create ran only while the game was set up');
});

test("React: a useFrame callback is swapped, and a component's own code is refreshed, in strict mode", async ({
  open,
  page,
}) => {
  const { game, save } = await open('koota-r3f');
  const idOf = async (name) => (await game.systems()).find((system) => system.name === name).id;
  await game.setSystemEnabled(await idOf('Move'), false);
  const switches = await switchesOf(game);
  const past = async () => (await game.query('Transform', { frame: 2 })).rows.map(({ id }) => id);
  const entities = await past();

  const earning = 'const player = world.queryFirst(IsPlayer);\n    for';
  expect(await save('src/systems.jsx', earning, `stats.score += 7;\n${earning}`)).toBe(
    'swapped Collide in src/systems.jsx',
  );
  await game.step(2);
  expect(await resourcesOf(game)).toMatchObject({ stats: { score: 14 } });

  // A syntax error first, since its overlay must not turn the refresh into a reload.
  await save('src/systems.jsx', 'function Collide() {', 'function Collide() {{');
  const refreshed = "function Collide() { document.title = 'refreshed'; const bonus = 100;";
  expect(await save('src/systems.jsx', 'function Collide() {{', refreshed)).toBe(
    "src/systems.jsx is left to Vite's hot update: the React code of Collide has changed",
  );
  await expect(page).toHaveTitle('refreshed');
  expect(await game.status()).toMatchObject({ frame: 5, paused: true });
  expect(await save('src/systems.jsx', '+= 7', '+= bonus')).toBe('swapped Collide in src/systems.jsx');
  await game.step(1);
  expect(await resourcesOf(game)).toMatchObject({ stats: { score: 114 } });
  expect(await switchesOf(game)).toEqual(switches);
  expect(await past()).toEqual(entities);
});

test("three.js: the loop's own lines and a method with private fields are swapped", async ({ open }) => {
  const { game, save } = await open('miniplex-three');
  const neighbours = async () =>
    (await game.query('neighbours')).rows.filter(({ components }) => components.neighbours.length > 0).length;
  const switches = await switchesOf(game);
  expect(await neighbours()).toBeGreaterThan(0);
  const edit = ['this.#cells.get(key).push(entity);', 'this.#cells.delete(key);'];
  expect(await save('src/spatial-hash.js', ...edit)).toBe('swapped insert in src/spatial-hash.js');
  expect(await save('src/main.js', 'score += eat(hunter);', 'score = -1 - 0 * eat(hunter);')).toBe(
    'swapped update in src/main.js',
  );
  await game.step(1);
  expect([await neighbours(), (await resourcesOf(game)).score]).toEqual([0, -1]);
  expect(await switchesOf(game)).toEqual(switches);
});
