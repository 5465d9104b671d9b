import * as koota from 'koota';
import { World as MiniplexWorld } from 'miniplex';
import { on, World } from 'tickscope';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, onTestFinished, test } from 'vitest';
import { Frozen, Health, Likes, Position } from '../../../ecs/game.fixture.js';
import { attach, refusal } from '../attach.fixture.js';

const MADE = /^game-error: The game's own code threw in answer to the \w+, which was made all the same/;

function fail() {
  throw new Error('no sprite');
}

async function threeEntities() {
  const { world, game } = await attach(new World(), { via: 'port' });
  const entities = [...world.spawnMany(3, Health)];
  return { world, game, entities, frozen: () => entities.map((entity) => world.has(entity, Frozen)) };
}

test.each([
  ['an error of its own', () => fail()],
  ["an error of the runtime's", (world, entity) => world.get(entity, Position)],
])('an edit is made whole and can be undone when an observer throws %s', async (_, observer) => {
  const { world, game, frozen } = await threeEntities();
  world.observe(on.add(Frozen), (entity) => observer(world, entity));
  expect(await refusal(game.add('2', { Frozen: {} }))).toMatch(MADE);
  expect(await refusal(game.editMany('Health', { kind: 'add', components: { Frozen: {} } }))).toMatch(MADE);
  expect(frozen()).toEqual([true, true, true]);
  await game.undo();
  expect(frozen()).toEqual([false, true, false]);
  await game.undo();
  expect(frozen()).toEqual([false, false, false]);
});

test('a move leaves its old target when an observer throws for the new one', async () => {
  const { world, game, entities } = await threeEntities();
  const [fan, old, idol] = entities;
  const likes = () => [old, idol].map((target) => world.has(fan, Likes(target)));
  world.add(fan, Likes(old));
  world.observe(on.add(Likes), fail);
  expect(await refusal(game.command('reparent', { id: '1', relation: 'Likes', from: '2', to: '3' }))).toMatch(MADE);
  expect(likes()).toEqual([false, true]);
  await game.undo();
  expect(likes()).toEqual([true, false]);
});

test('an undo is made whole and can be redone when a monitor throws', async () => {
  const { world, game, frozen } = await threeEntities();
  await game.editMany('Health', { kind: 'add', components: { Frozen: {} } });
  world.query(Frozen).onExit(fail);
  expect(await refusal(game.undo())).toMatch(MADE);
  expect(frozen()).toEqual([false, false, false]);
  await game.redo();
  expect(frozen()).toEqual([true, true, true]);
});

test("each entity gets all of its components when a library's listener throws for the first", async () => {
  const world = new MiniplexWorld();
  const entities = [world.add({ n: 1 }), world.add({ n: 2 })];
  world.with('tag').onEntityAdded.subscribe(fail);
  const { game } = await attach(fromMiniplex(world), { via: 'port' });
  const components = { tag: { value: true }, hp: { value: 5 } };
  expect(await refusal(game.editMany('n', { kind: 'add', components }))).toMatch(MADE);
  expect(entities).toEqual([1, 2].map((n) => ({ n, tag: true, hp: 5 })));
  await game.undo();
  expect(entities).toEqual([{ n: 1 }, { n: 2 }]);
});

test("a value inside objects is set and undone when a library's listener throws", async () => {
  const Body = koota.trait({ velocity: () => ({ x: 0 }) });
  const world = koota.createWorld();
  const entities = [world.spawn(Body), world.spawn(Body)];
  const xs = () => entities.map((entity) => entity.get(Body).velocity.x);
  onTestFinished(() => world.destroy());
  const { game } = await attach(fromKoota(koota, world, { components: { Body } }), { via: 'port' });
  world.onChange(Body, fail);
  expect(await refusal(game.editMany('Body', { kind: 'set', path: 'Body.velocity.x', value: 4 }))).toMatch(MADE);
  expect(xs()).toEqual([4, 4]);
  expect(await refusal(game.undo())).toMatch(MADE);
  expect(xs()).toEqual([0, 0]);
});
