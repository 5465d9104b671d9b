import { SourceMap } from 'node:module';
import { expectAccessible } from '../accessibility.js';
import { RUNS_ALL } from '../all-tests.js';
import { expect, test, VITE_VERSIONS } from '../vite-fixture.js';
import { saver } from './saver.js';

const CONFIG = `import { tickscope } from 'tickscope/vite';
  export default { base: '/play/', plugins: [tickscope({ auto: { name: 'arena', history: { everySystem: true } } })] };`;

const PAGE = '<link rel="icon" href="data:,"><output></output><script type="module" src="/main.js"></script>';

const GAME = {
  'vite.config.js': CONFIG,
  'index.html': PAGE,
  'level.json': '{ "ships": 1 }',
  'look.css': 'output { color: red; }',
  'world.js': `import { World } from 'miniplex';
    import './look.css';
    export const world = new World();
    export const WIDTH = 100;`,
  'main.js': `import { ships } from './level.json';
    import { createGun, move } from './systems.ts';
    import { world } from './world.js';
    function addShips() { for (let i = 0; i < ships; i++) world.add({ x: 0, shots: 0 }); }
    addShips();
    const fire = createGun();
    function loop() {
      move();
      fire();
      requestAnimationFrame(loop);
    }
    requestAnimationFrame(loop);
    addEventListener('keydown', () => { document.title = 'pressed'; });
    window.loaded = crypto.randomUUID();`,
  'systems.ts': `import { world } from './world.js';
    const SPEED: number = 2;
    let moves = 0;
    export function move(): void {
      for (const ship of world.with('x')) ship.x += SPEED;
      moves++;
    }
    export function createGun() {
      let heat = 0;
      return () => {
        heat += 1;
        for (const ship of world.with('shots')) ship.shots = heat;
      };
    }`,
  'bonus.js': 'export const BONUS = 1000;',
};

/** Opens the game, and waits until it has had some frames. */
async function open({ client, page: address }, page, name = 'arena') {
  const known = client.worlds().map(({ info }) => info.id);
  await page.goto(address);
  return nextRun(client, known, name);
}

async function nextRun(client, known, name = 'arena') {
  const find = () => client.worlds().find(({ info }) => info.name === name && !known.includes(info.id));
  await expect.poll(find, { timeout: 30_000, intervals: [25] }).toBeDefined();
  const game = find();
  await expect.poll(async () => (await game.status()).frame, { intervals: [25] }).toBeGreaterThan(10);
  return game;
}

const first = async (game, query) => (await game.query(query)).rows[0].components;
const loadOf = (page) => page.evaluate(() => window.loaded);
const promptIn = (page) => page.getByRole('alertdialog', { name: 'Reload the game?' });

/** Does something that is to reload a page, and waits for that. */
async function reloading(page, action) {
  const [, result] = await Promise.all([page.waitForEvent('load'), action()]);
  return result;
}

