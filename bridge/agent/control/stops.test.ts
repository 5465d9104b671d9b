import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { counting } from '../../adapters/wrapped/games.fixture.js';
import { refusal } from '../attach.fixture.js';
import { countingGame, GAMES } from './counting-games.fixture.js';

const RUNTIME = 'the runtime';
const FRAME_FUNCTION = 'miniplex with scope.system and scope.frame';
const NO_FRAME_FUNCTION = 'bitecs 0.4 with scope.system alone';
const NOT_REWINDABLE = 'bitecs 0.3 with scope.system and scope.frame';

/** Adds short ways to set breakpoints to a game, and runs its first frame. */
async function started(making) {
  const made = await making;
  const { game } = made;
  const [{ id }] = (await game.query('Count')).rows;
  await made.tick();
  return {
    ...made,
    id,
    breakBefore: (system) => game.addBreakpoint({ kind: 'system', system }),
    breakOnChange: (field) => game.addBreakpoint({ kind: 'change', id, path: `Count.${field}` }),
    hits: async () => (await game.breakpoints()).map(({ hits }) => hits),
  };
}

const playing = (kind, options) => started(countingGame(kind, { history: { everySystem: true }, ...options }));
const playingWith = (kind, systems) => started(GAMES[kind](systems, { via: 'port', history: { everySystem: true } }));
const counter = (name) => ({ name, run: ({ add }) => add(name, 1) });
const pan = ({ add }) => add('inline', 1);

describe.each([RUNTIME, 'koota with scope.schedule', FRAME_FUNCTION, NO_FRAME_FUNCTION])('on %s', (kind) => {
  test('what an always system writes while paused sets off nothing, so each step runs a frame', async () => {
    const { game, tick, breakOnChange, hits } = await playing(kind, { draw: pan });
    await breakOnChange('inline');
    await game.pause();
    for (const frame of [2, 3, 4]) {
      await tick();
      expect(await game.step()).toMatchObject({ frame, stop: { system: 'draw' } });
    }
    expect(await hits()).toEqual([3]);
  });

  test('a value that the game writes before each of its ticks stops it once a frame', async () => {
    const { game, tick, add, frame, breakOnChange } = await playing(kind);
    await breakOnChange('inline');
    const seen = [];
    for (let i = 0; i < 4; i++) {
      add('inline', 1);
      await tick();
      seen.push([frame(), (await game.status()).paused]);
      await game.resume();
    }
    expect(seen.join(' ')).toBe('1,true 2,false 2,true 3,false');
  });

  test('a change during a stop stops the world again, whatever is drawn, edited or switched meanwhile', async () => {
    const { game, id, tick, add, breakOnChange } = await playing(kind);
    await game.addBreakpoint({ kind: 'frame', frame: 2 });
    const { label } = await breakOnChange('inline');
    await tick();
    add('inline', 1);
    await game.setBreakpointEnabled(1, false);
    await tick();
    await game.set(id, 'Count.a', 9);
    expect((await game.status()).stop.label).toBe('frame 2');
    expect(await game.step()).toMatchObject({ frame: 2, stop: { label, system: null } });
  });

  test("switching off the system that the world stopped before does not pass the next one's breakpoint", async () => {
    const { game, breakBefore, read } = await playing(kind);
    await breakBefore('b');
    await breakBefore('c');
    await game.step();
    await game.setSystemEnabled('b', false);
    expect([(await game.step()).stop?.label, read()]).toMatchObject(['before c', { a: 2, b: 1, c: 1 }]);
  });

  test('a step by system that finds none to run passes no later breakpoint', async () => {
    const { game, breakBefore } = await playing(kind);
    for (const name of ['a', 'b', 'c', 'draw']) await game.setSystemEnabled(name, false);
    await game.stepSystem();
    await game.setSystemEnabled('a', true);
    await breakBefore('a');
    expect((await game.step()).stop).toMatchObject({ label: 'before a', frame: 3 });
  });

  test('a system that is switched on in the middle of a frame runs if no later one has', async () => {
    const { game, read } = await playing(kind);
    await game.setSystemEnabled('b', false);
    await game.stepSystem();
    await game.setSystemEnabled('b', true);
    await game.step();
    expect(read()).toMatchObject({ a: 2, b: 2, c: 2 });
  });

  test('a system that is run once is not blamed for what the game wrote before', async () => {
    const { game, add, breakOnChange } = await playing(kind);
    await breakOnChange('inline');
    add('inline', 1);
    await game.runOnce('b');
    expect((await game.status()).stop).toMatchObject({ kind: 'breakpoint', system: null });
  });

  test('a step from before an edit in the middle of a frame drops the edit', async () => {
    const { game, id, read } = await playing(kind);
    await game.stepSystem();
    await game.set(id, 'Count.c', 50);
    await game.step();
    await game.seek(1);
    await game.seekBy(1, 'system');
    await game.step();
    expect(read()).toMatchObject({ a: 2, b: 2, c: 2 });
  });

  test('an error in drawing gives way to the stop before it, which can still be left', async () => {
    let isBroken = false;
    const { game, tick, read, breakBefore } = await playing(kind, { draw: () => isBroken && JSON.parse('{') });
    await breakBefore('b');
    await game.step();
    isBroken = true;
    await tick();
    expect((await game.status()).stop).toMatchObject({ kind: 'error', system: 'draw' });
    isBroken = false;
    expect((await game.seekBy(0, 'system')).stop?.label).toBe('before b');
    expect([(await game.step()).stop, read()]).toMatchObject([null, { b: 2 }]);
  });
});

