import { inProcess, median } from '../measure.js';
import { printTargets } from '../report.js';

const run = (...args) => inProcess(new URL('one-case.js', import.meta.url), ...args);

const rounds = [1, 2, 3, 4, 5].map(() => ({ ...run('moving'), ...run('idle'), ...run('million') }));
const of = (key) => median(rounds.map((round) => round[key]));
const holds = ['long', 'wide'].map((history) =>
  [1, 2, 3].map(() => inProcess(new URL('holds.js', import.meta.url), history)),
);
const longestHold = (job) => Math.max(...holds.map((runs) => median(runs.map((run) => run[job]))));

printTargets([
  ['Recording 100,000 moving entities, passes a frame', of('recording'), 3],
  ['Frames of that which fit the default budget', of('frames')],
  ['A seek by one frame, passes', of('nearSeek'), 10],
  ['A seek across all of history, passes', of('farSeek'), 10],
  ['A frame in which nothing is written, passes', of('idle'), 0.1],
  ['Bytes that such a frame adds', of('idleBytes')],
  ['Memory over 100,000 frames of 100 entities, times the budget', run('long', '100').memory100, 1.2],
  ['The same with 10,000 entities', run('long', '10000').memory10000, 1.2],
  ['1,000,000 entities moved by five systems: frames between snapshots', of('stride')],
  ['What recording then adds to a frame, passes', of('million')],
  ['The same in milliseconds, against a quarter of a 60 Hz frame', of('millionMs'), 4.17],
  ['Longest hold of the game while history is searched, 60 Hz frames', longestHold('search') / (1000 / 60), 1],
  ['The same while it is saved', longestHold('save') / (1000 / 60), 1],
]);