for (const version of RUNS_ALL ? VITE_VERSIONS : [VITE_VERSIONS[0], VITE_VERSIONS.at(-1)]) {
  test(`on Vite ${version}, a save in the past is swapped, and a reload asks first`, async ({ devServer, page }) => {
    const server = await devServer(GAME, version);
    const save = saver(server);
    const game = await open(server, page);
    const loaded = await loadOf(page);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await game.seek(5);
    const ids = (await game.systems()).map(({ id }) => id);
    const step = async () => {
      await game.step(1);
      return { ...(await first(game, 'x, shots')), ...(await game.resources()).values };
    };

    await test.step('a constant, a closure, a new variable and a new import', async () => {
      expect(await save('systems.ts', '= 2', '= 7')).toBe('swapped SPEED in systems.ts');
      expect(await save('systems.ts', 'heat += 1', 'heat += 10')).toBe('swapped createGun in systems.ts');
      expect(await game.status()).toMatchObject({ frame: 5, paused: true, past: expect.anything() });
      expect(await step()).toMatchObject({ x: 17, shots: 15, moves: 6, heat: 15 });
      const added = "import { BONUS } from './bonus.js';\nlet bonus = BONUS;\nexport function move(): void {\nbonus++;";
      expect(await save('systems.ts', 'export function move(): void {', added)).toBe(
        'swapped move, bonus in systems.ts',
      );
      await step();
      expect(await step()).toMatchObject({ x: 31, moves: 8, heat: 35, bonus: 1002 });
      expect(await game.systems()).toMatchObject([
        { id: ids[0], name: 'move', site: { line: 6 }, resources: expect.arrayContaining(['moves', 'bonus']) },
        { id: ids[1], name: 'fire', site: { line: 13 } },
      ]);
      await game.seek(7);
      expect(await step()).toMatchObject({ x: 31, moves: 8, heat: 35, bonus: 1002 });
    });

    await test.step('a syntax error keeps the last good code', async () => {
      expect(await save('systems.ts', 'moves++', 'moves+')).toMatch(/^systems.ts keeps its last good code: .*line 9/);
      await expect(page.locator('vite-error-overlay')).toContainText('systems.ts:9');
      expect(await step()).toMatchObject({ moves: 9 });
      expect(await save('systems.ts', 'moves+', 'moves += 100')).toBe('swapped move in systems.ts');
      await expect(page.locator('vite-error-overlay')).toHaveCount(0);
      expect(await step()).toMatchObject({ moves: 109 });
    });

    await test.step('a reload waits, and is called off by taking the edit back', async () => {
      expect(await save('systems.ts', 'moves = 0', 'moves = 1')).toMatch(/initial value of moves .* asks first$/);
      await expect(promptIn(page)).toContainText('systems.ts needs a reload: the initial value of moves has changed.');
      await expectAccessible(page, 'tickscope-reload');
      await expect.poll(async () => (await game.status()).notice).toMatch(/^A reload is waiting\. systems\.ts/);
      expect(await save('systems.ts', 'moves = 1', 'moves = 0')).toBe('no code has changed in systems.ts');
      await expect(promptIn(page)).toBeHidden();
      await expect.poll(async () => (await game.status()).notice).toBeUndefined();
    });

    await test.step("Vite's own reload waits too, and saves are swapped meanwhile", async () => {
      await server.edit('level.json', '1', '2');
      await expect(promptIn(page)).toContainText('level.json needs a reload');
      await page.getByRole('button', { name: 'Not now' }).click();
      await expect(promptIn(page)).toBeHidden();
      expect(await save('systems.ts', '= 7', '= 3')).toBe('swapped SPEED in systems.ts');
      expect(await step()).toMatchObject({ x: 48 });
      expect((await game.status()).notice).toContain('level.json');
    });

    await test.step("an exception's place maps back to its line in the new file", async () => {
      await save('systems.ts', 'bonus++', "if (moves > 100) throw new Error('too far')");
      await game.resume();
      await expect.poll(async () => (await game.status()).stop?.system).toBe('move');
      const [, url, line, column] = /\((http.*?):(\d+):(\d+)\)/.exec((await game.status()).stop.stack);
      const map = JSON.parse(atob(/sourceMappingURL=data:[^,]*,(\S+)\s*$/.exec(await (await fetch(url)).text())[1]));
      const { originalLine } = new SourceMap(map).findEntry(line - 1, column - 1);
      expect(map.sourcesContent[0].split('\n')[originalLine]).toContain('too far');
      await save('systems.ts', "if (moves > 100) throw new Error('too far')", '');
    });

    expect([await loadOf(page), errors]).toEqual([loaded, []]);
    expect(await save('systems.ts', 'heat = 0', 'heat = 1')).toMatch(/createGun has made its systems already/);
    const known = server.client.worlds().map(({ info }) => info.id);
    await page.getByRole('button', { name: 'Reload', exact: true }).click();
    const fresh = await nextRun(server.client, known);
    await fresh.seek(2);
    expect((await fresh.query('x, shots')).rows.map(({ components }) => components)).toMatchObject([
      { x: 6, shots: 21 },
      { x: 6, shots: 21 },
    ]);
  });

  test(`on Vite ${version}, workers are swapped, in tabs that loaded different versions`, async ({
    devServer,
    page,
    context,
  }) => {
    const server = await devServer(
      {
        'vite.config.js': CONFIG,
        'index.html': PAGE,
        'main.js': `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
          window.loaded = crypto.randomUUID();`,
        'worker.js': `import { World } from 'miniplex';
          const world = new World();
          world.add({ n: 0 });
          setInterval(function count() { for (const entity of world) entity.n = 1; }, 10);`,
      },
      version,
    );
    const save = saver(server);
    const older = await open(server, page, 'arena worker');
    const loaded = await loadOf(page);
    expect(await save('worker.js', 'n = 1', 'n = 2')).toBe('swapped count in worker.js');
    const otherPage = await context.newPage();
    const newer = await open(server, otherPage, 'arena worker');
    await save('worker.js', 'n = 2', 'n = 3');
    for (const game of [older, newer]) await expect.poll(() => first(game, 'n')).toEqual({ n: 3 });

    await older.pause();
    await reloading(otherPage, () => server.edit('worker.js', 'n: 0', 'n: 9'));
    await expect(promptIn(page)).toContainText('worker.js needs a reload: the top-level code in line 3 has changed.');
    await expect.poll(async () => (await older.status()).notice).toContain('A reload is waiting');
    expect(await loadOf(page)).toBe(loaded);
  });
}

