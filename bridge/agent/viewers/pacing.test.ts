import { World } from 'tickscope';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { Extra } from '../../../ecs/game.fixture.js';
import { fromNative } from '../../adapters/native/native-adapter.js';
import { rawViewer } from '../attach.fixture.js';

// The clock is a fake one, so these count refreshes and time nothing.
beforeEach(() => {
  vi.useFakeTimers();
  return () => vi.useRealTimers();
});

/** A viewer of a world whose status changes every millisecond, with or without frames. */
async function watching(world = new World(), views = [['status', {}]]) {
  const viewer = rawViewer(fromNative(world));
  for (const [i, [name, params]] of views.entries())
    viewer.send({ type: 'subscribe', id: i + 1, name, params, batched: true });
  const batches = () => viewer.received.filter(({ type }) => type === 'batch');
  const ack = () => viewer.send({ type: 'ack', seq: batches().at(-1).ack ?? 0 });
  let time = 0;
  /** `each` is called in every millisecond. */
  const run = async (ms, each = () => {}) => {
    for (let i = 0; i < ms; i++) {
      world.spawn();
      each(time++);
      await vi.advanceTimersByTimeAsync(1);
    }
  };
  await vi.advanceTimersByTimeAsync(0);
  return { ...viewer, world, batches, ack, run };
}

describe('refreshes', () => {
  test.each([0, 10, 15, 20, 30, 60, 144])('come 20 to 25 times a second at %i frames a second', async (rate) => {
    const { world, batches, ack, run } = await watching();
    await run(4000, (time) => {
      ack();
      if (Math.floor(((time + 1) * rate) / 1000) > Math.floor((time * rate) / 1000)) world.tick(1);
    });
    expect(batches().length / 4).toBeGreaterThanOrEqual(20);
    expect(batches().length / 4).toBeLessThanOrEqual(25);
  });

  test('follow a frame without a timer of their own, and never run inside one', async () => {
    const { world, batches, ack, run } = await watching();
    const entitiesAfter = new Map();
    await run(2000, (time) => {
      ack();
      if (time % 16 !== 0) return;
      world.tick(1);
      world.spawn();
      entitiesAfter.set(world.frame, time + 1 + world.frame);
    });
    const statuses = batches().map(({ updates }) => updates[0].value);
    const settled = statuses.slice(-30);
    expect(settled.map(({ entities }) => entities)).toEqual(settled.map(({ frame }) => entitiesAfter.get(frame)));
  });

  test('stop with the last view', async () => {
    const { send, run, world } = await watching();
    expect(vi.getTimerCount()).toBe(1);
    send({ type: 'unsubscribe', id: 1 });
    await run(100, () => world.tick(1));
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('batches', () => {
  /** How many batches came with each request for an ack. */
  const runsOf = (batches) =>
    batches.flatMap(({ ack }, i) => (ack ? i + 1 : [])).map((end, i, ends) => end - (ends[i - 1] ?? 0));

  test('carry all the views that have changed', async () => {
    const { batches, ack, run } = await watching(new World(), [
      ['status', {}],
      ['resources', {}],
      ['archetypes', {}],
    ]);
    await run(200, ack);
    expect(
      batches()
        .at(-1)
        .updates.map(({ id }) => id),
    ).toEqual([1, 3]);
  });

  test('ask a prompt viewer for fewer and fewer acks, and a late one for more', async () => {
    const { batches, ack, run } = await watching();
    await run(2200, ack);
    expect(runsOf(batches())).toEqual([1, 2, 4, 8, 16, 16]);
    for (let i = 0; i < 7; i++) await run(1000).then(ack);
    expect(runsOf(batches()).slice(6)).toEqual([16, 8, 4, 2, 1, 1, 1]);
  });

  test('do not pile up for a viewer that has stopped reading, whatever commands there are', async () => {
    const { world, batches, send, ack, run } = await watching();
    await run(1000, (id) => send({ type: 'command', id, name: 'resume', params: {} }));
    expect(batches()).toHaveLength(3);
    world.spawn();
    ack();
    await vi.advanceTimersByTimeAsync(0);
    expect(batches().slice(3)).toMatchObject([{ updates: [{ value: { entities: 1001 } }] }]);
  });

  test('each ask for an ack when they are large', async () => {
    const world = new World();
    world.spawnMany(10, Extra({ value: 'x'.repeat(10_000) }));
    const { batches, ack, run } = await watching(world, [['rows', { query: '?Extra', limit: 10 }]]);
    await run(500, ack);
    expect(batches().length).toBeGreaterThan(8);
    expect(batches().filter((batch) => !batch.ack)).toEqual([]);
  });

  test('bring a new view at once, and repeat the request that is unanswered', async () => {
    const { batches, send, run } = await watching();
    await run(200, (id) => send({ type: 'command', id, name: 'resume', params: {} }));
    send({ type: 'subscribe', id: 2, name: 'resources', params: {}, batched: true });
    await run(1);
    expect(batches().at(-1)).toMatchObject({ ack: 1, updates: [{ id: 2, seq: 1 }] });
  });
});
