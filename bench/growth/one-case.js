import { equal } from 'node:assert';
import { component, loadWorld, saveWorld, t, World } from 'tickscope';
import { fromRecording, inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { bytesInUse, median } from '../measure.js';

// Prints the time of one kind of input at one size, and the memory that its result holds, as JSON.

const Position = component('Position', { x: t.f32(), y: t.f32() });
const Extra = component('Extra', { value: t.object() });

function moving(count) {
  const world = new World();
  world.spawnMany(count, Position);
  world.system('move', () => world.query(Position).each((entity, position) => (position.x += entity)));
  return world;
}

async function viewerOf(world, history = false) {
  const { port1, port2 } = new MessageChannel();
  inspect(world, { url: false, port: port1, history });
  return (await connect(port2)).world();
}

/** Each prepares an input of `times` the base size, and gives the work. What that resolves to is kept while memory is measured. */
const CASES = {
  async query(times) {
    const game = await viewerOf(moving(1000));
    const query = Array(28 * times)
      .fill('Position.x<1')
      .join(', ');
    return async () => equal((await game.query(query, { limit: 0 })).total, 1000);
  },
  async message(times) {
    const world = new World();
    const game = await viewerOf(world);
    const value = Array.from({ length: 30_000 * times }, (_, i) => ({ i }));
    return () => game.spawn({ [Extra.name]: { value } });
  },
  async rows(times) {
    const game = await viewerOf(moving(10_000));
    return () => game.query('Position', { limit: 1000 * times });
  },
  async steps(times) {
    const game = await viewerOf(moving(100));
    return async () => void (await game.step(10_000 * times));
  },
  worldFile(times) {
    const file = saveWorld(moving(20_000 * times));
    return () => {
      const world = new World();
      loadWorld(world, file);
      return world;
    };
  },
  recording(times) {
    const world = moving(10_000);
    const scope = inspect(world, { url: false, history: { everySystem: true } });
    for (let i = 0; i < 100 * times; i++) world.tick(1);
    const file = scope.saveRecording();
    return () => fromRecording(file);
  },
};

const work = await CASES[process.argv[2]](Number(process.argv[3]));
const samples = [];
for (let i = 0; i < 7; i++) {
  const start = performance.now();
  await work();
  samples.push(performance.now() - start);
}
const before = await bytesInUse();
globalThis.kept = await work();
const bytes = (await bytesInUse()) - before;
console.log(JSON.stringify({ ms: median(samples), bytes: globalThis.kept === undefined ? undefined : bytes }));
process.exit();
