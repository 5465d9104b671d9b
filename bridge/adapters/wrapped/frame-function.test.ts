import { afterEach, expect, test, vi } from 'vitest';
import { refusal } from '../../agent/attach.fixture.js';
import { counting, LIBRARIES } from './games.fixture.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const fakeTimers = () => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });

let timer;
const TIMER_LOOPS = {
  'asks for its next call first': (run, again) => () => {
    setTimeout(again, 16);
    run();
  },
  'asks with less delay each time': (run, again) => {
    let calls = 0;
    return () => {
      run();
      setTimeout(() => again(), ++calls > 1 && calls < 9 ? 1 : 16);
    };
  },
  'cancels its timer before it sets another': (run, again) => () => {
    run();
    clearTimeout(timer);
    timer = setTimeout(again, 16);
  },
  'asks after an await': (run, again) => async () => {
    await undefined;
    run();
    setTimeout(again, 16);
  },
};

test.each(Object.keys(TIMER_LOOPS))('steps, seeks and a pause leave one loop, for one that %s', async (shape) => {
  const { scope, game, a, read } = await counting();
  const update = scope.frame(TIMER_LOOPS[shape](a, () => update()));
  fakeTimers();
  await update();
  for (let i = 0; i < 3; i++) await game.step();
  await game.seek(2);
  await vi.advanceTimersByTimeAsync(3000);
  expect([read().a, vi.getTimerCount()]).toEqual([2, 1]);
  await game.resume();
  await vi.advanceTimersByTimeAsync(160);
  expect(read().a).toBe(12);
});

test('a timer that a system sets during a step goes off, and the global functions are left as they were', async () => {
  const { scope, game } = await counting();
  const respawn = vi.fn();
  const update = scope.frame(scope.system('die', () => setTimeout(respawn, 100)));
  fakeTimers();
  const before = [setTimeout, setImmediate];
  update();
  await game.step(2);
  vi.advanceTimersByTime(100);
  expect(respawn).toHaveBeenCalledTimes(3);
  expect([setTimeout, setImmediate]).toEqual(before);
});

test('a loop that throws for want of a skipped system goes on after the pause', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { scope, game, add, read } = await counting('miniplex', { paused: true });
  const readInput = scope.system('input', () => ({ speed: 1 }));
  const update = scope.frame(() => {
    add('a', readInput().speed);
    setTimeout(update, 16);
  });
  fakeTimers();
  update();
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('threw while the game was paused'), expect.any(TypeError));
  await game.resume();
  vi.advanceTimersByTime(2000);
  expect([read().a > 10, vi.getTimerCount()]).toEqual([true, 1]);
});

test.each([
  ['its timestamp', (advance) => (now) => advance(now)],
  ['the clock', (advance) => () => advance(performance.now())],
])('a loop that takes its dt from %s gets a whole one in each step, and never a negative one', async (_, make) => {
  const { scope, game, a, read } = await counting();
  let [now, last] = [50_000, 50_000];
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const dts = [];
  const update = scope.frame(
    make((time) => {
      dts.push(time - last);
      a(time - last);
      last = time;
    }),
  );
  const tick = () => {
    now += 20;
    update(now);
  };
  for (let i = 0; i < 4; i++) tick();
  await game.seek(3);
  tick();
  await game.step(5);
  expect(read().a).toBe(160);
  tick();
  await game.resume();
  tick();
  await game.setSpeed(2);
  tick();
  expect([read().a, Math.min(...dts)]).toEqual([220, 0]);
  await game.pause();
  for (let i = 0; i < 10; i++) tick();
  expect(last).toBe(now);
});

test.each(Object.keys(LIBRARIES))(
  'in a paused %s world, only what an always system writes is kept',
  async (library) => {
    const { scope, game, add, read } = await counting(library);
    const camera = scope.system('camera', () => add('c', 1), { always: true });
    const update = scope.frame(() => {
      add('inline', 1);
      camera();
      add('inline', 1);
    });
    await game.pause();
    for (let i = 0; i < 3; i++) update();
    expect(read()).toMatchObject({ inline: 0, c: 3 });
  },
);

test('systems outside the frame function add no frames, and steps and redraws include the regular ones', async () => {
  const { scope, game, a, b, c, draw, read, drawn, writers } = await counting();
  const update = scope.frame(() => a());
  for (let i = 0; i < 4; i++) {
    if (i === 3) c();
    update();
    b();
    draw();
  }
  expect(await game.step()).toMatchObject({ frame: 5 });
  b();
  expect([read(), await writers('c')]).toEqual([{ a: 5, b: 5, c: 1, inline: 0 }, ['c']]);
  await game.seek(4);
  expect(drawn.at(-1).a).toBe(4);
});

test('a command waits for an async frame to end', async () => {
  const { scope, game, a, b, read } = await counting();
  const update = scope.frame(async () => {
    a();
    await new Promise((resolve) => setTimeout(resolve, 20));
    b();
    return 'done';
  });
  const frame = update();
  const [paused, stepped] = await Promise.all([game.pause(), game.step(2)]);
  expect([await frame, paused, stepped]).toMatchObject(['done', { frame: 1, midFrame: false }, { frame: 3 }]);
  expect(read()).toMatchObject({ a: 3, b: 3 });
});

test.each([
  ['throws', (run) => run],
  ['rejects', (run) => async () => run()],
])('a frame function that %s does so into the game, or to the viewer that stepped', async (_, make) => {
  const { scope, game } = await counting();
  const update = scope.frame(
    make(() => {
      throw new Error('no fuel');
    }),
  );
  await expect(async () => update()).rejects.toThrow('no fuel');
  expect(await game.status()).toMatchObject({ frame: 1, midFrame: false });
  expect(await refusal(game.step())).toBe('system-failed: The game threw in frame 2: no fuel');
});
