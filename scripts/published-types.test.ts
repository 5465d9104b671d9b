import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript57';
import { expect, test } from 'vitest';
import { ROOT } from './run.js';

const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** The plugin's types are Vite's own, so the version of Vite decides what they need. */
const ENTRY_POINTS = Object.entries(exports).flatMap(([name, { types }]) =>
  types && name !== './vite' ? join(ROOT, types) : [],
);

/** What the oldest supported TypeScript says of the built declarations and of `programs`, in a strict project. */
function complaints(settings, ...programs) {
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, noEmit: true, target: 'es2022', skipDefaultLibCheck: true, ...settings },
    ROOT,
  );
  const program = ts.createProgram([...ENTRY_POINTS, ...programs.map((file) => join(ROOT, file))], options);
  return ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
}

const BUNDLED = { module: 'esnext', moduleResolution: 'bundler', types: [] };

test('the manual names the version of TypeScript that is tested here', () => {
  expect(readFileSync(join(ROOT, 'docs', 'attaching.md'), 'utf8')).toContain(
    `TypeScript ${ts.versionMajorMinor} or later`,
  );
});

test("the types compile in a page's project", () => {
  expect(complaints({ ...BUNDLED, lib: ['es2020', 'dom'] }, 'scripts/page-types.fixture.ts')).toEqual([]);
});

test("the types compile in a worker's project, which has no Window", () => {
  expect(complaints({ ...BUNDLED, lib: ['es2020', 'webworker'] })).toEqual([]);
});

test('the types compile in a Node project, which has no DOM', () => {
  const settings = { module: 'node16', lib: ['es2022'], types: ['node'], typeRoots: ['node_modules/@types'] };
  expect(complaints(settings, 'scripts/node-types.fixture.ts')).toEqual([]);
});
