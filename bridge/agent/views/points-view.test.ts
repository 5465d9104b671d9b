import fc from 'fast-check';
import { component, t, tag, World } from 'tickscope';
import { afterEach, expect, test, vi } from 'vitest';
import { fromNative } from '../../adapters/native/native-adapter.js';
import { packPoints, unpackPoints } from '../../protocol/packed-points.js';
import { attach } from '../attach.fixture.js';
import { Debugger } from '../debugger.js';
import { openView } from './open-view.js';

afterEach(() => vi.restoreAllMocks());

const Position = component('Position', { x: t.f64(), y: t.f64() });
const Odd = tag('Odd');
const AXES = { x: 'Position.x', y: 'Position.y' };

function spiral(size) {
  const world = new World();
  for (let i = 0; i < size; i++)
    world.spawn(Position({ x: i * Math.cos(i), y: i * Math.sin(i) }), ...(i % 2 ? [Odd] : []));
  return world;
}

const pointsOf = ({ groups }) =>
  new Map(groups.flatMap(({ archetype, ids, xs, ys }) => ids.map((id, i) => [id, { archetype, x: xs[i], y: ys[i] }])));

test.each([
  ['the whole world', undefined, 10_000],
  ['a box', [-10, -10, 20, 20], 30],
])('a packed map of %s has the same entities, placed to a fraction of a pixel', async (_, box, span) => {
  const { game } = await attach(spiral(5000), { via: 'postMessage' });
  const [exact, packed] = [
    await game.read('points', { ...AXES, box }),
    await game.read('points', { ...AXES, box, packed: true }),
  ];
  expect({ ...packed, groups: [] }).toEqual({ ...exact, groups: [] });
  const [wanted, got] = [exact, packed].map(pointsOf);
  expect([got.size > 10, got.size]).toEqual([true, wanted.size]);
  for (const [id, { archetype, x, y }] of wanted) {
    expect(got.get(id).archetype).toBe(archetype);
    expect(Math.max(Math.abs(got.get(id).x - x), Math.abs(got.get(id).y - y))).toBeLessThan(span / 8000);
  }
});

test('any ids and any finite places survive packing', () => {
  const place = fc.double({ noNaN: true, noDefaultInfinity: true });
  const point = fc.record({ entity: fc.integer({ min: -(2 ** 31), max: 2 ** 52 }), x: place, y: fc.constant(7) });
  const survives = (points) => {
    const xs = points.map(({ x }) => x);
    const box = [Math.min(...xs), 7, Math.max(...xs), 7];
    const [{ ids, xs: across, ys }] = unpackPoints({ box, groups: [packPoints(1, points, box)] });
    const sorted = points.toSorted((a, b) => a.entity - b.entity);
    expect([ids, ys]).toEqual([sorted.map(({ entity }) => String(entity)), sorted.map(() => 7)]);
    const slack = box[2] / 8000 - box[0] / 8000 + Math.abs(box[0]) * 1e-15 + 1e-300;
    for (const [i, { x }] of sorted.entries()) expect(Math.abs(across[i] - x)).toBeLessThanOrEqual(slack);
  };
  fc.assert(fc.property(fc.uniqueArray(point, { minLength: 1, selector: ({ entity }) => entity }), survives), {
    seed: 1,
  });
});

test('a small map is refreshed as often as other views, and a full one sends under 100 kB a second', () => {
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const [small, full] = [500, 10_000].map((size) => {
    const context = new Debugger(fromNative(spiral(size)), 'map', { history: false }, () => {});
    const view = openView(context, 'points', { ...AXES, packed: true }, { once: false, wake: () => {} });
    return { characters: JSON.stringify(view.read()).length, ms: view.refreshMs };
  });
  expect(small.ms).toBeLessThan(48);
  expect(full.ms).toBeLessThan(200);
  expect(full.characters / full.ms).toBeLessThan(100);
});
