import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseSync } from 'oxc-parser';
import { transformWithOxc } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../../scripts/run.js';
import { GameModule } from '../code/game-module.js';
import { RUNTIME_GLOBAL } from '../facts.js';
import { PROGRAMS } from './language.fixture.js';
import { transform } from './transform.js';

const AsyncFunction = (async () => {}).constructor;
const transformed = (text, file = 'game.js') => transform(text, { file, addressOf: (name) => name }).code;

/** Stands in for the code beside a game. With `takesAll`, every call that can be is handed over and made again. */
function install(takesAll) {
  const counters = { stamp: 0, turn: 0 };
  const calls = [];
  const ignore = () => {};
  const host = {
    counters,
    wants: () => takesAll,
    call: (call) => {
      calls.push(call.fn.facts.name);
      return call.fn.module.invoke(call);
    },
    runs: ignore,
    loopScope: ignore,
    classDefined: ignore,
    made: ignore,
    ownTimer: ignore,
    readClock: (read) => read(),
  };
  globalThis[RUNTIME_GLOBAL] = { module: (facts, accessors) => new GameModule(host, JSON.parse(facts), accessors) };
  onTestFinished(() => delete globalThis[RUNTIME_GLOBAL]);
  return calls;
}

async function logOf(text, file) {
  const code = file.endsWith('.ts') ? (await transformWithOxc(text, file, { target: 'esnext' })).code : text;
  const logged = [];
  await new AsyncFunction('log', `'use strict';${code.replace(/^export \{\};?$/m, '')}`)(
    (...values) => void logged.push(values),
  );
  return logged;
}

describe.each(Object.entries(PROGRAMS))('%s', (name, text) => {
  const file = name === 'TypeScript' ? 'game.ts' : 'game.js';

  test.each([
    ['left to run', false],
    ['handed over', true],
  ])('do the same when each call is %s', async (_, takesAll) => {
    const expected = await logOf(text, file);
    const calls = install(takesAll);
    expect(await logOf(transformed(text, file), file)).toEqual(expected);
    expect(expected.length).toBeGreaterThan(0);
    // Generators only report that they run.
    if (name !== 'generators') expect(calls.length > 0).toBe(takesAll);
  });

  test('keep their lines', () => {
    const linesOfLogs = (code) => code.split('\n').map((line) => /\blog\(/.test(line));
    expect(linesOfLogs(transformed(text, file))).toEqual(linesOfLogs(text));
  });
});

test('a circular import can call a function before its module has begun, and an unnamed default keeps its name', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'tickscope-cycle-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const files = {
    'a.mjs': `#!/usr/bin/env node
      import { early } from './b.mjs';
      import self from './a.mjs';
      export function make(step) { let n = 0; return () => (n += step); }
      export default function () { return 1; }
      console.log(early(), early(), make(3)(), self.name, self());`,
    'b.mjs': "import { make } from './a.mjs'; export const early = make(2);",
  };
  for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text);
  const register = join(ROOT, 'dist/bridge/auto/node/register.js');
  const run = (...args) => execFileSync(process.execPath, [...args, 'a.mjs'], { cwd, encoding: 'utf8' });
  expect(run('--import', `file://${register}`)).toBe(run());
  expect(run()).toBe('2 4 3 default 1\n');
});

test("the result parses, and has as many lines, for each of this project's own files", () => {
  const files = execFileSync('git', ['ls-files', '*.ts', '*.tsx', '*.js', '*.jsx'], { cwd: ROOT, encoding: 'utf8' });
  const sample = files
    .trim()
    .split('\n')
    .filter((file) => /^(demo-game|examples|inspector\/panels|ecs\/(world|queries))\//.test(file));
  expect(sample.length).toBeGreaterThan(200);
  for (const file of sample) {
    const text = readFileSync(join(ROOT, file), 'utf8');
    const code = transformed(text, file);
    expect(parseSync(file, code, { showSemanticErrors: true }).errors, file).toEqual([]);
    expect(code.split('\n').length, file).toBe(text.split('\n').length);
  }
});

test('a file that does not parse is refused with its line', () => {
  expect(() => transformed('const a = 1;\nconst = 2;')).toThrow(/line 2/);
});
