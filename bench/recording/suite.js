import { inProcesses } from '../measure.js';
import { printTable, printTargets } from '../report.js';
import { WORLDS } from './worlds.js';

const CASES = [
  [20, 'schedule'],
  [10_000, 'schedule'],
  [100_000, 'schedule'],
  [20, 'wrapped'],
  [10_000, 'wrapped'],
];

const limitFor = (size) => (size === 20 ? 0.1 : 2);

const results = CASES.flatMap(([size, way]) =>
  Object.keys(WORLDS).map((library) => ({
    library,
    size,
    way,
    ...inProcesses(size > 10_000 ? 1 : 3, new URL('one-case.js', import.meta.url), library, String(size), way),
  })),
);

printTable(
  ['Library', 'Entities', 'Systems', 'Recording adds, ms a frame', 'Plain loop, ms', 'Times the loop', 'kB a frame'],
  results.map(({ library, size, way, added, loop, ratio, kilobytes }) => [
    library,
    size.toLocaleString('en'),
    way === 'wrapped' ? 'scope.system' : 'scope.schedule',
    added,
    loop,
    ratio,
    kilobytes,
  ]),
);
printTargets(
  results
    .filter(({ size }) => size <= 10_000)
    .map(({ library, size, way, ratio }) => [
      size === 20
        ? `${library}, 20 entities, ${way}: recording, times the plain loop over 10,000 typed ones`
        : `${library}, 10,000 entities, ${way}: recording, times the plain loop`,
      ratio,
      limitFor(size),
      // A wrapped system needs a comparison before it as well as after it, which the plain loop does not make.
      way === 'wrapped' ? 2.5 * limitFor(size) : undefined,
    ]),
);
