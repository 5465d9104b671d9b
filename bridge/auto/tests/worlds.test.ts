import { expect, test } from 'vitest';
import { REGISTER, runNode, startGame, writeProject } from './node-game.fixture.js';

const BITECS = `
  const world = createWorld();
  const components = { Position: { x: [] } };
  const Health = { hp: [] };
  const Follows = createRelation();
  const [a, b] = [addEntity(world), addEntity(world)];
  for (const part of [components.Position, Health, Follows(b)]) addComponent(world, a, part);
  components.Position.x[a] = 0;
  Health.hp[a] = 5;
  function move(world) { for (const eid of query(world, [components.Position, Health])) components.Position.x[eid]++; }
  function rest(world) { query(world, [Not(Health)]); }
  setInterval(() => { move(world); rest(world); }, 5);`;
const NAMES = '{ addComponent, addEntity, createRelation, createWorld, Not, query }';

test.each([
  ['an ES module', { 'game.js': `import ${NAMES} from 'bitecs';${BITECS}` }, {}],
  [
    'a namespace',
    { 'game.js': `import * as ecs from 'bitecs'; const ${NAMES} = 'defineQuery' in ecs ? {} : ecs;${BITECS}` },
    {},
  ],
  [
    'a file that passes the library on',
    { 'ecs.js': "export * from 'bitecs';", 'game.js': `import ${NAMES} from './ecs.js';${BITECS}` },
    {},
  ],
  ['CommonJS', { 'game.js': `const ${NAMES} = require('bitecs');${BITECS}` }, { type: 'commonjs' }],
  ...[
    ['--import', 'tsx', ...REGISTER],
    [...REGISTER, '--import', 'tsx'],
  ].map((args) => [
    `TypeScript with ${args.join(' ')}`,
    {
      'game.ts': `import ${NAMES} from 'bitecs'; interface W {}${BITECS.replaceAll('(world) {', '(world: W): void {')}`,
    },
    { args: [...args, 'game.ts'] },
  ]),
])('components, relations and systems have their names and sites in %s', async (_, files, settings) => {
  const { game, play } = await startGame(files, settings);
  await play(5);
  expect((await game.components()).map(({ name }) => name).sort()).toEqual(['Follows', 'Health', 'Position']);
  expect(await game.systems()).toMatchObject([
    {
      name: 'move',
      site: { line: 10 },
      reads: ['Health'],
      writes: ['Position'],
      queries: [{ text: 'Position, Health' }],
    },
    { name: 'rest', site: { line: 11 } },
  ]);
  const { systems } = await game.entity((await game.query('Health')).rows[0].id);
  expect(systems.map(({ name, fails }) => [name, fails])).toEqual([
    ['move', null],
    ['rest', 'has Health'],
  ]);
  expect(Object.keys((await game.resources()).values)).toEqual([]);
});

test('each world is listed with its own systems, also one in a worker, and a pause stops the others of its thread', async () => {
  const sim = (name) => `const ${name} = new World(); ${name}.add({ n: 0 });
    function run_${name}() { for (const entity of ${name}.entities) entity.n++; }`;
  const { client, game, play, names } = await startGame(
    {
      'game.js': `import { World } from 'miniplex'; import { Worker } from 'node:worker_threads';
        ${sim('server')}
        ${sim('mirror')}
        setInterval(() => { run_server(); run_mirror(); }, 5);
        new Worker(new URL('./worker.js', import.meta.url));`,
      'worker.js': `import { World } from 'miniplex'; ${sim('world')} setInterval(run_world, 5);`,
    },
    { world: 'server' },
  );
  await play(5);
  await expect
    .poll(() =>
      client
        .worlds()
        .map(({ info }) => info.name)
        .sort(),
    )
    .toEqual(['arena worker', 'mirror', 'server']);
  const [mirror, worker] = [await client.world('mirror'), await client.world('arena worker')];
  expect(await names()).toEqual(['run_server']);
  expect(await mirror.systems()).toMatchObject([{ name: 'run_mirror' }]);
  await expect.poll(() => worker.systems()).toMatchObject([{ name: 'run_world', site: { file: 'worker.js' } }]);
  const { frame, notice } = await mirror.status();
  expect(notice).toMatch(/another of its worlds/);
  await game.step(2);
  expect((await mirror.status()).frame).toBe(frame + 2);
});

