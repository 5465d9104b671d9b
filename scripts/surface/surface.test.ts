import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../run.js';
import { publicSurface } from './package.js';
import { missingPaths } from './shapes.js';

let surface;
beforeAll(async () => {
  surface = await publicSurface(ROOT);
}, 120_000);

// After adding a name, run `npm run build` and `npx vitest run surface -u`.
test('the public surface is the one listed', async () => {
  await expect(surface).toMatchFileSnapshot('../../docs/surface.txt');
});

// `-u` does not touch this file. A release copies `surface.txt` over it.
test('all that was released is still there', () => {
  const released = readFileSync(join(ROOT, 'docs', 'surface-released.txt'), 'utf8');
  expect(missingPaths(released, surface)).toEqual([]);
});

test.each([
  ['WorldAdapter.reader.locate', 'tickscope/agent type WorldAdapter.reader.locate'],
  ['InspectOptions.history.megabytes', 'tickscope/agent type InspectOptions.history.megabytes'],
  ['view points().groups[].xs', 'view points().groups[].xs'],
  ['cli query --limit', 'cli query --limit'],
  ['exit code 4', 'exit code 4'],
])('renaming %s would fail that test', (text, path) => {
  expect(missingPaths(surface, surface.replaceAll(text, `${text}2`))).toContain(path);
});
