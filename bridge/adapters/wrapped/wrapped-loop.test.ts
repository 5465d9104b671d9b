import { inspect } from 'tickscope/agent';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { refusal } from '../../agent/attach.fixture.js';
import { counting, LIBRARIES, nextTurn } from './games.fixture.js';

const LOOPS = {
  'a frame function': (scope, body) => scope.frame(body),
  'an async frame function': (scope, body) =>
    scope.frame(async (by) => {
      await undefined;
      body(by);
      await undefined;
    }),
  'no frame function': (_, body) => async (by) => {
    body(by);
    await nextTurn();
  },
};

/** A loop of a, a line of its own, b, c and draw. */
async function playing(library, loop, options) {
  const made = await counting(library, options);
  const { scope, a, b, c, draw, add } = made;
  const update = LOOPS[loop](scope, (by = 1) => {
    a(by);
    add('inline', by);
    b(by);
    c(by);
    draw();
  });
  return { ...made, update };
}

const all = (n) => ({ a: n, b: n, c: n, inline: n });
const pairs = Object.keys(LIBRARIES).flatMap((library) => Object.keys(LOOPS).map((loop) => [library, loop]));

describe.each(pairs)('%s with %s', (library, loop) => {
  const hasFunction = loop !== 'no frame function';

  test('systems are listed as they run, and each write has its writer', async () => {
    const { game, update, writers } = await playing(library, loop);
    await update();
    await update();
    expect(await game.status()).toMatchObject({ frame: 2, midFrame: false });
    expect((await game.systems()).map(({ name, always, writes }) => [name, always, writes])).toEqual([
      ['a', false, ['Count']],
      ['b', false, ['Count']],
      ['c', false, ['Count']],
      ['draw', true, []],
    ]);
    expect([await writers('a'), await writers('inline'), await writers('b')]).toEqual([
      ['a', 'a'],
      ['outside', 'outside'],
      ['b', 'b'],
    ]);
  });

  test('a paused world stands still and is drawn, and a step is one frame', async () => {
    const { game, id, update, read, drawn } = await playing(library, loop);
    await update(2);
    await game.pause();
    await game.set(id, 'Count.a', 10);
    await update(5);
    // Without a frame function, the line between the systems is unwrapped code like any other.
    const inline = hasFunction ? 2 : 7;
    expect([read(), drawn.at(-1)]).toEqual(Array(2).fill({ a: 10, b: 2, c: 2, inline }));
    expect(await game.step(3)).toMatchObject({ frame: 4, paused: true, midFrame: false });
    expect(read()).toEqual({ a: 16, b: 8, c: 8, inline: hasFunction ? 8 : 7 });
  });

  test('a breakpoint stops in the middle of a frame, and no system runs twice or is left out', async () => {
    const { game, update, read, shown, log } = await playing(library, loop);
    await update();
    await game.addBreakpoint({ kind: 'system', system: 'b' });
    const second = await game.breakWhen('Count.b == 2');
    await update();
    expect(await game.status()).toMatchObject({ frame: 1, midFrame: true, paused: true, stop: { label: 'before b' } });
    expect(await shown()).toEqual({ a: 2, inline: 2, b: 1, c: 1 });
    expect(await game.resume()).toMatchObject({ paused: true, stop: { label: second.label, system: 'b', frame: 2 } });
    expect(await shown()).toEqual({ a: 2, inline: 2, b: 2, c: 1 });
    expect((await game.breakpoints()).map(({ hits }) => hits)).toEqual([1, 1]);
    await game.removeBreakpoint(1);
    expect(await game.resume()).toMatchObject({ frame: 2, paused: false, midFrame: false, past: null });
    await update();
    expect([read(), log.join('')]).toEqual([all(3), 'abcabcabc']);
  });

  test('stepping by system goes through a frame once', async () => {
    const { game, update, shown, log } = await playing(library, loop);
    await update();
    const seen = [];
    for (let i = 0; i < 5; i++) {
      const { frame, midFrame } = await game.stepSystem();
      const { a, b, c } = await shown();
      seen.push(`${frame} ${midFrame} ${a}${b}${c}`);
    }
    expect(seen).toEqual(['1 true 211', '1 true 221', '1 true 222', '2 false 222', '2 true 322']);
    await game.resume();
    await update();
    expect(log.join('')).toBe('abc'.repeat(4));
  });
});

