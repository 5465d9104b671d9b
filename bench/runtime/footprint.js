import { fileURLToPath } from 'node:url';
import { GCProfiler } from 'node:v8';
import { gzipSync } from 'node:zlib';
import { component, read, t, World } from 'tickscope';
import { bytesInUse } from '../measure.js';

const Position = component('Position', { x: t.f32(), y: t.f32() });
const Velocity = component('Velocity', { x: t.f32(), y: t.f32() });
const FIELD_BYTES = 16;

async function overheadPerEntity(count) {
  const before = await bytesInUse();
  const world = new World({ capacity: count });
  world.reserve(count, Position, Velocity);
  for (let i = 0; i < count; i++) world.spawn(Position, Velocity);
  return ((await bytesInUse()) - before) / world.count() - FIELD_BYTES;
}

/** Heap bytes that one call of `run` allocates, counting what collections along the way freed. */
function allocatedBy(run) {
  const calls = 20_000;
  for (let i = 0; i < calls; i++) run();
  const profiler = new GCProfiler();
  profiler.start();
  const before = process.memoryUsage().heapUsed;
  for (let i = 0; i < calls; i++) run();
  const grown = process.memoryUsage().heapUsed - before;
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return Math.round(freed.reduce((sum, bytes) => sum + bytes, grown) / calls);
}

/** `reuses` is how often each slot has had an owner before, which decides how large its id is. */
function allocation(reuses) {
  const world = new World();
  const movers = world.query(Position, read(Velocity));
  for (let i = 0; i <= reuses; i++) {
    movers.despawn();
    world.spawnMany(1000, Position, Velocity({ x: 0.5 }));
  }
  const byRow = (_, pos, vel) => {
    pos.x += vel.x;
  };
  const byTable = (count, pos, vel) => {
    for (let i = 0; i < count; i++) pos.x[i] += vel.x[i];
  };
  world.system('byRow', () => movers.each(byRow));
  world.system('byTable', () => movers.eachTable(byTable));
  // A second callback keeps the engine from inlining the first, as it is in a real game.
  const other = (_, pos) => {
    pos.y = 0;
  };
  world.system('other', () => movers.each(other));
  return allocatedBy(() => world.tick(1 / 60));
}

/** The size of a game's bundle that imports `names` from the runtime. */
async function gzippedBytes(names) {
  const { build } = await import('vite');
  const entry = fileURLToPath(new URL('entry.js', import.meta.url));
  const code = `export { ${names} } from 'tickscope';`;
  const plugin = {
    name: 'entry',
    resolveId: (id) => (id === entry ? id : null),
    load: (id) => (id === entry ? code : null),
  };
  const lib = { entry, formats: ['iife'], name: 'tickscope' };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [plugin],
    build: { write: false, lib },
  });
  return gzipSync(output[0].code).length;
}

const exported = Object.keys(await import('tickscope'));
const results = {
  overhead: await overheadPerEntity(1_000_000),
  fresh: allocation(0),
  reused: allocation(1000),
  gzipped: await gzippedBytes(exported),
  gzippedCore: await gzippedBytes([
    'World',
    'component',
    'tag',
    'relation',
    'resource',
    'read',
    't',
    'Name',
    'ChildOf',
  ]),
};
console.log(JSON.stringify(results));
