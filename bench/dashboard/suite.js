import { ok } from 'node:assert';
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { chromium } from '@playwright/test';
import { startHub } from 'tickscope/hub';
import { WebSocketServer } from 'ws';
import { Dashboard } from '../../e2e/dashboard.js';
import { BROWSER_ARGS, ensureBrowser } from '../../scripts/browser.js';
import { median } from '../measure.js';
import { printTable, printTargets } from '../report.js';
import { noteFirstRows, refreshRate, timeNextEdit } from './in-page.js';

const SAMPLE_MS = 3000;
const WARM_UP_MS = 20_000;
const DISPLAY_FRAME_MS = 1000 / 60;
const EDITS = 400;
const HOLD_SAMPLES = 5;
const QUERY = 'Position, Health';

const hub = await startHub({ port: 0 });
const browser = await chromium.launch({ executablePath: await ensureBrowser(), args: BROWSER_ARGS });
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

async function medianOf(count, sample) {
  const samples = [];
  for (let i = 0; i < count; i++) samples.push(await sample(i));
  return median(samples);
}

async function startGame(size) {
  const child = fork(beside('game.js'), [hub.gameUrl, size]);
  await once(child, 'message');
  const ask = async (...request) => {
    child.send(request);
    return (await once(child, 'message'))[0].result;
  };
  return { ask, stop: () => child.kill() };
}

/** A new dashboard in the default layout: the table, one entity, the systems and the map. */
async function openDashboard() {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const traffic = { bytes: 0, messages: 0 };
  await page.addInitScript(noteFirstRows);
  page.on('websocket', (socket) =>
    socket.on('framereceived', ({ payload }) => {
      traffic.bytes += payload.length;
      traffic.messages++;
    }),
  );
  await page.goto(`${hub.url}#${new URLSearchParams({ query: QUERY, entity: 1 })}`);
  await page.getByText('move', { exact: true }).first().waitFor();
  const dashboard = new Dashboard(page);
  await dashboard.field('Health.hp').waitFor();
  await page.getByText(/^a sample of /).waitFor();
  const firstRows = await (await page.waitForFunction(() => window.firstRows)).jsonValue();
  return { page, dashboard, traffic, firstRows };
}

/** The empty Game panel takes the place of the map. */
const closeMap = ({ dashboard }) => dashboard.open('Game');

async function bytesPerSecond({ page, traffic }) {
  await page.waitForTimeout(SAMPLE_MS);
  return medianOf(3, async () => {
    traffic.bytes = 0;
    await page.waitForTimeout(SAMPLE_MS);
    return (traffic.bytes * 1000) / SAMPLE_MS;
  });
}

async function footprint(size) {
  const game = await startGame(size);
  await game.ask('attach');
  const firstRows = await medianOf(5, async () => {
    const { page, firstRows } = await openDashboard();
    await page.close();
    return firstRows;
  });
  const opened = await openDashboard();
  const { page } = opened;
  const bytes = await bytesPerSecond(opened);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('HeapProfiler.collectGarbage');
  const heap = (await devtools.send('Runtime.getHeapUsage')).usedSize;
  const nodes = await page.locator('*').count();
  await closeMap(opened);
  const bytesWithoutMap = await bytesPerSecond(opened);
  await page.close();
  game.stop();
  return { bytes, bytesWithoutMap, heap, nodes, firstRows };
}

async function editTimes({ page, dashboard }) {
  const times = [];
  for (let hp = 101; hp <= 100 + EDITS; hp++) {
    await dashboard.field('Health.hp').fill(String(hp));
    await page.evaluate(timeNextEdit, String(hp));
    await page.keyboard.press('Enter');
    times.push(await page.evaluate(() => window.confirmed));
  }
  return times.sort((a, b) => a - b);
}

/**
 * The milliseconds that each of `games` takes of a frame beyond `control`, which has nothing attached. They are sampled together, since the cost
 * of a bare frame falls by half as the engine optimises it, and rises with what else the machine does.
 */
async function costsBeside(control, games) {
  const sample = (ms) => Promise.all([control, ...games].map((game) => game.ask('cost', ms)));
  await sample(WARM_UP_MS);
  const samples = [];
  for (let i = 0; i < 7; i++) samples.push(await sample(SAMPLE_MS));
  return games.map((_, i) => {
    const extras = samples.map(([alone, ...others]) => others[i] - alone);
    return median(extras);
  });
}

