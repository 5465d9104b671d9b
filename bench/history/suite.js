import { inProcess, inProcesses } from '../measure.js';
import { printTargets } from '../report.js';

const ONE_CASE = new URL('one-case.js', import.meta.url);
const run = (...args) => inProcess(ONE_CASE, ...args);

const figures = Object.assign({}, ...['moving', 'idle', 'million'].map((name) => inProcesses(5, ONE_CASE, name)));
const holds = ['long', 'wide'].map((history) => inProcesses(3, new URL('holds.js', import.meta.url), history));
const longestHold = (job) => Math.max(...holds.map((hold) => hold[job]));

printTargets([
  ['Recording 100,000 moving entities, passes a frame', figures.recording, 3],
  ['Frames of that which fit the default budget', figures.frames],
  ['A seek by one frame, passes', figures.nearSeek, 10],
  ['A seek across all of history, passes', figures.farSeek, 10],
  ['A frame in which nothing is written, passes', figures.idle, 0.1],
  ['Bytes that such a frame adds', figures.idleBytes],
  ['Memory over 100,000 frames of 100 entities, times the budget', run('long', '100').memory100, 1.2],
  ['The same with 10,000 entities', run('long', '10000').memory10000, 1.2],
  ['1,000,000 entities moved by five systems: frames between snapshots', figures.stride],
  ['What recording then adds to a frame, passes', figures.million],
  ['The same in milliseconds, against a quarter of a 60 Hz frame', figures.millionMs, 4.17],
  ['Longest hold of the game while history is searched, 60 Hz frames', longestHold('search') / (1000 / 60), 1],
  ['The same while it is saved', longestHold('save') / (1000 / 60), 1],
]);
