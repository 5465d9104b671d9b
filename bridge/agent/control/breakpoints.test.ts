import { component, event, on, t, World } from 'tickscope';
import { expect, test } from 'vitest';
import { Extra, Health, Position } from '../../../ecs/game.fixture.js';
import { CORE } from '../../../ecs/world/world.js';
import { attach, refusal } from '../attach.fixture.js';

const Hurt = event('Hurt');

/** In frame 3, 'hurt' takes #2 to -1 hp and emits an event, and 'heal' hides it again. #1 is below 0 all along. */
async function arena(options) {
  const world = new World();
  const [, victim] = [world.spawn(Health({ hp: -5 })), world.spawn(Health, Position)];
  const ran = [];
  world.system('hurt', () => {
    if (world.frame !== 2) return;
    world.set(victim, Health, { hp: -1 });
    world.emit(Hurt, undefined, victim);
  });
  world.system('heal', () => ran.push(world.frame + 1) && world.set(victim, Health, { hp: 100 }));
  const tick = (count) => Array.from({ length: count }, () => world.tick(1));
  return { ...(await attach(world, options)), ran, tick };
}

test.each([
  [{ kind: 'query', query: 'Health.hp < 0' }, {}],
  [{ kind: 'query', query: 'Health.hp < 0' }, { history: false }],
  [{ kind: 'query', query: 'changed(Health)' }, { history: { everySystem: true } }],
  [{ kind: 'change', id: '2', path: 'Health.hp' }, {}],
  [{ kind: 'event', name: 'Hurt' }, {}],
])('%j stops the game right after the system responsible (%j)', async (spec, options) => {
  const { world, game, ran, tick } = await arena(options);
  const { id } = await game.addBreakpoint(spec);
  tick(10);
  expect(await game.status()).toMatchObject({
    paused: true,
    frame: 2,
    midFrame: true,
    stop: { kind: 'breakpoint', frame: 3, system: 'hurt', entity: '2' },
  });
  expect([world.get(2, Health).hp, ran, await game.breakpoints()]).toMatchObject([-1, [1, 2], [{ hits: 1 }]]);
  await game.removeBreakpoint(id);
  expect((await game.resume()).stop).toBe(null);
  tick(2);
  expect(ran).toEqual([1, 2, 3, 4]);
});

test('a breakpoint before a system stops there each frame, and resuming or stepping passes it', async () => {
  const { game, ran, tick } = await arena();
  const { id } = await game.addBreakpoint({ kind: 'system', system: 'heal' });
  tick(3);
  expect([(await game.status()).next, ran]).toEqual(['2', []]);
  await game.resume();
  tick(3);
  expect([(await game.status()).stop.frame, ran]).toEqual([2, [1]]);
  await game.stepSystem();
  await game.setBreakpointEnabled(id, false);
  expect([(await game.step(2)).frame, ran]).toEqual([4, [1, 2, 3, 4]]);
});

test('a breakpoint at a frame ends a step early, and is marked on the timeline', async () => {
  const { game } = await arena();
  await game.addBreakpoint({ kind: 'frame', frame: 7 });
  expect(await game.step(100)).toMatchObject({ frame: 7, midFrame: false, stop: { label: 'frame 7' } });
  expect((await game.timeline()).marks).toMatchObject([{ kind: 'breakpoint', frame: 7 }]);
});

test("edits and seeks set none off, a replay does again, and the game's own code between frames does", async () => {
  const { world, game } = await arena();
  await game.breakWhen('Health.hp < 0 || isnan(*)');
  await game.spawn({ Health: { hp: -1 } });
  expect((await game.step(9)).stop).toMatchObject({ frame: 3, entity: '2' });
  await game.seek(1);
  expect((await game.step(9)).stop).toMatchObject({ frame: 3, entity: '2', serial: 2 });
  await game.step();
  world.set(2, Position, { x: NaN });
  expect(await game.step()).toMatchObject({ frame: 3, midFrame: false, stop: { system: null, entity: '2' } });
});

