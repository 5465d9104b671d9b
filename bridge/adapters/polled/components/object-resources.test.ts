import { expect, test } from 'vitest';
import { objectResources } from './object-resources.js';

test('the list of resources is the same array until one comes or goes, and no getter is run', () => {
  let runs = 0;
  const world = {
    time: 0,
    level: undefined,
    get fps() {
      return ++runs;
    },
  };
  const resources = objectResources(world, () => undefined);
  const names = () => resources().map(({ type }) => type.name);
  const first = resources();
  world.time++;
  expect(resources()).toBe(first);
  const seen = [names()];
  for (const change of [{ level: {} }, { score: 1 }, { time: () => {} }]) {
    Object.assign(world, change);
    seen.push(names());
  }
  delete world.score;
  expect([...seen, names()].map(String)).toEqual([
    'time,fps',
    'time,level,fps',
    'time,level,fps,score',
    'level,fps,score',
    'level,fps',
  ]);
  expect(runs).toBe(0);
});
