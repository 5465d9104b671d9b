import * as bitecs from 'bitecs';
import fc from 'fast-check';
import { World as MiniplexWorld } from 'miniplex';
import { Mesh, Vector3 } from 'three';
import { fromBitecs } from 'tickscope/bitecs';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, test } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';
import { played } from '../../history/played.fixture.js';
import { MESSY_GAMES } from './messy-games.fixture.js';

const FRAMES = 12;

const small = fc.nat(7);
const action = fc.tuple(
  fc.constantFrom('spawn', 'spawn', 'despawn', 'add', 'remove', 'write', 'write', 'stray', 'move', 'swap'),
  small,
  small,
);
const script = fc.array(fc.array(action, { maxLength: 4 }), { minLength: 2 * FRAMES, maxLength: 2 * FRAMES });
const visits = fc.array(fc.record({ frame: fc.nat(FRAMES - 1), systems: fc.nat(2), loads: fc.boolean() }), {
  minLength: 1,
  maxLength: 5,
});

describe.each(MESSY_GAMES)('$name', ({ create }) => {
  test('any seeks that end in the present leave every byte as it was, with what the game wrote meanwhile', async () => {
    const property = fc.asyncProperty(script, visits, async (turns, stops) => {
      const [lib, twin] = [create(), create()];
      const act = (game, turn) => {
        for (const [name, a, b] of turns[turn]) game.act(name, a, b);
      };
      const { game, scope, client } = await attach(lib.target, { via: 'postMessage', history: { everySystem: true } });
      let turn = 0;
      const tick = scope.schedule({ first: () => act(lib, turn++), second: () => act(lib, turn++) });
      for (let i = 0; i < FRAMES; i++) tick(1);
      for (let i = 0; i < 2 * FRAMES; i++) act(twin, i);
      for (const [i, { frame, systems, loads }] of stops.entries()) {
        await game.seek({ frame, orLook: true });
        await game.seekBy(systems, 'system', { orLook: true });
        for (const each of loads ? [lib, twin] : []) each.load(i + 1);
      }
      await game.seek('now');
      const [bytes, expected] = [lib.bytes(), twin.bytes()];
      client.close();
      scope.close();
      for (const each of [twin, lib]) each.close?.();
      expect(bytes).toEqual(expected);
    });
    await fc.assert(property, { seed: 13, numRuns: 25 });
  });
});

