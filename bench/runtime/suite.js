import { inProcess } from '../measure.js';
import { printTable, printTargets } from '../report.js';

const ROUNDS = 7;
const GENERAL = ['bitecs', 'koota', 'miniplex'];
const OTHERS = [...GENERAL, 'piecs', 'wolf-ecs'];
const LIBRARIES = ['tickscope', ...OTHERS];

/** By name: the description, and whether the other libraries run it too. */
const CASES = {
  move: ['position += velocity, 100,000 in 4 shapes', true],
  moveEach: ['the same with `each`', false],
  moveEachAmongMany: ['the same with `each`, after six other callbacks', false],
  moveAmongOthers: ['the same with `eachTable`, beside 1,000,000 that do not match', false],
  fragments: ['one field over 26 shapes of 100', true],
  churn: ['spawn then despawn 1,000, a call each', true],
  churnBatch: ['the same as a batch', false],
  toggle: ['add then remove a tag on 1,000, a call each', true],
  toggleBatch: ['the same as a batch', false],
};

const samples = {};
for (let round = 0; round < ROUNDS; round++) {
  console.error(`Round ${round + 1} of ${ROUNDS}`);
  for (const [name, [, compared]] of Object.entries(CASES)) {
    // Each round starts with another library, so that none always has the same place.
    const order = compared ? LIBRARIES.map((_, i) => LIBRARIES[(i + round) % LIBRARIES.length]) : ['tickscope'];
    for (const library of order) {
      samples[`${library} ${name}`] ??= [];
      samples[`${library} ${name}`].push(inProcess(new URL('one-case.js', import.meta.url), library, name));
    }
  }
}

// Other work on the machine only ever adds time, so the fastest round is the truest.
const ns = (name, library = 'tickscope') => samples[`${library} ${name}`] && Math.min(...samples[`${library} ${name}`]);
const best = (name, libraries) => Math.min(...libraries.map((library) => ns(name, library)));
printTable(
  ['ns per entity', ...LIBRARIES],
  Object.entries(CASES).map(([name, [label]]) => [label, ...LIBRARIES.map((library) => ns(name, library))]),
);

const footprint = inProcess(new URL('footprint.js', import.meta.url));
printTargets([
  ['`eachTable`, times the fastest other', ns('move') / best('move', OTHERS), 1.8],
  ['`each`, times our `eachTable`', ns('moveEach') / ns('move'), 2.5],
  ['`each` after six other callbacks, times our `eachTable`', ns('moveEachAmongMany') / ns('move')],
  ['26 shapes, times the fastest other', ns('fragments') / best('fragments', OTHERS), 1.25],
  ['Spawn and despawn, times the best of bitecs, koota and miniplex', ns('churn') / best('churn', GENERAL), 0.25],
  ['Add and remove, times the best of those three', ns('toggle') / best('toggle', GENERAL), 0.25],
  ['Batch spawn and despawn, times piecs', ns('churnBatch') / ns('churn', 'piecs'), 1],
  ['Batch add and remove, times piecs', ns('toggleBatch') / ns('toggle', 'piecs'), 1],
  ['`eachTable` beside 1,000,000 that do not match, times without', ns('moveAmongOthers') / ns('move'), 1.15],
  ['Bytes allocated by a frame of three iterations over 1,000', footprint.fresh, 0],
  ['The same after 1,000 reuses of every slot', footprint.reused, 0],
  ['Bytes per entity beyond its fields', footprint.overhead, 32],
  ['kB of the whole runtime, minified and gzipped', footprint.gzipped / 1000, 30],
  ['kB for a game that imports `World`, components, relations and resources', footprint.gzippedCore / 1000],
]);
