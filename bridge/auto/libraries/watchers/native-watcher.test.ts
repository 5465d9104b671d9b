import * as real from 'tickscope';
import { expect, test } from 'vitest';
import { watching } from '../host.fixture.js';

test('a world is reported with its adapter, and a tick as a write', () => {
  const { host, libraries, adapterOf, usesOf } = watching();
  const { World } = libraries.watch('tickscope', real);
  const world = new (class Level extends World {})({ phases: ['update', 'draw'] });
  const times = [];
  const draw = (dt) => times.push(dt);
  const system = world.system('draw', draw, { phase: 'draw' });
  expect([host.made.length, host.made[0].library, world instanceof real.World]).toEqual([1, 'tickscope', true]);
  expect(libraries.owns(system)).toBe(true);
  expect([usesOf(() => world.tick(0.5)), times]).toEqual([['write'], [0.5]]);
  expect(adapterOf(world).world).toBe(world);
  expect(adapterOf(world).schedule.systems()).toMatchObject([{ name: 'draw', phase: 'draw' }]);
});

test('it owns the runtime’s worlds, queries and definitions', () => {
  const { libraries } = watching();
  const { World, component, resource, t, ChildOf } = libraries.watch('tickscope', real);
  const [world, Position] = [new World(), component('Position', { x: t.f32() })];
  const owned = [
    world,
    world.query(Position),
    Position,
    ChildOf(world.spawn()),
    resource('Score'),
    world.system('idle', () => {}),
  ];
  expect(owned.map((value) => libraries.owns(value))).toEqual(owned.map(() => true));
  expect(libraries.owns({ type: { fields: [] } })).toBe(false);
});
