import { expect, test } from 'vitest';
import { startGame } from './node-game.fixture.js';

const KOOTA = `
import { createWorld, trait } from 'koota';
export const Position = trait({ x: 0 });
export const Velocity = trait({ x: 1 });
export const Age = trait({ frames: 0 });
export const Time = trait({ now: 0 });
export const world = createWorld(Time);
world.spawn(Position, Velocity, Age);
`;
const FROM_WORLD = "import { Age, Position, Time, Velocity, world } from './world.js';";
const MOVE = 'world.query(Position, Velocity).updateEach(([p, v]) => { p.x += v.x; });';
const AGE = 'world.query(Age).updateEach(([age]) => { age.frames++; });';

const firstId = async (game, query = 'Position') => (await game.query(query)).rows[0].id;

test('a function that calls systems in turn, with loops of its own between the calls', async () => {
  const { game, names, play, writers } = await startGame({
    'world.js': KOOTA,
    'systems/move.js': `import { Position, Velocity } from '../world.js';

      export function move(world) { ${MOVE} clampAll(world); }
      function clampAll(world) { world.query(Position).updateEach(([p]) => { p.x = Math.min(p.x, 1e6); }); }`,
    'systems/age.js': `import { Age, world } from '../world.js';
      export default function () { ${AGE} }`,
    'game.js': `${FROM_WORLD}
      import age from './systems/age.js';
      import { move } from './systems/move.js';
      const getFirst = (world) => world.queryFirst(Velocity);
      function gameLoop(world) {
        move(world);
        for (const entity of world.query(Velocity)) entity.set(Velocity, { x: getFirst(world).get(Velocity).x + 1 });
        age();
      }
      setInterval(() => {
        world.set(Time, { now: world.get(Time).now + 1 });
        gameLoop(world);
      }, 5);`,
  });
  await play(8);
  expect(await names()).toEqual(['move', 'age']);
  expect((await game.systems()).map(({ site }) => site)).toEqual([
    { file: 'systems/move.js', line: 3 },
    { file: 'systems/age.js', line: 2 },
  ]);
  const id = await firstId(game);
  await game.step(3);
  const lastWriter = async (path) => (await game.writes(id, path)).map(({ system, source }) => system ?? source)[0];
  expect(await lastWriter('Position.x')).toBe('move');
  expect(await lastWriter('Velocity.x')).toBe('outside');
  expect(await lastWriter('Age.frames')).toBe('age');
  expect(await writers(null, 'Time.now')).toEqual(['outside']);
  expect(game.info.name).toBe('arena');
});

test('a directed schedule that is filled from several files, with async systems and two of one name', async () => {
  const { game, names, play, writers } = await startGame({
    'world.js': KOOTA,
    'a.js': `${FROM_WORLD} export function init() { ${MOVE} }`,
    'b.js': `${FROM_WORLD} export async function init({ world }) { ${AGE} }`,
    'game.js': `${FROM_WORLD}
      import { Schedule } from 'directed';
      import * as a from './a.js';
      import * as b from './b.js';
      const speedUp = ({ world }) => world.query(Velocity).updateEach(([v]) => { v.x += 1; });
      const schedule = new Schedule();
      schedule.add(a.init);
      schedule.add(b.init, { before: a.init });
      schedule.add(speedUp, { after: a.init });
      schedule.build();
      setInterval(() => schedule.run({ world }), 5);`,
  });
  const frame = await play(8);
  expect(await names()).toEqual(['init', 'init', 'speedUp']);
  const systems = await game.systems();
  expect(systems.map(({ site, writes }) => [site.file, writes])).toEqual([
    ['b.js', ['Age']],
    ['a.js', ['Position']],
    ['game.js', ['Velocity']],
  ]);
  const id = await firstId(game);
  expect(await writers(id, 'Velocity.x')).toEqual(['speedUp']);
  await game.setSystemEnabled(systems[0].id, false);
  await game.step(2);
  const { Age, Velocity } = (await game.entity(id)).components;
  expect([Age.frames, Velocity.x]).toEqual([frame, frame + 3]);
});