describe('on the runtime', () => {
  test("a system that skips a frame neither stops it, nor takes the next system's stop", async () => {
    const { game, breakBefore } = await playingWith(RUNTIME, [{ ...counter('a'), every: 3 }, counter('b')]);
    await breakBefore('a');
    await breakBefore('b');
    const stops = [];
    for (let i = 0; i < 3; i++) stops.push((await game.step(9)).stop);
    expect(stops.map(({ frame, system }) => `${frame} ${system}`)).toEqual(['2 b', '3 a', '3 b']);
  });

  test('an event that is emitted in drawing leaves a stop as it is, and one from outside waits for it', async () => {
    const { game, tick, ring, breakBefore } = await playing(RUNTIME, { draw: ({ ring }) => ring() });
    await breakBefore('b');
    await game.addBreakpoint({ kind: 'event', name: 'Rang' });
    const { stop } = await game.step();
    await tick();
    expect([(await game.status()).stop, (await game.stepSystem()).stop]).toEqual([stop, null]);
    expect((await game.step()).stop.system).toBe('draw');
    ring();
    expect((await game.status()).stop.system).toBe('draw');
    expect(await game.step()).toMatchObject({ frame: 2, stop: { label: 'event Rang', system: null } });
  });

  test('an event that the game emits before each of its ticks stops it once a frame', async () => {
    const { game, tick, ring, frame } = await playing(RUNTIME);
    await game.addBreakpoint({ kind: 'event', name: 'Rang' });
    for (let i = 0; i < 4; i++) {
      ring();
      await tick();
      await game.resume();
    }
    expect(frame()).toBe(3);
  });

  test('what an always system writes between slowed frames sets off its breakpoint', async () => {
    const { game, tick, breakOnChange } = await playing(RUNTIME, { draw: pan });
    await breakOnChange('inline');
    await game.setSpeed(0.5);
    await tick();
    await tick();
    expect(await game.status()).toMatchObject({ frame: 1, stop: { kind: 'breakpoint' } });
  });

  test('two systems of one name each keep their breakpoint', async () => {
    const { game, breakBefore } = await playingWith(RUNTIME, [counter('a'), counter('a')]);
    for (const id of ['1', '2', '2']) await breakBefore(id);
    expect((await game.breakpoints()).map(({ id }) => id)).toEqual([1, 3]);
  });
});

