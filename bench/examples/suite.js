import { deepStrictEqual, ok } from 'node:assert';
import { setTimeout as wait } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { connect } from 'tickscope/client';
import { EXAMPLES } from '../../e2e/libraries/example-games.js';
import { serveExample, WEBGL_ARGS } from '../../e2e/libraries/example-server.js';
import { ensureBrowser } from '../../scripts/browser.js';
import '../../scripts/hub-dir.js';
import { printTable, printTargets } from '../report.js';

// Plays each example as it is, with default history options, on a processor slowed four times.

const SLOWDOWN = 4;
/** Well past the first frames, in which recording may take more of each. */
const FRAMES = 600;
const SAMPLED_ENTITIES = 20;

const browser = await chromium.launch({ executablePath: await ensureBrowser(), args: WEBGL_ARGS });

/** Holds the game's keys with a viewer following it, and heals the player each second so that the game goes on. */
async function play(example, page, game) {
  while ((await game.status()).frame === 0) await wait(20);
  const [{ id }] = (await game.query(example.player)).rows;
  const stopWatching = game.watch(example.body, { limit: 30 }, () => {});
  for (const key of example.keys) await page.keyboard.down(key);
  const { frame } = await game.status();
  const start = performance.now();
  while ((await game.status()).frame < FRAMES) {
    await game.set(id, example.life, 100);
    await wait(1000);
  }
  const frames = (await game.pause()).frame - frame;
  stopWatching();
  return (frames * 1000) / (performance.now() - start);
}

/** The writes to every field of some entities, taken evenly from all that there are. */
async function writesIn(game) {
  const fields = new Map((await game.components()).map(({ name, fields }) => [name, fields]));
  const { rows } = await game.query('', { limit: 1000 });
  const stride = Math.ceil(rows.length / SAMPLED_ENTITIES);
  const writes = [];
  for (const { id, has } of rows.filter((_, index) => index % stride === 0)) {
    for (const component of has) {
      for (const { name } of fields.get(component))
        writes.push(...(await game.writes(id, `${component}.${name}`, { limit: 10_000 })));
    }
  }
  return writes.filter(({ kind }) => kind === 'set');
}

async function measure(example) {
  const server = await serveExample(example.folder);
  const client = await connect(server.hubUrl);
  const page = await browser.newPage({ viewport: { width: 480, height: 320 } });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Emulation.setCPUThrottlingRate', { rate: SLOWDOWN });
  await page.goto(server.url, { timeout: 120_000 });
  const game = await client.world();

  const framesPerSecond = await play(example, page, game);
  await devtools.send('Emulation.setCPUThrottlingRate', { rate: 1 });
  const { first, last, megabytes } = await game.timeline();
  const writes = await writesIn(game);
  ok(writes.length > 0, `${example.folder} wrote nothing.`);
  deepStrictEqual(errors, []);
  const { entities } = await game.status();
  client.close();
  await page.close();
  await server.close();
  return {
    folder: example.folder,
    entities,
    framesPerSecond,
    writes: writes.length,
    unknownPercent: (100 * writes.filter(({ source }) => source === 'unknown').length) / writes.length,
    megabytesPerFrame: megabytes / (last - first),
  };
}

const results = [];
for (const example of EXAMPLES) results.push(await measure(example));
await browser.close();

printTable(
  [`Example, processor slowed ${SLOWDOWN} times`, 'Entities', 'Frames a second', 'Writes looked at'],
  results.map(({ folder, entities, framesPerSecond, writes }) => [folder, entities, framesPerSecond, String(writes)]),
);
printTargets(
  results.flatMap(({ folder, unknownPercent, megabytesPerFrame }) => [
    [`${folder}: writes with an unknown writer, %`, unknownPercent, 0],
    [`${folder}: history, MB a frame`, megabytesPerFrame],
  ]),
);
