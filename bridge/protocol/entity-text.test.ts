import { expect, test } from 'vitest';
import { entityText, keyOfText } from './entity-text.js';

test.each([
  [0, '#0'],
  [116, '#116'],
  [8388724, '#116~1'],
  [2 ** 23 * 700 + 5, '#5~700'],
])('the key %i is written %s, and reads back', (key, text) => {
  expect([entityText(key), entityText(String(key))]).toEqual([text, text]);
  expect([keyOfText(text), keyOfText(text.slice(1)), keyOfText(String(key))]).toEqual([key, key, key]);
});

test.each(['', '#', '12~', '~1', '-1~1', '8388608~1', '1~99999999999', '1.5'])('%j is no id', (text) => {
  expect(keyOfText(text)).toBeUndefined();
});
