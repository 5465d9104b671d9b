import { expect, test } from 'vitest';
import { isPlainSearch, searchQuery } from '../../state/search.js';
import { complete } from './completions.js';

const components = [
  { name: 'Composition', fields: [] },
  { name: 'Position', fields: [{ name: 'x' }, { name: 'y' }] },
  { name: 'Odd name', fields: [{ name: 'pose', options: ['idle', 'flat out'] }] },
];

test.each([
  ['!pos', 1, ['Position', 'Composition']],
  ['Position', 0, []],
  ['Position, ', 10, []],
  ['position.', 9, ['x', 'y']],
  ['od', 0, ['"Odd name"']],
  ['isn', 0, ['isnan(']],
  ['"Odd name".pose == ', 19, ['idle', '"flat out"']],
])('"%s" is completed', (query, start, offers) => {
  expect(complete(query, query.length, components)).toEqual({ start, offers });
});

test('words and numbers are searches, and components and syntax are queries', () => {
  expect(
    ['Van 12', '12', 'position', 'odd name', '#12', 'A, B', ''].map((text) => isPlainSearch(text, components)),
  ).toEqual([true, true, false, false, false, false, false]);
  const named = [{ name: 'Name', kind: 'component', fields: [{ name: 'value', kind: 'string' }] }];
  expect(['12', 'a "b"'].map((text) => searchQuery(text, named))).toEqual([
    '#12 || slot(12) || Name.value ~ "12"',
    'Name.value ~ "a \\"b\\""',
  ]);
});