async function watched() {
  const [game, control, sender] = await Promise.all([1, 2, 3].map(() => startGame(100_000)));
  const sink = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(sink, 'listening');
  await game.ask('attach');
  const opened = await openDashboard();
  await closeMap(opened);
  const { traffic } = opened;
  const rate = await medianOf(3, () => {
    Object.assign(traffic, { bytes: 0, messages: 0 });
    return opened.page.evaluate(refreshRate, SAMPLE_MS);
  });
  await sender.ask('openSocket', [
    `ws://127.0.0.1:${sink.address().port}`,
    Math.round(traffic.bytes / traffic.messages),
  ]);
  const [cost, bare] = await costsBeside(control, [game, sender]);
  sender.stop();
  sink.close();
  const edit = (await editTimes(opened))[EDITS * 0.95 - 1];
  await Promise.all([game, control].map(({ ask }) => ask('churn')));
  const [churning] = await costsBeside(control, [game]);
  control.stop();
  await opened.page.close();
  game.stop();
  return { cost, bare, churning, rate, edit };
}

async function holds() {
  const game = await startGame(1_000_000);
  await game.ask('attach');
  const opened = await openDashboard();
  const { page, dashboard } = opened;
  await closeMap(opened);
  const longestWith = async (act) => (await Promise.all([game.ask('longestHold', 3 * SAMPLE_MS), act()]))[0];
  const plain = await medianOf(HOLD_SAMPLES, () => longestWith(() => {}));
  const sorting = await medianOf(HOLD_SAMPLES, async () => {
    const longest = await longestWith(() => dashboard.button('Position.x').click());
    ok(await page.locator('th[aria-sort]').filter({ hasText: 'Position.x' }).isVisible());
    for (let i = 0; i < 2; i++) await dashboard.button('Position.x').click();
    return longest;
  });
  const filtering = await medianOf(HOLD_SAMPLES, async () => {
    const longest = await longestWith(() => dashboard.query.fill('Position.x > 0, Velocity.x > 1'));
    await page.getByText(/^(49|50)\d\D\d{3} of /).waitFor();
    await dashboard.query.fill(QUERY);
    return longest;
  });
  await page.close();
  game.stop();
  return { plain, sorting, filtering };
}

try {
  const unwatched = await promisify(execFile)(process.execPath, [beside('unwatched.js'), hub.gameUrl]);
  const { cost, bare, churning, rate, edit } = await watched();
  const [small, large] = [await footprint(10_000), await footprint(1_000_000)];
  const { plain, sorting, filtering } = await holds();
  const row = (name, { bytes, bytesWithoutMap, heap, nodes, firstRows }) => [
    name,
    bytes / 1e3,
    bytesWithoutMap / 1e3,
    heap / 1e6,
    String(nodes),
    firstRows,
  ];
  printTable(
    ['Entities', 'kB a second', 'The same with the Map closed', 'Page heap, MB', 'DOM nodes', 'First rows, ms'],
    [row('10,000', small), row('1,000,000', large)],
  );
  printTargets([
    ['Frame time when attached with no viewer, times that when not attached', Number(unwatched.stdout), 1.03],
    ['Serving a viewer of 100,000 entities, ms a frame', cost],
    ['The same, times a bare WebSocket with that traffic', cost / bare, 3.5],
    ['The same in milliseconds while an entity comes and goes in every frame', churning],
    ['Bytes a second at 10,000 entities, times those with the Map closed', small.bytes / small.bytesWithoutMap, 4],
    ['Growth of bytes a second from 10,000 to 1,000,000 entities', large.bytes / small.bytes, 1.2],
    ['Growth of the heap', large.heap / small.heap, 1.5],
    ['Growth of DOM nodes', large.nodes / small.nodes, 1.5],
    ['Growth of the time to first rows', large.firstRows / small.firstRows, 1.5],
    ['Longest hold of a game of 1,000,000 entities with a plain table, passes', plain],
    ['The same while sorting by a live value', sorting, 3],
    ['The same while filtering by live values', filtering, 3],
    ['An edit is on screen, display frames at the 95th percentile', edit / DISPLAY_FRAME_MS, 3],
    ['Milliseconds between refreshes of a live value', 1000 / rate, 50],
  ]);
} finally {
  await browser.close();
  await hub.close();
}
