import { World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import { fromNative } from '../../adapters/native/native-adapter.js';
import { attach } from '../attach.fixture.js';
import { countingGame, GAMES } from './counting-games.fixture.js';

/** An adapter such as a user would write, which has one switch for each system. */
function customAdapter(world, systems) {
  const adapter = fromNative(world);
  const setEnabled = (id, enabled) => {
    systems[adapter.schedule.systems().find((each) => each.id === id).name].enabled = enabled;
  };
  const schedule = Object.create(adapter.schedule, {
    switches: { value: undefined },
    setEnabled: { value: setEnabled },
  });
  return { ...adapter, schedule };
}

async function start(isCustom = false) {
  const world = new World();
  const [ran, systems] = [[], {}];
  const add = (name, options) => {
    systems[name] = world.system(name, () => ran.push(name), options);
  };
  for (const [name, options] of Object.entries({ a: {}, b: {}, off: { enabled: false }, draw: { always: true } }))
    add(name, options);
  const frame = () => {
    world.tick(1);
    return ran.splice(0).join();
  };
  const { game, scope } = await attach(isCustom ? customAdapter(world, systems) : world, { via: 'port' });
  return { game, scope, systems, add, frame };
}

test.each([
  ['solo(null)', ({ game }) => game.solo(null)],
  ['detaching', ({ scope }) => scope.close()],
])('what the game switches during a solo counts only after %s', async (_, end) => {
  const made = await start();
  const { game, systems, frame } = made;
  await game.solo('a');
  expect(systems.b.enabled).toBe(true);
  systems.b.enabled = false;
  systems.off.enabled = true;
  expect(frame()).toBe('a,draw');
  expect((await game.systems()).map(({ enabled }) => enabled)).toEqual([true, false, false, true]);
  await end(made);
  expect(frame()).toBe('a,off,draw');
});

test('a system that is added during a solo waits for its end', async () => {
  const { game, add, frame } = await start();
  await game.solo('a');
  add('late');
  expect(frame()).toBe('a,draw');
  await game.solo(null);
  expect(frame()).toBe('a,b,draw,late');
});

test('a function that is wrapped during a solo waits for its end', async () => {
  const { game, scope, tick } = await countingGame('miniplex with scope.system and scope.frame');
  tick();
  await game.solo('a');
  const late = scope.system('late', () => 'ran');
  expect(late()).toBeUndefined();
  await game.solo(null);
  expect(late()).toBe('ran');
});

describe.each([
  ['the runtime', false],
  ['a custom adapter', true],
])('with %s', (_, isCustom) => {
  test('a solo ends with its system', async () => {
    const { game, systems, frame } = await start(isCustom);
    await game.solo('a');
    expect(frame()).toBe('a,draw');
    systems.a.remove();
    expect([(await game.status()).solo, frame()]).toEqual([null, 'b,draw']);
  });

  test("detaching undoes the viewers' switches, and keeps what the game has set since", async () => {
    const { game, scope, systems, frame } = await start(isCustom);
    await game.setSystemEnabled('a', false);
    await game.setSystemEnabled('b', false);
    await game.setSystemEnabled('b', true);
    await game.setSystemEnabled('off', true);
    expect([frame(), systems.a.enabled]).toEqual(['b,off,draw', false]);
    systems.b.enabled = false;
    await game.solo('b');
    scope.close();
    expect(frame()).toBe('a,draw');
  });
});

test('a system that a viewer and then the game switched off stays off after detaching', async () => {
  const { game, scope, systems, frame } = await start();
  await game.setSystemEnabled('a', false);
  systems.a.enabled = false;
  scope.close();
  expect(frame()).toBe('b,draw');
});

test.each(Object.keys(GAMES))('detaching from %s switches on what a viewer switched off', async (kind) => {
  const { game, scope, tick, read } = await countingGame(kind);
  await tick();
  await game.setSystemEnabled('a', false);
  await tick();
  scope.close();
  await tick();
  expect(read()).toMatchObject({ a: 2, b: 3 });
});
