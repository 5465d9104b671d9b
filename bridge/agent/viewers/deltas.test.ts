import fc from 'fast-check';
import { ChildOf, component, loadWorld, Name, saveWorld, t, World } from 'tickscope';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Extra, Frozen, Health, Likes, Owns, Position, Team } from '../../../ecs/game.fixture.js';
import { CORE } from '../../../ecs/world/world.js';
import { fromNative } from '../../adapters/native/native-adapter.js';
import { Client } from '../../client/client.js';
import { memoryTransports } from '../../transport/memory.js';
import { Agent } from '../agent.js';

const Mood = component('Mood', { calm: t.bool(), word: t.string(), kind: t.enum(['a', 'b']), about: t.entity() });
const Odd = component('Odd', { $: t.f32() });

/** A client on `world`. `toViewer` and `toGame` may rewrite each message on its way. */
async function join(world, { toViewer = (message) => message, toGame = (message) => message } = {}) {
  const [near, far] = memoryTransports();
  const adapter = fromNative(world);
  const agent = new Agent(adapter, 'followed');
  const updates = [];
  const through = (end, rewrite) => ({ ...end, send: (text) => end.send(JSON.stringify(rewrite(JSON.parse(text)))) });
  agent.serve(() =>
    through(far, (message) => {
      updates.push(...structuredClone(message.updates ?? []));
      return toViewer(message);
    }),
  );
  const client = new Client(() => through(near, toGame));
  const close = () => [client.close(), agent.close()];
  onTestFinished(close);
  const game = await client.world();
  /** Each command refreshes every view, and a few with no change between them let deltas begin. */
  const settle = async (times = 3) => {
    for (let i = 0; i < times; i++) await game.resume();
  };
  return { adapter, game, updates, settle, close };
}

/** Writes as a system does: straight into the column, where nothing but a look can see it. */
const push = (world, by = 1) =>
  world.query(Position).eachTable((count, { x }) => {
    for (let i = 0; i < count; i++) x[i] += by;
  });

const CHANGES = {
  push: (world) => push(world),
  odd: (world, a, _, n) => world.add(a, Position({ y: [NaN, -0, 0, Infinity, 0.1][n % 5] })),
  hurt: (world, a, _, n) => world.add(a, Health({ hp: n })),
  rename: (world, a, _, n) => world.add(a, Name(`n${n}`)),
  mood: (world, a, b, n) =>
    world.add(a, Mood([{ calm: n > 4 }, { word: `w${n}` }, { kind: 'b' }, { about: b }][n % 4])),
  freeze: (world, a) => (world.has(a, Frozen) ? world.remove(a, Frozen) : world.add(a, Frozen)),
  like: (world, a, b) => (world.has(a, Likes(b)) ? world.remove(a, Likes(b)) : world.add(a, Likes(b))),
  own: (world, a, b, n) => world.add(a, Owns(b, { count: n })),
  team: (world, a, _, n) => world.add(a, Team(n % 2 ? 'red' : 'blue')),
  object: (world, a) =>
    world.has(a, Extra) ? world.get(a, Extra).value.n++ : world.add(a, Extra({ value: { n: 0 } })),
  dollar: (world, a, _, n) => world.add(a, Odd({ $: n })),
  spawn: (world, a) => world.spawn(Position, ChildOf(a)),
  spawnMany: (world) => world.spawnMany(20, Position, Health),
  despawn: (world, a) => a > 2 && world.despawn(a),
  replace: (world, a) => a > 2 && [world.despawn(a), world.spawn(Position, Health)],
  reserve: (world, _, __, n) => world.reserve(100 * n, Position, Health),
  compact: (world) => world.compact(),
  reload: (world) => loadWorld(world, saveWorld(world)),
  system: (world, _, b) => world.system('follow', () => world.query(Position, Likes(b)).count()),
  learn: (world, a) => [CHANGES.system(world, a, a), world.tick(1)],
  forget: (world) => world[CORE].schedule.systems[0]?.remove(),
  switch: (world) => world[CORE].schedule.systems.map((system) => (system.enabled = !system.enabled)),
  tick: (world) => world.tick(1),
};

const VIEWS = [
  ['entity', { id: '1' }],
  ['entity', { id: '2' }],
  ['rows', { query: 'Position, Health' }],
  ['rows', { query: 'Position, !Frozen', include: ['Mood', 'Owns', 'Team'], offset: 1, limit: 3 }],
  ['rows', { query: '(Likes, #1) || Odd || Extra' }],
  ['rows', { query: 'Health', ids: ['3', '1'], sort: { descending: true } }],
  ['rows', { query: 'Health.hp < 5' }],
  ['rows', { query: 'Health', sort: { field: 'Health.hp' } }],
];

