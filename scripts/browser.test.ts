import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findBrowser } from './browser.js';

test('the setting comes before PATH, and a wrong setting is an error', () => {
  const PATH = mkdtempSync(join(tmpdir(), 'tickscope-path-'));
  onTestFinished(() => rmSync(PATH, { recursive: true }));
  writeFileSync(join(PATH, 'google-chrome'), '', { mode: 0o755 });
  expect(findBrowser({ PATH })).toBe(join(PATH, 'google-chrome'));
  expect(findBrowser({ PATH, CHROME_PATH: process.execPath })).toBe(process.execPath);
  expect(() => findBrowser({ PATH, CHROME_PATH: PATH })).toThrow(/is not a program/);
});
