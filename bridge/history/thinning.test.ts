import { World as MiniplexWorld } from 'miniplex';
import { component, t, World } from 'tickscope';
import { describeClass, fromRecording } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';
import { afterEach, expect, test, vi } from 'vitest';
import { attach } from '../agent/attach.fixture.js';
import { Thinning } from './thinning.js';

afterEach(() => vi.restoreAllMocks());

/** A value that takes a millisecond to look at, on a clock that nothing else moves. */
function costlyValue() {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  class Costly {
    count = 0;
  }
  const get = ({ count }) => {
    now++;
    return count;
  };
  describeClass(Costly, { count: { get, set: (costly, count) => Object.assign(costly, { count }) } });
  return new Costly();
}

const WORLDS = {
  miniplex: (value) => {
    const entity = { Heavy: { value }, Light: { x: 0 } };
    return [fromMiniplex(new MiniplexWorld([entity])), () => entity.Light.x++];
  },
  'our own runtime': (value) => {
    const [Heavy, Light] = [component('Heavy', { value: t.object() }), component('Light', { x: t.f64() })];
    const world = new World();
    const entity = world.spawn(Heavy({ value }), Light);
    return [world, () => world.set(entity, Light, { x: world.get(entity, Light).x + 1 })];
  },
};

test.each(Object.keys(WORLDS))(
  'in %s, the costly component is thinned alone, named, and never blamed on a system',
  async (name) => {
    const costly = costlyValue();
    const [target, move] = WORLDS[name](costly);
    const { game, scope } = await attach(target, { via: 'postMessage' });
    const idle = Object.fromEntries(Array.from({ length: 8 }, (_, i) => [`idle${i}`, () => {}]));
    const tick = scope.schedule({ count: () => costly.count++, move, ...idle });
    for (let i = 0; i < 60; i++) tick(1);
    expect(await game.timeline()).toMatchObject({ stride: 0, thinned: ['Heavy'] });
    const writersOf = async (path) => (await game.writes('1', path)).map(({ source, system }) => system ?? source);
    expect(await writersOf('Light.x')).toEqual(Array(60).fill('move'));
    const heavy = await writersOf('Heavy.value.count');
    expect([heavy.length, [...new Set(heavy)]]).toEqual([60, ['unknown', 'count']]);

    expect([(await game.seek(58)).past.leftOut, costly.count]).toEqual([undefined, 58]);
    const phrases = ['Heavy: as it was when the frame began'];
    expect((await game.seekBy(1, 'system')).past.leftOut).toEqual(phrases);
    const recording = await attach(await fromRecording(await game.saveRecording()), { via: 'postMessage' });
    await recording.game.seek(58);
    expect((await recording.game.seekBy(1, 'system')).past.leftOut).toEqual(phrases);
    await game.seek('now');
    await game.step();
    expect((await writersOf('Heavy.value.count'))[0]).toBe('count');
  },
);

test('frames that are slow now and then, as on a busy machine, thin nothing', () => {
  const thinning = new Thinning();
  for (let i = 0; i < 300; i++) thinning.frameEnded(i % 3 === 0 ? 1 : 40, 4, 3);
  expect([thinning.stride, thinning.thinned.size]).toEqual([0, 0]);
});

test('a cost that has passed is noticed soon, and one that lasts is tried ever less often', () => {
  const thinning = new Thinning();
  const tries = [];
  for (let frame = 0; frame < 2000; frame++) {
    const wasThinned = thinning.stride > 0;
    thinning.frameEnded(wasThinned ? 2 : 20, wasThinned ? 1 : 10, 9);
    if (wasThinned && thinning.stride === 0) tries.push(frame);
  }
  expect(tries.map((frame) => Math.floor(frame / 120))).toEqual([1, 3, 7, 15]);
});

test('recording in detail may take half of a frame, and once thinned a quarter', () => {
  const strideAt = (interval) => {
    const thinning = new Thinning();
    for (let i = 0; i < 100; i++) thinning.frameEnded(10, 4, 3, interval);
    return thinning.stride;
  };
  expect([strideAt(16), strideAt(19), strideAt(21), strideAt(100)]).toEqual([4, 4, 0, 0]);
});
