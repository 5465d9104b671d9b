import { World as MiniplexWorld } from 'miniplex';
import { World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test, vi } from 'vitest';
import { compile } from '../../scripts/compile.fixture.js';
import { fromNative } from '../adapters/native/native-adapter.js';
import { counting, nextTurn } from '../adapters/wrapped/games.fixture.js';
import { Agent } from './agent.js';
import { attach, refusal } from './attach.fixture.js';

const names = async (game) => (await game.systems()).map(({ name }) => name);

test('a wrapped function keeps its this, arguments, result, name and length', async () => {
  const { scope } = await counting();
  function move(x, y) {
    return [this, x, y];
  }
  for (const wrapped of [scope.system('move', move), scope.frame(move)]) {
    const scene = { wrapped };
    expect([scene.wrapped(1, 2), wrapped.name, wrapped.length]).toEqual([[scene, 1, 2], 'move', 2]);
  }
});

test('a wrapped function keeps its type', () => {
  expect(compile('bridge/agent/wrap-types.fixture.ts', '--noEmit', '--lib', 'es2023,dom')).toBe('');
});

test('a skipped system gives back the argument that it passes on, or else its last result', async () => {
  const { scope, game } = await counting();
  const unrun = scope.system('unrun', (world) => world);
  const second = scope.system('second', (_, world) => world);
  const alive = scope.system('alive', () => true);
  const load = scope.system('load', async (world) => world);
  await Promise.all([second(1, {}), alive({}), load({})]);
  await game.pause();
  const world = { name: 'now' };
  expect([unrun(world), second(2, world), alive(world)]).toEqual([world, world, true]);
  await expect(load(world)).resolves.toBe(world);
});

test('a skipped system gives no result that would make something happen again', async () => {
  const { scope, game } = await counting();
  const giving = (name, ...results) => {
    const system = scope.system(name, () => results.shift());
    while (results.length > 0) system();
    return system;
  };
  const systems = [giving('eat', 0, 5), giving('hit', false, false, true), giving('alive', true, true, false)];
  const [deaths, tally] = [giving('deaths', ['orc']), scope.system('tally', (score) => score + 1)];
  const score = tally(6);
  await game.pause();
  expect([...systems.map((system) => system()), deaths(), tally(score)]).toEqual([0, false, true, [], 7]);
});

test('a turn of a timer is one frame, however many microtasks it has', async () => {
  const { game, a, b } = await counting();
  const turn = async () => {
    a();
    for (let i = 0; i < 50; i++) await undefined;
    b();
    b();
  };
  await Promise.all([0, 0, 0].map((ms) => new Promise((resolve) => setTimeout(() => resolve(turn()), ms))));
  expect(await game.status()).toMatchObject({ frame: 3, midFrame: false });
});

test('functions of one name are one system, and wrapping again announces nothing', async () => {
  const { scope, game, add, read } = await counting();
  const announce = vi.spyOn(Agent.prototype, 'announce');
  const render = (by) => scope.system('a', () => add('a', by));
  const before = await game.systems();
  render(1)();
  await nextTurn();
  render(10);
  await game.step();
  await game.setSystemEnabled('a', false);
  await game.resume();
  render(100)();
  expect([read().a, (await game.systems()).length, announce.mock.calls]).toEqual([11, before.length, []]);
  announce.mockRestore();
});

test('a step repeats each of the functions that ran under one name', async () => {
  const { scope, game, add, read } = await counting();
  for (const field of ['a', 'b', 'b']) scope.system('enemy', () => add(field, 1))();
  await game.step();
  expect(read()).toMatchObject({ a: 2, b: 4 });
});

test('the first wrapped function gives a world its controls, and until then it says how', async () => {
  const { scope, game } = await attach(fromMiniplex(new MiniplexWorld()), { via: 'port' });
  expect(await refusal(game.pause())).toContain("scope.system('move', moveShips)");
  scope.system('move', () => {});
  await game.pause();
  expect(game.info.capabilities).toMatchObject({ schedule: true, rewind: true });
});

test.each([true, false])(
  'a system inside another has its own writes and breakpoint (frame function: %s)',
  async (has) => {
    const { scope, game, add, b, draw, read, drawn, log, writers } = await counting('koota');
    const outer = scope.system('outer', () => {
      add('a', 1);
      b();
      add('c', 1);
      draw();
    });
    const update = has ? scope.frame(() => outer()) : outer;
    update();
    await game.step();
    expect(await Promise.all(['a', 'b', 'c'].map(writers))).toEqual(
      ['outer', 'b', 'outer'].map((name) => [name, name]),
    );
    expect((await names(game)).filter((name) => !['a', 'c'].includes(name))).toEqual(['outer', 'b', 'draw']);
    drawn.length = 0;
    update();
    expect(drawn).toHaveLength(1);
    for (const system of ['outer', 'b']) await game.addBreakpoint({ kind: 'system', system });
    expect((await game.step()).stop.label).toBe('before outer');
    expect([(await game.step()).stop.label, read()]).toEqual(['before b', { a: 3, b: 2, c: 2, inline: 0 }]);
    expect(await game.step()).toMatchObject({ frame: 3, midFrame: false, stop: null });
    expect([read(), log]).toEqual([{ a: 3, b: 3, c: 3, inline: 0 }, ['b', 'b', 'b']]);
  },
);

