import { parseAst } from 'vite';
import { expect, test } from 'vitest';
import { canRunAgain } from './module-effects.js';
import { findSystemCalls } from './system-calls.js';

const parse = (code) => parseAst(`import { world, game, read, component, A } from 'x';\n${code}`);

test.each([
  "world.system('a', () => world.spawn(), { phase: 'render' }); game.world.system('b', b, {}); function b() {}",
  'const q = world.query(read(A)).without(A), TURN = -Math.PI * Math.sqrt(2), STEPS = [[0, 1]], s = world.resource(A);',
])('can run again: %s', (code) => expect(canRunAgain(parse(code))).toBe(true));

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
])('cannot run again: %s', (code) => expect(canRunAgain(parse(code))).toBe(false));

test('calls are found with the top-level function that holds them', () => {
  const code = `const a = world.system('a'); export function install(w) { [1].map(() => w.system('b')); }
    const later = () => game.world.system('c'); onclick = () => world.system('d'); game?.world.system('e');`;
  expect(findSystemCalls(parse(code)).map(({ within }) => within)).toEqual(['', 'install', 'later', '(unnamed)']);
});