test('a bad breakpoint is refused', async () => {
  const { game } = await arena();
  const refusals = [
    game.breakWhen('Helth'),
    game.addBreakpoint({ kind: 'change', id: '9', path: 'Health.hp' }),
    game.addBreakpoint({ kind: 'system', system: 'x' }),
  ];
  expect((await Promise.all(refusals.map(refusal))).map((text) => text.split(':')[0])).toEqual([
    'unknown-component',
    'dead-entity',
    'unknown-system',
  ]);
  expect(await game.breakpoints()).toEqual([]);
});

test('a system that throws pauses the game for a viewer, with history intact; with none, nothing stops and the game gets it', async () => {
  const { world, game, client, ran, tick } = await arena({ history: { everySystem: true } });
  world.system(
    'faulty',
    function explode() {
      if (world.frame % 10 === 4) throw new RangeError('Too far');
    },
    { priority: 1 },
  );
  tick(8);
  const { stop } = await game.status();
  expect([stop, ran.at(-1)]).toMatchObject([
    { kind: 'error', label: 'Too far', system: 'faulty', frame: 5, stack: expect.stringContaining('explode') },
    4,
  ]);
  expect([(await game.timeline()).marks, await game.writes('2', 'Health.hp')]).toMatchObject([
    [{ kind: 'error' }],
    [{ system: 'heal' }, { system: 'hurt' }],
  ]);
  await game.addBreakpoint({ kind: 'frame', frame: 9 });
  await game.resume();
  client.close();
  await expect.poll(() => world[CORE].observers.emitted.entries).toEqual([]);
  expect(() => tick(20)).toThrow('Too far');
  expect([world.paused, world.frame]).toEqual([false, 15]);
});

test('a breakpoint before a system also stops there after another stop in the same frame', async () => {
  const { game } = await arena();
  await game.step(2);
  await game.breakWhen('Health.hp < 0');
  await game.addBreakpoint({ kind: 'system', system: 'heal' });
  expect([(await game.step()).stop.system, (await game.step()).stop.label, (await game.step()).frame]).toEqual([
    'hurt',
    'before heal',
    3,
  ]);
});

test('a change deep in a large value is seen, and changed() fires in every frame that changes it', async () => {
  const { world, game } = await attach();
  const list = Array(5000).fill(0);
  world.spawn(Extra({ value: list }), Health);
  world.system('poke', () => world.set(1, Health, { hp: ++list[4999] }));
  await game.addBreakpoint({ kind: 'change', id: '1', path: 'Extra.value' });
  await game.breakWhen('changed(Health)');
  for (let i = 0; i < 3; i++) await game.step(9);
  expect([world.frame, (await game.breakpoints()).map(({ hits }) => hits)]).toEqual([3, [3, 3]]);
});

test('an edit neither fires an event breakpoint nor hides a hit, and a stop goes with its future', async () => {
  const { world, game, tick } = await arena();
  world.observe(on.spawn, () => world.emit(Hurt));
  await game.addBreakpoint({ kind: 'event', name: 'Hurt' });
  await game.breakWhen('Position.x == 5');
  tick(2);
  await game.spawn();
  expect(world.paused).toBe(false);
  world.set(2, Position, { x: 5 });
  await game.spawn();
  expect((await game.status()).stop).toMatchObject({ label: 'Position.x == 5' });
  await game.seek(1);
  await game.spawn();
  expect((await game.status()).stop).toBe(null);
});

test("an exception in a despawn that was left for the frame's end pauses the game too", async () => {
  const { world, game, tick } = await arena();
  world.system('reap', () => world.despawnLater(1));
  world.observe(on.despawn, () => JSON.parse('{'));
  tick(3);
  expect(await game.status()).toMatchObject({ frame: 1, stop: { kind: 'error', system: 'reap' } });
});

test('a breakpoint on a getter, which could never fire, is refused', async () => {
  const world = new World();
  const stats = Object.defineProperty({}, 'power', { get: () => 1, enumerable: true });
  const Stats = component('Stats', { all: t.object() });
  world.set(world.spawn(Stats), Stats, { all: stats });
  const { game } = await attach(world);
  expect(await refusal(game.addBreakpoint({ kind: 'change', id: '1', path: 'Stats.all.power' }))).toMatch(
    /is a getter/,
  );
});
