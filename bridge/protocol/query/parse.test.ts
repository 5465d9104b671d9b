import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePath, parseQuery } from './parse.js';
import { quoteName } from './tokenize.js';

test.each([
  ['Position Velocity', 'Expected "," or "||" but found "Velocity" at column 10.'],
  ['A && B', 'Expected "," or "||" but found "&" at column 3. A comma means "and".'],
  ['Health.hp', 'Expected a comparison such as "< 10" but found the end at column 10.'],
  ['Health.hp <', 'Expected a value but found the end at column 12.'],
  ['Name ~ "gob', 'A quote is never closed at column 8.'],
  ['(A || B', 'Expected ")" but found the end at column 8.'],
  ['(*, 12)', 'Expected a target such as #12, or * but found "12" at column 5.'],
  ['chnaged(A)', 'Unknown function "chnaged" at column 1. Did you mean "changed"?'],
  ['!?A', 'An optional term cannot be negated at column 2.'],
  ['('.repeat(50), 'The query is nested more than 32 deep at column 34.'],
  ['A'.repeat(4001), 'The query is 4001 characters long, and the limit is 4000.'],
])('fault %# is named, with its place', (query, message) => {
  expect(() => parseQuery(query)).toThrow(message);
});

test.each([
  ['-1.5e3', -1500],
  ['−2', -2],
  ['.5', 0.5],
  ['0xff', 255],
  ['-Infinity', -Infinity],
  ['NaN', NaN],
  ['12n', 12n],
  ['“a”', 'a'],
  ["'it\\'s'", "it's"],
  ['idle', 'idle'],
  ['null', null],
])('the literal %s', (text, value) => expect(parseQuery(`A.b == ${text}`).literal.value).toBe(value));

test('a path takes quoted names and indexes', () => {
  expect(parsePath('"Odd name.v2".items.0.1.x')).toEqual(['Odd name.v2', 'items', '0', '1', 'x']);
});

test('any name can be quoted', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      (name) => void expect(parseQuery(quoteName(name)).component.name).toBe(name),
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test('any text is parsed, or refused with a column inside it', () => {
  const piece = fc.constantFrom(
    'A',
    'isnan',
    'exactly',
    ' ',
    ',',
    '||',
    '|',
    '!',
    '?',
    '(',
    ')',
    '*',
    '#1',
    '#',
    '.',
    '<',
    '==',
    '1',
    '"',
    '\\',
    '😀',
  );
  const check = (pieces) => {
    const text = pieces.join('');
    try {
      parseQuery(text);
    } catch ({ code, column }) {
      expect([code, column >= 1 && column <= text.length + 1]).toEqual(['bad-query', true]);
    }
  };
  fc.assert(fc.property(fc.array(piece), check), { seed: 1, numRuns: 5000 });
});
