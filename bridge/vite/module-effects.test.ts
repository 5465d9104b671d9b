import { parseAst } from 'vite';
import { expect, test } from 'vitest';
import { transform } from '../auto/transform/transform.js';
import { canRunAgain } from './module-effects.js';
import { findSystemCalls } from './system-calls.js';

const moduleOf = (code) => `import { world, game, read, component, A } from 'x';\n${code}`;
const parse = (code) => parseAst(moduleOf(code));

/** The answers for some code as it is written, and under the option `auto`. */
const answersFor = (code) =>
  [moduleOf(code), transform(moduleOf(code), { file: 'game.js', addressOf: (name) => name }).code].map((text) =>
    canRunAgain(parseAst(text)),
  );

test.each([
  "world.system('a', () => world.spawn(), { phase: 'render' }); game.world.system('b', b, {}); function b() {}",
  'const q = world.query(read(A)).without(A), TURN = -Math.PI * Math.sqrt(2), STEPS = [[0, 1]], s = world.resource(A);',
  'export default function () {} export const options = { when() {} };',
])('can run again: %s', (code) => expect(answersFor(code)).toEqual([true, true]));

test.each([
  'world.spawn(A);',
  "const B = component('B', {});",
  'world.query(A).onEnter(() => {});',
  'world.query(world.spawn());',
  "const own = new World(); own.system('a', () => {});",
  "world.system('a', makeSystem());",
  "world.system('a', () => {}, { setup() {} });",
  "addEventListener('keydown', () => {});",
  'let timer = 0;',
  'const sprites = [];',
  'const seed = Math.random();',
  'game.score = 0;',
])('cannot run again: %s', (code) => expect(answersFor(code)).toEqual([false, false]));

test('calls are found with the top-level function that holds them', () => {
  const code = `const a = world.system('a'); export function install(w) { [1].map(() => w.system('b')); }
    const later = () => game.world.system('c'); onclick = () => world.system('d'); game?.world.system('e');`;
  expect(findSystemCalls(parse(code)).map(({ within }) => within)).toEqual(['', 'install', 'later', '(unnamed)']);
});
