import { once } from 'node:events';
import WebSocket from 'ws';
import { connect } from '../../dist/bridge/client/index.js';
import { test as base, expect } from '../fixtures.js';

const TOKEN = 'a-token-that-outlasts-restarts';

/** A heap in which a leak would end the process. */
const CAPPED = '--max-old-space-size=160';

const test = base.extend({
  /** Starts real hubs, games and clients on one port. */
  stack: async ({ node }, use) => {
    const clients = [];
    const stack = {
      port: 0,
      async hub() {
        const hub = node([CAPPED, 'e2e/programs/hub.js', stack.port, TOKEN]);
        stack.url = await hub.printed(/http\S+(?=\n)/);
        stack.port = new URL(stack.url).port;
        return hub;
      },
      async game(...names) {
        const game = node([CAPPED, 'e2e/programs/ledger.js', `ws://127.0.0.1:${stack.port}`, ...names]);
        await game.printed(/ready/);
        return game;
      },
      async client() {
        clients.push(await connect(stack.url));
        return clients.at(-1);
      },
    };
    await use(stack);
    for (const client of clients) client.close();
  },
});

const marksOf = (game) =>
  game
    .output()
    .match(/(?<=^mark )\d+$/gm)
    ?.map(Number) ?? [];

async function expectRunning(game) {
  const { frame } = await game.status();
  await expect.poll(async () => (await game.status()).frame, { intervals: [20] }).toBeGreaterThan(frame);
}

const ORDERS = ['hub game page', 'hub page game', 'game hub page', 'game page hub', 'page hub game', 'page game hub'];

test('hub, game and dashboard can be killed and restarted in every order, mid-edit and mid-step', async ({
  stack,
  page,
  dashboard,
}) => {
  const running = { hub: await stack.hub(), game: await stack.game('arena') };
  const games = [running.game];
  const client = await stack.client();
  const address = `${stack.url}#query=Mark`;
  const kills = {
    hub: () => running.hub.stop('SIGKILL'),
    game: () => running.game.stop('SIGKILL'),
    page: () => page.goto('about:blank'),
  };
  const starts = {
    hub: async () => Object.assign(running, { hub: await stack.hub() }),
    game: async () => games.push(Object.assign(running, { game: await stack.game('arena') }).game),
    page: () => page.goto(address),
  };
  const outcomes = [];
  let seed = 7;
  await starts.page();
  for (const order of ORDERS) {
    for (const part of order.split(' ')) {
      const game = await client.world('arena');
      const spawn = () =>
        outcomes.push(
          game.spawn({ Mark: { serial: outcomes.length } }).then(
            () => 'done',
            ({ code }) => code,
          ),
        );
      seed = (seed * 48_271) % 2_147_483_647;
      const step = seed % 2 === 0 && game.step(1_000_000).catch(({ code }) => code);
      for (let i = 0; i < 30; i++) spawn();
      await outcomes.at(-1 - (seed % 30));
      for (let i = 0; i < 30; i++) spawn();
      await kills[part]();
      if (part !== 'page') await expect.poll(() => client.worlds(), { intervals: [20] }).toEqual([]);
      await starts[part]();

      const back = await client.world('arena');
      await back.resume();
      expect([false, 'disconnected', 'interrupted']).toContain(await step);
      await expectRunning(back);
      await Promise.all(outcomes);
      const { total } = await back.query('Mark');
      await expect(page.locator('.match-count')).toHaveText(`${total} of ${total + 200}`);
      await expect(dashboard.clock).toHaveText(/running/);
    }
  }
  const applied = games.flatMap(marksOf);
  const told = await Promise.all(outcomes);
  expect(new Set(applied).size).toBe(applied.length);
  expect(
    told.filter((outcome, serial) => (outcome === 'done' ? !applied.includes(serial) : outcome !== 'disconnected')),
  ).toEqual([]);
});

