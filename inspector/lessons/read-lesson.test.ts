import { expect, test } from 'vitest';
import { readLesson, readLessons } from './read-lesson.js';
import { regionsOf } from './regions.js';

const SOURCE = 'function build() {\n  // #region move\n  if (a) {\n    b();\n  }\n  // #endregion\n}\n';
const STEP = { title: 'Go', text: 'Do it.', checks: [{ kind: 'matches', query: 'Position' }] };

const filesWith = (step, folder = '9-wind') => ({
  folder,
  revision: 'a',
  source: SOURCE,
  json: JSON.stringify({ title: 'Wind', summary: 'S', intro: 'I', steps: [STEP, { ...STEP, ...step }] }),
});

test('a lesson takes its id from its folder, and its steps get their defaults', () => {
  const { id, steps } = readLesson(filesWith({ source: ['move'] }));
  expect([id, steps[1]]).toEqual(['wind', { ...STEP, source: ['move'], show: [], needsHistory: false }]);
});

test.each([
  [{ text: undefined }, 'text: It is missing.'],
  [{ hnit: 'x' }, 'hnit: There is no such key.'],
  [{ checks: [] }, 'checks: A step needs at least one check.'],
  [{ checks: [{ kind: 'eval', code: '1' }] }, 'checks[0].kind: Invalid type: Expected ("matches"'],
  [{ checks: [{ kind: 'matches', query: 'A, (' }] }, 'checks[0].query: '],
  [{ checks: [{ kind: 'enabled', system: 'move', is: 'no' }] }, 'checks[0].is: Invalid type: Expected boolean'],
  [{ show: ['System'] }, 'show[0]: Invalid type: Expected ("systems"'],
  [{ source: ['mvoe'] }, 'source[0]: world.ts has no "// #region mvoe". Did you mean "move"?'],
])('the fault in %j is named with its place', (step, message) => {
  expect(() => readLesson(filesWith(step))).toThrow(`demo-game/lessons/9-wind/lesson.json, at steps[1].${message}`);
});

test('broken JSON, a folder without a number and a repeated id are refused', () => {
  expect(() => readLesson({ ...filesWith({}), json: '{\n"title" 1}' })).toThrow(/9-wind\/lesson\.json: .*line 2/);
  expect(() => readLesson(filesWith({}, 'Wind'))).toThrow('demo-game/lessons/Wind: ');
  expect(() => readLessons([filesWith({}), filesWith({}, '10-wind')])).toThrow(
    '10-wind: Another lesson is called "wind".',
  );
});

test.each(['\n', '\r\n'])('a region loses only the indent of its marker, with lines that end in %j', (end) => {
  expect([...regionsOf(SOURCE.replaceAll('\n', end))]).toEqual([['move', ['if (a) {', '  b();', '}'].join(end)]]);
});
