import { World as MiniplexWorld } from 'miniplex';
import { Mesh } from 'three';
import { World } from 'tickscope';
import { fromRecording, inspect } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, test } from 'vitest';
import { LIBRARIES, put } from '../adapters/conformance/games.fixture.js';
import { attach, refusal } from '../agent/attach.fixture.js';
import { played } from './played.fixture.js';
import { HOLDERS } from './scenes.fixture.js';

class Fuse {
  #left = 10;
  label = 'short';
  burn() {
    return --this.#left > 0 ? this.#left : 0;
  }
}

class Speaker {
  volume = 0;
  context = new Mesh();
}

test.each(Object.keys(HOLDERS))(
  '#private state in %s is marked in the past, and the rewind says so',
  async (holder) => {
    const fuse = new Fuse();
    const [target] = HOLDERS[holder](fuse);
    const { game } = await played(target, () => fuse.burn(), 3);
    expect(JSON.stringify((await game.entity('1')).components)).not.toMatch(/not recorded/);
    const { past } = await game.seek(1);
    expect(past.leftOut).toEqual([expect.stringMatching(/^Held.*: (#private fields|Fuse)$/)]);
    expect(JSON.stringify((await game.entity('1')).components)).toMatch(/not recorded/);
    expect(Object.keys(fuse)).toEqual(['label']);
    const recording = await attach(await fromRecording(await game.saveRecording()), { via: 'postMessage' });
    expect(JSON.stringify((await recording.game.entity('1')).components)).toMatch(/not recorded/);
  },
);

test('history never says "no writes" of a value that it does not watch', async () => {
  const stats = Object.defineProperty({ hp: 1 }, 'power', { get: () => 2, enumerable: true });
  const leader = { hp: 1 };
  const entity = {
    sound: new Speaker(),
    mesh: new Mesh(),
    bomb: { fuse: new Fuse() },
    stats,
    leader,
    notes: [],
    calm: 1,
  };
  const world = new MiniplexWorld([entity, leader]);
  const { game } = await played(fromMiniplex(world), () => entity.sound.volume++, 3, { ignore: ['notes'] });
  const reasons = {
    'sound.volume': /is in something that is not recorded \(Speaker\)/,
    sound: /holds something that is not recorded \(Speaker\)/,
    'mesh.material.opacity': /the rest of this Mesh/,
    'bomb.fuse.left': /#private fields/,
    'stats.power': /it is a getter/,
    'leader.hp': /belongs to another entity/,
    notes: /has history ignore it/,
  };
  for (const [path, reason] of Object.entries(reasons)) {
    const said = await refusal(game.writes('1', path));
    expect(said).toMatch(`not-recorded: History does not watch ${path}: `);
    expect(said).toMatch(reason);
  }
  for (const path of ['calm', 'stats.hp', 'mesh.position.x', 'bomb.fuse.label'])
    expect(await game.writes('1', path)).toEqual([]);
  expect((await game.seek(1)).past.leftOut).toEqual([
    'sound: Speaker',
    'bomb.fuse: #private fields',
    'stats: a getter',
    'notes: ignored',
  ]);
});

describe.each(LIBRARIES.filter(({ rewinds }) => rewinds))('history.ignore in $name', ({ create }) => {
  test.each([
    [['Position.y'], { x: 2, y: 6 }, 'Position.y: ignored'],
    [['Position'], { x: 6, y: 6 }, 'Position: ignored'],
  ])('leaves %j as it is, and still brings entities back whole', async (ignore, rewound, phrase) => {
    const lib = create();
    const [dies, stays] = [0, 1].map(() => put(lib, { Position: { x: 0, y: 0 }, Health: { hp: 0 } }));
    let born;
    const run = () => {
      const frame = ++lib.dice.state;
      if (frame === 3) lib.despawn(dies);
      if (frame === 4) born = put(lib, { Position: { x: 0, y: 0 }, Health: { hp: 0 } });
      for (const entity of lib.query(['Position'])) {
        lib.set(entity, 'Position', { x: frame, y: frame });
        lib.set(entity, 'Health', { hp: frame });
      }
    };
    const { game } = await played(lib.target, run, 6, { ignore });
    expect((await game.timeline()).ignored).toEqual(ignore);
    const { past } = await game.seek(2);
    expect([lib.get(stays, 'Position'), lib.get(stays, 'Health'), past.leftOut]).toEqual([
      rewound,
      { hp: 2 },
      [phrase],
    ]);
    expect(lib.get(dies, 'Position')).toEqual({ x: expect.any(Number), y: expect.any(Number) });
    await game.seek('now');
    expect([stays, born].map((entity) => lib.get(entity, 'Position'))).toEqual(Array(2).fill({ x: 6, y: 6 }));
  });
});

test('an ignored component costs no memory however it changes, and outlasts a rewind to before it was added', async () => {
  const all = Array.from({ length: 100 }, () => ({ age: 0 }));
  const world = new MiniplexWorld(all);
  const run = () => {
    for (const entity of all)
      if (++entity.age > 1) entity.near = Array.from({ length: 200 }, () => ({ at: entity.age }));
  };
  const { game } = await played(fromMiniplex(world), run, 30, { ignore: ['near'] });
  expect((await game.timeline()).megabytes).toBeLessThan(0.2);
  const { near } = all[0];
  await game.seek(1);
  expect(all[0]).toEqual({ age: 1 });
  await game.seek('now');
  expect(all[0].near).toBe(near);
});

test('the timeline says which ignored name matches nothing', async () => {
  const target = fromMiniplex(new MiniplexWorld([{ body: { mass: 1 } }]));
  const { game } = await played(target, () => {}, 1, { ignore: ['body.mass', 'body.mas'] });
  expect((await game.timeline()).ignored).toEqual(['body.mass', 'body.mas (no such component or field)']);
});

test.each(['near', [1], ['']])('history.ignore refuses %j', (...given) => {
  const ignore = given[0] === 'near' ? 'near' : given;
  expect(() => inspect(new World(), { url: false, history: { ignore } })).toThrow(
    /history.ignore takes a list of names/,
  );
});