test("a system's exception stops a watched world just after it, and the rest of the frame follows", async () => {
  const { scope, game, a, b, read, log } = await counting();
  const fail = scope.system('fail', (world) => {
    throw new Error(`no fuel in ${world}`);
  });
  const update = scope.frame(() => {
    a();
    const world = fail('arena');
    b();
    return world;
  });
  expect(update()).toBe('arena');
  const stop = { kind: 'error', system: 'fail', label: 'no fuel in arena', frame: 1 };
  expect([await game.status(), read()]).toMatchObject([
    { paused: true, midFrame: true, stop },
    { a: 1, b: 0 },
  ]);
  await game.step();
  expect([read(), log]).toMatchObject([{ a: 1, b: 1 }, ['a', 'b']]);
  expect(await refusal(game.step())).toBe('system-failed: The system "fail" threw in frame 2: no fuel in arena');
});

test("without a viewer, a system's exception reaches the game and the frame ends", () => {
  const adapter = fromMiniplex(new MiniplexWorld());
  const scope = inspect(adapter, { url: false });
  const update = scope.frame(scope.system('fail', () => JSON.parse('{')));
  expect(update).toThrow(SyntaxError);
  expect(update).toThrow(SyntaxError);
  expect(adapter.schedule).toMatchObject({ frame: 2, midFrame: false, paused: false });
  scope.close();
});

test('wrapped functions work after close, and a later inspect sees them', async () => {
  const { scope, game, adapter, a, b, read } = await counting();
  const update = scope.frame(() => [a(), b()]);
  await game.addBreakpoint({ kind: 'system', system: 'b' });
  update();
  scope.close();
  update();
  expect(read()).toMatchObject({ a: 2, b: 2 });
  for (const expected of [4, 6]) {
    const again = await attach(adapter(), { via: 'port' });
    if (expected === 6) await again.game.resume();
    update();
    await again.game.step();
    update();
    expect([await names(again.game), read().b]).toEqual([['a', 'b'], expected]);
  }
});

test.each([
  ['the runtime', () => new World(), (scope, run) => scope.schedule({ run }, { always: ['run'] })],
  ['a list', () => fromMiniplex(new MiniplexWorld()), (scope, run) => scope.schedule({ run }, { always: ['run'] })],
  ['a system', () => fromMiniplex(new MiniplexWorld()), (scope, run) => scope.system('run', run, { always: true })],
  [
    'a frame function',
    () => fromMiniplex(new MiniplexWorld()),
    (scope, run) => scope.frame(scope.system('run', run, { always: true })),
  ],
])('a listener hears when %s only draws', (_, create, wrap) => {
  const world = create();
  const adapter = world instanceof World ? fromNative(world) : world;
  const heard = [];
  const scope = inspect(adapter, { url: false, paused: true });
  const tick = wrap(scope, () => heard.push('run'));
  adapter.schedule.listen(new Proxy({}, { get: (_, name) => () => void heard.push(name) }));
  tick(1);
  adapter.schedule.redraw();
  expect(heard).toEqual(Array(2).fill(['drawingBegan', 'run', 'drawingEnded']).flat());
  scope.close();
});

test.each(['frame', 'system'])('a listener hears of a paused %s in which nothing runs', (kind) => {
  const adapter = fromMiniplex(new MiniplexWorld());
  const heard = [];
  const scope = inspect(adapter, { url: false, paused: true });
  const run = () => heard.push('run');
  const tick = kind === 'frame' ? scope.frame(run) : scope.system('run', run);
  adapter.schedule.listen(new Proxy({}, { get: (_, name) => () => void heard.push(name) }));
  tick();
  expect(heard).toEqual(['drawingBegan', 'drawingEnded']);
  scope.close();
});

test('a loop that is wrapped as a system is warned of, once', async () => {
  const { scope } = await counting();
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const loop = () => requestAnimationFrame(loop);
  for (let i = 0; i < 2; i++) scope.system('loop', loop);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('wrap it with scope.frame()')]]);
  warn.mockRestore();
});

test('bad arguments are refused with their cause', () => {
  const scope = inspect(fromMiniplex(new MiniplexWorld()), { url: false });
  const run = () => {};
  expect(() => scope.system(run)).toThrow('Cannot wrap a system: give a name first');
  expect(() => scope.system('', run)).toThrow('give a name first');
  expect(() => scope.system('move', run())).toThrow(/the system "move": give a function.*not undefined/);
  expect(() => scope.system('draw', run, true)).toThrow('its options are an object');
  expect(() => scope.system('draw', run, { allways: true })).toThrow(/no option "allways".*"always"/);
  expect(() => scope.system('draw', run, { always: ['draw'] })).toThrow('always is true or false');
  expect(() => scope.frame('loop', run)).toThrow('Cannot wrap the frame: give a function');
  scope.schedule({ run });
  expect(() => scope.system('move', run)).toThrow('systems have been scheduled');
  const other = inspect(fromMiniplex(new MiniplexWorld()), { url: false });
  other.frame(run);
  expect(() => other.schedule({ run })).toThrow('functions have been wrapped');
  expect(() => inspect(new World(), { url: false }).system('move', run)).toThrow("world.system('move', move)");
});
