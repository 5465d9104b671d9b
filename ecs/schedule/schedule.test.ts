import { runLoop, World } from 'tickscope';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Enemy, failure } from '../game.fixture.js';

function logged(systems, options) {
  const world = new World(options);
  const log = [];
  const handles = Object.entries(systems).map(([name, settings]) =>
    world.system(name, (dt) => log.push(`${name} ${dt}`), settings),
  );
  const tick = (dt = 1) => {
    world.tick(dt);
    return log.splice(0).join();
  };
  return { world, handles, tick, log };
}

test('systems run by phase, then priority, then as added', () => {
  const { tick } = logged({
    draw: { phase: 'render' },
    a: {},
    b: {},
    first: { priority: 2 },
    keys: { phase: 'input' },
  });
  expect(tick()).toBe('keys 1,first 1,a 1,b 1,draw 1');
  expect(logged({ b: { phase: 'late' }, a: { phase: 'early' } }, { phases: ['early', 'late'] }).tick()).toBe('a 1,b 1');
});

test('while paused only always systems run, the frame stays, and resuming brings no giant dt', () => {
  const { world, tick } = logged({ move: {}, draw: { always: true } });
  tick(0.02);
  world.paused = true;
  expect([tick(0.03), world.frame]).toEqual(['draw 0.03', 1]);
  world.paused = false;
  expect([tick(600), tick(600)]).toEqual(['move 0.02,draw 0.02', 'move 600,draw 600']);
});

test('a system can be disabled, run every N frames, or run on a condition', () => {
  const { world, handles, tick, log } = logged({ off: { enabled: false }, third: { every: 3 } });
  world.system('hunt', () => log.push('hunt'), { when: world.query(Enemy) });
  expect([tick(), tick(), tick()]).toEqual(['', '', 'third 3']);
  handles[0].enabled = true;
  world.spawn(Enemy);
  expect(tick()).toBe('off 1,hunt');
});

test('setup runs before the first run, and teardown on removal', () => {
  const { world, tick, log } = logged({});
  const system = world.system('s', () => log.push('run'), {
    setup: () => log.push('setup'),
    teardown: () => log.push('teardown'),
  });
  expect([tick(), tick()]).toEqual(['setup,run', 'run']);
  system.remove();
  system.remove();
  expect(tick()).toBe('teardown');
});

test('a plugin is installed once and can be undone', () => {
  const { world, tick, log } = logged({});
  const plugin = (target) => target.system('s', () => log.push('s')).remove;
  const uninstall = world.use(plugin);
  world.use(plugin);
  expect(tick()).toBe('s');
  uninstall();
  expect(tick()).toBe('');
});

test("a system's exception reaches the game, and the next tick is a whole frame", () => {
  const { world, tick, log } = logged({ a: {}, c: { phase: 'render' } });
  world.system('b', () => world.frame === 0 && JSON.parse('{'));
  expect(tick).toThrow(SyntaxError);
  log.length = 0;
  expect([tick(), world.frame]).toEqual(['a 1,c 1', 2]);
});

test('misuse is refused with its cause', () => {
  const world = new World();
  expect(failure(() => world.system('s', () => {}, { phase: 'rendr' }))).toMatch(
    /^unknown-phase.*Did you mean "render"\?/,
  );
  expect(failure(() => world.tick())).toMatch(/^bad-argument.*not undefined/);
  world.system('again', () => world.tick(1));
  expect(failure(() => world.tick(1))).toBe('world-busy: Cannot tick from inside the system "again".');
});

test('random numbers follow the seed, and cover their range evenly', () => {
  const draw = (seed) => {
    const { random } = new World({ seed });
    return Array.from({ length: 60_000 }, () => random.int(1, 6));
  };
  const rolls = draw(7);
  expect([rolls.join() === draw(7).join(), rolls.join() === draw(8).join()]).toEqual([true, false]);
  const shares = [0, 1, 2, 3, 4, 5, 6, 7].map((face) =>
    Math.round(rolls.filter((roll) => roll === face).length / 1000),
  );
  expect(shares).toEqual([0, 10, 10, 10, 10, 10, 10, 0]);
});

describe('the run loop', () => {
  afterEach(() => vi.useRealTimers());

  test('ticks with a fixed step, and pauses and stops', () => {
    vi.useFakeTimers();
    const { world, log } = logged({ s: {} });
    const loop = runLoop(world, { step: 0.1 });
    const frameAfter = (ms) => {
      vi.advanceTimersByTime(ms);
      return world.frame;
    };
    expect([frameAfter(1000), new Set(log)]).toEqual([10, new Set(['s 0.1'])]);
    loop.pause();
    expect([frameAfter(5000), world.paused]).toEqual([10, true]);
    loop.resume();
    expect(frameAfter(200)).toBe(12);
    loop.stop();
    expect([frameAfter(1000), vi.getTimerCount()]).toEqual([12, 0]);
  });
});
