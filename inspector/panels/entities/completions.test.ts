import { expect, test } from 'vitest';
import { faultAsTyped, isPlainSearch, queryOf, searchQuery } from '../../state/search.js';
import { complete } from './completions.js';

const components = [
  { name: 'Composition', fields: [] },
  { name: 'Position', fields: [{ name: 'x' }, { name: 'y' }] },
  { name: 'Odd name', fields: [{ name: 'pose', options: ['idle', 'flat out'] }] },
  { name: 'Hull', fields: [{ name: 'at' }, { name: 'at.x', partOf: 'at' }, { name: 'at.y', partOf: 'at' }] },
  { name: 'mesh', fields: [{ name: 'value' }, { name: 'visible', kind: 'bool', partOf: 'value' }] },
];

test.each([
  ['!pos', 1, ['Position', 'Composition']],
  ['Position', 0, []],
  ['Position, ', 10, []],
  ['position.', 9, ['x', 'y']],
  ['od', 0, ['"Odd name"']],
  ['Position, Hull.', 15, ['at']],
  ['Hull.at.', 8, ['x', 'y']],
  ['mesh.visible == ', 16, ['true', 'false']],
  ['isn', 0, ['isnan(']],
  ['"Odd name".pose == ', 19, ['idle', '"flat out"']],
])('"%s" is completed', (query, start, suggestions) => {
  expect(complete(query, query.length, components)).toEqual({ start, suggestions });
});

test('words and numbers are searches, and components and syntax are queries', () => {
  expect(
    ['Van 12', '12', 'position', 'odd name', '#12', 'A, B', ''].map((text) => isPlainSearch(text, components)),
  ).toEqual([true, true, false, false, false, false, false]);
  const named = [{ name: 'name', kind: 'component', fields: [{ name: 'text', kind: 'string' }] }];
  expect(['12', 'a "b"'].map((text) => searchQuery(text, named))).toEqual([
    '#12 || slot(12) || name.text ~ "12"',
    'name.text ~ "a \\"b\\""',
  ]);
  expect(['12', 'Van'].map((text) => searchQuery(text, components))).toEqual(['#12 || slot(12)', '#-1']);
});

test('ids are sent as a game of any version knows them, and a fault keeps the column that it was typed in', () => {
  expect(['#5~1', '#-7', '(Likes, #5~1), Name == "#5~1"'].map((text) => queryOf(text, components))).toEqual([
    '#8388613',
    '#-7 || slot(-7)',
    '(Likes, #8388613), Name == "#5~1"',
  ]);
  const fault = { code: 'unknown-component', message: 'Unknown component "X" at column 11.', column: 11 };
  expect(faultAsTyped(fault, '#5~1, X')).toMatchObject({ message: 'Unknown component "X" at column 7.', column: 7 });
});
