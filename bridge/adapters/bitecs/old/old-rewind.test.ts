import { fromBitecs } from 'tickscope/bitecs';
import { describe, expect, test } from 'vitest';
import { attach, refusal } from '../../../agent/attach.fixture.js';
import { diceFrom } from '../../conformance/dice.fixture.js';
import { play } from '../../conformance/play.fixture.js';
import { freeIds, loadOldBitecs, OLD_VERSIONS } from './copies.fixture.js';

const OTHER_IDS = [expect.stringMatching(/another world has taken or freed ids/)];

const playing = (bitecs, world, system, components) =>
  play((options) => fromBitecs(bitecs, world, { ...options, components }), system);

/** A world that gains one entity in each frame. `ids` has them by frame. */
async function growing(bitecs) {
  const [world, ids] = [bitecs.createWorld(), []];
  const played = await playing(bitecs, world, (frame) => {
    ids[frame] = bitecs.addEntity(world);
  });
  return { world, ids, ...played };
}

describe('with other worlds', () => {
  test('an earlier world that is no longer used takes nothing from a rewind', async () => {
    const bitecs = loadOldBitecs();
    const earlier = await growing(bitecs);
    earlier.run(3);
    const { game, run, ids } = await growing(bitecs);
    run(3);
    expect((await game.seek(1)).past.leftOut).toBeUndefined();
    await game.step(3);
    expect([bitecs.getAllEntities(earlier.world), ids.slice(1)]).toEqual([
      [0, 1, 2],
      [3, 4, 5, 6],
    ]);
  });

  test('two copies of the library know nothing of each other', async () => {
    const games = [await growing(loadOldBitecs()), await growing(loadOldBitecs())];
    for (let i = 0; i < 3; i++) for (const { run } of games) run(1);
    expect((await games[0].game.seek(1)).past.leftOut).toBeUndefined();
    games[1].run(1);
    await games[0].game.step(2);
    expect(games.map(({ ids }) => String(ids.slice(1)))).toEqual(['0,1,2', '0,1,2,3']);
  });

  test('an entity that another world has made since keeps its id and its values', async () => {
    const bitecs = loadOldBitecs();
    const Body = bitecs.defineComponent({ x: 'f32', path: ['ui8', 2] }, 20);
    const [world, other, ids] = [bitecs.createWorld(), bitecs.createWorld(), []];
    const { game, run } = await playing(bitecs, world, () => ids.push(bitecs.addEntity(world)), { Body });
    run(2);
    const guest = bitecs.addEntity(other);
    bitecs.addComponent(other, Body, guest);
    [Body.x[guest], Body.path[guest][1]] = [7, 8];
    run(1);
    expect((await game.seek(1)).past.leftOut).toEqual(OTHER_IDS);
    await game.step(3);
    expect([new Set(ids.slice(3)).size, ids.includes(guest), Body.x[guest], Body.path[guest][1]]).toEqual([
      3,
      false,
      7,
      8,
    ]);
  });

  test('a moment is refused if another world has an id that lived then', async () => {
    const bitecs = loadOldBitecs();
    const [world, other] = [bitecs.createWorld(), bitecs.createWorld()];
    bitecs.enableManualEntityRecycling(other);
    const eid = bitecs.addEntity(world);
    const { game, run } = await playing(bitecs, world, (frame) => frame === 2 && bitecs.removeEntity(world, eid));
    run(3);
    expect(bitecs.addEntity(other)).toBe(eid);
    expect(await refusal(game.seek(1))).toMatch(/^unsupported: Another world now has the id 0/);
    expect((await game.seek(2)).past.leftOut).toEqual(OTHER_IDS);
  });

  test.each([1, 2, 3, 4])('no id ever lives in two worlds or gets lost, with seed %i', async (seed) => {
    const bitecs = loadOldBitecs();
    bitecs.setRemovedRecycleThreshold(3 / 100_000);
    const { roll, pick } = diceFrom(seed);
    const worlds = [0, 1, 2].map(() => bitecs.createWorld());
    const churn = (world) => {
      const all = bitecs.getAllEntities(world);
      if (roll(8) < all.length) bitecs.removeEntity(world, pick(all));
      else bitecs.addEntity(world);
    };
    const games = [];
    for (const world of worlds.slice(1)) games.push((await playing(bitecs, world, () => churn(world))).game);
    let seeks = 0;
    for (let i = 0; i < 300; i++) {
      const game = pick(games);
      const { frame } = await game.status();
      const actions = [
        () => churn(worlds[0]),
        () => game.step(1 + roll(4)),
        () => game.seek('now'),
        async () => {
          const { past } = await game.seek({ frame: Math.max(0, frame - 1 - roll(6)), orLook: true });
          if (past && !past.onlyLooking) seeks++;
        },
      ];
      await pick(actions)();
      const all = worlds.flatMap((world) => bitecs.getAllEntities(world));
      expect([i, new Set(all).size]).toEqual([i, all.length]);
    }
    expect(seeks).toBeGreaterThan(20);
    expect(bitecs.addEntity(worlds[0])).toBeLessThan(60);
  });
});

