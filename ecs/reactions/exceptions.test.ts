import { ChildOf, component, event, on, t, World } from 'tickscope';
import { expect, test } from 'vitest';
import { Enemy, Frozen, Health } from '../game.fixture.js';

const throwing = (value) => () => {
  throw value;
};

function caught(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
}

const [first, second, third] = ['first', 'second', 'third'].map((message) => new Error(message));

test.each([first, 'text', null])('a single exception is thrown as itself: %s', (value) => {
  const world = new World();
  world.observe(on.spawn, throwing(value));
  expect(caught(() => world.spawn())).toBe(value);
});

test('a monitor, a hook and an observer that throw are all reported, in order and once', () => {
  const world = new World();
  const Cursed = component('Cursed', { by: t.u8() }, { onAdd: throwing(second) });
  world.query(Cursed).onEnter(throwing(first));
  world.observe(on.add(Cursed), throwing(third));
  const error = caught(() => world.spawn(Cursed));
  expect(error).toBeInstanceOf(AggregateError);
  expect([error.errors, error.cause]).toEqual([[first, second, third], first]);
  expect(error.message).toMatch(/^first \| second \| third \(3 exceptions/);
  expect(caught(() => world.spawn(Health))).toBeUndefined();
});

test('values that are no errors are kept too', () => {
  const world = new World();
  const Hit = event('Hit');
  for (const value of [undefined, 'text', 'text']) world.observe(Hit, throwing(value));
  expect(caught(() => world.emit(Hit)).errors).toEqual([undefined, 'text', 'text']);
});

test("an iteration's exception comes with those of the changes that it deferred", () => {
  const world = new World();
  const [a, b] = [world.spawn(Enemy), world.spawn()];
  world.observe(on.add(Frozen), throwing(second));
  const visit = () => {
    world.add(a, Frozen, ChildOf(b));
    world.add(b, ChildOf(a));
    throw first;
  };
  const { errors } = caught(() => world.query(Enemy).each(visit));
  expect(errors).toEqual([first, second, expect.objectContaining({ code: 'relation-cycle' })]);
});

test('several exceptions have the name and code of the first', () => {
  const world = new World();
  world.query(Enemy).onEnter((entity) => world.despawn(entity));
  const error = caught(() => world.spawnMany(2, Enemy));
  expect(error).toMatchObject({ name: 'TickscopeError', code: 'monitor-write', errors: { length: 2 } });
});

test('the stack of several exceptions leads to the callback that threw first', () => {
  const world = new World();
  world.observe(on.spawn, function faultyObserver() {
    throw new Error('no');
  });
  expect(caught(() => world.spawnMany(2, Enemy)).stack).toMatch(/2 exceptions.*faultyObserver/s);
});

test("a system's exception comes with those of the despawns at the frame's end, which are all made", () => {
  const world = new World();
  const [a, b] = world.spawnMany(2, Enemy);
  world.observe(on.despawn, (entity) => throwing(entity === a ? second : third)());
  world.system('one', () => world.despawnLater(a));
  world.system('two', () => world.despawnLater(b));
  world.system('three', throwing(first));
  expect(caught(() => world.tick(1)).errors).toEqual([first, second, third]);
  expect([world.count(), world.frame]).toEqual([0, 1]);
});