test('whatever the game does, a view that is kept up by deltas shows what a fresh reading does', async () => {
  let deltas = 0;
  const index = fc.nat(9);
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), index, index, index), {
    minLength: 15,
    maxLength: 30,
  });
  const check = async (changes) => {
    const world = new World();
    for (let i = 0; i < 5; i++) world.spawn(Position, Health);
    const { game, updates, settle, close } = await join(world);
    const shown = VIEWS.map(() => []);
    for (const [i, [name, params]] of VIEWS.entries()) game.subscribe(name, params, (result) => shown[i].push(result));
    for (const [name, a, b, n] of changes) {
      await settle();
      const living = world
        .query(Position)
        .entities()
        .sort((x, y) => x - y);
      CHANGES[name](world, living[a % living.length], living[b % 2], n);
      if (n % 2) push(world);
      const fresh = await Promise.all(VIEWS.map(([view, params]) => game.read(view, params)));
      await settle(1);
      // A scan that a busy machine cuts into slices ends a little later.
      await vi.waitFor(() => expect(shown.map((results) => results.at(-1))).toEqual(fresh), { interval: 1 });
    }
    for (const results of shown)
      for (const [i, result] of results.entries()) expect(result).not.toEqual(results[i - 1]);
    deltas += updates.filter(({ delta }) => delta).length;
    close();
  };
  await fc.assert(fc.asyncProperty(steps, check), { seed: 8425, numRuns: 60 });
  expect(deltas).toBeGreaterThan(200);
}, 60_000);

test('while a world keeps its structure, only the numbers that changed are read and sent, and nothing is scanned', async () => {
  const world = new World();
  world.spawnMany(2, Position, Health);
  const { adapter, game, updates, settle } = await join(world);
  game.watch('Position, Health', {}, () => {});
  await vi.waitUntil(() => updates.length > 0);
  await settle();
  const spies = [vi.spyOn(adapter.reader.archetypes()[0], 'read'), vi.spyOn(adapter.reader, 'archetypes')];
  world.set(2, Health, { hp: 7 });
  await settle();
  push(world);
  await settle();
  expect(updates.slice(1).map(({ cells, delta }) => [cells?.[5], delta])).toEqual([
    [
      ['rows', 1, 'components', 'Health', 'hp'],
      [5, 7],
    ],
    [undefined, [0, 1, 3, 1]],
  ]);
  expect(spies.map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
});

test('a number is not lost beside a cell that changes and still means the same', async () => {
  const world = new World();
  world.spawn(Position, Mood({ calm: true }));
  const { game, settle } = await join(world);
  const seen = [];
  game.subscribe('entity', { id: '1' }, ({ components }) => seen.push(components.Position.x));
  for (const calm of [1, 2]) {
    await settle();
    push(world);
    world.query(Mood).eachTable((_, mood) => mood.calm.fill(calm));
  }
  await settle();
  expect(seen).toEqual([0, 1, 2]);
});

test('a followed view goes to the past with the world, and comes back', async () => {
  const world = new World();
  world.spawn(Position);
  world.system('push', () => push(world));
  const { game, settle } = await join(world);
  let x;
  game.subscribe('entity', { id: '1' }, ({ components }) => (x = components.Position.x));
  await settle();
  await game.step(5);
  const seen = [x];
  for (const frame of [2, 5]) seen.push(await game.seek(frame).then(() => x));
  expect(seen).toEqual([5, 2, 5]);
});

describe('the client', () => {
  async function watched(options, listener = () => {}) {
    const world = new World();
    world.spawn(Position, Health);
    const joined = await join(world, options);
    const seen = [];
    joined.game.subscribe('entity', { id: '1' }, listener);
    joined.game.subscribe('entity', { id: '1' }, ({ components }) => seen.push(components.Position.x));
    for (let i = 0; i < 2; i++) {
      await joined.settle();
      push(world);
    }
    await joined.settle();
    return { ...joined, seen };
  }

  test.each([
    ['a prototype', { cells: [['__proto__', 'toString']] }],
    ['a constructor', { cells: [['constructor', 'prototype', 'toString']] }],
    ["an array's length", { cells: [['has', 'length']] }],
    ['a field that is not there', { cells: [['components', 'Position', 'z']] }],
    ['no place at all', { cells: [[]] }],
    ['a cell that was never named', { delta: [9, 1] }],
    ['half a pair', { delta: [0] }],
  ])('subscribes again when a delta is for %s', async (_, fault) => {
    const spoil = (update) => (update.delta ? { ...update, ...fault } : update);
    const { seen, updates } = await watched({
      toViewer: (message) => ({ ...message, updates: message.updates?.map(spoil) }),
    });
    expect([seen, typeof {}.toString, updates.some(({ delta }) => delta)]).toEqual([[0, 1, 2], 'function', true]);
  });

  test('keeps its own copy, whatever a listener does to a result', async () => {
    const hps = [];
    await watched({}, ({ components }) => hps.push(components.Health.hp--));
    expect(hps).toEqual([100, 100, 100]);
  });

  test("gives a batch to every listener, and throws one's exception on its own", async () => {
    const thrown = [];
    const queue = queueMicrotask;
    vi.stubGlobal('queueMicrotask', (task) =>
      queue(() => {
        try {
          task();
        } catch ({ message }) {
          thrown.push(message);
        }
      }),
    );
    onTestFinished(() => vi.unstubAllGlobals());
    const { seen } = await watched({}, () => {
      throw new Error('no');
    });
    expect([seen, thrown]).toEqual([
      [0, 1, 2],
      ['no', 'no', 'no'],
    ]);
  });

  test('follows a game that sends no batches', async () => {
    const { seen, updates } = await watched({ toGame: ({ batched: _, ...message }) => message });
    expect([seen, updates]).toEqual([[0, 1, 2], []]);
  });
});
