import { expect, test } from 'vitest';
import { systemLabel, systemsMeantBy } from './system-names.js';

const SYSTEMS = [
  ['move', 'src/move.js', 3],
  ['init', 'src/physics.js', 12],
  ['init', 'src/ai/index.js', 1],
  ['init', 'src/ui/index.js', 1],
  ['spin', 'src/spin.js', 2],
  ['spin', 'src/spin.js', 2],
  ['spin'],
].map(([name, file, line], i) => ({ id: String(i + 1), name, site: file && { file, line } }));

const idsMeantBy = (wanted) => systemsMeantBy(wanted, SYSTEMS).map(({ id }) => id);

test('a label says no more than it takes to tell a system from the others, and leads back to it', () => {
  const labels = SYSTEMS.map((system) => systemLabel(system, SYSTEMS));
  expect(labels).toEqual([
    'move',
    'init (physics.js:12)',
    'init (src/ai/index.js:1)',
    'init (src/ui/index.js:1)',
    'spin (id 5)',
    'spin (id 6)',
    'spin (id 7)',
  ]);
  expect(labels.map(idsMeantBy)).toEqual(SYSTEMS.map(({ id }) => [id]));
});

test.each([
  ['2', ['2']],
  ['init', ['2', '3', '4']],
  ['src/physics.js:12', ['2']],
  ['ui/index.js:1', ['4']],
  ['index.js:1', ['3', '4']],
  ['sics.js:12', []],
  ['physics.js:1', []],
])('%s means the systems %j', (wanted, ids) => {
  expect(idsMeantBy(wanted)).toEqual(ids);
});
