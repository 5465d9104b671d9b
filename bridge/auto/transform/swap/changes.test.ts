import { expect, test } from 'vitest';
import { serve } from './running-file.fixture.js';
import { ServedFiles } from './served-files.js';
import { syntaxErrorIn } from './syntax-error.js';
import { Versions } from './versions.js';

/** Each edit is marked as «old→new». */
function save(marked, file = 'game.ts') {
  const [before, after] = ['$1', '$2'].map((side) => marked.replace(/«(.*?)→(.*?)»/gs, side));
  return serve(before, file).save(before, after);
}

test.each([
  'function f() { return 1; «→// one\n» }',
  'const f = («a→a: number»)«→: number» => «a→(a as number)!»; «→interface Ship { x: number }»',
  'import «{ a }→{ a, type B }» from "x"; «→export type C = B;» start(«"a"→\'a\'», «1000→1_000»«→,»);',
  'export class A { «→private readonly »x«→?: number» = 1; «→override »m() {} }',
  '«function a() {} const B = 1;→const B = 1; function a() {}» start();',
  'export function f(a: number): void; export function f(a«→: unknown») {}',
])('only layout, comments, types or the order of declarations differ in %s', (marked) => {
  expect(save(marked).plan).toMatchObject({ changed: [], conditions: [], patches: 0 });
});

test.each([
  ['const f = () => «[, a]→[a, ,]»;', 'f'],
  ['const f = () => «(a?.b).c→a?.b.c»;', 'f'],
  ['const f = () => a«.→?.»b;', 'f'],
  ['const f = () => «/a/→/b/»;', 'f'],
  ['const f = () => «1n→2n»;', 'f'],
  ['const f = () => `«a→b»`;', 'f'],
  ['function f() { for («a;;→;a;») {} }', 'f'],
  ['function f() { «let→const» a = 1; }', 'f'],
  ['const moving = defineQuery([A«→, B»]); export const move = (world) => moving(world);', 'moving'],
  ['const UP = new Vector3(0, «1→2», 0); export const move = (at) => at.add(UP);', 'UP'],
  ['«const near = () => 1;→import { near } from "./near";» export const f = () => near();', 'f'],
  ['import { a } from "./«one→two»"; export const f = () => a;', 'f'],
])('%s is a change of %s', (marked, name) => {
  expect(save(marked).plan.changed).toEqual([name]);
});

test.each([
  ['spawn(«1→2»);', 'the top-level code in line 1 has changed'],
  ['a(); «b();→»', 'some top-level code has gone'],
  ['«a(); b();→b(); a();»', 'the top-level code in line 1 has moved'],
  ['«→import "./style.css";» a();', 'the top-level code in line 1 has changed'],
  ['let lives = «3→5»;', 'the initial value of lives has changed'],
  ['const stats = { score: «0→5» }; const f = () => stats.score++;', 'the initial value of stats has changed'],
  ['const POOL = [«→1»]; const f = () => POOL.push(1);', 'the initial value of POOL has changed'],
  ['const state = { x: «0→5» }; const f = () => move(state);', 'the initial value of state has changed'],
  ['const ship = spawn(«1→2»);', 'the initial value of ship has changed'],
  ['«const ship = spawn();→» a();', 'the declaration of ship has gone'],
  ['let «score→points» = 0; const f = () => «score→points»++;', 'score seems to be renamed, and would lose its value'],
  ['const N = «5→6»;\nspawn(N);', 'the top-level code in line 2 has used N already'],
  ['const N = «5→6»; let left = N;', 'left has used N already'],
  ['export const SPEED = «5→6»;', 'the export SPEED has changed'],
  ['const SPEED = «5→6»; export { SPEED };', 'the export SPEED has changed'],
  ['«→export »function f() {}', 'the export f is new'],
  ['«export →»function f() {}', 'the export f has gone'],
  ['export function f(a«→, b») {}', 'f takes more parameters than it did'],
  ['function loop(«→time») { requestAnimationFrame(loop); }', 'loop takes more parameters than it did'],
  ['export function f(a = «1→2») {}', 'the default of a parameter of f has changed'],
  ['export «async →»function f() {}', 'f is no longer async'],
  ['export function* f() { yield «1→2»; }', 'f is a generator'],
  ['async function loop() { for (;;) await step(«1→2»); }', 'loop is a loop that may be under way'],
  ['export function Ship() { this.x = «1→2»; }', 'Ship is a constructor'],
  ['class A { constructor() { this.x = «1→2»; } }', 'a constructor would need new code'],
  ['class A { get x() { return «1→2»; } }', 'x is a getter'],
  ['class A { x = «1→2»; }', 'the fields or the list of methods of A have changed'],
  ['class A { f = () => «1→this.x»; }', 'f did not use this before'],
  ['class A { #x; has(o) { return «1→#x in o»; } }', 'has uses #x'],
  ['const A = class extends B { m() { super.m(«1→2»); } };', 'm uses super'],
  ['namespace N { export const a = 1; } export const f = () => N.a + «1→2»;', 'f uses the namespace N'],
  ['for (const ship of ships) on(() => «1→ship»);', 'the running game cannot reach the variable ship'],
  ['«→const map = await load();» a();', 'map uses await'],
  ['const g = () => «1→2»; const f = () => g(); «→const n = f();»', 'n would be made by the old code of g'],
  ['«const a = 1;→»', 'it has no code'],
])('%s needs a reload, since %s', (marked, cause) => {
  expect(save(marked)).toEqual({ cause });
});

const COMPONENT = `function Move() {
    const speed = useRef(«A»);
    useFrame((_, delta) => { step(speed.current * «B»); });
    return <mesh onClick={() => hit(«C»)} />;
  }`;

const edit = (letter) => COMPONENT.replace(/«(\w)»/g, (_, each) => (each === letter ? '«1→2»' : '1'));

test("a component's own code is React's, and its useFrame callback is swapped if the loop runs it", () => {
  for (const letter of 'AC') expect(save(edit(letter), 'game.jsx').cause).toBe('the React code of Move has changed');
  expect(save(edit('B'), 'game.jsx').plan).toMatchObject({
    changed: ['Move'],
    conditions: [{ unlessInTurn: 'Move is run by React' }],
  });
});

test('a version from before a restart of the server needs a reload', () => {
  const saved = { file: 'game.js', text: '', code: '' };
  expect(new Versions(new ServedFiles()).swap('unknown', saved).cause).toMatch(/has restarted/);
});

test('a syntax error is found with its place, also one that only the scopes show', () => {
  expect(syntaxErrorIn('let a;\nlet b = ;', 'game.js')).toMatchObject({
    line: 2,
    frame: '2 | let b = ;\n            ^',
  });
  expect(syntaxErrorIn('let a;\nlet a;', 'game.js')).toMatchObject({ line: 2, column: 4 });
  expect(syntaxErrorIn('let a: number = <number>b;', 'game.ts')).toBeUndefined();
});
