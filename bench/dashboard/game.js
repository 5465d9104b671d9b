import { inspect } from 'tickscope/agent';
import { median } from '../measure.js';
import { movingWorld } from './moving-world.js';

// A game at 60 frames a second in a process of its own, which tells its parent where its time goes.

const [url, size] = process.argv.slice(2);
const { world, move } = movingWorld(Number(size));
let passes = [];
world.system('move', () => {
  const start = performance.now();
  move();
  passes.push(performance.now() - start);
});
let scope;

/** Milliseconds of the clock, of the event loop's work, and of processor time. */
function clocks() {
  const { user, system } = process.cpuUsage();
  return { now: performance.now(), busy: performance.eventLoopUtilization().active, cpu: (user + system) / 1000 };
}

/** The browser shares the machine, so time for which this process had no processor is left out. */
const workBetween = (before, after) => Math.min(after.busy - before.busy, after.cpu - before.cpu);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const ASKS = {
  attach() {
    scope = inspect(world, { url, history: false });
  },
  detach: () => scope.close(),
  /** The median pass, and the mean time of a frame for which this thread was busy with anything else. */
  async cost(ms) {
    passes = [];
    const before = clocks();
    await wait(ms);
    const rest = workBetween(before, clocks()) - sum(passes);
    return { pass: median(passes), rest: rest / passes.length };
  },
  /** The longest time between two turns of the event loop, less the frames that ran in it. */
  async longestHold(ms) {
    passes = [];
    let longest = 0;
    for (let last = clocks(), end = last.now + ms; last.now < end; ) {
      const ran = passes.length;
      await new Promise(setImmediate);
      const next = clocks();
      longest = Math.max(longest, workBetween(last, next) - sum(passes.slice(ran)));
      last = next;
    }
    return longest / median(passes);
  },
};

setInterval(() => world.tick(1 / 60), 1000 / 60);
process.on('message', async ([name, argument]) => process.send({ result: await ASKS[name](argument) }));
process.on('disconnect', () => process.exit());
process.send('ready');
