import { EventEmitter } from 'node:events';
import { component, t, World } from 'tickscope';
import { expect, test } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';
import { HotSystems } from './hot-systems.js';

/** A world, and the calls that the plugin writes into modules. `run` is one evaluation of a module. */
function hotWorld() {
  const [world, vite, log] = [new World(), new EventEmitter(), []];
  const hot = new HotSystems(vite);
  const add = (module, within, text, options) =>
    hot.on(module, within, world).system(text[0], () => log.push(text), options);
  const run = (module, ...systems) => {
    for (const system of systems) add(module, '', ...[system].flat());
    hot.evaluated(module, ['']);
  };
  const update = (work) => {
    vite.emit('vite:beforeUpdate');
    work();
    vite.emit('vite:afterUpdate');
  };
  const frame = () => {
    log.length = 0;
    world.tick(1);
    return log.join(' ');
  };
  return { world, vite, hot, add, run, update, frame };
}

test("a module's systems are replaced, added, reordered and removed, and no other's are touched", () => {
  const { vite, run, update, frame } = hotWorld();
  run('one', 'a1', 'b1', 'c1');
  run('two', 'a0');
  update(() => run('one', 'a2', 'n2', 'b2'));
  expect(frame()).toBe('a2 n2 b2 a0');
  update(() => run('one', 'm3', 'b3', 'a3'));
  expect(frame()).toBe('m3 b3 a3 a0');
  update(() => run('one', 'b3'));
  update(() => run('one', 'a3'));
  expect(frame()).toBe('a3 a0');
  update(() => run('one', ['b4', { phase: 'render' }], ['a4', { priority: 1 }]));
  expect(frame()).toBe('a4 a0 b4');
  vite.emit('vite:beforePrune', { paths: ['one'] });
  expect(frame()).toBe('a0');
});

test('two systems of one name stay two, and a module that throws loses none', () => {
  const { add, run, update, frame } = hotWorld();
  run('one', 'a1', 'a2', 'b1');
  update(() => run('one', 'a3', 'a4', 'b2'));
  expect(frame()).toBe('a3 a4 b2');
  update(() => expect(() => add('one', '', 'a5', { phase: 'rendr' })).toThrow(/Did you mean "render"/));
  expect(frame()).toBe('a3 a4 b2');
});

test('systems from a function follow it when it is called again, and stay when it is not', () => {
  const { hot, add, update, frame } = hotWorld();
  for (const text of ['a1', 'b1']) add('one', 'install', text);
  add('one', 'startBoss', 'x1');
  update(() => {
    hot.evaluated('one', ['install', 'startBoss']);
    add('one', 'install', 'a2');
  });
  expect(frame()).toBe('a2 x1');
  add('one', 'startBoss', 'x2');
  expect(frame()).toBe('a2 x2');
  update(() => hot.evaluated('one', ['install']));
  expect(frame()).toBe('a2');
});

test('a replacement keeps the switch unless the code changes it, and is set up anew', () => {
  const { add, update, frame } = hotWorld();
  const calls = [];
  const hooks = (n) => ({ setup: () => calls.push(`up ${n}`), teardown: () => calls.push(`down ${n}`) });
  const system = add('one', '', 'a1', hooks(1));
  frame();
  system.enabled = false;
  update(() => expect(add('one', '', 'a2', hooks(2))).toBe(system));
  expect(frame()).toBe('');
  system.enabled = true;
  expect([frame(), calls]).toEqual(['a2', ['up 1', 'down 1', 'up 2']]);
  update(() => add('one', '', 'a3', { enabled: false }));
  expect(frame()).toBe('');
});

test('what is no world is left alone', () => {
  const { hot } = hotWorld();
  const other = { system: () => {} };
  expect([hot.calledOnNonWorld('one'), hot.on('one', '', other) === other, hot.calledOnNonWorld('one')]).toEqual([
    false,
    true,
    true,
  ]);
});

test('scope.schedule replaces in place too, also in the middle of a past frame', async () => {
  const [A, B] = ['A', 'B'].map((name) => component(name, { n: t.i32() }));
  const { world, scope, game } = await attach(new World(), { history: { everySystem: true } });
  const entity = world.spawn(A, B);
  const [as, bs] = [world.query(A), world.query(B)];
  const raise = (query, by) => () => query.each((_, value) => (value.n += by));
  scope.schedule({ first: raise(as, 1), second: raise(as, 1), off: () => {} });
  await game.setSystemEnabled('off', false);
  await game.step(3);
  await game.seek(1);
  expect((await game.seekBy(1, 'system')).midFrame).toBe(true);
  scope.schedule({ first: raise(as, 1), extra: () => {}, second: raise(bs, 100), off: () => {} });
  await game.step(1);
  expect([world.frame, world.get(entity, A).n, world.get(entity, B).n]).toEqual([2, 3, 100]);
  await game.step(1);
  expect((await game.systems()).map(({ id, name, enabled, writes }) => [id, name, enabled, ...writes])).toEqual([
    ['1', 'first', true, 'A'],
    [expect.any(String), 'extra', true],
    ['2', 'second', true, 'B'],
    ['3', 'off', false],
  ]);
});

test.each(['updated', 'deleted'])('teardowns that throw when a module is %s are all run and all reported', (how) => {
  const { vite, run, update, frame } = hotWorld();
  const failing = (text) => [text, { teardown: () => JSON.parse(text) }];
  run('one', failing('a1'), failing('b1'), 'c1');
  frame();
  const change = () =>
    how === 'updated' ? update(() => run('one')) : vite.emit('vite:beforePrune', { paths: ['one'] });
  expect(change).toThrow(/a1.*b1/);
  expect(frame()).toBe('');
});
