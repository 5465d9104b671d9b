import { read, World } from 'tickscope';
import { expect, test } from 'vitest';
import { Frozen, Health, Position, Velocity } from '../../../ecs/game.fixture.js';
import { attach, refusal } from '../attach.fixture.js';

async function logged(options) {
  const world = new World();
  const log = [];
  for (const name of ['a', 'b']) world.system(name, (dt) => log.push(`${name}${dt}`));
  world.system('draw', (dt) => log.push(`draw${dt}`), { phase: 'render', always: true });
  return { ...(await attach(world, options)), ran: () => log.splice(0).join() };
}

test('steps run at once, with the last dt, in a game that gets no frames', async () => {
  const { world, game, ran } = await logged();
  world.tick(2);
  ran();
  expect(await game.step(2)).toMatchObject({ frame: 3, paused: true });
  expect(ran()).toBe('a2,b2,draw2,a2,b2,draw2');
  world.tick(5);
  expect([ran(), world.frame]).toEqual(['draw5', 3]);
});

test('stepping by system skips disabled ones, and a frame once begun is finished once', async () => {
  const { world, game, ran } = await logged();
  world.tick(1);
  ran();
  await game.setSystemEnabled('draw', false);
  expect([await game.stepSystem(), ran()]).toMatchObject([{ frame: 1, midFrame: true, next: '2' }, 'a1']);
  expect([await game.stepSystem(), ran()]).toMatchObject([{ frame: 2, midFrame: false, next: '1' }, 'b1']);
  await game.stepSystem();
  expect([await game.step(), ran()]).toMatchObject([{ frame: 3, midFrame: false }, 'a1,b1']);
  await game.stepSystem();
  await game.resume();
  world.tick(1);
  expect([world.frame, ran()]).toEqual([4, 'a1,b1']);
});

test('a game can start paused, and closing the scope resumes it', async () => {
  const { world, game, scope } = await logged({ paused: true });
  world.tick(1);
  expect(await game.status()).toMatchObject({ frame: 0, paused: true });
  scope.close();
  world.tick(1);
  expect(world.frame).toBe(1);
});

test('long steps run in order, and a pause stops one', async () => {
  const { world, game } = await attach();
  world.system('slow', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2));
  const [first, second] = await Promise.all([game.step(30), game.step(20)]);
  expect([first.frame, second.frame, second.stepping]).toEqual([30, 50, false]);
  const long = refusal(game.step(1_000_000));
  const { frame } = await game.pause();
  expect([await long, world.frame]).toEqual([
    `interrupted: The step was stopped after ${frame - 50} of 1000000 frames.`,
    frame,
  ]);
});

test('a system that throws in a step is named, and stepping goes on after it', async () => {
  const { world, game, ran } = await logged();
  world.system('faulty', () => JSON.parse('{'));
  expect(await refusal(game.step(5))).toMatch(/^system-failed: The system "faulty" threw in frame 1: /);
  ran();
  expect([(await game.step()).frame, ran()]).toEqual([1, `draw${1 / 60}`]);
});

test('bad steps and unknown or ambiguous systems are refused', async () => {
  const { world, game } = await logged();
  world.system('a', () => {});
  const refusals = [
    game.step(0),
    game.step(1.5),
    game.setSystemEnabled('drw', false),
    game.setSystemEnabled('a', false),
  ];
  const badStep = 'bad-argument: Bad argument for step, at frames: must be a whole number from 1 to 1000000.';
  expect(await Promise.all(refusals.map(refusal))).toEqual([
    badStep,
    badStep,
    'unknown-system: Unknown system "drw". Did you mean "draw"?',
    'ambiguous-system: 2 systems are called "a". Use one of the ids "1", "4".',
  ]);
  await game.setSystemEnabled('4', false);
  expect([world.paused, (await game.systems()).map(({ enabled }) => enabled)]).toEqual([
    false,
    [true, true, false, true],
  ]);
});

test('what a system uses is learned by seeing it run', async () => {
  const { world, game } = await attach();
  const entity = world.spawn(Position, Velocity, Health, Frozen);
  world.system('move', () => {
    world.query(Position, read(Velocity)).without(Frozen).count();
    world.get(entity, Health);
  });
  expect(await game.systems()).toMatchObject([{ ms: null, reads: [], queries: [] }]);
  await game.step();
  const query = 'Position, Velocity, !Frozen';
  expect(await game.systems()).toMatchObject([
    { ms: expect.any(Number), reads: ['Velocity', 'Health'], writes: ['Position'], queries: [{ query, count: 0 }] },
  ]);
  expect((await game.entity('1')).systems).toEqual([{ id: '1', name: 'move', fails: 'has Frozen' }]);
});
