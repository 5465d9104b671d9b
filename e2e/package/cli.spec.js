import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { inspect } from '../../dist/bridge/agent/index.js';
import { ChildOf, component, Name, resource, t, tag, World } from '../../dist/ecs/index.js';
import { ROOT } from '../../scripts/run.js';
import { test as base, expect } from '../fixtures.js';

const CLI = join(ROOT, 'dist/bridge/cli/main.js');

const Position = component('Position', { x: t.f32(), y: t.f64() });
const Extra = component('Extra', { value: t.object() });
const Frozen = tag('Frozen');
const Score = resource('Score', { points: t.i32() });

const test = base.extend({
  /** Runs the command, with a folder of this test's own for hub files. */
  cli: async ({ node }, use, info) => {
    const [cwd, hubs] = [info.outputPath(), info.outputPath('hubs')];
    const start = (args) => spawn(process.execPath, [CLI, ...args], { cwd, env: { TICKSCOPE_HUB_DIR: hubs } });
    const run = async (...args) => {
      const child = start(args);
      const [out, err, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
      return { code, out, err };
    };
    const out = async (...args) => {
      const result = await run(...args);
      expect(result.code, result.err).toBe(0);
      return result.out;
    };
    const scopes = [];
    const serve = async (...args) => {
      const child = node([CLI, ...args, '--port', '0', '--json'], { cwd, env: { TICKSCOPE_HUB_DIR: hubs } });
      const hub = JSON.parse(await child.printed(/\{.*\}(?=\n)/));
      const join = async (name, world = arena()) => {
        scopes.push(inspect(world, { name, url: hub.gameUrl, history: { everySystem: true } }));
        await out('systems', '--url', hub.url, '--world', name, '--wait', '60');
        return world;
      };
      return { ...hub, ...child, join };
    };
    const fault = async (...args) => {
      const { code, out, err } = await run(...args);
      return `${code} ${out}${err.trim()}`;
    };
    const json = async (...args) => JSON.parse(await out('--json', ...args));
    await use({ cwd, hubs, start, run, out, json, fault, serve });
    for (const scope of scopes) scope.close();
  },
});

function arena() {
  const world = new World();
  const hero = world.spawn(Name('Hero'), Position({ x: 0.1 }), Extra({ value: { gold: 1n, bag: [1, 2] } }));
  world.spawn(Name('猫'), Position({ x: 20 }), Frozen, ChildOf(hero));
  world.resource(Score).points = 3;
  world.system('fall', () => world.query(Position).each((_, pos) => pos.y++));
  return world;
}

test('reads a game as tables and as JSON', async ({ cli }) => {
  await (await cli.serve()).join('arena');
  expect(await cli.out('worlds')).toMatch(/^ID +NAME .*\n\w{6} +arena +tickscope +running +0 +2 +http:[^?]+\n$/);
  expect((await cli.out('query', 'Position, ?Frozen')).split('\n')).toEqual([
    'ID  NAME  Position.x  Position.y  Frozen',
    '1   Hero  0.1         0',
    '2   猫    20          0           yes',
    '',
  ]);
  expect(await cli.json('query', 'Position', '--sort', 'Position.x', '--descending', '--limit', '1')).toMatchObject({
    total: 2,
    rows: [{ id: '2', components: { Position: { x: 20, y: 0 } } }],
  });
  expect(await cli.out('get', '#2')).toMatch(/^ID +2\n(?=.*^Position\.x +20$)(?=.*^ChildOf +#1$)/ms);
  expect(await cli.out('get', '1', 'Extra.value.bag.1')).toBe('2\n');
  expect(await cli.json('get', 'Score')).toEqual({ points: 3 });
});

test('sets and gets values exactly', async ({ cli }) => {
  const world = await (await cli.serve()).join('arena');
  for (const [typed, value, json] of [
    ['-2.5e3', -2500, -2500],
    ['-0', -0, { $: 'number', v: '-0' }],
    ['NaN', NaN, { $: 'number', v: 'NaN' }],
  ]) {
    await cli.out('set', '1', 'Position.y', '--json', typed);
    expect([world.get(1, Position).y, await cli.json('get', '1', 'Position.y')]).toEqual([value, json]);
  }
  await cli.out('set', '1', 'Extra.value.gold', '-9007199254740993n');
  await cli.out('set', '1', 'Name', '--json', '007');
  await cli.out('set', '2', 'Name.value', '--', '--help');
  await cli.out('set', 'Score.points', '-4');
  expect(await cli.out('get', '1', 'Extra.value.gold')).toBe('-9007199254740993n\n');
  expect([world.get(1, Name).value, world.get(2, Name).value, world.resource(Score).points]).toEqual([
    '007',
    '--help',
    -4,
  ]);
  expect(await cli.fault('set', '1', 'Position.x', 'far')).toBe('1 Cannot set Position.x: "far" is not a number.');
});

test('controls a game, records it, and reads and opens the recording', async ({ cli, page, dashboard }) => {
  const hub = await cli.serve('serve');
  const world = await hub.join('arena');
  expect([await cli.out('pause'), world.paused]).toEqual(['Paused at frame 0.\n', true]);
  expect(await cli.out('step', '5')).toBe('Paused at frame 5.\n');
  expect(await cli.out('toggle', 'fall')).toBe('fall is off.\n');
  expect(await cli.out('systems')).toMatch(/^1 +fall +update +off +Position$/m);
  expect([(await cli.json('step')).frame, world.get(1, Position).y]).toEqual([6, 5]);
  expect([await cli.out('resume'), world.paused]).toEqual(['Running at frame 6.\n', false]);
  expect(await cli.out('get', '1', 'Position.y', '--frame', '2')).toBe('2\n');
  await cli.out('record', 'run.tickscope');
  await hub.stop();

  expect(await cli.out('get', '1', 'Position.y', '--file', 'run.tickscope')).toBe('5\n');
  expect((await cli.json('query', 'Position.y == 3', '--file', 'run.tickscope', '--frame', '3')).total).toBe(2);
  await page.goto((await cli.serve('open', 'run.tickscope')).url);
  await expect(dashboard.rows()).toHaveText([/Hero/, /猫/]);
});

test('finds hubs through private files, among stale ones, and never guesses between worlds', async ({ cli }) => {
  const [first, second] = [await cli.serve(), await cli.serve()];
  const files = readdirSync(cli.hubs).map((name) => join(cli.hubs, name));
  if (process.platform !== 'win32')
    expect([cli.hubs, ...files].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600, 0o600]);

  const ended = cli.start(['--version']);
  await once(ended, 'close');
  const leave = (name, contents) => writeFileSync(join(cli.hubs, `.env.hub-${name}`), contents, { mode: 0o600 });
  leave('killed', JSON.stringify({ url: first.url, pid: ended.pid }));
  leave('outdated', JSON.stringify({ url: `${first.url}0`, pid: process.pid }));
  leave('damaged', '{');
  await first.join('arena');
  const other = await second.join('1e3');
  expect(await cli.fault('pause')).toMatch(/^4 There are 2 worlds to choose from: .*"arena" \(\w{6}\)/);
  expect(readdirSync(cli.hubs)).not.toContain('.env.hub-killed');
  expect(await cli.fault('pause', '--world', 'arna')).toMatch(/^4 Unknown world "arna". Did you mean "arena"\?/);
  await cli.out('step', '--world=1e3');
  await cli.out('step', '--url', new URL(second.url).origin);
  await cli.out('step', '--world', (await cli.json('worlds', '--url', second.url))[0].id.slice(0, 6));
  expect(other.frame).toBe(3);

  if (process.platform !== 'win32') {
    for (const file of files) chmodSync(file, 0o644);
    expect(await cli.fault('worlds')).toMatch(/^3 No hub is running/);
    await Promise.all([first.stop(), second.stop()]);
    expect(readdirSync(cli.hubs).sort()).toEqual(['.env.hub-damaged', '.env.hub-outdated']);
  }
});

test('each kind of fault has its message and exit code', async ({ cli }) => {
  expect(await cli.fault('query')).toMatch(/^3 No hub is running. Start one with "npx tickscope"/);
  const hub = await cli.serve();
  expect(await cli.fault('step', '--json')).toMatch(/^4 \{"error":\{"code":"unknown-world","message":"No game is/);
  await hub.join('arena');
  writeFileSync(join(cli.cwd, 'notes.txt'), 'not a recording');
  for (const [args, expected] of [
    [['get', '99'], /^1 Cannot .* #99/],
    [['toggle', 'fal', 'on'], /^1 Unknown system "fal". Did you mean "fall"\?/],
    [['query', 'Position,,'], /^2 .*column 10/],
    [['step', '-1'], /^2 A number of frames is a whole number from 0, not "-1"/],
    [['qeury', 'Position', '--limit', '1'], /^2 Unknown command "qeury". Did you mean "query"\?/],
    [['record', 'notes.txt'], /^2 notes.txt exists/],
    [['worlds', '--url', `${hub.url}0`], /^3 The token is missing or wrong/],
    [['--port', new URL(hub.url).port], /^5 Port \d+ is in use/],
    [['open', 'notes.txt'], /^6 Cannot open notes.txt. The file is not a Tickscope recording/],
    [['--help'], /^0 .*record <output>.*Exit codes/s],
  ])
    expect(await cli.fault(...args)).toMatch(expected);
});

test("a game's text cannot send control codes to the terminal, and a closed pipe is no fault", async ({ cli }) => {
  const name = 'a\x1b[2J\x07\r\n\x7f\x9b31m\u202e\u2066\u2028z';
  const world = new World();
  world.spawnMany(5000, Name(name), component(name, { [name]: t.string({ default: name }) }));
  world.system(name, () => {
    throw new Error(name);
  });
  await (await cli.serve()).join(name, world);
  for (const args of [['worlds'], ['systems'], ['query'], ['get', '1'], ['step'], ['get', '1', '--world', 'x']]) {
    const { code, out, err } = await cli.run(...args);
    if (args[0] === 'step') expect(code).toBe(1);
    expect(out + err).toMatch(/a\\u001b\[2J.*\\u009b31m\\u202e\\u2066\\u2028z/);
    expect(out + err).toMatch(/^[ -~\n]+$/);
  }
  const json = await cli.out('get', '1', '--json');
  expect([/^[ -~]+\n$/.test(json), JSON.parse(json).name]).toEqual([true, name]);

  const child = cli.start(['query', '--limit', '5000', '--json']);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});
