import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Declarations } from './declarations.js';
import { entryPointSurface } from './package.js';
import { missingPaths, toList } from './shapes.js';

const INDEX = `
  export { type Adapter, attach, World } from './PARTS.js';`;

const PARTS = `
  interface Place { row: number; next?: Place }
  interface Reader { locate(id: number): Place | undefined }
  interface Base<T> { inherited: T }
  interface Box<T> { wrap(): Box<T[]>; held: T }
  export interface Adapter extends Base<{ filledIn: 1 }> { reader: Reader | string; box: Box<{ boxed: 1 }> }
  interface Options { history: { budget: number; omitted: 1 }; unit: 'frame' | 'system'; 'odd.key': 1 }
  interface Core { guts: 1 }
  declare const CORE: unique symbol;
  export declare function attach(options: Partial<Omit<Options, 'x'>>, second: 1): Promise<{ rows: { cell: 1 }[] }>;
  export declare class World {
    constructor(options: { seed: number });
    static create(): World;
    on(listener: (event: { detail: 1 }) => void): void;
    get(id: string): { first: 1 };
    get(id: number): { overloaded: 1 };
    pick<T extends { bound: 1 }>(item: T): T extends string ? never : { branch: 1 };
    tables: Map<string, Record<string, { column: 1 }>>;
    [Symbol.iterator](): Iterator<{ yielded: 1 }>;
    readonly [CORE]: Core;
    private secret: { kept: 1 };
    /** @internal */
    plumbing: { pipe: 1 };
  }`;

/** What is replaced in the declarations, by what, and the shortest path that is then lost. */
const BREAKS = [
  ['locate', 'find', 'type Adapter.reader.locate'],
  ['row:', 'line:', 'type Adapter.reader.locate().row'],
  ['next?: Place', 'next?: { row: number }', 'type Adapter.reader.locate().next.next'],
  ['inherited', 'other', 'type Adapter.inherited'],
  ['filledIn', 'other', 'type Adapter.inherited.filledIn'],
  ['boxed', 'other', 'type Adapter.box.held.boxed'],
  ['budget', 'other', 'attach(0).history.budget'],
  ["'system'", "'other'", 'attach(0).unit is "system"'],
  ['odd.key', 'other', 'attach(0)."odd.key"'],
  [', second: 1', '', 'attach(1)'],
  ['cell', 'other', 'attach()<0>.rows[].cell'],
  ['seed', 'other', 'World(0).seed'],
  ['static create', 'create', 'World.create'],
  ['detail', 'other', 'type World.on(0)(0).detail'],
  ['overloaded', 'other', 'type World.get().overloaded'],
  ['bound', 'other', 'type World.pick(0).bound'],
  ['branch', 'other', 'type World.pick().branch'],
  ['column', 'other', 'type World.tables<1>[].column'],
  ['yielded', 'other', 'type World.@iterator()<0>.yielded'],
  ['tables', 'private tables', 'type World.tables'],
];

/** Changes that no program can notice. */
const HARMLESS = [
  ['Place', 'Location'],
  ['Reader |', '{ locate(key: number): Place | undefined } |'],
  ['guts', 'other'],
  ['CORE', 'INSIDE'],
  ['secret', 'other'],
  ['plumbing', 'other'],
];

/** This gives `Place` a shorter path than the one that it was spelled out under. */
const ADDITION = ['box:', 'added: Place; box:'];

const folder = mkdtempSync(join(tmpdir(), 'tickscope-surface-'));
const files = new Map();
let declarations;

beforeAll(() => {
  // Each version has files of its own name, so the list is seen not to depend on those.
  for (const [i, [from, to]] of [['', ''], ...BREAKS, ...HARMLESS, ADDITION].entries()) {
    const file = join(folder, `index${i}.d.ts`);
    writeFileSync(file, INDEX.replace('PARTS', `parts${i}`));
    writeFileSync(join(folder, `parts${i}.d.ts`), PARTS.replaceAll(from, to));
    files.set(from + to, file);
  }
  declarations = new Declarations([...files.values()]);
}, 120_000);

afterAll(() => {
  declarations.close();
  rmSync(folder, { recursive: true });
});

const listOf = (from = '', to = '', values = ['attach', 'World']) =>
  toList(new Map(entryPointSurface(declarations, 'game', files.get(from + to), values)));

test.each(BREAKS)('changing %s to %s loses %s', (from, to, path) => {
  expect(missingPaths(listOf(), listOf(from, to))).toContain(`game ${path}`);
});

test.each(HARMLESS)('changing %s to %s leaves the list as it is', (from, to) => {
  expect(PARTS).toContain(from);
  expect(listOf(from, to)).toBe(listOf());
});

test('a class that is no longer there at run time is a loss, though its type stays', () => {
  expect(missingPaths(listOf(), listOf('', '', ['attach']))).toEqual(['game World']);
});

test('an addition loses nothing, even where it moves lines', () => {
  const [before, after] = [listOf(), listOf(...ADDITION)];
  const line = 'game type Adapter.reader.locate().row\n';
  expect([before.includes(line), after.includes(line)]).toEqual([true, false]);
  expect(missingPaths(before, after)).toEqual([]);
});
