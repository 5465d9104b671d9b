import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatValue } from './format.js';
import { parseNumber, parseValue } from './parse.js';

test.each([
  [' 12 ', 12],
  ['+1e3', 1000],
  ['−2,5', -2.5],
  ['0,125', 0.125],
  ['1 000 000', 1e6],
  ['.5', 0.5],
  ['-0', -0],
  ['0xff', 255],
  ['nan', NaN],
  ['-∞', -Infinity],
])('"%s" is the number %d', (text, value) => expect(parseNumber(text)).toBe(value));

test.each([
  ['', /Type a number/],
  ['1,234', /could mean 1234 or 1.234/],
  ['1.2.3', /not a number/],
  ['1,2,3', /not a number/],
  ['12px', /not a number/],
  ['1 2', /not a number/],
  ['1e999', /too large/],
])('"%s" is refused', (text, message) => expect(() => parseNumber(text)).toThrow(message));

test('an f32 is shown with the fewest digits that are exact', () => {
  expect([0.1, 16_777_216, 1 / 3].map((value) => formatValue(Math.fround(value), 'f32'))).toEqual([
    '0.1',
    '16777216',
    '0.33333334',
  ]);
  fc.assert(
    fc.property(fc.float(), (value) =>
      Object.is(Math.fround(parseValue(formatValue(value, 'f32'), 'f32', false)), value),
    ),
    { seed: 1, numRuns: 5000 },
  );
});

test('any simple value reads back from the text it is shown as', () => {
  const value = fc.oneof(
    fc.double(),
    fc.string({ unit: 'binary' }),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
    fc.constantFrom(null, undefined, true, '12', 'NaN'),
  );
  fc.assert(
    fc.property(value, (given) => void expect(parseValue(formatValue(given), undefined, false)).toEqual(given)),
    { seed: 1, numRuns: 2000 },
  );
});

test.each(['Date(2026-02-31)', 'Date(5)', 'Date(2026-01-31T12:00)'])('%s is refused', (text) => {
  expect(() => parseValue(text, undefined, false)).toThrow(/is not a date/);
});
