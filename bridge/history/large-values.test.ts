import * as koota from 'koota';
import { World as MiniplexWorld } from 'miniplex';
import { fromRecording } from 'tickscope/agent';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, onTestFinished, test } from 'vitest';
import { attach } from '../agent/attach.fixture.js';
import { played } from './played.fixture.js';
import { HOLDERS } from './scenes.fixture.js';

const SIZE = 200;
const LENGTH = 500;

const neighboursOf = (all, i, turn) => Array.from({ length: LENGTH }, (_, k) => all[(i + 7 * k + turn) % SIZE]);

async function bytesForEachItem(target, findNeighbours) {
  let turn = 0;
  const { game, tick } = await played(target, () => findNeighbours(++turn), 1);
  const before = (await game.timeline()).megabytes;
  for (let i = 0; i < 10; i++) tick();
  return { game, bytes: (((await game.timeline()).megabytes - before) * 2 ** 20) / 10 / SIZE / LENGTH };
}

describe('a list of entities costs about four bytes an item, and is rewound', () => {
  test('in miniplex', async () => {
    const all = Array.from({ length: SIZE }, () => ({ near: [] }));
    const { game, bytes } = await bytesForEachItem(fromMiniplex(new MiniplexWorld(all)), (turn) => {
      for (const [i, entity] of all.entries()) entity.near = neighboursOf(all, i, turn);
    });
    expect(bytes).toBeLessThan(5);
    expect((await game.entity('1', { frame: 3 })).components.near[0]).toMatchObject({ kind: 'entity', label: '#4' });
    await game.seek(3);
    expect(all[5].near.map((each) => all.indexOf(each))).toEqual(neighboursOf([...all.keys()], 5, 3));
  });

  test('in koota', async () => {
    const [world, Near] = [koota.createWorld(), koota.trait(() => [])];
    onTestFinished(() => world.destroy());
    const all = Array.from({ length: SIZE }, () => world.spawn(Near));
    const { game, bytes } = await bytesForEachItem(fromKoota(koota, world), (turn) => {
      for (const [i, entity] of all.entries()) entity.get(Near).splice(0, LENGTH, ...neighboursOf(all, i, turn));
    });
    expect(bytes).toBeLessThan(5);
    await game.seek(3);
    expect(all[5].get(Near)).toEqual(neighboursOf(all, 5, 3));
  });
});

test('an entity in a list is still recorded once it has left the world, and lists of the past still lead to it', async () => {
  const [hunter, prey] = [{ near: new Set() }, { hp: 9 }];
  const world = new MiniplexWorld([hunter, prey]);
  hunter.near.add(prey);
  const { game } = await played(fromMiniplex(world), () => --prey.hp === 7 && world.remove(prey), 5);
  const seen = [];
  for (const frame of [3, 1, 5])
    seen.push(await game.seek(frame).then(() => [prey.hp, world.has(prey), hunter.near.has(prey)]));
  expect(seen).toEqual([
    [6, false, true],
    [8, true, true],
    [4, false, true],
  ]);
});

const CHAINS = {
  objects: (from, cell) => ({ cell, from }),
  lists: (from) => [from],
  maps: (from) => new Map([[from, from]]),
  sets: (from) => new Set([from]),
};

describe.each(Object.keys(CHAINS))('a chain of 20,000 %s', (kind) => {
  test.each(['a field of a miniplex component', 'a field of a koota trait', 'a field in our own runtime'])(
    'in %s is shown, recorded, cloned, rewound and saved',
    async (holder) => {
      const route = { head: null, length: 0 };
      const extend = (count) => {
        for (let i = 0; i < count; i++) route.head = CHAINS[kind](route.head, route.length++);
      };
      extend(20_000);
      const { head } = route;
      const [target, root] = HOLDERS[holder](route);
      const { game } = await played(target, () => extend(1), 3);
      const clone = await game.clone('1');
      expect((await game.query(`${root}.length == 20003`)).rows.map(({ id }) => id)).toEqual(['1', clone]);
      await game.undo();
      const { past } = await game.seek(0);
      expect([route.head === head, past.leftOut.length]).toEqual([true, 1]);
      const recording = await attach(await fromRecording(await game.saveRecording()), { via: 'postMessage' });
      expect((await recording.game.writes('1', `${root}.head`)).length).toBe(3);
    },
  );
});

test('a chain that many entities each hold a link of is no deeper than any other value', async () => {
  let link = null;
  const all = Array.from({ length: 5000 }, (_, cell) => {
    link = { cell, from: link };
    return { route: [link] };
  });
  const [first] = all[0].route;
  const { game } = await played(fromMiniplex(new MiniplexWorld(all)), () => first.cell--, 2);
  await game.seek(1);
  const recording = await attach(await fromRecording(await game.saveRecording()), { via: 'postMessage' });
  expect([first.cell, (await recording.game.query('route.0.cell == 4999')).total]).toEqual([-1, 1]);
});
