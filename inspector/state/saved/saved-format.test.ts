import { expect, test } from 'vitest';
import { readSaved } from './saved-format.js';

const VERSION_1 =
  '{"version":1,"layout":{"grid":{}},"queries":["Health.hp < 10"],"columns":[{"world":"w","added":[["Size","radius"]],"hidden":["#name"],"order":["a"],"widths":[["#id",60]]}]}';

test('state of version 1 opens whole', () => {
  expect(readSaved(VERSION_1)).toEqual({ saved: JSON.parse(VERSION_1), writable: true });
});

test('damaged state gives the defaults, and newer state is left alone', () => {
  const defaults = { version: 1, queries: [], columns: [] };
  expect([null, '{', '{"version":1}', '{"version":2}'].map(readSaved)).toEqual(
    [true, true, true, false].map((writable) => ({ saved: defaults, writable })),
  );
});

test('progress in lessons is read, and damage to it costs nothing else', () => {
  const withLessons = (lessons) => readSaved(JSON.stringify({ ...JSON.parse(VERSION_1), lessons })).saved;
  const lessons = [{ id: 'queries', finished: true }];
  expect(withLessons(lessons).lessons).toEqual(lessons);
  expect(withLessons([{ id: 7 }])).toEqual(JSON.parse(VERSION_1));
});

test('the choices of what runs while paused are read, and damage to them costs nothing else', () => {
  const withChoices = (whilePaused) => readSaved(JSON.stringify({ ...JSON.parse(VERSION_1), whilePaused })).saved;
  const choices = [{ world: 'arena', file: 'src/hud.js', system: 'draw', runs: false }];
  expect(withChoices(choices).whilePaused).toEqual(choices);
  expect(withChoices([{ world: 7 }])).toEqual(JSON.parse(VERSION_1));
});
