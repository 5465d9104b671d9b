import { once } from 'node:events';
import { inspect } from 'tickscope/agent';
import WebSocket from 'ws';
import { clocks, workBetween } from '../clocks.js';
import { median } from '../measure.js';
import { movingWorld } from './moving-world.js';

// A game at 60 frames a second in a process of its own, which tells its parent where its time goes.

const [url, size] = process.argv.slice(2);
const { world, move, spawn } = movingWorld(Number(size));
let passes = [];
world.system('move', () => {
  const start = performance.now();
  move();
  passes.push(performance.now() - start);
});
let scope;
let afterTick;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const ASKS = {
  attach() {
    scope = inspect(world, { url, history: false });
  },
  detach: () => scope.close(),
  /** The mean time of a frame for which this thread was busy with anything but its system. */
  async cost(ms) {
    passes = [];
    const before = clocks();
    await wait(ms);
    const rest = workBetween(before, clocks()) - sum(passes);
    return rest / passes.length;
  },
  /** In place of an agent: a socket that sends `length` characters after every third frame, and hears nothing. */
  async openSocket([sink, length]) {
    const socket = new WebSocket(sink);
    await once(socket, 'open');
    const text = 'x'.repeat(length);
    afterTick = () => world.frame % 3 === 0 && socket.send(text);
  },
  /** From now on one entity comes and one goes in every frame. */
  churn() {
    let last = spawn();
    afterTick = () => {
      world.despawn(last);
      last = spawn();
    };
  },
  /** The longest time between two turns of the event loop, less the frames that ran in it. */
  async longestHold(ms) {
    passes = [];
    let longest = 0;
    for (let last = clocks(), end = last.now + ms; last.now < end; ) {
      const ran = passes.length;
      // An immediate without a ref lets the loop sleep, so that the measuring takes no core and makes little garbage.
      await new Promise((resolve) => setImmediate(resolve).unref());
      const next = clocks();
      longest = Math.max(longest, workBetween(last, next) - sum(passes.slice(ran)));
      last = next;
    }
    return longest / median(passes);
  },
};

setInterval(() => {
  world.tick(1 / 60);
  afterTick?.();
}, 1000 / 60);
process.on('message', async ([name, argument]) => process.send({ result: await ASKS[name](argument) }));
process.on('disconnect', () => process.exit());
process.send('ready');
