import { World } from 'miniplex';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';

const inspected = (world) => attach(fromMiniplex(world), { via: 'postMessage', history: { everySystem: true } });

test('an undo gives back the same objects and ids, also of those that a listener removed', async () => {
  const world = new World();
  const parent = world.add({ name: 'parent' });
  const [child, unnumbered] = [world.add({ parent }), world.add({ parent })];
  const ids = [child, parent].map((entity) => world.id(entity));
  world.onEntityRemoved.subscribe((gone) => {
    for (const entity of [...world]) if (entity.parent === gone) world.remove(entity);
  });
  const heard = [];
  world.with('name').onEntityAdded.subscribe((entity) => heard.push(world.id(entity)));
  heard.length = 0;
  const { game } = await inspected(world);
  await game.despawn('1');
  expect(world.size).toBe(0);
  for (const step of ['undo', 'redo', 'undo']) await game[step]();
  expect([world.size, world.has(unnumbered), heard]).toEqual([3, true, [ids[1], ids[1]]]);
  expect(world.entity(ids[0])).toBe(child);
  expect(world.entity(ids[1])).toBe(parent);
  expect(world.id(unnumbered)).toBe(2);
});

test('a clone has an id of its own, which a redo gives back', async () => {
  const world = new World([{ hp: 1 }]);
  world.id(world.first);
  const { game } = await inspected(world);
  await game.clone('1');
  const clone = world.entities[1];
  expect(world.id(clone)).toBe(1);
  await game.undo();
  await game.redo();
  expect(world.entity(1)).toBe(clone);
});

test('an undo leaves an object alone that a pool has put to use again', async () => {
  const world = new World([{ hp: 1 }]);
  const pooled = world.first;
  const { game } = await inspected(world);
  await game.despawn('1');
  world.add(Object.assign(pooled, { hp: 2 }));
  await game.undo();
  expect(world.entities.map(({ hp }) => hp).sort()).toEqual([1, 2]);
});

test('a component with a symbol for its key is shown, edited, cloned and removed', async () => {
  const [state, other, hidden] = [Symbol('ai state'), Symbol('ai state'), Symbol('hidden')];
  const entity = Object.defineProperty({ hp: 1, [state]: { n: 1 }, [other]: true }, hidden, { value: 1 });
  const world = new World([entity]);
  const { game } = await inspected(world);
  expect((await game.entity('1')).components).toEqual({ hp: 1, Symbol_ai_state: { n: 1 }, Symbol_ai_state_2: true });
  await game.set('1', 'Symbol_ai_state.n', 2);
  await game.clone('1');
  await game.spawn({ Symbol_ai_state: { n: 3 } });
  await game.remove('1', 'Symbol_ai_state');
  expect(world.entities.map((each) => each[state]?.n)).toEqual([undefined, 2, 3]);
  await game.undo();
  expect([entity[state], (await game.query('Symbol_ai_state.n == 2')).total]).toEqual([{ n: 2 }, 2]);
});

test('a component with a symbol for its key comes, changes and goes in a rewind', async () => {
  const state = Symbol('state');
  const world = new World([{ hp: 1 }]);
  const entity = world.first;
  const { game, scope } = await inspected(world);
  let frame = 0;
  const tick = scope.schedule(() => {
    if (++frame === 2) world.addComponent(entity, state, { n: 0 });
    if (frame === 3) world.addComponent(entity, 'speed', 1);
    if (frame === 5) world.removeComponent(entity, state);
    if (entity[state]) entity[state].n++;
  });
  for (let i = 0; i < 5; i++) tick();
  const seen = [];
  for (const to of [2, 1, 4, 'now']) seen.push(await game.seek(to).then(() => entity[state]?.n));
  expect(seen).toEqual([1, undefined, 3, undefined]);
});

test('a symbol that is new to a large world is found within 32 looks', async () => {
  const state = Symbol('state');
  const world = new World(Array.from({ length: 1000 }, () => ({ hp: 1 })));
  const adapter = fromMiniplex(world);
  adapter.poll();
  world.addComponent(world.entities[20], state, 1);
  for (let i = 0; i < 32; i++) adapter.poll();
  expect(adapter.reader.locate(21).archetype.components).toEqual(['hp', 'Symbol_state']);
});
