import { beforeEach, expect, test, vi } from 'vitest';
import { refusal } from '../../agent/attach.fixture.js';
import { counting, LIBRARIES } from './games.fixture.js';

// Detaching sets a timer that restarts the loop. It has to be a fake one, or that loop would run on in a later test.
beforeEach(({ onTestFinished }) => {
  onTestFinished(() => {
    vi.useRealTimers();
    vi.restoreAllMocks();
  });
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
      setTimeout(() => again(), ++calls > 1 && calls < 5 ? 1 : 16);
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

const rearm = (update) => setTimeout(update, 16);

test.each(Object.keys(TIMER_LOOPS))('a paused loop that %s is drawn and not run, and goes on as one', async (shape) => {
  const { scope, game, a, draw, read, drawn } = await counting();
  let inline = 0;
  const body = () => [inline++, a(), draw()];
  const update = scope.frame(TIMER_LOOPS[shape](body, () => update()));
  fakeTimers();
  await update();
  await vi.advanceTimersByTimeAsync(320);
  for (let i = 0; i < 3; i++) {
    const { frame } = await game.pause();
    drawn.length = 0;
    await vi.advanceTimersByTimeAsync(160);
    expect([inline, read().a, drawn.length]).toEqual([frame, frame, 10]);
    await game.resume();
    await vi.advanceTimersByTimeAsync(160);
    expect([inline, read().a]).toEqual([frame + 10, frame + 10]);
  }
});

test('a loop that awaits its next turn and calls itself goes on after a pause, and at half speed', async () => {
  const { scope, game, a, read } = await counting();
  const update = scope.frame(async () => {
    a();
    await new Promise((resolve) => setTimeout(resolve, 16));
    update();
  });
  fakeTimers();
  update();
  const pausing = vi.advanceTimersByTimeAsync(160).then(() => game.setSpeed(0.5));
  await vi.waitUntil(() => pausing.then(() => true), { interval: 16 });
  const before = read().a;
  await vi.advanceTimersByTimeAsync(320);
  expect(read().a - before).toBe(10);
});

test('a loop that the game starts again while paused is still one loop', async () => {
  const { scope, game, a, read } = await counting();
  const update = scope.frame(() => {
    a();
    timer = rearm(update);
  });
  fakeTimers();
  update();
  vi.advanceTimersByTime(32);
  await game.pause();
  for (let i = 0; i < 3; i++) {
    vi.advanceTimersByTime(32);
    clearTimeout(timer);
    update();
  }
  await game.resume();
  vi.advanceTimersByTime(160);
  expect([read().a, vi.getTimerCount()]).toEqual([13, 1]);
});

test('two loops of one world both go on after a pause', async () => {
  const { scope, game, a, b, read } = await counting();
  const first = scope.frame(() => [a(), rearm(first)]);
  const second = scope.frame(() => [b(), rearm(second)]);
  fakeTimers();
  for (const update of [first, second]) update();
  vi.advanceTimersByTime(16);
  await game.pause();
  vi.advanceTimersByTime(160);
  await game.resume();
  vi.advanceTimersByTime(160);
  expect(read()).toMatchObject({ a: 12, b: 12 });
});

test.each(['by name', 'through a helper', 'through a copy'])(
  'a game that starts paused runs nothing, and starts a loop that asks %s',
  async (how) => {
    const { scope, game, a, read } = await counting('miniplex', { paused: true });
    fakeTimers();
    const later = setTimeout;
    const ask = how === 'through a helper' ? rearm : (next) => later(next, 16);
    const update = scope.frame(how === 'by name' ? () => [a(), setTimeout(update, 16)] : () => [a(), ask(update)]);
    update();
    vi.advanceTimersByTime(3000);
    expect(read().a).toBe(0);
    await game.resume();
    vi.advanceTimersByTime(3000);
    const before = read().a;
    vi.advanceTimersByTime(160);
    expect([read().a - before, vi.getTimerCount()]).toEqual([10, 1]);
  },
);

test.each([
  ['a loop that asks through a copy of setTimeout goes on', 10],
  ['a function that a script calls is left alone', 0],
])('after a pause, %s', async (_, frames) => {
  const { scope, game, a, read } = await counting();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const ask = frames > 0 ? setTimeout : () => {};
  const update = scope.frame(() => [a(), ask(update, 16)]);
  update();
  vi.advanceTimersByTime(480);
  await game.pause();
  if (frames === 0) update();
  vi.advanceTimersByTime(480);
  await game.resume();
  vi.advanceTimersByTime(2000);
  const before = read().a;
  vi.advanceTimersByTime(160);
  expect([before > 1, read().a - before]).toEqual([frames > 0, frames]);
});

test('an awaited frame function lets timers run while paused', async () => {
  const { scope, game, a, read } = await counting();
  const update = scope.frame(async () => a());
  await update();
  await game.pause();
  let hasFired = false;
  setTimeout(() => (hasFired = true));
  for (let calls = 0; !hasFired && calls < 1000; calls++) await update();
  expect([hasFired, read().a]).toEqual([true, 1]);
});

test('a loop that has ended is started again by a resume from the past, and otherwise the console says so', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { scope, game, a, read } = await counting();
  const update = scope.frame(() => {
    a();
    if (read().a < 30) rearm(update);
  });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  update();
  vi.advanceTimersByTime(3000);
  await game.pause();
  await game.resume();
  vi.advanceTimersByTime(3000);
  expect([read().a, warn.mock.calls]).toEqual([30, [[expect.stringContaining('has stopped calling its loop')]]]);
  expect((await game.status()).notice).toMatch(/^Nothing runs after Resume/);
  await game.seek(5);
  await game.resume();
  vi.advanceTimersByTime(3000);
  expect([read().a, warn.mock.calls.length, (await game.status()).notice]).toEqual([30, 1, undefined]);
});

test('an error in a step from the past says that the game had stopped', async () => {
  const { scope, game, a } = await counting();
  let hud = {};
  const update = scope.frame(() => Object.assign(hud, { text: a() }));
  vi.useFakeTimers({ toFake: ['performance'] });
  for (let i = 0; i < 30; i++) update(vi.advanceTimersByTime(16) && undefined);
  hud = null;
  vi.advanceTimersByTime(3000);
  await game.seek(5);
  expect(await refusal(game.step())).toMatch(
    /^system-failed: The game threw in frame 6: .+ has stopped calling its loop/,
  );
});

const timeNow = () => performance.now();

test.each([
  ['its timestamp', (advance) => (now) => advance(now)],
  ['the clock', (advance) => () => advance(performance.now())],
  ['a helper', (advance) => () => advance(timeNow())],
])('a loop that takes its dt from %s gets that of one frame in each step, and after a pause', async (_, make) => {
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
  await game.setSpeed(1);
  await game.pause();
  for (let i = 0; i < 10; i++) tick();
  now += 60_000;
  await game.resume();
  tick();
  expect([read().a, [...new Set(dts)], performance.now()]).toEqual([240, [20], now]);
});

test("a timestamp that comes with a dt keeps to the engine's time", async () => {
  const { scope, game } = await counting();
  let now = 50_000;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const update = scope.frame((time, _dt) => time);
  for (; now < 50_060; now += 20) update(now, 20);
  await game.pause();
  await game.resume();
  now += 60_000;
  expect(update(now, 20)).toBe(now);
});

test.each(Object.keys(LIBRARIES))("in a paused %s world, none of the function's own lines run", async (library) => {
  const { scope, game, id, add, read } = await counting(library);
  const outside = { score: 0, scenes: [] };
  const eat = scope.system('eat', () => 1);
  const camera = scope.system('camera', (by, scale) => add('c', by * scale), { always: true });
  const update = scope.frame((by) => {
    add('inline', 1);
    outside.score += eat();
    if (read().a < 0) outside.scenes.push('game over');
    camera(by, 100);
  });
  for (const by of [1, 1]) update(by);
  await game.pause();
  await game.set(id, 'Count.a', -1);
  for (const by of [2, 3]) update(by);
  expect(read()).toMatchObject({ inline: 2, c: 700 });
  for (const to of [1, 'now']) {
    await game.seek({ ...(to === 'now' ? { moment: to } : { frame: to }), orLook: true });
    update(1);
  }
  expect(outside).toEqual({ score: 2, scenes: [] });
});

test('a function that draws by its own lines is told once to wrap them', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { scope, game, a } = await counting();
  const renderer = { render: vi.fn() };
  const update = scope.frame(() => [a(), renderer.render()]);
  update();
  await game.pause();
  for (let i = 0; i < 3; i++) update();
  expect(renderer.render).toHaveBeenCalledOnce();
  expect(warn.mock.calls).toEqual([[expect.stringContaining('{ always: true }')]]);
  expect([(await game.status()).notice, (await game.resume()).notice]).toEqual([
    expect.stringContaining('{ always: true }'),
    undefined,
  ]);
});

test('an always system that outlives the frame function does not fill history', async () => {
  const { scope, game, a, draw, drawn } = await counting();
  const update = scope.frame(() => a());
  for (let i = 0; i < 3; i++) [update(), draw()];
  for (let i = 0; i < 200; i++) draw();
  expect(drawn).toHaveLength(203);
  expect((await game.seek(2)).past.moments).toBeLessThan(10);
});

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
