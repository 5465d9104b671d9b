import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { gatherLessons } from './lesson-catalogue.js';

const TEXT = '{ "title": "Café" }';

function gathered(bytes) {
  const root = mkdtempSync(join(tmpdir(), 'tickscope-lessons-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, '1-cafe'));
  writeFileSync(join(root, '1-cafe/lesson.json'), bytes);
  writeFileSync(join(root, '1-cafe/world.ts'), '');
  return gatherLessons(root)[0].json;
}

test.each(['utf8', 'utf16le'])('a lesson saved as %s with a byte-order mark keeps its text', (encoding) => {
  expect(gathered(Buffer.from(`\ufeff${TEXT}`, encoding))).toBe(TEXT);
});

test('a lesson in a legacy code page is refused by name', () => {
  expect(() => gathered(Buffer.from(TEXT, 'latin1'))).toThrow(/1-cafe.lesson\.json: .* Save it as UTF-8/);
});
