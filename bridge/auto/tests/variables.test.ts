import { expect, test } from 'vitest';
import { startGame } from './node-game.fixture.js';

const FILES = {
  'score.js': `export let score = 0;
    export const addScore = (points) => { score += points; };
    export const stats = { shots: 0 };`,
  'grid.js': `export class Grid {
      #cells = new Map();
      static made = 0;
      add(key, entity) { this.#cells.set(key, [...(this.#cells.get(key) ?? []), entity]); }
      get size() { return [...this.#cells.values()].flat().length; }
    }`,
  'game.js': `import { World } from 'miniplex';
    import { Grid } from './grid.js';
    import { addScore, score, stats } from './score.js';
    const world = new World();
    world.add({ gun: true });
    const LIMITS = { pool: 4 };
    const pool = Array.from({ length: LIMITS.pool }, () => ({ life: 0 }));
    const grid = new Grid();
    const owners = new WeakMap();
    const keys = { fire: true };
    const music = { beat: 0 };
    const random = ((seed) => () => (seed = (seed * 16807) % 2147483647))(1);
    function createGun() {
      let cooldown = 0;
      return () => {
        if (--cooldown > 0 || !keys.fire) return;
        cooldown = 3;
        const shot = world.add({ power: random() % 100 });
        grid.add(shot.power % 3, shot);
        owners.set(shot, stats.shots++);
        pool[stats.shots % LIMITS.pool].life = 5;
      };
    }
    const fire = createGun();
    function earn() { for (const shot of world.with('power')) addScore(shot.power + owners.get(shot)); }
    function fade(particles) { for (const particle of particles) particle.life -= 1; }
    setInterval(() => { fire(); earn(); fade(pool); music.beat++; globalThis.ticks = (globalThis.ticks ?? 0) + 1; }, 5);
    process.on('message', (message) => {
      if (message === 'release') keys.fire = false;
      process.send({ score, stats, pool, size: grid.size, entities: world.size, ticks, beat: music.beat, fire: keys.fire });
    });`,
};

const start = (options) => startGame(FILES, { options: { paused: true, ...options } });

test('variables of modules, closures and classes are resources, each with its writer', async () => {
  const { game, names, writers } = await start();
  await game.step(10);
  expect(await names()).toEqual(['fire', 'earn', 'fade']);
  const { values } = await game.resources();
  expect(values).toMatchObject({ stats: { shots: 4 }, cooldown: 3, ticks: 10 });
  expect(Object.keys(values)).toEqual(expect.arrayContaining(['score', 'pool', 'grid', 'seed']));
  for (const name of ['world', 'LIMITS', 'random', 'fire']) expect(values).not.toHaveProperty(name);
  expect(await writers(null, 'score')).toEqual(['earn']);
  expect(await writers(null, 'stats.shots')).toEqual(['fire']);
  expect(await writers(null, 'ticks')).toEqual(['outside']);
  expect((await writers(null, 'pool')).sort()).toEqual(['fade', 'fire']);
  expect((await game.systems())[1].resources).toContain('score');
});

test('a rewind restores them, so that the same frames come again', async () => {
  const { game, ask } = await start();
  await game.step(5);
  const early = await ask();
  await game.step(20);
  const late = await ask();
  expect((await game.seek(5)).past.leftOut).toBeUndefined();
  expect(await ask()).toEqual(early);
  await game.step(20);
  expect(await ask()).toEqual(late);
});

test('an edit reaches a variable that its module does not export a way to set, and can be undone', async () => {
  const { game, ask } = await start();
  await game.step(2);
  const { score } = await ask();
  await game.set(null, 'score', 5000);
  expect((await ask()).score).toBe(5000);
  await game.undo();
  expect((await ask()).score).toBe(score);
});

test('the keys stay as they are now, and so do the variables that the options name', async () => {
  const { game, ask } = await start({ ignore: ['music'] });
  await game.step(10);
  await ask('release');
  await game.step(2);
  await game.seek(3);
  expect(await ask()).toMatchObject({ ticks: 3, beat: 12, fire: false });
  expect((await game.resources()).values).not.toHaveProperty('music');
});

test('a file that the options leave out runs as it is written', async () => {
  const { game, ask } = await start({ exclude: ['score.js'] });
  await game.step(10);
  const { score } = await ask();
  await game.seek(3);
  expect(await ask()).toMatchObject({ ticks: 3, score });
  expect((await game.read('found', {})).files).toBe(2);
});

test('a rewind names a variable that it cannot put back', async () => {
  const { game } = await startGame(
    {
      'node_modules/physics/package.json': '{ "type": "module", "main": "index.js" }',
      'node_modules/physics/index.js': 'export class Space { __wbg_ptr = 8; step() {} }',
      'game.js': `import { World } from 'miniplex';
        import { Space } from 'physics';
        const world = new World(), space = new Space();
        function simulate() { space.step(); world.add({ body: true }); }
        setInterval(simulate, 5);`,
    },
    { options: { paused: true } },
  );
  await game.step(4);
  expect((await game.seek(2)).past.leftOut).toEqual([expect.stringMatching(/^space: Space/)]);
});

test('a zustand store is a resource, and its subscribers hear of a rewind', async () => {
  const { game, ask, writers } = await startGame(
    `import { World } from 'miniplex';
    import { createStore } from 'zustand/vanilla';
    const world = new World();
    const hud = createStore((set) => ({ fuel: 100, burn: (dt) => set(({ fuel }) => ({ fuel: fuel - dt })) }));
    const { burn } = hud.getState();
    const shown = [];
    hud.subscribe(({ fuel }) => shown.push(fuel));
    function spawn() { world.add({ body: true }); }
    setInterval(() => { spawn(); burn(2); }, 5);
    process.on('message', () => process.send([hud.getState().fuel, shown.at(-1)]));`,
    { options: { paused: true, ignore: ['shown'] } },
  );
  await game.step(10);
  expect(await writers(null, 'hud.fuel')).toEqual(['burn']);
  await game.seek(4);
  expect(await ask()).toEqual([92, 92]);
});

test("an object that is reached through a module's namespace is found", async () => {
  const { game } = await startGame(
    {
      'state.js': 'export const tally = { shots: 0 };',
      'game.js': `import { World } from 'miniplex'; import * as state from './state.js';
        const world = new World();
        setInterval(function shoot() { world.add({ shot: ++state.tally.shots }); }, 5);`,
    },
    { options: { paused: true } },
  );
  await game.step(5);
  await game.seek(2);
  expect((await game.resources()).values.tally).toEqual({ shots: 2 });
});
