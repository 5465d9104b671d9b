import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { commitWorkingTree, git } from './repository.fixture.js';
import { ROOT } from './run.js';

const MAX_SOURCE_FILES = 22;

let repository;
let files;
beforeAll(() => {
  repository = commitWorkingTree();
  files = git(repository, 'ls-tree', '-r', '-z', '--name-only', 'HEAD').split('\0').filter(Boolean);
}, 120_000);

afterAll(() => rmSync(repository, { recursive: true, force: true }));

test('a checkout with the line endings of Windows changes no byte of any file', () => {
  git(repository, 'clone', '--config', 'core.autocrlf=true', '.', 'checkout');
  const differs = (file) => !readFileSync(join(ROOT, file)).equals(readFileSync(join(repository, 'checkout', file)));
  expect(files).toContain('bridge/protocol/v1.fixture.json');
  expect(files.filter(differs)).toEqual([]);
});

test(`no folder holds more than ${MAX_SOURCE_FILES} source files`, () => {
  const isSource = (file) => /\.([cm]?[jt]sx?|css|html)$/.test(file) && !/^docs\/|\.(test|spec|fixture)\./.test(file);
  const counts = new Map();
  for (const folder of files.filter(isSource).map(dirname)) counts.set(folder, (counts.get(folder) ?? 0) + 1);
  expect(counts.get('scripts')).toBeGreaterThan(0);
  expect([...counts].filter(([, count]) => count > MAX_SOURCE_FILES)).toEqual([]);
});
