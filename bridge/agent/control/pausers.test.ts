import { World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Health } from '../../../ecs/game.fixture.js';
import { counting } from '../../adapters/wrapped/games.fixture.js';
import { attach } from '../attach.fixture.js';
import { countingGame, GAMES } from './counting-games.fixture.js';

describe("the game's own pause", () => {
  test.each([
    ['a pause', (game) => game.pause()],
    ['a step', (game) => game.step()],
    ['a seek', (game) => game.seek(0)],
  ])('outlasts %s and its resume, and ends with a second resume', async (_, hold) => {
    const { world, game } = await attach(new World(), { via: 'port' });
    world.tick(1);
    world.paused = true;
    await hold(game);
    expect(await game.resume()).toMatchObject({ paused: true, pausedByGame: true });
    const status = await game.resume();
    expect([status.paused, 'pausedByGame' in status, world.paused]).toEqual([false, false, false]);
  });

  test.each([false, true])("is saved as %s and put back under the debugger's, through pausedByGame", async (own) => {
    const { world, game, scope } = await attach(new World(), { via: 'port' });
    world.paused = own;
    await game.pause();
    const was = world.pausedByGame;
    expect([was, world.paused]).toEqual([own, true]);
    world.paused = true;
    world.paused = was;
    scope.close();
    expect(world.paused).toBe(own);
  });

  test("can end without ending the debugger's", async () => {
    const { world, game } = await attach(new World(), { via: 'port' });
    world.paused = true;
    await game.pause();
    world.paused = false;
    world.tick(1);
    expect([world.paused, world.frame, (await game.status()).pausedByGame]).toEqual([true, 0, undefined]);
  });

  test("outlasts detaching, and does not become the debugger's when the world is inspected", () => {
    const world = new World();
    world.paused = true;
    inspect(world, { url: false, paused: true }).close();
    expect(world.paused).toBe(true);
    inspect(world, { url: false });
    const scope = inspect(world, { url: false, name: 'renamed' });
    world.paused = false;
    expect(world.paused).toBe(false);
    scope.close();
  });

  test('is not reported in the console when the last viewer leaves', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const highlight = vi.fn();
    const { world, game, client } = await attach(new World(), { highlight });
    await game.highlight(String(world.spawn()));
    world.paused = true;
    client.close();
    await vi.waitUntil(() => highlight.mock.calls.length === 2);
    expect(warn).not.toHaveBeenCalled();
  });
});

describe.each(Object.keys(GAMES))('detaching from %s', (kind) => {
  const stopBeforeB = async ({ game, tick }) => {
    await game.addBreakpoint({ kind: 'system', system: 'b' });
    await tick();
  };

  test.each([
    ['a pause', ({ game }) => game.pause()],
    ['the past', ({ game }) => game.seek({ frame: 1, orLook: true })],
    ['the middle of a frame', ({ game }) => game.stepSystem()],
    ['a stop', stopBeforeB],
  ])('ends %s, solo and speed', async (_, hold) => {
    const made = await countingGame(kind);
    const { game, scope, tick, read, frame } = made;
    await tick();
    await tick();
    await hold(made);
    await game.solo('a');
    await game.setSpeed(0.1);
    scope.close();
    await tick();
    await tick();
    // A game's own loop has already finished the frame that it was stopped in.
    expect(frame()).toBeGreaterThanOrEqual(4);
    expect(read()).toMatchObject({ a: frame(), b: frame(), c: frame() });
  });

  test('works from inside a system that draws the past', async () => {
    let inDraw = () => {};
    const { game, scope, tick, read } = await countingGame(kind, { draw: () => inDraw() });
    for (let i = 0; i < 3; i++) await tick();
    await game.seek({ frame: 1, orLook: true });
    const seen = [];
    inDraw = () => {
      inDraw = () => {};
      seen.push(read().a);
      scope.close();
      seen.push(read().a);
    };
    await tick();
    await tick();
    expect([seen[1], read()]).toMatchObject([seen[0], { a: 4, b: 4, c: 4 }]);
  });
});

test("detaching ends the pause even if the game's code throws as the present comes back", async () => {
  const { world, game, scope } = await attach(new World(), { via: 'port' });
  world.tick(1);
  world.spawn(Health);
  world.tick(1);
  await game.seek(0);
  world.query(Health).onEnter(() => JSON.parse('{'));
  expect(() => scope.close()).toThrow(SyntaxError);
  expect([world.paused, world.frame]).toEqual([false, 2]);
});

test('a pause that waits for an async frame is dropped if the game detaches first', async () => {
  const { game, scope, a, read } = await counting();
  let endFrame;
  const update = scope.frame(async (wait) => {
    a();
    await wait;
  });
  const frame = update(new Promise((resolve) => (endFrame = resolve)));
  game.pause().catch(() => {});
  // Reads do not wait for the frame, so the pause has arrived once this one is answered.
  await game.status();
  scope.close();
  endFrame();
  await frame;
  await update();
  await update();
  expect(read().a).toBe(3);
});
