import { Vector3 } from 'three';
import { fromRecording } from 'tickscope/agent';
import { describe, expect, test, vi } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';
import { registerGameClass } from '../../values/game-classes.js';
import { constant, playing, variable } from './game.fixture.js';

const SIZE = 20_000;
const SPARK = { colour: 'red' };

class Particle {
  #x = 0;
  kind = SPARK;
  static {
    registerGameClass(Particle, {
      fields: ['kind'],
      privates: { '#x': { get: (o) => o.#x, set: (o, v) => (o.#x = v) } },
    });
  }
  move(by) {
    this.#x += by;
    return this.#x;
  }
}

const listOf = (make) => Array.from({ length: SIZE }, make);
const inItem = { move: (pool, i, by) => (pool[i] += by), path: 'pool.7' };

/** `move` adds to a particle's number and returns it, and `path` leads to that of particle 7. */
const POOLS = {
  'a typed array': { ...inItem, make: () => new Float32Array(10 * SIZE) },
  'an array of numbers': { ...inItem, make: () => Array(5 * SIZE).fill(0) },
  'plain objects': {
    make: () => listOf(() => ({ x: 0, alive: false, kind: SPARK })),
    move: (pool, i, by) => (pool[i].x += by),
    path: 'pool.7.x',
  },
  'objects with vectors': {
    make: () => listOf(() => ({ at: new Vector3(), speed: new Float32Array(2), colour: [0, 0, 0] })),
    move: (pool, i, by) => (pool[i].at.x += by),
    path: 'pool.7.at.x',
  },
  "objects of the game's class": {
    make: () => listOf(() => new Particle()),
    move: (pool, i, by) => pool[i].move(by),
    path: 'pool.7."#x"',
  },
};

describe.each(Object.entries(POOLS))('a pool of %s', (_, { make, move, path }) => {
  test('is attributed, rewound, taken back and saved, and takes memory only for what changes', async () => {
    const { system, play, game, writers, leftOut, variables, adapter, reach, scope } = await playing();
    const pool = constant('pool', make());
    const moveSome = () => [7, SIZE - 1].map((i) => move(pool.value, i, 1));
    system('idle', [], () => {});
    system('particles', [pool], moveSome);
    play(1);
    const first = (await game.timeline()).megabytes;
    play(20);
    expect((await game.timeline()).megabytes - first).toBeLessThan(first);
    expect([variables.describe()[0].state, await writers(path)]).toEqual(['once a frame', Array(21).fill('particles')]);
    const read = () => [7, 8, SIZE - 1].map((i) => move(pool.value, i, 0));
    expect([await leftOut(3), read()]).toEqual([[], [3, 0, 3]]);
    adapter.takingBack(() => reach(pool) ?? moveSome());
    expect(read()).toEqual([3, 0, 3]);
    await game.seek('now');
    expect(read()).toEqual([21, 0, 21]);
    const file = scope.saveRecording();
    const saved = await attach(await fromRecording(file), { via: 'port' });
    expect((await saved.game.writes(null, path)).map(({ after }) => after).slice(0, 2)).toEqual([21, 20]);
    expect((await saved.game.children(null, 'pool', { frame: 2 })).total).toBe(pool.value.length);
  });
});

describe('who wrote a large variable', () => {
  const large = () => constant('pool', new Float64Array(100_000));

  test('is unknown if several systems reach it, and the moments between them say that it is stale', async () => {
    const { system, play, game, writers } = await playing();
    const pool = large();
    system('emit', [pool], () => pool.value[0]++);
    system('fade', [pool], () => pool.value[1]++);
    play(4);
    expect([await writers('pool.0'), await writers('pool.1')]).toEqual([
      ['unknown', 'unknown', 'unknown', 'emit'],
      Array(4).fill('unknown'),
    ]);
    await game.seek(2);
    expect([pool.value[0], pool.value[1]]).toEqual([2, 2]);
    expect((await game.seekBy(1, 'system')).past.leftOut).toEqual(['pool: as it was when the frame began']);
  });

  test('is known with everySystem', async () => {
    const { system, play, writers } = await playing('miniplex', { history: { everySystem: true } });
    const pool = large();
    system('emit', [pool], () => pool.value[0]++);
    system('fade', [], () => pool.value[1]++);
    play(3);
    expect([await writers('pool.0'), await writers('pool.1')]).toEqual([Array(3).fill('emit'), Array(3).fill('fade')]);
  });

  test('is not a system that only reads it, when another writes it without naming it', async () => {
    const { system, play, game, writers } = await playing();
    const pool = large();
    system('draw', [pool], () => {});
    system('fade', [], () => pool.value[1]++);
    play(30);
    expect(new Set(await writers('pool.1'))).toEqual(new Set(['unknown']));
    await game.seek(25);
    expect(pool.value[1]).toBe(25);
  });

  test('is the system that was passed it', async () => {
    const { system, play, writers, variables } = await playing();
    const pool = large();
    variables.add(pool);
    system('fade', [], () => variables.reachValue(pool.value) ?? pool.value[1]++);
    play(4);
    expect((await writers('pool.1')).slice(0, 2)).toEqual(['fade', 'fade']);
  });
});

test('each system that writes a variable of middling size is named', async () => {
  const { system, play, writers } = await playing();
  const pool = constant('pool', new Float64Array(5000));
  system('emit', [pool], () => pool.value[0]++);
  system('fade', [pool], () => pool.value[1]++);
  play(3);
  expect([await writers('pool.0'), await writers('pool.1')]).toEqual([Array(3).fill('emit'), Array(3).fill('fade')]);
});

test('many variables of middling size are compared once a frame, apart from the lightest', async () => {
  const { system, play, variables } = await playing();
  system(
    'idle',
    Array.from({ length: 6 }, (_, i) => constant(`field${i}`, new Float32Array(30_000 - i))),
    () => {},
  );
  play(2);
  expect(variables.describe().map(({ state }) => state)).toEqual([
    ...Array(4).fill('once a frame'),
    'recorded',
    'recorded',
  ]);
});

test.each([
  ['numbers', () => new Float64Array(2 ** 15), (pool, frame) => pool.fill(frame)],
  [
    'objects',
    () => Array.from({ length: 2 ** 14 }, () => ({ x: 0, y: 0 })),
    (pool, frame) => pool.map((each) => (each.x = frame)),
  ],
])('history keeps as many frames of a changing pool of %s as fit its budget', async (_, make, change) => {
  const { system, play, game } = await playing('miniplex', { history: { megabytes: 10 } });
  const pool = constant('pool', make());
  let frame = 0;
  system('particles', [pool], () => change(pool.value, ++frame));
  for (let i = 0; i < 2; i++) {
    play(50);
    const { first, last, megabytes } = await game.timeline();
    // Each frame has a quarter of a megabyte of new numbers.
    expect([last - first >= 28, last - first < 40, megabytes <= 10]).toEqual([true, true, true]);
  }
});

test('what the game adds to a pool while it is in the past joins the pool of the present', async () => {
  const { system, play, game } = await playing();
  const pool = constant(
    'pool',
    Array.from({ length: 300 }, () => ({ x: 0 })),
  );
  system('particles', [pool], () => pool.value[0].x++);
  play(3);
  await game.seek(1);
  pool.value.push({ x: 9 });
  await game.seek('now');
  expect([pool.value.length, pool.value[0], pool.value[300]]).toEqual([301, { x: 3 }, { x: 9 }]);
});

test('what is huge is left out and named, and the rest of its variable is rewound', async () => {
  const { system, play, game, leftOut, variables } = await playing();
  const rows = Array.from({ length: 2500 }, () => new Float64Array(2500));
  const [tiles, level] = [constant('TILES', new Uint8Array(50 * 2 ** 20)), variable('level', { rows, coins: 0 })];
  system('collect', [tiles, level], () => (rows[0][0] = ++level.value.coins));
  play(3);
  expect((await game.timeline()).megabytes).toBeLessThan(1);
  expect(variables.describe().map(({ state }) => state)).toEqual(['left out', 'recorded']);
  expect(await leftOut(1)).toEqual([
    'level.rows: Array(2500), which is too large',
    'TILES: Uint8Array(52428800), which is too large',
  ]);
  expect([level.value.coins, rows[0][0]]).toEqual([1, 3]);
});

test('a list that has grown too large is not restored to what it was', async () => {
  const { system, play, leftOut, game } = await playing();
  const log = constant('log', [1]);
  system('note', [log], () => {});
  play(2);
  log.value.length = 2_000_000;
  play(1);
  expect(await leftOut(1)).toEqual(['log: Array(2000000), which is too large']);
  await game.seek('now');
  expect(log.value.length).toBe(2_000_000);
});

test('no getter of an item is run', async () => {
  const { system, play } = await playing();
  const pool = constant(
    'pool',
    Array.from({ length: 200 }, () => ({ x: 0 })),
  );
  const get = vi.fn();
  system('idle', [pool], () => {});
  play(1);
  pool.value[5] = Object.defineProperty({}, 'x', { get, enumerable: true });
  play(2);
  expect(get).not.toHaveBeenCalled();
});