test('closures from factories, kept in a collection, on a world that is a local variable', async () => {
  const { game, names, play, writers } = await startGame(`
    import { World } from 'miniplex';
    const createMover = (world, axis) => {
      const moving = world.with('position');
      return (dt) => { for (const { position } of moving) position[axis] += dt; };
    };
    function createSpawner(world) {
      let cooldown = 3;
      return () => {
        if (--cooldown > 0) return;
        cooldown = 3;
        world.add({ spawned: true });
      };
    }
    function main() {
      const level = new World();
      level.add({ position: { x: 0, y: 0 } });
      const systems = new Set([createSpawner(level), createMover(level, 'x'), createMover(level, 'y')]);
      const loop = () => {
        systems.forEach((system) => system(1));
        setTimeout(loop, 5);
      };
      loop();
    }
    setTimeout(main, 30);`);
  const frame = await play(8);
  expect(game.info.name).toBe('level');
  expect(await names()).toEqual(['createSpawner', 'createMover', 'createMover']);
  expect(await writers(null, 'cooldown')).toEqual(['createSpawner']);
  await game.setSystemEnabled((await game.systems())[2].id, false);
  await game.step(4);
  expect((await game.entity(await firstId(game, 'position'))).components.position).toEqual({ x: frame + 4, y: frame });
});

test("class fields that an engine's scene calls, with a new world for each start", async () => {
  const { client, game, names, play, ask } = await startGame(
    `import { addComponent, addEntity, createWorld, defineComponent, defineQuery, defineSystem, Types } from 'bitecs';
    const Position = defineComponent({ x: Types.f32 });
    const createMove = () => {
      const moving = defineQuery([Position]);
      return defineSystem((world) => { for (const eid of moving(world)) Position.x[eid]++; return world; });
    };
    const createWait = () => defineSystem((world) => world);
    class Play {
      world; moveSystem; waitSystem; ticks = 0;
      create() {
        this.world = createWorld();
        addComponent(this.world, Position, addEntity(this.world));
        this.moveSystem = createMove();
        this.waitSystem = createWait();
      }
      update() {
        this.ticks++;
        this.waitSystem(this.world);
        this.moveSystem(this.world);
      }
    }
    const scene = new Play();
    scene.create();
    setInterval(scene.update.bind(scene), 5);
    process.on('message', () => process.send(scene.create() ?? 'started'));`,
    { as: { bitecs: 'bitecs3' } },
  );
  const frame = await play(8);
  expect(await names()).toEqual(['waitSystem', 'moveSystem']);
  await game.seek(3);
  expect((await game.query('Position')).rows[0].components.Position.x).toBe(3);
  expect(await game.step()).toMatchObject({ frame: 4, past: null });
  expect(frame).toBeGreaterThan(4);

  await game.resume();
  await ask();
  await expect
    .poll(() => client.worlds().map(({ info }) => [info.name, info.id === game.info.id]))
    .toEqual([['arena', false]]);
  const next = await client.world('arena');
  await expect.poll(async () => (await next.systems()).map(({ name }) => name)).toEqual(['waitSystem', 'moveSystem']);
});

test('objects of classes with an update method are named after their classes', async () => {
  const { names, play } = await startGame({
    'world.js': KOOTA,
    'game.js': `${FROM_WORLD}
      class System { update() { this.work(); } }
      class Movement extends System { work() { ${MOVE} } }
      class Ageing { update() { ${AGE} } }
      const systems = [new Ageing(), new Movement(), { name: 'brake', update() { world.query(Velocity); } }];
      setInterval(() => { for (const system of systems) system.update(); }, 5);`,
  });
  await play(8);
  expect(await names()).toEqual(['Ageing', 'Movement', 'brake']);
});

test('a fixed step inside a faster loop: a step is a frame in which the simulation moves', async () => {
  const { game, names, play } = await startGame({
    'world.js': KOOTA,
    'game.js': `${FROM_WORLD}
      function move() { ${MOVE} }
      function age() { ${AGE} }
      function render() { world.query(Position); }
      function simulate() { move(); age(); }
      let last = performance.now(), owed = 0;
      setInterval(() => {
        const now = performance.now();
        owed += Math.min(now - last, 10);
        last = now;
        while (owed >= 25) { simulate(); owed -= 25; }
        render();
      }, 4);`,
  });
  await play(6);
  expect((await names()).sort()).toEqual(['age', 'move', 'render']);
  const id = await firstId(game);
  const x = async () => (await game.entity(id)).components.Position.x;
  const before = await x();
  await game.step(5);
  expect(await x()).toBe(before + 5);
  expect((await game.systems()).filter(({ always }) => always).map(({ name }) => name)).toEqual(['render']);
});

