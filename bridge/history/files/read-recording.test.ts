import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { World } from 'tickscope';
import { fromRecording, inspect } from 'tickscope/agent';
import { expect, test } from 'vitest';
import { Position } from '../../../ecs/game.fixture.js';
import { attach, refusal } from '../../agent/attach.fixture.js';
import { createLife, readState, worldState } from '../life.fixture.js';
import { HEADER_BYTES } from './format.js';

/** Seed 1 of the random game, after 12 frames. */
const VERSION_1 = readFileSync(new URL('./v1.fixture.tickscope', import.meta.url));

const open = async (file) => (await attach(await fromRecording(file), { via: 'postMessage' })).game;

function pack(records, length = records.length) {
  const file = Buffer.concat([VERSION_1.subarray(0, HEADER_BYTES), gzipSync(records)]);
  file.writeUInt32LE(length, HEADER_BYTES - 4);
  file.writeUInt32LE(length, file.length - 4);
  return file;
}

test('a file of format version 1 opens whole, and cannot be run or edited', async () => {
  const game = await open(VERSION_1);
  const world = createLife(1);
  for (let frame = 0; frame <= 12; frame++, world.tick(1 / 60))
    expect(await readState(game, { frame })).toEqual(worldState(world));
  expect((await game.writes(null, 'Tally.points')).map(({ frame, system }) => `${frame} ${system}`)).toEqual(
    [12, 10, 8, 6, 4, 2].map((frame) => `${frame} count`),
  );
  expect((await game.systems()).map(({ name, ms }) => `${name} ${typeof ms}`)).toContain('wander number');
  for (const call of [game.resume(), game.step(), game.spawn(), game.setBudget(1)])
    expect(await refusal(call)).toMatch(/^unsupported: This is a recording/);
});

test('a game saves a span from code, with no viewer, even right after a crash', async () => {
  const world = createLife(2);
  const scope = inspect(world, { url: false, history: { everySystem: true } });
  world.system('crash', () => world.frame === 9 && JSON.parse('{'));
  expect(() => Array.from({ length: 20 }, () => world.tick(1))).toThrow(SyntaxError);
  expect(await (await open(scope.saveRecording())).timeline()).toMatchObject({
    first: 0,
    last: 10,
    marks: [{ kind: 'error', frame: 10 }],
  });
  expect(await (await open(scope.saveRecording({ from: 3, to: 6 }))).timeline()).toMatchObject({ first: 3, last: 6 });
  expect(() => scope.saveRecording({ from: 6, to: 3 })).toThrow(/cannot run from frame 6 back/);
});

test('a large recording crosses a socket in parts', async () => {
  const { world, game } = await attach(new World(), { history: { everySystem: true } });
  world.spawnMany(100_000, Position);
  world.system('shake', () => world.query(Position).each((_, pos) => Object.assign(pos, { x: world.random.next() })));
  await game.step(12);
  const file = await game.saveRecording();
  expect(file.length).toBeGreaterThan(3 * 2 ** 20);
  expect(await (await open(file)).entity('99999', { frame: 7 })).toEqual(await game.entity('99999', { frame: 7 }));
});

test.each([
  ['empty', new Uint8Array(), 'bad-file: The file is empty.'],
  ['of another kind', Buffer.from('{"format":"tickscope-world"}'), 'bad-file: The file is not a Tickscope recording.'],
  ['truncated', VERSION_1.subarray(0, -100), 'bad-file: The recording is damaged: it is cut short.'],
  [
    'corrupt',
    VERSION_1.map((byte, i) => (i === 900 ? byte ^ 1 : byte)),
    'bad-file: The recording is damaged: its contents do not match their checksum or length.',
  ],
  [
    'newer',
    VERSION_1.map((byte, i) => (i === 9 ? 2 : byte)),
    'bad-version: The recording has format 2, and this tickscope reads up to 1. Update tickscope.',
  ],
  [
    'over the limit',
    pack(Buffer.alloc(1), 2 ** 31),
    'too-large: The recording takes 2048 MiB, and the limit is 1024 MiB.',
  ],
  [
    'larger than it claims',
    pack(Buffer.alloc(2 ** 26), 100),
    'bad-file: The recording is damaged: its contents do not match their checksum or length.',
  ],
  ['without frames', pack(Buffer.alloc(0)), 'bad-file: The recording is damaged: it holds no frames.'],
])('a file that is %s is refused', async (_, file, message) => {
  expect(await refusal(fromRecording(file))).toBe(message);
});

test.each([
  ['has no chunks', { is: 'list', kind: 'array', chunks: [] }, 'A list has chunks of the wrong size or type.'],
  [
    'is typed and holds cells',
    { is: 'list', kind: 'typed', chunks: [0] },
    'A list has chunks of the wrong size or type.',
  ],
  [
    'has structs without keys',
    { is: 'struct', shape: { kind: 'object', keys: [], parts: ['cell'] } },
    'A struct lacks keys or parts.',
  ],
  [
    'has structs without numbers',
    { is: 'structs', struct: 1, count: 1, numbers: 0, cells: 0 },
    'Some structs have too few or too many values.',
  ],
])('a list that %s is refused', async (_, record, cause) => {
  const earlier = [
    { is: 'cells', cells: [1] },
    { is: 'struct', shape: { kind: 'object', keys: ['x'], parts: ['number'] } },
  ];
  const bodies = [...earlier, record].map((each) => Buffer.from(JSON.stringify(each)));
  const records = Buffer.concat(bodies.flatMap((body) => [Buffer.of(0, body.length, 0, 0, 0), body]));
  expect(await refusal(fromRecording(pack(records)))).toBe(
    `bad-file: The recording is damaged: record 2 cannot be read. ${cause}`,
  );
});

test('damage behind a good checksum is refused as a bad file, or gives a world that answers', async () => {
  const records = gunzipSync(VERSION_1.subarray(HEADER_BYTES));
  const check = async ([at, byte]) => {
    const damaged = Buffer.from(records);
    damaged[at] = byte;
    const game = await open(pack(damaged)).catch((error) => void expect(error.code).toBe('bad-file'));
    const answers = game
      ? [game.query('isnan(*)'), game.changes({ from: 0 }), game.seek(3), game.timeline(), game.writes('1', 'Spot.x')]
      : [];
    for (const outcome of await Promise.all(answers.map(refusal)))
      expect(outcome).not.toMatch(/^(internal|bad-message)/);
  };
  const damage = fc.tuple(
    fc.nat(records.length - 1),
    fc.constantFrom(...Buffer.from('0123456789[]"-\0\xff', 'latin1')),
  );
  await fc.assert(fc.asyncProperty(fc.noBias(damage), check), { seed: 1, numRuns: 400 });
});