describe("in a game's own loop", () => {
  const faulty = (name) => ({
    name,
    run: ({ add, read }) => {
      add(name, 1);
      if (read()[name] === 2) throw new Error('Two');
    },
  });

  test("an error in a frame's last system is met when the frame is gone through", async () => {
    const { game, tick, breakBefore } = await playingWith(FRAME_FUNCTION, [counter('a'), faulty('b')]);
    await breakBefore('b');
    await tick();
    expect((await game.resume()).stop).toMatchObject({ kind: 'error', system: 'b', frame: 2 });
  });

  test('an error is met again after a seek to before it, and a change in its system is counted', async () => {
    const made = await playingWith(FRAME_FUNCTION, [counter('a'), faulty('b'), counter('c')]);
    const { game, tick, breakOnChange, hits } = made;
    await breakOnChange('b');
    await tick();
    expect(await hits()).toEqual([1]);
    await game.seekBy(-1, 'system');
    expect(await refusal(game.step())).toMatch(/^system-failed: The system "b" threw/);
  });

  test('a switch applies to the rest of a frame also after a seek back in it', async () => {
    const { game, read } = await playing(FRAME_FUNCTION);
    await game.step();
    await game.seekBy(-2, 'system');
    await game.setSystemEnabled('b', false);
    await game.step();
    await game.seek(1);
    await game.seekBy(1, 'system');
    await game.step();
    expect(read()).toMatchObject({ a: 2, b: 1, c: 2 });
  });

  test("a step from a stop at a frame's end drops what the game wrote after it", async () => {
    const { game, tick, add, read, breakOnChange } = await playing(FRAME_FUNCTION, { draw: pan });
    const { id } = await breakOnChange('inline');
    await tick();
    await game.removeBreakpoint(id);
    add('a', 10);
    await game.step();
    await game.seek(2);
    await game.step();
    expect(read().a).toBe(3);
  });

  test('a step of the last system is stopped by what the code after it changes', async () => {
    const { game, scope, id, a, add } = await counting();
    scope.frame(() => [a(), add('inline', 1)])();
    const { label } = await game.addBreakpoint({ kind: 'change', id, path: 'Count.inline' });
    expect((await game.stepSystem()).stop).toMatchObject({ label, system: null });
  });

  test('without history, going on from a finished frame passes no breakpoint of the next', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { game, tick, breakBefore } = await playing(FRAME_FUNCTION, { history: false });
    await breakBefore('b');
    await tick();
    await breakBefore('a');
    expect((await game.step()).stop).toMatchObject({ system: 'a', frame: 3 });
  });

  test('a world that cannot be rewound does not stop for a breakpoint that has been removed', async () => {
    const { game, tick, breakBefore, breakOnChange } = await playing(NOT_REWINDABLE);
    await breakBefore('a');
    const removed = await breakOnChange('b');
    await breakOnChange('c');
    await tick();
    await game.removeBreakpoint(removed.id);
    expect((await game.resume()).stop).toMatchObject({ system: 'c', frame: 2 });
  });
});

describe.each(Object.keys(GAMES))('at a breakpoint in %s', (kind) => {
  test('the world goes on after runOnce, and stops again only in the next frame', async () => {
    const { game, tick, read, breakBefore, hits } = await playing(kind);
    await breakBefore('c');
    await tick();
    await game.runOnce('a');
    await game.step();
    expect([read(), await hits()]).toMatchObject([{ a: 3, b: 2, c: 2 }, [1]]);
    await game.resume();
    await tick();
    expect([read(), await hits()]).toMatchObject([{ a: 4, b: 3, c: 2 }, [2]]);
  });

  test('undo works, and the rest of the frame runs on what it leaves', async () => {
    const { game, id, tick, read, breakBefore } = await playing(kind);
    await game.set(id, 'Count.c', 100);
    await breakBefore('c');
    await tick();
    expect((await game.status()).undo).toMatch('set Count.c');
    expect(await game.undo()).toMatchObject({ midFrame: true, undo: null, redo: expect.stringMatching('set Count.c') });
    await game.step();
    expect(read()).toMatchObject({ a: 2, b: 2, c: 2 });
  });
});

test.each([FRAME_FUNCTION, NO_FRAME_FUNCTION, NOT_REWINDABLE])(
  'in %s, a stop outlasts a seek back, and ends with a seek beyond it',
  async (kind) => {
    const { game, tick, breakBefore } = await playing(kind);
    await breakBefore('c');
    await tick();
    expect((await game.seek({ frame: 1, orLook: true })).stop).toMatchObject({ system: 'c' });
    expect(await refusal(game.undo())).toMatch('Go back to it first');
    expect(await game.seek('now')).toMatchObject({ frame: 2, paused: true, stop: null });
  },
);