test.each([
  ['a promise of a timer', 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));'],
  ["Node's own sleep", "import { setTimeout as sleep } from 'node:timers/promises';"],
])('an async loop that waits for %s is paused, stepped and rewound with its own variables', async (_, sleep) => {
  const { game, names, play } = await startGame({
    'world.js': KOOTA,
    'game.js': `${FROM_WORLD} ${sleep}
      function move() { ${MOVE} }
      function age() { ${AGE} }
      async function main() {
        let turns = 0;
        for (;;) { await sleep(5); move(); age(); turns++; }
      }
      main();`,
  });
  const frame = await play(8);
  expect(await names()).toEqual(['move', 'age']);
  const turns = async () => (await game.resources()).values.turns;
  const before = await turns();
  await game.step(2);
  expect(await turns()).toBe(before + 2);
  await game.seek(frame);
  expect(await turns()).toEqual(before);
});

test("a loop that a library's timer drives is found by its calls", async () => {
  const { game, names, play } = await startGame({
    'world.js': KOOTA,
    'node_modules/ticker/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/ticker/index.js': 'export const every = (run) => setInterval(run, 5);',
    'game.js': `${FROM_WORLD}
      import { every } from 'ticker';
      function move() { ${MOVE} }
      function age() { ${AGE} }
      every(() => { move(); age(); });`,
  });
  await play(8);
  expect(await names()).toEqual(['move', 'age']);
  const id = await firstId(game);
  const x = async () => (await game.entity(id)).components.Position.x;
  const before = await x();
  await game.step(3);
  expect(await x()).toBe(before + 3);
});

test('a loop that waits in a menu has its systems found once it plays', async () => {
  const { game, names, play, ask } = await startGame({
    'world.js': KOOTA,
    'game.js': `${FROM_WORLD}
      let isPlaying = false;
      function move() { ${MOVE} }
      function age() { ${AGE} }
      function update() { if (!isPlaying) return; move(); age(); }
      setInterval(update, 5);
      process.on('message', () => process.send((isPlaying = true)));`,
  });
  expect((await game.read('found', {})).missing).toMatchObject([{ text: /No loop/, code: /scope\.frame/ }]);
  await ask();
  await play(5);
  expect(await names()).toEqual(['move', 'age']);
  expect(await game.read('found', {})).toMatchObject({
    loop: 'a timer',
    missing: [],
    site: { file: 'world.js', line: 7 },
  });
});

test.each([
  ['in a function of their own', 'update();'],
  ['in the loop itself', 'spawn(); move();'],
])('many fixed steps in a turn, %s, keep a system that mostly waits', async (_, step) => {
  const { game, names, play } = await startGame({
    'world.js': KOOTA,
    'game.js': `${FROM_WORLD}
      let seed = 1, cooldown = 0, acc = 0;
      const random = () => (seed = (seed * 16807) % 2147483647);
      function spawn() { if (--cooldown > 0) return; cooldown = 50; world.spawn(Age({ frames: random() })); }
      function move() { ${MOVE} }
      function update() { spawn(); move(); }
      let turns = 0;
      setInterval(() => { acc += ++turns < 5 ? 0 : 12; while (acc >= 1) { ${step} acc -= 1; } }, 5);`,
  });
  await play(12);
  expect(await names()).toEqual(['spawn', 'move']);
  const { id } = (await game.query('Age')).rows.at(-1);
  expect((await game.writes(id)).find(({ kind }) => kind === 'spawn').system).toBe('spawn');
});

test('anonymous callbacks at the top of a file are told apart by their lines', async () => {
  const { names, play } = await startGame({
    'world.js': KOOTA,
    'game.js': `${FROM_WORLD} const all = [];
      all.push(() => { ${MOVE} });
      all.push(() => { ${AGE} });
      setInterval(() => { for (const run of all) run(); }, 5);`,
  });
  await play(3);
  expect(await names()).toEqual(['game:2', 'game:3']);
});

test('a scene that starts again at once replaces its world each time', async () => {
  const { client, game, ask } = await startGame(`import { World } from 'miniplex';
    class Play {
      create() { this.ecs = new World(); this.ecs.add({ x: 0 }); }
      update() { this.move(); this.count(); }
      move() { for (const entity of this.ecs.with('x')) entity.x++; }
      count() { this.size = this.ecs.size; }
    }
    const scene = new Play();
    scene.create();
    setInterval(() => scene.update(), 5);
    process.on('message', () => process.send(scene.create() ?? 'started'));`);
  let current = game;
  for (let start = 0; start < 3; start++) {
    const { id } = current.info;
    await expect.poll(async () => (await current.status()).frame).toBeGreaterThan(5);
    await ask();
    await expect.poll(() => client.worlds().map(({ info }) => [info.name, info.id === id])).toEqual([['arena', false]]);
    current = await client.world();
  }
});
