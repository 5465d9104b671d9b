import { World as MiniplexWorld } from 'miniplex';
import { World } from 'tickscope';
import { fromMiniplex } from 'tickscope/miniplex';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { attach } from './attach.fixture.js';

const ofRuntime = () => new World();
const ofMiniplex = () => fromMiniplex(new MiniplexWorld());

/** `system` makes a function that logs its calls. `outline` lists the systems, with a star on those that are `always`. */
async function start(create) {
  const { scope, game } = await attach(create(), { via: 'port' });
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const log = [];
  return {
    scope,
    game,
    log,
    system: (name, logged = name) => Object.defineProperty(() => void log.push(logged), 'name', { value: name }),
    outline: async () => (await game.systems()).map(({ name, always }) => name + (always ? '*' : '')).join(' '),
    warnings: () => warn.mock.calls.map(([text]) => text),
  };
}

describe.each([
  ['the runtime', ofRuntime],
  ['another library', ofMiniplex],
])('scope.schedule in %s', (_, create) => {
  test('a list runs in its order, and each function gets a name of its own', async () => {
    const { scope, game, system, log, outline, warnings } = await start(create);
    const [move, unnamed] = [system('move'), system('', 'unnamed')];
    const tick = scope.schedule([move, unnamed, move, system('move2'), system('draw').bind(null), unnamed]);
    await game.setSystemEnabled('move3', false);
    tick(1);
    expect(await outline()).toBe('move system2 move3 move2 draw system6');
    expect([log, warnings()]).toEqual([['move', 'unnamed', 'move2', 'draw', 'unnamed'], []]);
  });

  test('always takes names and functions', async () => {
    const { scope, game, system, log, outline } = await start(create);
    const hud = system('', 'hud');
    const tick = scope.schedule([system('move'), system('draw'), hud], { always: ['draw', hud] });
    await game.pause();
    tick(1);
    expect([await outline(), log]).toEqual(['move draw* system3*', ['draw', 'hud']]);
  });

  test('a second list is taken as it is written, even in alphabetical order, and the first tick runs it', async () => {
    const { scope, system, log, warnings } = await start(create);
    const tick = scope.schedule([system('move'), system('draw')]);
    scope.schedule([system('draw', 'new draw'), system('move', 'new move')])(1);
    tick(1);
    expect([log, warnings()]).toEqual([['new draw', 'new move', 'new draw', 'new move'], []]);
  });

  test('a faulty list is refused, and the systems stay as they were', async () => {
    const { scope, system, outline } = await start(create);
    const move = system('move');
    scope.schedule([move]);
    expect(() => scope.schedule([])).toThrow('or in a list');
    expect(() => scope.schedule([system('steer'), undefined])).toThrow('item 2 of the list is undefined');
    expect(() => scope.schedule([move], { always: [system('draw')] })).toThrow('the function draw, which is not');
    expect(() => scope.schedule([move], { always: ['mvoe'] })).toThrow('Did you mean "move"');
    expect(await outline()).toBe('move');
  });

  test('a system that returns a promise is warned of once', async () => {
    const { scope, game, warnings } = await start(create);
    const systems = { count: () => 1, load: async () => {} };
    scope.schedule(systems)(1);
    await game.step(2);
    scope.schedule(systems)(1);
    expect(warnings()).toEqual([expect.stringMatching(/"load" returned a promise.*Make it synchronous/)]);
  });

  test('a game that moves on to other systems and leaves its first loop is not warned', async () => {
    const { scope, system, log, warnings } = await start(create);
    scope.schedule([system('menu')])(1);
    scope.schedule([system('play')])(1);
    expect([log, warnings()]).toEqual([['menu', 'play'], []]);
  });
});

test.each([
  ['other names', 'move', 'draw'],
  ['no names', '', ''],
])('a first loop runs on through a pause beside a second with %s, and is warned of once', async (_, one, other) => {
  const { scope, game, system, log, warnings } = await start(ofMiniplex);
  const loops = [scope.schedule([system(one, 'first')]), scope.schedule([system(other, 'second')])];
  for (const tick of loops) tick();
  await game.pause();
  for (const tick of loops) tick();
  expect(log).toEqual(['first', 'second', 'first']);
  expect(warnings()).toEqual([expect.stringMatching(/can no longer pause.*Give all systems to one call/)]);
});

test('in the runtime, a first loop runs the new systems, and is warned of once the game calls both', async () => {
  const { scope, system, log, warnings } = await start(ofRuntime);
  const [first, second] = [scope.schedule([system('move')]), scope.schedule([system('draw')])];
  first(1);
  expect(warnings()).toEqual([]);
  for (const tick of [second, first, first]) tick(1);
  expect(log).toEqual(['draw', 'draw', 'draw', 'draw']);
  expect(warnings()).toEqual([expect.stringMatching(/first systems no longer run.*Give all systems to one call/)]);
});

test('a world without systems leads with the ways that need no change to the game', async () => {
  const { game } = await start(ofMiniplex);
  expect(game.info.capabilities.schedule).toMatch(/auto: true.*--import tickscope\/register.*scope\.system/);
});