test('a world that has been reset is not rewound to before that', async () => {
  const bitecs = loadOldBitecs();
  const { game, run, world } = await growing(bitecs);
  run(2);
  bitecs.resetWorld(world);
  run(3);
  const end = bitecs.getAllEntities(world);
  expect(await refusal(game.seek(1))).toMatch(/has been reset/);
  await game.seek(3);
  await game.step(2);
  expect(bitecs.getAllEntities(world)).toEqual(end);
});

test('a deserializer makes an entity again after a rewind to before it came', async () => {
  const [server, bitecs] = [loadOldBitecs(), loadOldBitecs()];
  const [Sent, Health] = [server, bitecs].map((each) => each.defineComponent({ hp: 'ui8' }, 9));
  const [far, world] = [server.createWorld(), bitecs.createWorld()];
  server.addComponent(far, Sent, server.addEntity(far));
  const [packet, deserialize] = [server.defineSerializer([Sent], 99)([0]), bitecs.defineDeserializer([Health])];
  const { game, run } = await playing(bitecs, world, () => deserialize(world, packet, bitecs.DESERIALIZE_MODE.MAP));
  run(2);
  await game.seek(0);
  await game.step(1);
  expect(bitecs.getAllEntities(world)).toEqual([0]);
});

test('a system that draws only what has changed is given every entity after a seek', async () => {
  const bitecs = loadOldBitecs();
  const [world, Place, shown] = [bitecs.createWorld(), bitecs.defineComponent({ x: 'f32' }, 9), []];
  for (let i = 0; i < 2; i++) bitecs.addComponent(world, Place, bitecs.addEntity(world));
  const moved = bitecs.defineQuery([bitecs.Changed(Place)]);
  const { game, scope } = await attach(fromBitecs(bitecs, world), { via: 'postMessage' });
  const draw = () => shown.push(moved(world).map((eid) => Place.x[eid]));
  const tick = scope.schedule({ move: () => Place.x[0]++, draw }, { always: ['draw'] });
  for (let i = 0; i < 4; i++) tick();
  await game.seek(2);
  await game.step(1);
  expect(shown.slice(3)).toEqual([[4], [2, 0], [3]]);
});

describe.each(OLD_VERSIONS)('an undo in %s', (version) => {
  async function despawned() {
    const bitecs = loadOldBitecs(version);
    const [world, Health] = [bitecs.createWorld(), bitecs.defineComponent({ hp: 'ui8' })];
    const query = bitecs.defineQuery([Health]);
    const read = () => [bitecs.enterQuery, bitecs.exitQuery].map((queue) => [...queue(query)(world)]);
    for (let i = 0; i < 2; i++) bitecs.addComponent(world, Health, bitecs.addEntity(world));
    freeIds(bitecs, world, 3);
    Health.hp[1] = 9;
    read();
    const { game } = await attach(fromBitecs(bitecs, world, { components: { Health } }), { via: 'postMessage' });
    await game.despawn('1');
    return { bitecs, world, game, read, state: () => query(world).map((eid) => `${eid}: ${Health.hp[eid]}`) };
  }

  test('gives a despawned entity its id back, which is then not free', async () => {
    const { bitecs, world, game, read, state } = await despawned();
    expect(read()).toEqual([[], [1]]);
    await game.undo();
    expect([read(), state()]).toEqual([
      [[1], []],
      ['0: 0', '1: 9'],
    ]);
    freeIds(bitecs, world, 1100);
    expect(Array.from({ length: 50 }, () => bitecs.addEntity(world))).not.toContain(1);
  });

  test('is not reported as an entry if the despawn was never reported', async () => {
    const { game, read, state } = await despawned();
    await game.undo();
    expect([read(), state()]).toEqual([
      [[], []],
      ['0: 0', '1: 9'],
    ]);
  });
});