describe.each(Object.keys(LOOPS))('with %s', (loop) => {
  test('a seek redraws, and a step from there has the arguments of that time', async () => {
    const { game, update, read, drawn } = await playing('koota', loop);
    for (const by of [1, 10, 100]) await update(by);
    await game.seek(2);
    await game.status();
    expect([read(), drawn.at(-1)]).toEqual([all(11), all(11)]);
    expect(await game.step()).toMatchObject({ frame: 3, past: null });
    expect(read()).toMatchObject({ a: 21, b: 21, c: 21 });
  });

  test('after an edit or a switch in the middle of a frame, the rest of it runs anew', async () => {
    const { game, id, update, read } = await playing('bitecs 0.4', loop);
    await update();
    await game.addBreakpoint({ kind: 'system', system: 'b' });
    await update();
    await game.set(id, 'Count.b', 50);
    expect(await game.step()).toMatchObject({ frame: 2, midFrame: false, past: null });
    expect(read()).toEqual({ ...all(2), b: 51 });
    await game.resume();
    await update();
    await game.removeBreakpoint(1);
    await game.setSystemEnabled('c', false);
    await game.resume();
    await update();
    expect([read(), (await game.status()).frame]).toEqual([{ a: 4, inline: 4, b: 53, c: 2 }, 4]);
  });

  test('a breakpoint before the first system stops every frame, and each runs once', async () => {
    const { game, update, read, log } = await playing('miniplex', loop);
    await game.addBreakpoint({ kind: 'system', system: 'a' });
    for (const frame of [0, 1, 2]) {
      await update();
      expect([read(), await game.status()]).toMatchObject([all(frame), { frame, stop: { label: 'before a' } }]);
      await game.resume();
    }
    expect(log.join('')).toBe('abc'.repeat(3));
  });

  test('switches, solo, run once and speed', async () => {
    const { game, update, log } = await playing('miniplex', loop);
    const ran = async (frames) => {
      for (let i = 0; i < frames; i++) await update();
      await vi.waitUntil(async () => !(await game.status()).midFrame);
      return log.splice(0).join('');
    };
    await game.setSystemEnabled('b', false);
    expect(await ran(1)).toBe('ac');
    await game.solo('b');
    expect(await ran(1)).toBe('b');
    await game.solo(null);
    await game.setSpeed(0.5);
    expect(await ran(4)).toBe('acac');
    await game.setSpeed(2);
    expect(await ran(1)).toBe('acac');
    await game.runOnce('b');
    expect([await ran(1), (await game.status()).frame]).toEqual(['b', 6]);
  });

  test('without history, a stop comes at the end of the frame and says so', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const { game, update, read } = await playing('miniplex', loop, { history: false });
    await game.addBreakpoint({ kind: 'system', system: 'b' });
    await update();
    const stop = { label: 'before b (without history, the frame was finished)' };
    expect([read(), await game.status()]).toMatchObject([all(1), { frame: 1, midFrame: false, paused: true, stop }]);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('cannot stop in the middle of a frame'));
    await game.resume();
    await update();
    expect([read(), await game.status()]).toMatchObject([all(2), { frame: 2, stop }]);
    warn.mockRestore();
  });

  test('a game that starts paused can be stepped once it has made its calls', async () => {
    const { game, update, read } = await playing('miniplex', loop, { paused: true });
    expect(await refusal(game.step())).toMatch(/^not-started: The game has not called/);
    await update(3);
    await game.step();
    expect(read()).toEqual(all(3));
  });
});

describe('without a frame function', () => {
  const turns = async (count, ...systems) => {
    for (let i = 0; i < count; i++) {
      for (const system of systems) system();
      await nextTurn();
    }
  };

  test('always systems alone make no frames, and are part of them again when play goes on', async () => {
    const { scope, game, a, add, read, writers } = await counting();
    const camera = scope.system('camera', () => add('c', 1), { always: true });
    await turns(2, a, camera);
    await turns(10, camera);
    expect([(await game.status()).frame, read().c]).toEqual([2, 12]);
    await turns(2, camera, a);
    expect([await game.step(), read()]).toMatchObject([{ frame: 5 }, { a: 5, c: 15 }]);
    expect((await writers('c')).slice(-2)).toEqual(['camera', 'camera']);
  });

  test('a system that only an always system calls is run', async () => {
    const { scope, game, a, draw, read } = await counting();
    const root = scope.system('root', () => a(), { always: true });
    await turns(3, draw);
    await turns(4, root);
    expect([read().a, (await game.status()).frame]).toEqual([4, 4]);
  });

  test('a system that reads the clock sees no pause, and an always system sees the real time', async () => {
    const { scope, game } = await counting();
    vi.useFakeTimers({ toFake: ['performance', 'Date'] });
    onTestFinished(() => vi.useRealTimers());
    const [played, real, start] = [[], [], Date.now()];
    const move = scope.system('move', () => played.push(Date.now() - start));
    const draw = scope.system('draw', () => real.push(Date.now() - start), { always: true });
    const play = (count) => turns(count, () => vi.advanceTimersByTime(20), move, draw);
    await play(2);
    await game.step();
    vi.advanceTimersByTime(5000);
    await game.resume();
    await play(2);
    expect([played, real]).toEqual([
      [20, 40, 60, 80, 100],
      [20, 40, 40, 5060, 5080],
    ]);
  });
});

test('frames share the calls and arguments that have not changed', () => {
  const adapter = LIBRARIES.miniplex().adapter();
  const scope = inspect(adapter, { url: false });
  const [a, b, c] = ['a', 'b', 'c'].map((name) => scope.system(name, () => {}));
  const update = scope.frame((dt) => [a(dt), b(dt), c('world')]);
  const [first, second, third] = [0.1, 0.1, 0.2].map((dt) => update(dt) && adapter.schedule.loop.place.calls.made);
  expect(second).toBe(first);
  expect(third.map(({ args }) => args)).toEqual([[0.2], [0.2], ['world']]);
  expect(third[1].args).toBe(third[0].args);
  expect(third[2]).toBe(first[2]);
  scope.close();
});
