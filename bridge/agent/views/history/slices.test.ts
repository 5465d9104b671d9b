import { component, saveWorld, t, World } from 'tickscope';
import { fromRecording } from 'tickscope/agent';
import { afterEach, expect, test, vi } from 'vitest';
import { RecordWriter } from '../../../history/files/record-writer.js';
import { MomentLog } from '../../../history/moment-log.js';
import { attach } from '../../attach.fixture.js';

afterEach(() => vi.restoreAllMocks());

const Position = component('Position', { x: t.f64() });
const Bag = component('Bag', { items: t.object() });

/** Runs `ask` on a clock that ends a slice at nearly every chance to pause. Gives the most that `count` grew in one task. */
async function mostInOneTask(ask, count) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 0.1));
  let [most, isDone] = [0, false];
  const answer = ask().finally(() => {
    isDone = true;
  });
  for (let before = count(); !isDone; before = count()) {
    await new Promise(setImmediate);
    most = Math.max(most, count() - before);
  }
  return { most, total: count(), answer: await answer };
}

/** Counts how often any moment of history has its snapshot read. */
function countReadsOfMoments(add) {
  let reads = 0;
  for (const [moment] of add.mock.calls) {
    const { snapshot } = moment;
    Object.defineProperty(moment, 'snapshot', { enumerable: true, get: () => ++reads && snapshot });
  }
  return () => reads;
}

test.each([
  ['searching', (game) => game.firstMatch('Position.x < 0')],
  ['saving', (game) => game.saveRecording()],
  ['listing the writes in', (game) => game.writes('1', 'Position.x', { limit: 10_000 })],
])('%s a long history reads few moments at a time', async (_, ask) => {
  const add = vi.spyOn(MomentLog.prototype, 'add');
  const world = new World();
  world.spawn(Position);
  world.system('move', () => world.set(1, Position, { x: world.frame }));
  for (let i = 0; i < 4; i++) world.system(`idle${i}`, () => {});
  const { game } = await attach(world, { via: 'postMessage', history: { everySystem: true } });
  for (let i = 0; i < 400; i++) world.tick(1);
  const { most, total } = await mostInOneTask(() => ask(game), countReadsOfMoments(add));
  expect(total).toBeGreaterThan(1600);
  expect(most).toBeLessThan(200);
});

test('saving one large snapshot writes few of its objects at a time', async () => {
  const world = new World();
  for (let gold = 0; gold < 8000; gold++) world.spawn(Bag({ items: { gold } }));
  const { game } = await attach(world, { via: 'postMessage' });
  const add = vi.spyOn(RecordWriter.prototype, 'json');
  const { most, total, answer } = await mostInOneTask(
    () => game.saveRecording(),
    () => add.mock.calls.length,
  );
  expect(total).toBeGreaterThan(8000);
  expect(most).toBeLessThan(3000);
  const opened = await attach(await fromRecording(answer), { via: 'postMessage' });
  expect((await opened.game.entity('8000')).components.Bag.items).toEqual({ gold: 7999 });
});

test('a part of a file is encoded a little at a time, and is still 3 MiB', async () => {
  const world = new World();
  world.spawn(Bag({ items: 'abcdefg'.repeat(500_000) }));
  const { game } = await attach(world, { via: 'postMessage', history: false });
  const { id } = await game.command('saveWorld', {});
  const encode = vi.spyOn(globalThis, 'btoa');
  const { most, total, answer } = await mostInOneTask(
    () => game.command('getPart', { id, offset: 0 }),
    () => encode.mock.calls.reduce((sum, [text]) => sum + text.length, 0),
  );
  expect(total).toBe(3 * 2 ** 20);
  expect(most).toBeLessThan(total / 2);
  const rest = await game.command('getPart', { id, offset: total });
  expect(atob(answer) + atob(rest) === saveWorld(world)).toBe(true);
});

test('a stretch of history that is being saved stays as it was when its frame ends', () => {
  const log = new MomentLog({});
  const index = { keys: [], tables: [], rows: [] };
  log.add({ frame: 1, midFrame: true, endsFrame: false, snapshot: { tables: [], resources: [], index } });
  const { moments } = log.slice(0, 0);
  log.endFrame(undefined);
  expect([moments[0].midFrame, log.newest.midFrame]).toEqual([true, false]);
});
