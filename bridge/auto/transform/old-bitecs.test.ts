import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fromBitecs } from 'tickscope/bitecs';
import { expect, onTestFinished, test } from 'vitest';
import { fileOf, loadOldBitecs, OLD_VERSIONS } from '../../adapters/bitecs/old/copies.fixture.js';
import { oldBitecsFeatures } from '../../adapters/conformance/old-bitecs-features.fixture.js';
import { attach } from '../../agent/attach.fixture.js';
import { exposeOldBitecs } from './old-bitecs.js';

const read = (file) => readFileSync(file, 'utf8');
const filesOf = (version) => [fileOf(version), fileOf(version).replace(/cjs$/, 'mjs')];
const SOURCE = read(filesOf('0.3.40')[1]);

/** Plays the seeded game, and gives all that its systems saw and left. */
function outcome(lib, run = (systems) => () => Object.values(systems).map((system) => system())) {
  const seen = [];
  const tick = run(lib.systems((...found) => seen.push(found)));
  for (let i = 0; i < 60; i++) tick();
  return [seen, lib.state(), lib.bytes()];
}

test.each(OLD_VERSIONS.flatMap(filesOf))('each line of %s stays where it is', (file) => {
  const [before, after] = [read(file), exposeOldBitecs(read(file))].map((code) => code.split('\n'));
  expect(after.length).toBe(before.length);
  expect(before.filter((line, i) => !after[i].includes(line.trim()))).toEqual([]);
});

test.each([
  [
    'bitecs 0.4',
    () =>
      read(
        createRequire(import.meta.url)
          .resolve('bitecs')
          .replace('.min', ''),
      ),
  ],
  ['a source map', () => read(`${fileOf('0.3.40')}.map`)],
  ['code that has been transformed', () => exposeOldBitecs(SOURCE)],
  ['a copy that takes ids in another way', () => SOURCE.replaceAll('removed.shift()', 'removed.pop()')],
  ['a copy that flushes in another way', () => SOURCE.replace('removed.push(...recycled)', 'flush(recycled)')],
  ['a copy with other exit queries', () => SOURCE.replaceAll('q.exited.dense', 'q.exited.list')],
  ['a copy in which a parameter hides a variable', () => SOURCE.replaceAll(/\bsize\b/g, 'removed')],
])('%s is left as it is', (_, code) => {
  expect(exposeOldBitecs(code())).toBeUndefined();
});

test.each(OLD_VERSIONS)('a seeded game on %s ends bit for bit the same with the added code', async (version) => {
  const original = outcome(oldBitecsFeatures(loadOldBitecs(version, String), 5));
  expect(outcome(oldBitecsFeatures(loadOldBitecs(version), 5))).toEqual(original);
  const recorded = oldBitecsFeatures(loadOldBitecs(version), 5);
  const { scope } = await attach(recorded.adapter(), { via: 'postMessage', history: { everySystem: true } });
  expect(outcome(recorded, (systems) => scope.schedule(systems, { always: ['late'] }))).toEqual(original);
});

test('a world of a copy that is not transformed says what would let it rewind', () => {
  const bitecs = loadOldBitecs('0.3.40', String);
  expect(fromBitecs(bitecs, bitecs.createWorld()).recorder.restore).toMatch(
    /free ids.*tickscope\(\{ auto: true \}\).*tickscope\/register/,
  );
});

/** Packages that each make the optimizer treat bitecs in another way. Each exports one or two copies of it. */
const PACKAGES = {
  renaming: `
    export let removed = [], recycled = [], globalEntityCursor = 0, eidToWorld = new Map(), world = {}, size = 1;
    import * as a from './a/index.mjs';
    import * as b from './b/index.mjs';
    export const copies = [a, b];`,
  requiring: "exports.copies = [require('./a/index.cjs')];",
  lazy: "exports.copies = [require('./a/index.mjs')];",
};

/** Has a version of Vite optimize bitecs and those packages, and gives the folder with the result. */
async function optimized(vite) {
  const root = mkdtempSync(join(tmpdir(), 'old-bitecs-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const dist = dirname(fileOf('0.3.40'));
  writeFileSync(join(root, 'package.json'), '{}');
  cpSync(dirname(dist), join(root, 'node_modules/bitecs'), { recursive: true });
  for (const [name, code] of Object.entries(PACKAGES)) {
    const folder = join(root, 'node_modules', name);
    mkdirSync(folder);
    for (const copy of ['a', 'b']) cpSync(dist, join(folder, copy), { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, main: 'index.js' }));
    writeFileSync(join(folder, 'index.js'), code);
  }
  const optimizeDeps = { entries: [], include: ['bitecs', ...Object.keys(PACKAGES)] };
  await vite.optimizeDeps(
    await vite.resolveConfig({ root, configFile: false, logLevel: 'silent', optimizeDeps }, 'serve'),
  );
  return join(root, 'node_modules/.vite/deps');
}

test.each(['vite4', 'vite7', 'vite'])('each copy that the optimizer of %s has bundled can be rewound', async (name) => {
  const folder = await optimized(await import(name));
  for (const file of readdirSync(folder).map((each) => join(folder, each)))
    writeFileSync(file, exposeOldBitecs(read(file)) ?? read(file));
  const load = (each) => import(pathToFileURL(join(folder, `${each}.js`)).href);
  const packages = await Promise.all(Object.keys(PACKAGES).map(load));
  const copies = [await load('bitecs'), ...packages.flatMap((each) => each.copies ?? each.default.copies)];
  expect(new Set(copies.map(({ addEntity }) => addEntity)).size).toBe(5);
  for (const bitecs of copies) {
    const lib = oldBitecsFeatures(bitecs, 5, true);
    const { game, scope } = await attach(lib.adapter(), { via: 'postMessage', history: { everySystem: true } });
    const [, ...end] = structuredClone(outcome(lib, (systems) => scope.schedule(systems)));
    await game.seek(12);
    await game.step(48);
    expect([lib.state(), lib.bytes()]).toEqual(end);
  }
});