test('a viewer that stops reading gets no backlog, is cut off if it asks on, and holds nobody else up', async ({
  stack,
}) => {
  await stack.hub();
  await stack.game('arena');
  const game = await (await stack.client()).world();
  const socket = new WebSocket(stack.url.replace('http', 'ws').replace('/?', '/viewer?'));
  const closed = once(socket, 'close');
  const updates = [];
  socket.on('message', (data) => data.length < 1e5 && data.includes('"update"') && updates.push(JSON.parse(data).id));
  await once(socket, 'open');
  socket.pause();
  const send = (message) => socket.send(JSON.stringify({ world: game.info.id, viewer: 'deaf', ...message }));
  send({ type: 'hello', protocol: 1 });
  for (let id = 1; id <= 20; id++) send({ type: 'subscribe', id, name: 'rows', params: { query: 'Counter' } });
  await expect
    .poll(async () => (await game.status()).frame, { intervals: [50] })
    .toBeGreaterThan((await game.status()).frame + 30);

  await game.editMany('Counter', { kind: 'set', path: 'Counter.owner', value: 'x'.repeat(10_000) });
  for (let id = 100; id < 220; id++) {
    send({ type: 'read', id, name: 'rows', params: { query: 'Counter', limit: 200 } });
    await game.status();
  }
  socket.resume();
  await closed;
  // A read that outlasts its slice of time is finished after the others, so the order is open.
  expect(updates.sort((a, b) => a - b)).toEqual(Array.from({ length: 20 }, (_, i) => i + 1));
  await expectRunning(game);
});

test('a game stopped in a debugger is waited for, and then runs each command once', async ({
  stack,
  node,
  page,
  dashboard,
}) => {
  await stack.hub();
  const stopped = node(['--inspect=127.0.0.1:0', 'e2e/programs/ledger.js', `ws://127.0.0.1:${stack.port}`, 'stopped']);
  const devtools = new WebSocket(await stopped.printed(/ws:\S+(?=\n)/));
  await Promise.all([once(devtools, 'open'), stack.game('other')]);
  const client = await stack.client();
  const [game, other] = [await client.world('stopped'), await client.world('other')];
  await page.goto(`${stack.url}#world=stopped&query=Mark`);
  await dashboard.connected();
  const paused = new Promise((resolve) =>
    devtools.on('message', (data) => data.includes('"Debugger.paused"') && resolve()),
  );
  for (const [id, method] of ['Debugger.enable', 'Debugger.pause'].entries())
    devtools.send(JSON.stringify({ id, method }));
  await paused;
  const spawns = [1, 2, 3].map((serial) => game.spawn({ Mark: { serial } }));
  await expectRunning(other);
  expect([marksOf(stopped), client.worlds().length]).toEqual([[], 2]);
  devtools.close();
  await Promise.all(spawns);
  await expect(dashboard.rows()).toHaveCount(3);
  expect(marksOf(stopped)).toEqual([1, 2, 3]);
});

test('a game left paused says so on its console, and the next viewer resumes it', async ({ stack }) => {
  await stack.hub();
  const program = await stack.game('arena');
  const first = await stack.client();
  const { frame } = await (await first.world()).pause();
  first.close();
  await program.printed(new RegExp(`"arena" is paused at frame ${frame}`));
  const game = await (await stack.client()).world();
  expect(await game.status()).toMatchObject({ frame, paused: true });
  await game.resume();
  await expectRunning(game);
});

test('two viewers that edit one world lose no edit, and end up seeing the same', async ({ stack }) => {
  await stack.hub();
  await stack.game('arena');
  const games = [await (await stack.client()).world(), await (await stack.client()).world()];
  const seen = [];
  for (const [i, game] of games.entries())
    game.watch('#1, Counter', {}, ({ rows }) => (seen[i] = rows[0].components.Counter));
  await Promise.all(
    games.map(async (game, i) => {
      for (let n = 1; n <= 100; n++)
        await Promise.all([game.set('1', `Counter.${'ab'[i]}`, n), game.set('1', 'Counter.owner', `${i} ${n}`)]);
    }),
  );
  await games[0].pause();
  const truth = (await games[1].entity('1')).components.Counter;
  expect(truth).toMatchObject({ a: 100, b: 100, owner: expect.stringMatching(/^[01] 100$/) });
  await expect.poll(() => seen).toEqual([truth, truth]);
});

test('20 viewers each follow 20 games, and each edit reaches its own game alone', async ({ stack }) => {
  await stack.hub();
  const names = Array.from({ length: 20 }, (_, i) => `game-${i}`);
  await Promise.all([0, 5, 10, 15].map((first) => stack.game(...names.slice(first, first + 5))));
  const seen = names.map(() => []);
  await Promise.all(
    names.map(async (own, viewer) => {
      const client = await stack.client();
      for (const [i, name] of names.entries()) {
        const game = await client.world(name);
        game.watch(
          'Mark',
          {},
          ({ rows }) => (seen[viewer][i] = rows.map(({ components }) => components.Mark.serial).join()),
        );
        if (name === own) await game.spawn({ Mark: { serial: viewer } });
      }
    }),
  );
  await expect.poll(() => seen).toEqual(names.map(() => names.map((_, i) => String(i))));
  for (const game of (await stack.client()).worlds()) await expectRunning(game);
});