test.each([
  ['an interval', 'setInterval(() => this.tick(), 5);'],
  ['a chain of timeouts', 'const next = () => { this.tick(); setTimeout(next, 5); }; setTimeout(next, 5);'],
])(
  "a server's rooms, each on %s, have their own frames, and a rewind of one leaves the other whole",
  async (_, loop) => {
    const { game, names, play, ask } = await startGame(
      `import { World } from 'miniplex';
    class MoveSystem { update(world) { for (const entity of world.with('x')) entity.x++; } }
    class AgeSystem { update(world) { for (const entity of world.with('age')) entity.age++; } }
    class Room {
      world = new World(); ticks = 0; systems = [new MoveSystem(), new AgeSystem()];
      constructor() { this.player = this.world.add({ x: 0, age: 0 }); ${loop} }
      tick() { this.ticks++; for (const s of this.systems) s.update(this.world); }
    }
    const rooms = [new Room(), new Room()];
    process.on('message', () => process.send(rooms.map(({ ticks, player }) => [ticks, player.x])));`,
      { world: 'arena' },
    );
    const frame = await play(10);
    expect(await names()).toEqual(['MoveSystem', 'AgeSystem']);
    const [[x]] = await ask();
    await game.step(20);
    const [ours, theirs] = await ask();
    expect(ours).toEqual([x + 20, x + 20]);
    expect((await game.seek(frame)).past.leftOut).toEqual([
      expect.stringMatching(/"arena 2", which stays in the present/),
    ]);
    expect(await ask()).toEqual([[x, x], theirs]);
  },
);

const INSPECTS = `import { World } from 'miniplex';
  import { inspect } from 'tickscope/agent';
  import { fromMiniplex } from 'tickscope/miniplex';
  const world = new World();
  world.add({ n: 0 });
  const attach = () => inspect(fromMiniplex(world, { resources: { own: { a: 1 } } }), { name: 'mine' });
  function count() { for (const entity of world.entities) entity.n++; }`;

test.each([
  ['at once', 'attach();'],
  ['later', 'setTimeout(attach, 100);'],
])(
  'a world that the game inspects itself %s keeps its options, is listed once, and gets its systems',
  async (_, line) => {
    const { client, game, play, names } = await startGame(`${INSPECTS} ${line} setInterval(count, 5);`, {
      world: 'mine',
    });
    await play(5);
    expect(client.worlds().map(({ info }) => info.name)).toEqual(['mine']);
    expect(await names()).toEqual(['count']);
    expect((await game.resources()).values.own).toEqual({ a: 1 });
  },
);

test.each([
  ["scope.system('byHand', count)", 'byHand'],
  ['scope.schedule({ listed: count })', 'listed'],
])('a game that hands over its systems with %s keeps just those', async (wrapped, name) => {
  const { game, play, names } = await startGame(`${INSPECTS} const scope = attach(); setInterval(${wrapped}, 5);`);
  const frame = await play(5);
  expect(await names()).toEqual([name]);
  await game.step(2);
  expect((await game.query('n')).rows[0].components.n).toBe(frame + 2);
});

test('a game that ends by itself prints what it does without Tickscope, and exits as soon', async () => {
  const cwd = writeProject({
    'game.js': `import { createWorld, trait } from 'koota';
      let seed = 7, frames = 0;
      const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
      const Body = trait({ x: 0 }), world = createWorld();
      function spawn() { world.spawn(Body({ x: random() })); }
      async function move() { world.query(Body).updateEach(([body]) => { body.x *= 1 + random(); }); }
      function cull() { for (const entity of world.query(Body)) if (entity.get(Body).x > 50) entity.destroy(); }
      const loop = setInterval(async () => {
        spawn(); await move(); cull();
        if (++frames < 60) return;
        clearInterval(loop);
        console.log(JSON.stringify(world.query(Body).map((entity) => [entity, entity.get(Body).x])), seed);
      }, 1);`,
  });
  const plain = await (await runNode(cwd, ['game.js'])).ended();
  expect(plain.stdout.length).toBeGreaterThan(100);
  expect(await (await runNode(cwd, [...REGISTER, 'game.js'])).ended()).toEqual(plain);
});

test('a file that cannot be transformed runs as it is, with one warning, and the report names it', async () => {
  const { game, play, output } = await startGame({
    // Engines accept this old mistake until it runs, and the parser does not.
    'old.cjs': 'if (false) String() = 1; exports.sum = 9000;',
    'game.js': `import ${NAMES} from 'bitecs'; import { sum } from './old.cjs'; console.log(sum);${BITECS}`,
  });
  await play(3);
  expect(output.stdout).toBe('9000\n');
  expect(output.stderr.match(/old\.cjs runs as it is written/g)).toHaveLength(1);
  expect((await game.read('found', {})).missing).toMatchObject([{ site: { file: 'old.cjs' } }]);
});

test('a misspelt option is refused with its place', async () => {
  const cwd = writeProject({ 'game.js': '' }, { options: { exlude: [] } });
  const { code, stderr } = await (await runNode(cwd, [...REGISTER, 'game.js'])).ended();
  expect(code).toBe(1);
  expect(stderr).toMatch(/"tickscope" in .*package\.json has no option "exlude"\. Did you mean "exclude"/);
});
