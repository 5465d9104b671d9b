import { equal, ok } from 'node:assert';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { median } from '../measure.js';
import { PLAIN_LOOPS } from './plain-loops.js';
import { WORLDS } from './worlds.js';

// Prints what recording after every system adds to a frame, beside the plain loop, as JSON.

const [library, sizeText, way] = process.argv.slice(2);
const size = Number(sizeText);
const isSmall = size < 1000;
const [ROUNDS, FRAMES] = [31, isSmall ? 1000 : Math.ceil(200_000 / size)];

const [recorded, alone] = [await WORLDS[library](size), await WORLDS[library](size)];
const { port1, port2 } = new MessageChannel();
const scope = inspect(recorded.adapter(), { url: false, port: port1, history: { everySystem: true } });
const inTurn = (systems) => () => {
  for (const system of systems) system();
};
const tick =
  way === 'wrapped'
    ? scope.frame(inTurn(Object.entries(recorded.systems).map(([name, run]) => scope.system(name, run))))
    : scope.schedule(recorded.systems);
const own = inTurn(Object.values(alone.systems));
// A small world is held against the loop over 10,000 typed entities, since what it shows is the fixed cost of a snapshot.
const compare = isSmall ? PLAIN_LOOPS.bitecs(10_000) : PLAIN_LOOPS[library](size);
const plain = inTurn(Array(10).fill(() => equal(compare(), 0)));

/** Milliseconds a frame. */
function time(run, frames) {
  const start = performance.now();
  for (let i = 0; i < frames; i++) run();
  return (performance.now() - start) / frames;
}

// Memory is taken from the system until the budget is full, and is used again from then on.
if (!isSmall) time(tick, (library === 'bitecs' ? 16_000_000 : 8_000_000) / size);
const rounds = [];
for (let round = -5; round < ROUNDS; round++) {
  const [added, loop] = [time(tick, FRAMES) - time(own, FRAMES), time(plain, isSmall ? 30 : FRAMES)];
  if (round >= 0) rounds.push({ added, loop });
  await new Promise(setImmediate);
}

const client = await connect(port2);
const game = await client.world();
const [{ id }] = (await game.query('')).rows;
const writes = await game.writes(id, library === 'miniplex' ? 'position.x' : 'Position.x', { limit: 10 });
ok(writes.length === 10 && writes.every(({ system }) => system === 'move'), 'The writes were not recorded.');
const { megabytes, first, last } = await game.timeline();
client.close();
scope.close();
port1.close();
console.log(
  JSON.stringify({
    added: median(rounds.map(({ added }) => added)),
    loop: median(rounds.map(({ loop }) => loop)),
    ratio: median(rounds.map(({ added, loop }) => added / loop)),
    kilobytes: (megabytes * 1024) / (last - first),
  }),
);
