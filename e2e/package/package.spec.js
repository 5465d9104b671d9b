import { execFileSync, execSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { binOf, ROOT } from '../../scripts/run.js';
import { RUNS_ALL } from '../all-tests.js';
import { expect, test } from '../fixtures.js';
import { installFromGit, installTarball } from './user-project.js';

const CLI = 'node_modules/tickscope/dist/bridge/cli/main.js';

/** Node's arguments for a process in which the default port, 8425, stands for another. */
const redirectTo = (port) => ['--import', new URL(`redirect-default-port.js?to=${port}`, import.meta.url).href];

const GAME = `
  import { Name, runLoop, World } from 'tickscope';
  import { inspect } from 'tickscope/agent';
  const world = new World();
  world.spawn(Name('Hero'));
  inspect(world);
  if (process.argv[2] === 'loop') runLoop(world);
  for (let i = 0; i < 100; i++) world.tick(1);
  console.log('ticked');`;

const TYPED = `
  import { component, t, World } from 'tickscope';
  import { inspect } from 'tickscope/agent';
  import { connect } from 'tickscope/client';
  import { startHub } from 'tickscope/hub';
  const Health = component('Health', { hp: t.i32({ default: 9 }) });
  const world = new World();
  const hp: number = world.get(world.spawn(Health), Health).hp;
  // @ts-expect-error
  () => Health({ mana: 1 });
  const hub = await startHub({ port: 0 });
  const scope = inspect(world, { name: 'arena', url: hub.gameUrl });
  const tick = scope.schedule({ input() {}, move(dt: number) {} });
  tick(1);
  // @ts-expect-error
  () => tick('soon');
  const client = await connect(hub.url);
  const { rows } = await (await client.world('arena')).query('Health');
  console.log(hp, rows[0]?.components.Health.hp);
  client.close();
  await hub.close();`;

/** A user's project, with Tickscope installed. From a Git URL, npm installs every tool and builds, which takes minutes. */
let cwd;
const shell = (command) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });

test.beforeAll(() => {
  test.setTimeout(300_000);
  cwd = RUNS_ALL ? installFromGit() : installTarball();
  writeFileSync(join(cwd, 'game.js'), GAME);
  writeFileSync(join(cwd, 'typed.ts'), TYPED);
});

test.afterAll(() => rmSync(cwd, { recursive: true }));

test('the entry points work, with types, and bring no React', async ({ node }) => {
  const tsc = node([binOf('typescript', 'tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'typed.ts'], {
    cwd,
  });
  expect([await tsc.exited, tsc.output()]).toEqual([0, '']);
  const program = node(['typed.js'], { cwd });
  expect([await program.exited, program.output()]).toEqual([0, '9 9\n']);
  expect(readdirSync(join(cwd, 'node_modules')).filter((name) => name.includes('react'))).toEqual([]);
  execFileSync(
    process.execPath,
    [binOf('publint', 'publint'), '--strict', '--pack', 'false', 'node_modules/tickscope'],
    { cwd },
  );
});

test('npx tickscope answers, and refuses what it does not know', async ({ node }) => {
  expect(shell('npx --no -- tickscope --version')).toContain(
    JSON.parse(readFileSync(join(ROOT, 'package.json'))).version,
  );
  for (const [args, message] of [
    [['dem'], /Unknown command "dem"/],
    [['--port', 'x'], /A port is a whole number/],
    [['--nope'], /Unknown option/],
  ]) {
    const cli = node([CLI, ...args], { cwd });
    expect([await cli.exited, cli.output()]).toEqual([2, expect.stringMatching(message)]);
  }
});

test('plain inspect(world) joins a hub on the default port, from Node and from a page', async ({
  node,
  page,
  context,
  dashboard,
  sites,
}) => {
  const url = await node([...redirectTo(0), CLI], { cwd }).printed(/http\S+(?=\n)/);
  const { port } = new URL(url);
  await page.goto(url);
  node([...redirectTo(port), 'game.js', 'loop'], { cwd, env: { TICKSCOPE_URL: undefined } });
  await expect(dashboard.rows()).toHaveText([/Hero/]);

  const game = await context.newPage();
  await game.addInitScript((port) => {
    window.WebSocket = class extends WebSocket {
      constructor(address) {
        if (address !== 'ws://127.0.0.1:8425/game') throw new Error(`${address} is not the default address.`);
        super(address.replace('8425', port));
      }
    };
  }, port);
  await game.goto(`${sites[0]}/game.html?options={}`);
  await expect(dashboard.picker.getByRole('option', { name: /^(world|test)$/ })).toHaveText(['world', 'test']);
});

test('where the default port is busy, the hub says so and the demo takes another', async ({ node, hub }) => {
  const { port } = new URL(hub.url);
  const refused = node([...redirectTo(port), CLI], { cwd });
  expect([await refused.exited, refused.output()]).toEqual([5, expect.stringMatching(/^Port 8425 is in use/)]);
  const demo = await node([...redirectTo(port), CLI, 'demo'], { cwd }).printed(/http\S+(?=\n)/);
  expect((await fetch(demo)).status).toBe(200);
});

test('a game runs and ends undisturbed with or without a hub, and joins one that starts later', async ({
  node,
  hub,
  page,
  dashboard,
}) => {
  const options = { cwd, env: { TICKSCOPE_URL: hub.gameUrl } };
  const withHub = node(['game.js'], options);
  expect([await withHub.exited, withHub.output()]).toEqual([0, 'ticked\n']);
  await hub.close();
  const without = node(['game.js'], options);
  expect([await without.exited, without.output()]).toEqual([0, 'ticked\n']);

  await node(['game.js', 'loop'], options).printed(/ticked/);
  await page.goto(await node([CLI, '--port', new URL(hub.url).port], { cwd }).printed(/http\S+(?=\n)/));
  await expect(dashboard.rows()).toHaveText([/Hero/]);
});

test("a watch's listener that throws does not stop the client", async ({ node, hub }) => {
  const program = `
    import { World } from 'tickscope';
    import { inspect } from 'tickscope/agent';
    import { connect } from 'tickscope/client';
    inspect(new World(), { url: '${hub.gameUrl}' });
    const client = await connect('${hub.url}');
    const game = await client.world();
    game.watch('', {}, () => JSON.parse('{'));
    await new Promise((resolve) => process.once('uncaughtException', resolve));
    console.log('frame', (await game.step()).frame);
    client.close();`;
  await node(['--input-type=module', '--eval', program], { cwd }).printed(/frame 1/);
});
