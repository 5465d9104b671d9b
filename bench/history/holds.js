import { ok, strictEqual } from 'node:assert';
import { once } from 'node:events';
import { PerformanceObserver } from 'node:perf_hooks';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { component, t, World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { clocks, workBetween } from '../clocks.js';

// Prints the longest time for which searching and saving history hold the game. The viewer has a thread of its own.

const Position = component('Position', { x: t.f64() });
const Bag = component('Bag', { label: t.string(), items: t.object() });

/** Each fills a world, and gives the frames to run. */
const HISTORIES = {
  /** The default budget, full of tiny moments. */
  long(world) {
    const entity = world.spawn(Position);
    world.system('move', () => world.set(entity, Position, { x: world.frame }));
    for (let i = 0; i < 9; i++) world.system(`idle${i}`, () => {});
    return 60_000;
  },
  /** A few moments, each with many texts and objects. */
  wide(world) {
    for (let i = 0; i < 100_000; i++) world.spawn(Position, Bag({ label: `bag ${i}`, items: { gold: i } }));
    world.system('move', () => world.query(Position).each((_, position) => position.x++));
    return 10;
  },
};

const JOBS = {
  search: async (game) => strictEqual(await game.firstMatch('Position.x < 0'), null),
  save: async (game) => ok((await game.saveRecording()).length > 1e5),
};

/** The most work between two turns of the event loop until `done`. The engine's own collections are left out. */
async function longestHold(done) {
  const [holds, collections] = [[], []];
  const observer = new PerformanceObserver((list) => collections.push(...list.getEntries()));
  observer.observe({ entryTypes: ['gc'] });
  let isDone = false;
  done.then(() => {
    isDone = true;
  });
  for (let last = clocks(); !isDone; ) {
    await new Promise(setImmediate);
    const next = clocks();
    const ms = workBetween(last, next);
    if (ms > 0.5) holds.push({ from: last.now, to: next.now, ms });
    last = next;
  }
  await new Promise((resolve) => setTimeout(resolve, 10));
  observer.disconnect();
  const collecting = ({ from, to }) =>
    collections.reduce((sum, { startTime: at, duration }) => sum + (at >= from && at < to ? duration : 0), 0);
  return holds.reduce((most, hold) => Math.max(most, hold.ms - collecting(hold)), 0);
}

if (isMainThread) {
  const world = new World();
  const frames = HISTORIES[process.argv[2]](world);
  const { port1, port2 } = new MessageChannel();
  inspect(world, { url: false, port: port1, history: { everySystem: true } });
  for (let i = 0; i < frames; i++) world.tick(1);
  const viewer = new Worker(new URL(import.meta.url), { workerData: port2, transferList: [port2] });
  await once(viewer, 'message');
  const results = {};
  for (const job of Object.keys(JOBS)) {
    viewer.postMessage(job);
    results[job] = await longestHold(once(viewer, 'message'));
  }
  console.log(JSON.stringify(results));
  process.exit();
} else {
  const game = await (await connect(workerData)).world();
  parentPort.on('message', (job) => JOBS[job](game).then(() => parentPort.postMessage('done')));
  parentPort.postMessage('ready');
}
