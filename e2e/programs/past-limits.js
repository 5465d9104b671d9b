import { gzipSync } from 'node:zlib';
import { component, loadWorld, t, World } from 'tickscope';
import { fromRecording, inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';

// Goes past each limit in turn, and prints every refusal as JSON. The argument is a hub's address.

const world = new World();
world.spawn(component('Extra', { value: t.object() }));
inspect(world, { url: process.argv[2] });
const client = await connect(process.argv[2]);
const game = await client.world();

const nested = (depth) => JSON.parse(`${'['.repeat(depth)}${']'.repeat(depth)}`);

/** A recording's header and gzip trailer that both claim `length` bytes, around `packed`. */
function recording(packed, length) {
  const file = Buffer.concat([Buffer.from('TICKSCOPE\x01\0\0\0\0'), packed]);
  for (const offset of [10, file.length - 4]) file.writeUInt32LE(length, offset);
  return file;
}
const zeros = gzipSync(new Uint8Array(2 ** 24));
const bomb = Buffer.concat(Array.from({ length: 256 }, () => zeros));

const CASES = {
  message: () => game.set('1', 'Extra.value', 'x'.repeat(2 ** 25)),
  valueDepth: () => game.set('1', 'Extra.value', nested(100_000)),
  encodedDepth: () => game.command('set', { id: '1', path: 'Extra.value', value: nested(1000) }),
  pathDepth: () => game.set('1', ['Extra', ...Array(100_000).fill('value')], 1),
  queryLength: () => game.query('Extra, '.repeat(1_000_000)),
  queryDepth: () => game.query(`${'('.repeat(1500)}Extra${')'.repeat(1500)}`),
  rows: () => game.query('', { limit: 1e9 }),
  steps: () => game.step(1e12),
  worldFile: () => game.loadWorld(new Uint8Array(2 ** 28 + 1)),
  worldDepth: () =>
    loadWorld(
      world,
      `{"format":"tickscope-world","version":1,"entities":[{"id":1,"components":{"Extra":{"value":${'['.repeat(1e5)}${']'.repeat(1e5)}}}}]}`,
    ),
  packed: () => fromRecording(Object.assign(new Uint8Array(2 ** 30 + 1), [...recording(zeros, 1)])),
  unpacked: () => fromRecording(recording(zeros, 2 ** 31)),
  bomb: () => fromRecording(recording(bomb, 1000)),
};

const refusals = {};
for (const [name, run] of Object.entries(CASES)) {
  refusals[name] = await (async () => run())().then(
    () => 'not refused',
    ({ code, message }) => `${code}: ${message}`,
  );
}
const { frame, entities } = await game.status();
console.log(JSON.stringify({ refusals, frame, entities, megabytes: process.resourceUsage().maxRSS / 1024 }));
client.close();
