import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from 'oxc-parser';
import { expect, test } from 'vitest';
import { ROOT } from '../../../../scripts/run.js';
import { Analysis } from '../analysis.js';
import { addressOf, run, serve } from './running-file.fixture.js';

test("a function gets new code again and again, and back, and keeps the file's variables", async () => {
  const { game, save } = await run(`export let score = 0;
    export function earn() { score += 1; return score; }`);
  const { earn } = game;
  expect(earn()).toBe(1);
  expect((await save('+= 1', '+= 10')).changed).toEqual(['earn']);
  expect(earn()).toBe(11);
  await save('+= 10', '*= 2');
  expect(earn()).toBe(22);
  await save('*= 2', '+= 1');
  expect([earn(), game.score]).toEqual([23, 23]);
});

test('each closure of a factory keeps its own variables, and may begin to use and assign others', async () => {
  const { game, save } = await run(`export function make(step) {
      let count = 0;
      let spare = 100;
      return () => ++count;
    }`);
  const [a, b] = [game.make(2), game.make(5)];
  a();
  await save('() => ++count', '(extra) => (count += step) + spare++ + extra');
  expect([a(0), a(0), b(0), game.make(7)(1000)]).toEqual([103, 106, 105, 1107]);
});

test('a factory and its closure change together, and the closures of both texts take the next save', async () => {
  const { game, save } = await run(`export function make() { let n = 0; return () => n += 1; }`);
  const old = game.make();
  expect((await save('let n = 0', 'const other = 1; let n = 100', '+= 1', '+= 2')).patches).toBe(2);
  const young = game.make();
  expect([old(), young()]).toEqual([2, 102]);
  await save('+= 2', '+= 30');
  expect([old(), young(), game.make()()]).toEqual([32, 132, 130]);
});

test('a closure that swapped code has made reaches the variables of the old closure around it', async () => {
  const { game, save } = await run(`export function make() {
      let [a, b] = [1, 20];
      return function outer() { return 0; };
    }`);
  const outer = game.make();
  await save('return 0', 'const c = 300; return () => a++ + c');
  const inner = outer();
  expect(inner()).toBe(301);
  await save('a++ + c', 'a + b + c');
  expect(inner()).toBe(322);
});

test('a waiting callback does not get the code of one that has been put before it', async () => {
  const { game, save } = await run(`export function plan(list) { list.push(() => 'boom'); }`);
  const list = [];
  game.plan(list);
  await save('{ list', "{ list.push(() => 'flash'); list");
  game.plan(list);
  await save('boom', 'bang');
  expect(list.map((each) => each())).toEqual(['bang', 'flash', 'bang']);
});

test("a callback that needs a new variable of its function is made by that function's new code", async () => {
  const { game, save } = await run(`const apply = (fn) => fn();
    export function sum(list) { let total = 0; for (const n of list) total += apply(() => 1); return total; }`);
  const { conditions } = await save('() => 1', '() => n');
  expect(game.sum([3, 4])).toBe(7);
  expect(conditions).toContainEqual(expect.objectContaining({ unlessInTurn: expect.stringMatching(/reach .* n$/) }));
  await save('() => n', '() => 2 * n');
  expect(game.sum([3, 4])).toBe(14);
});

test.each([
  ['a number', 'const SPEED = 5;', 'SPEED', ['5', '6'], 6],
  ['one that another is made from', 'const A = 5, B = Math.max(A * 2, 1);', 'B', ['5', '6'], 12],
  ['an object that is only read', 'const config = { speed: 5 };', 'config.speed', ['5', '6'], 6],
  ['a list in capitals', 'const WAVES = [{ size: 5 }];', 'Object.values(WAVES)[0].size', ['5', '6'], 6],
  ['one that becomes a variable', 'const n = 5;', 'n', ['const n', 'let n', '=> n', '=> ++n'], 6],
  ['a helper', 'const twice = (n) => 2 * n;', 'twice(3)', ['2 *', '3 *'], 9],
  [
    'a helper with a new parameter',
    'function f(a) { return a; }',
    'f(3, 4)',
    ['(a) { return a', '(a, b) { return b'],
    4,
  ],
  ['the default of a helper', 'const K = 5; function f(a = K) { return a; }', 'f()', ['5', '6'], 6],
])('a changed constant is swapped: %s', async (_, declaration, use, edits, expected) => {
  const { game, save } = await run(`${declaration}\nexport const read = () => ${use};`);
  expect(game.read()).not.toBe(expected);
  await save(...edits);
  expect(game.read()).toBe(expected);
});

