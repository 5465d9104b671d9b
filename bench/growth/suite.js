import { inProcess } from '../measure.js';
import { printTargets } from '../report.js';

/** Linear growth is 10, and quadratic 100. The rest is room for caches and the garbage collector. */
const LIMIT = 20;

const INPUTS = {
  query: 'A query of 390 to 3,900 characters',
  message: 'A message of 30,000 to 300,000 objects',
  rows: 'An answer of 1,000 to 10,000 rows',
  steps: 'A step of 10,000 to 100,000 frames',
  worldFile: 'A world file of 20,000 to 200,000 entities',
  recording: 'A recording of 100 to 1,000 frames',
};

printTargets(
  Object.entries(INPUTS).flatMap(([name, what]) => {
    const [small, large] = ['1', '10'].map((times) => inProcess(new URL('one-case.js', import.meta.url), name, times));
    const memory = small.bytes === undefined ? [] : [['The same: growth of memory', large.bytes / small.bytes, LIMIT]];
    return [[`${what}: growth of time`, large.ms / small.ms, LIMIT], ...memory];
  }),
);
