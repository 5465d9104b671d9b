import { inProcesses } from '../measure.js';
import { printTable, printTargets } from '../report.js';
import { GAMES } from './games.js';

const results = Object.keys(GAMES).map((name) => ({
  name,
  ...inProcesses(3, new URL('one-library.js', import.meta.url), name),
}));

printTable(
  [
    'Library',
    "The game's frame, ms",
    'A viewer adds, ms',
    'History adds, ms',
    'One snapshot, ms',
    'Frames between snapshots',
    'Frames kept',
  ],
  results.map(({ name, own, viewed, recorded, snapshot }) => [
    name,
    own,
    viewed,
    recorded.ms,
    snapshot,
    recorded.stride || 'every system',
    String(recorded.frames),
  ]),
);
printTargets([
  ...results.map(({ name, idle }) => [
    `${name}: frame time with no viewer and no history, times the game's own`,
    idle,
    1.15,
  ]),
  ...results.map(({ name, recorded }) => [
    `${name}: milliseconds that history adds, against a quarter of a 60 Hz frame`,
    recorded.ms,
    4.17,
  ]),
]);