test('what is known of systems and variables follows the new code', async ({ devServer, page }) => {
  const server = await devServer({
    ...GAME,
    'main.js': `import { world } from './world.js';
      world.add({ x: 0, y: 0 });
      let trail = [0];
      let laps = 0;
      function move() { for (const ship of world.with('x')) ship.x++; trail[0]++; laps++; }
      function fall() { for (const ship of world.with('y')) ship.y++; }
      function spin() { for (const ship of world.with('y')) ship.y--; }
      setInterval(() => { move(); fall(); spin(); }, 10);`,
  });
  const save = saver(server);
  const game = await open(server, page);
  const variables = async () => (await game.resources()).values;
  await game.seek(5);
  await save('main.js', "with('x')) ship.x++; trail[0]++; laps++;", "with('y')) ship.y++; trail = [trail[0] + 10];");
  await game.step(3);
  expect((await game.systems())[0]).toMatchObject({ name: 'move', queries: [{ text: 'y' }], resources: ['trail'] });
  await game.seek(7);
  expect(await variables()).toEqual({ trail: [25], laps: 5 });

  await save('main.js', 'let laps = 0;', '');
  await save('main.js', ' spin(); }', ' }');
  await save('main.js', 'function spin', 'function unused');
  await game.step(1);
  expect(await variables()).toEqual({ trail: [35] });
  expect((await game.systems()).map(({ name }) => name)).toEqual(['move', 'fall']);
});

test('a running game reloads at once where a swap would do nothing, or the wrong thing', async ({
  devServer,
  page,
}) => {
  const server = await devServer(GAME);
  const save = saver(server);
  await open(server, page);
  const reloads = async (...edit) => {
    const known = server.client.worlds().map(({ info }) => info.id);
    const line = await reloading(page, () => save(...edit));
    return { line, game: await nextRun(server.client, known) };
  };

  await page.keyboard.press('a');
  expect(await save('main.js', "'pressed'", "'hit'")).toBe('swapped main in main.js');
  await page.keyboard.press('a');
  await expect(page).toHaveTitle('hit');
  expect((await reloads('main.js', 'x: 0', 'x: 1')).line).toBe(
    'main.js needs a reload: addShips ran only while the game was set up',
  );

  // After this hot update, Vite serves world.js at a new address.
  await server.edit('look.css', 'red', 'blue');
  await expect(page.locator('output')).toHaveCSS('color', 'rgb(0, 0, 255)');
  expect(await save('systems.ts', '+= SPEED', '-= SPEED')).toBe('swapped move in systems.ts');
  const from = "{ world } from './world.js';\n    const SPEED: number = 2";
  const { line, game } = await reloads('systems.ts', from, from.replace('world', 'WIDTH, world').replace('2', 'WIDTH'));
  expect(line).toBe('systems.ts needs a reload: a new import would run world.js a second time');

  await game.pause();
  await server.edit('vite.config.js', 'export', '\nexport');
  await expect(promptIn(page)).toContainText('Vite has restarted');
});

test('a game that could not start, or whose loop has died, is reloaded by the save that mends it', async ({
  devServer,
  page,
}) => {
  const main = `import { step } from './step.js';
    function loop() { document.querySelector('output').value = step(); requestAnimationFrame(loop); }
    requestAnimationFrame(loop);`;
  const server = await devServer({ ...GAME, 'main.js': main, 'step.js': "export const step = () => 'one' +;" });
  const save = saver(server);
  await Promise.all([page.waitForEvent('pageerror'), page.goto(server.page)]);
  // A save of a file that no page has said it runs is Vite's own.
  const said = [];
  page.on('websocket', (socket) => socket.on('framesent', ({ payload }) => said.push(payload)));
  await server.edit('step.js', ' +', '');
  await expect.poll(() => said.join()).toMatch(/tickscope:running.*step\.js/);
  await expect(page.locator('output')).toHaveText('one');
  await Promise.all([page.waitForEvent('pageerror'), save('step.js', "'one'", 'missing')]);
  expect(await save('step.js', 'missing', "'two'")).toBe('step.js needs a reload: the game has stopped at an error');
  await expect(page.locator('output')).toHaveText('two');
});

test("the runtime's systems are swapped, and still registered anew where their module changes", async ({
  devServer,
  page,
}) => {
  const server = await devServer({
    ...GAME,
    'world.js': `import { component, t, World } from 'tickscope';
      export const Position = component('Position', { x: t.f32() });
      export const world = new World();
      world.spawn(Position);`,
    'move.js': `import { Position, world } from './world.js';
      const all = world.query(Position);
      world.system('move', () => all.each((_, position) => { position.x += 1; }));`,
    'main.js': `import { world } from './world.js';
      import './move.js';
      setInterval(() => world.tick(0.01), 10);`,
  });
  const save = saver(server);
  const game = await open(server, page);
  const names = async () => (await game.systems()).map(({ name }) => name);
  await game.seek(5);
  expect(await save('move.js', '+= 1', '+= 10')).toBe('swapped move in move.js');
  await game.step(1);
  expect(await first(game, 'Position')).toMatchObject({ Position: { x: 15 } });
  expect(await save('move.js', "'move'", "'drift'")).toMatch(/^move\.js is left to Vite's hot update/);
  await expect.poll(names).toEqual(['drift']);
  expect(await save('move.js', '+= 10', '+= 100')).toBe('swapped drift in move.js');
  await game.step(1);
  expect(await first(game, 'Position')).toMatchObject({ Position: { x: 115 } });
});