describe('what the game does while the world is in the past', () => {
  async function inThePast(entities, grow = () => {}) {
    const world = new MiniplexWorld(entities);
    const run = await played(fromMiniplex(world), grow, 5);
    await run.game.seek(2);
    return { world, ...run };
  }

  test('a spawn, a new component and a despawn reach the present, with the very objects', async () => {
    const [sign, old] = [{ age: 0 }, { age: 0 }];
    const { world, game } = await inThePast([sign, old], () => sign.age++);
    const [picture, guest] = [{ url: 'oak.png' }, { at: new Vector3(1, 2, 3) }];
    const { at } = guest;
    world.addComponent(sign, 'picture', picture);
    world.add(guest);
    world.remove(old);
    await game.seek(1);
    expect(world.entities).toEqual([{ age: 1 }, old]);
    await game.seek('now');
    expect([sign.age, sign.picture === picture, world.has(guest), guest.at === at, world.has(old)]).toEqual([
      5,
      true,
      true,
      true,
      false,
    ]);
    expect((await game.writes('1', 'picture'))[0]).toMatchObject({ kind: 'add', source: 'outside', frame: 5 });
  });

  test('what arrives for an entity that was spawned after that moment is there in the present', async () => {
    const [world, ship, model] = [
      new MiniplexWorld(),
      { ready: false, asset: { bytes: 0 }, loading: true },
      new Mesh(),
    ];
    const drawn = world.with('model').connect();
    const [ships, Ship, clock] = [bitecs.createWorld(), { model: [], size: new Float32Array(4) }, { frame: 0 }];
    const games = [
      await played(fromMiniplex(world), () => ++clock.frame === 3 && world.add(ship), 4),
      await played(fromBitecs(bitecs, ships), () => ++clock.frame === 7 && bitecs.addEntity(ships, Ship), 4),
    ];
    for (const { game } of games) await game.seek(1);
    world.addComponent(ship, 'model', model);
    world.removeComponent(ship, 'loading');
    [ship.ready, ship.asset.bytes, Ship.model[1], Ship.size[1]] = [true, 9, model, 2];
    for (const { game } of games) for (const frame of [3, 0, 'now']) await game.seek(frame);
    expect([ship, drawn.entities]).toEqual([{ ready: true, asset: { bytes: 9 }, model }, [ship]]);
    expect([Ship.model[1] === model, Ship.size[1]]).toEqual([true, 2]);
  });

  test('an entry or an item joins those that the present has', async () => {
    const store = { assets: new Map(), log: [], seen: new Set() };
    const note = (key) => [store.assets.set(key, 1), store.log.push(key), store.seen.add(key)];
    const { game } = await inThePast([{ store }], () => note(store.log.length));
    note('oak');
    await game.seek('now');
    expect([[...store.assets.keys()], store.log, [...store.seen]]).toEqual(Array(3).fill([0, 1, 2, 3, 4, 'oak']));
  });

  test('a loaded asset of the same class is kept, also on an entity that the seek changed', async () => {
    class Texture {
      constructor(url) {
        this.url = url;
      }
    }
    const sign = { texture: new Texture('none'), age: 0 };
    const { game } = await inThePast([sign], () => ++sign.age === 4 && Object.assign(sign, { old: true }));
    sign.texture = new Texture('oak.png');
    await game.seek('now');
    expect(sign).toEqual({ texture: { url: 'oak.png' }, age: 5, old: true });
  });

  test('what the systems that draw write there does not', async () => {
    const entity = { x: 0, drawnAt: 0 };
    const { game, scope } = await attach(fromMiniplex(new MiniplexWorld([entity])), { via: 'postMessage' });
    let isPast = false;
    const draw = () => isPast && Object.assign(entity, { drawnAt: entity.x });
    const tick = scope.schedule({ move: () => entity.x++, draw }, { always: ['draw'] });
    for (let i = 0; i < 5; i++) tick();
    isPast = true;
    await game.seek(2);
    tick();
    expect(entity).toEqual({ x: 2, drawnAt: 2 });
    isPast = false;
    await game.seek('now');
    expect(entity).toEqual({ x: 5, drawnAt: 0 });
  });
});

test('a pooled mesh that the past showed is hidden again when the seek moves on', async () => {
  const rock = { mesh: new Mesh() };
  const world = new MiniplexWorld([rock]);
  const fall = () =>
    world.has(rock) && ++rock.mesh.position.y === 3 && Object.assign(world.remove(rock).mesh, { visible: false });
  const { game } = await played(fromMiniplex(world), fall, 6);
  const seen = [];
  for (const frame of [1, 4, 2, 6])
    seen.push(await game.seek(frame).then(() => `${rock.mesh.visible} ${rock.mesh.position.y}`));
  expect(seen).toEqual(['true 1', 'false 3', 'true 2', 'false 3']);
});

test('a cell of an id that lacks the component is rewound too, so the future repeats', async () => {
  const [world, Hike, Legs] = [bitecs.createWorld(), { x: new Float32Array(2000) }, { strain: new Float32Array(2000) }];
  const hiker = Array.from({ length: 1200 }, () => bitecs.addEntity(world, Hike)).at(-1);
  bitecs.addEntity(world, Legs);
  const hike = () => {
    Hike.x[hiker] += ++Legs.strain[hiker];
  };
  const { game } = await played(fromBitecs(bitecs, world, { components: { Hike, Legs } }), hike, 10);
  await game.seek(4);
  await game.step(6);
  expect([Legs.strain[hiker], Hike.x[hiker]]).toEqual([10, 55]);
});
