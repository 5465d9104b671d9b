import fc from 'fast-check';
import { component, Name, relation, t, World } from 'tickscope';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromNative } from '../adapters/native/native-adapter.js';
import { Agent } from '../agent/agent.js';
import { Client } from '../client/client.js';
import { memoryTransports } from '../transport/memory.js';
import { COMMANDS } from './commands.js';
import { parseGameMessage, parseViewerMessage } from './messages.js';
import { VIEWS } from './views.js';

const RUNS = { seed: 8425, numRuns: 3000 };

const Stats = component('Stats', { hp: t.i32(), extra: t.object() });
const Likes = relation('Likes');

/** Values that get past the first checks, among any others. */
const likely = fc.oneof(
  fc.constantFrom(
    '1',
    '2',
    '9',
    'Stats',
    'Stats.hp',
    'Stats.extra.a',
    'Likes',
    'heal',
    'frame',
    'query',
    'set',
    'now',
    '__proto__',
    'constructor',
    0,
    1,
    3,
    -1,
    0.5,
    true,
    null,
  ),
  fc.constantFrom(
    { Stats: { hp: 1 } },
    { Likes: { 2: {} } },
    { $: 'map', v: [1] },
    ['Stats', 'extra', '__proto__', 'x'],
    { kind: 'despawn' },
    ['1', '2'],
    { field: 'Stats.hp' },
  ),
  fc.jsonValue({ maxDepth: 2 }),
);

const paramsFor = ({ params }) => {
  const keys = [params, ...(params.options ?? [])].flatMap(({ entries = {} }) => Object.keys(entries));
  return fc.record(
    Object.fromEntries(keys.map((key) => [key, key === 'frames' ? fc.integer({ min: -1, max: 5 }) : likely])),
    { requiredKeys: keys.slice(0, 1) },
  );
};

test('any text is a message, is skipped, or is refused as a bad message', () => {
  const types = fc.constantFrom('hello', 'command', 'ack', 'announce', 'reply', 'update', 'batch', 'other');
  const near = fc.record(
    {
      type: types,
      world: likely,
      viewer: likely,
      id: likely,
      seq: likely,
      name: likely,
      info: likely,
      protocol: likely,
      error: likely,
      updates: fc.array(fc.record({ id: likely, seq: likely, cells: likely, delta: likely })),
    },
    { requiredKeys: ['type'] },
  );
  const check = (text) => {
    for (const parse of [parseViewerMessage, parseGameMessage]) {
      try {
        const message = parse(text);
        expect(message?.type).toBe(message && JSON.parse(text).type);
      } catch (error) {
        expect(error.code).toBe('bad-message');
      }
    }
  };
  fc.assert(
    fc.property(
      fc.oneof(
        fc.string(),
        fc.json(),
        near.map((message) => JSON.stringify(message)),
      ),
      check,
    ),
    RUNS,
  );
});

test('any request is answered once, with no fault of the agent, and the game runs on', async () => {
  const world = new World();
  const populate = () => world.spawn(Stats({ extra: { a: 1 } }), Likes(world.spawn(Name('Two'))));
  world.system('heal', () => world.query(Stats).each((_, stats) => stats.hp++));
  const [near, far] = memoryTransports();
  const agent = new Agent(fromNative(world), 'fuzzed');
  agent.serve(() => far);
  const client = new Client(() => near);
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => [agent.close(), client.close(), warn.mockRestore()]);
  const game = await client.world();
  const of = (kind, table) =>
    Object.entries(table).map(([name, schema]) => fc.tuple(fc.constant(kind), fc.constant(name), paramsFor(schema)));
  const codes = new Set();
  for (const [kind, name, params] of fc.sample(fc.oneof(...of('command', COMMANDS), ...of('read', VIEWS)), {
    ...RUNS,
    numRuns: 8000,
  })) {
    if (!world.isAlive(1) && !world.paused) populate();
    const { code, message } = await game[kind](name, params).then(
      () => ({ code: 'done' }),
      (error) => error,
    );
    expect(code, `${name} ${JSON.stringify(params)}: ${message}`).not.toMatch(
      /^(internal|game-error|bad-message|undefined)$/,
    );
    codes.add(code);
    world.tick(1);
  }
  expect([...codes]).toEqual(
    expect.arrayContaining(['done', 'bad-argument', 'bad-value', 'dead-entity', 'unknown-component']),
  );
  expect([Object.keys(Object.prototype), warn.mock.calls]).toEqual([[], []]);
});