test('a new helper, variable, class and import work, and last through later saves', async () => {
  const { game, save } = await run('export function tick() { return 0; }');
  const library = addressOf('export const step = 2; export default 100;');
  const added = `import base, { step as by } from '${library}';
    let ticks = base
    const log = []
    class Note { constructor(n) { this.n = n; } }
    function count() { log.push(new Note(ticks += by)); return log.map(({ n }) => n); }\n`;
  await save('export', `${added}export`, 'return 0', 'return count()');
  expect(game.tick()).toEqual([102]);
  await save('+= by', '-= by * base');
  expect(game.tick()).toEqual([102, -98]);
  await save(added.replace('+= by', '-= by * base'), '', 'count()', '1');
  expect(game.tick()).toBe(1);
});

test('an import that the file has already is not imported again, and stays live', async () => {
  const library = addressOf('export let score = 0; export const earn = () => score++;');
  const { game, save } = await run(`import { earn, score } from '${library}';
    export const tick = () => { earn(); return score; };`);
  game.tick();
  expect((await save('return score', 'return -score')).hasImports).toBe(false);
  expect(game.tick()).toBe(-2);
});

test('declaring a name that was missing mends the functions that use it', async () => {
  const { game, save } = await run('export const read = () => LIMIT;');
  expect(game.read).toThrow(ReferenceError);
  await save('export', 'const LIMIT = 3; export');
  expect(game.read()).toBe(3);
});

test('methods keep this, private members and super', async () => {
  const { game, save } =
    await run(`class Base { get size() { return 1; } step(n) { return this.name + n; } static kind() { return 'base'; } }
    export class Gun extends Base {
      name = 'gun';
      #shots = 0;
      static #made = 7;
      #heat() { return this.#shots * 10; }
      step(other) { return this.#shots++; }
      static kind() { return ''; }
      fire = () => this.name;
    }
    export const tool = { name: 'tool', async use() { return ''; } };`);
  const gun = new game.Gun();
  gun.step();
  await save(
    ...[
      'return this.#shots++',
      'return [super.step(++this.#shots), this.#heat(), other?.#shots, Gun.#made++, super.size]',
    ],
    ...['* 10', '* 100', "kind() { return ''", 'kind() { return super.kind() + this.#made'],
    ...['() => this.name', '() => this.name + this.#shots', "use() { return ''", 'use() { return await this.name'],
  );
  expect(gun.step()).toEqual(['gun2', 200, undefined, 7, 1]);
  expect([game.Gun.kind(), gun.fire.call(null), await game.tool.use()]).toEqual(['base8', 'gun2', 'tool']);
  expect(Reflect.ownKeys(gun)).toEqual(['name', 'fire']);
});

test('variables mean the same in every place that a name can stand', async () => {
  const { game, save } = await run(`let a = 1, b = 2;
    function self() { return this; }
    globalThis.swapTestValue = 'global';
    const swapTestValue = 'own';
    export default function ({ first = a }, ...rest) { return a++; }`);
  const body = `const seen = [{ a }, typeof b, self\`\`, self?.(), swapTestValue, first, rest]
    self();
    ({ a, b = a } = { a: 5 });
    for (a of [a + 1]) { const b = 'inner'; seen.push(b); }
    return [...seen, a, b]`;
  await save('return a++', body);
  expect(game.default({}, 9)).toEqual([{ a: 1 }, 'number', undefined, undefined, 'own', 1, [9], 'inner', 6, 5]);
  delete globalThis.swapTestValue;
});

