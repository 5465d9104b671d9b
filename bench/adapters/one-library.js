import { ok } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { inspect } from 'tickscope/agent';
import { clocks, workBetween } from '../clocks.js';
import { median } from '../measure.js';
import { GAMES } from './games.js';

// Prints what inspecting costs the game of one library, as JSON.

const DT = 1 / 60;
const { systems, adapter } = await GAMES[process.argv[2]]();
const viewer = fork(new URL('viewer.js', import.meta.url), { execArgv: [] });
const [url] = await once(viewer, 'message');
const ask = async (request) => viewer.send(request) && (await once(viewer, 'message'))[0];

const all = Object.values(systems);
function alone(dt) {
  for (const system of all) system(dt);
}

/** Milliseconds a frame, with frames back to back. */
async function frameTime(tick, frames) {
  await new Promise((resolve) => setTimeout(resolve, 20));
  const start = performance.now();
  for (let i = 0; i < frames; i++) {
    tick(DT);
    await new Promise(setImmediate);
  }
  return (performance.now() - start) / frames;
}

/** Milliseconds of work a frame, at 60 frames a second. */
async function pacedTime(tick) {
  let frames = 0;
  const timer = setInterval(() => tick(DT, frames++), 1000 * DT);
  await new Promise((resolve) => setTimeout(resolve, 1500));
  const [before, first] = [clocks(), frames];
  await new Promise((resolve) => setTimeout(resolve, 3000));
  clearInterval(timer);
  return workBetween(before, clocks()) / (frames - first);
}

async function attached(options, measure) {
  const scope = inspect(adapter(), { url, ...options });
  const result = await measure(scope.schedule(systems));
  scope.close();
  return result;
}

await frameTime(alone, 500);
const rounds = [];
for (let round = 0; round < 41; round++) {
  const own = await frameTime(alone, 100);
  rounds.push({ own, ratio: (await attached({ history: false }, (tick) => frameTime(tick, 100))) / own });
}
const own = median(rounds.map((round) => round.own));
const paced = await pacedTime(alone);
const viewed = await attached({ history: false }, async (tick) => {
  await ask('watch');
  const ms = await pacedTime(tick);
  ok((await ask('leave')) > 40, 'The viewer got too few updates.');
  return ms - paced;
});
const recorded = await attached({}, async (tick) => {
  await frameTime(tick, 300);
  const ms = (await frameTime(tick, 1000)) - own;
  const { stride, first, last, fault } = await ask('timeline');
  ok(fault === null, fault);
  return { ms, stride, frames: last - first };
});
const snapshot = await attached(
  { history: { everySystem: true } },
  async (tick) => ((await frameTime(tick, 100)) - own) / (all.length + 1),
);
viewer.disconnect();
console.log(JSON.stringify({ own, idle: median(rounds.map(({ ratio }) => ratio)), viewed, recorded, snapshot }));