test('a function that passes itself on gets the next save too', async () => {
  const { game, save } = await run(`export const queue = [function tick() { queue[0] = tick; return 1; }];
    export function loop() { queue[1] = loop; return 1; }`);
  await save('tick; return 1', 'tick; return 2', 'loop; return 1', 'loop; return 2');
  expect([game.queue[0](), game.loop()]).toEqual([2, 2]);
  await save('tick; return 2', 'tick; return 3', 'loop; return 2', 'loop; return 3');
  expect(game.queue.map((each) => each())).toEqual([3, 3]);
});

test('TypeScript and JSX are left for the compiler', async () => {
  const library = addressOf(
    'export const h = (type, _, ...children) => [type, ...children]; export const Icon = "icon";',
  );
  const { game, save } = await run(
    `/** @jsx h */
    import { h, Icon, Shape } from '${library}';
    enum Side { Left, Right }
    const enum Size { Small = 4 }
    const Row = 'row';
    export function view<T,>(this: void, shape: Shape, side?: Side): unknown { return null; }`,
    'game.tsx',
  );
  await save('return null', 'return <Row>{Side.Right as number}{Size.Small}<Icon /></Row>');
  expect(game.view()).toEqual(['row', 1, 4, ['icon']]);
});

test('new code is transformed like any other, and has its own name and lines in a stack trace', async () => {
  const { game, save, reports } = await run('export function tick() {}');
  const body = `{
    const later = () => Date.now();
    clearTimeout(setTimeout(later));
    return [later(), new Error().stack];
  }`;
  await save('export', '// A new first line\n\nexport', '{}', body);
  const [time, stack] = game.tick();
  expect(time).toBe('played time');
  expect(reports).toEqual(['ran tick', 'timer', 'ran later']);
  expect(stack.split('\n')[1]).toMatch(/at (\S+\.)?tick .*:6:\d+\)$/);
});

test('the sites of functions and variables follow the file, also where they have only moved', async () => {
  const [first, second] = ['function make() {\n  let n = 0;\n  return () => n++;\n}\n', 'let score = 0;\n'];
  const { modules, save } = await run(first + second);
  const [loaded] = modules;
  const sites = [2, 5].map((line) => loaded.siteAt(line));
  const lines = () => [...loaded.functions.map(({ site }) => site), ...sites].map(({ line }) => line);
  expect(await save(first + second, `\n${second}\n${first}`)).toMatchObject({ changed: [], patches: 0 });
  expect(lines()).toEqual([4, 6, 5, 2]);
  await save('  let n', '  // Counts calls.\n  let n');
  expect(lines()).toEqual([4, 7, 6, 2]);
});

test("an edit of every function in the examples' and demos' files gives patches that parse and keep their lines", () => {
  const listed = execFileSync('git', ['ls-files', 'examples', 'demo-game/traffic', 'demo-game/dungeon'], { cwd: ROOT });
  let count = 0;
  for (const file of String(listed).match(/^.*(?<!\.test|\.fixture)\.[jt]sx?$/gm)) {
    const text = readFileSync(join(ROOT, file), 'utf8');
    const isPlain = ({ node }) =>
      node.body.type === 'BlockStatement' && !/^(constructor|get|set)$/.test(node.holder.kind);
    const starts = new Analysis(text, { file }).functions.filter(isPlain).map(({ node }) => node.body.start + 1);
    const edited = starts
      .sort((a, b) => b - a)
      .reduce((all, at) => `${all.slice(0, at)}edited();${all.slice(at)}`, text);
    for (const { code } of serve(text, file).save(text, edited).patches ?? []) {
      const lines = edited.split('\n');
      expect(parseSync(file, code, { showSemanticErrors: true }).errors, file).toEqual([]);
      for (const [i, line] of code.split('\n').entries())
        if (line.includes('edited()') && ++count) expect(lines[i], file).toContain('edited()');
    }
  }
  expect(count).toBeGreaterThan(150);
});
