import { deepStrictEqual } from 'node:assert';
import { collectThreeScenes } from '../../e2e/libraries/example-player.js';
import { serveExample } from '../../e2e/libraries/example-server.js';
import { seedPage, skipDrawing } from '../../e2e/libraries/seeded-page.js';
import { median } from '../measure.js';

const WARM_UP_ROUNDS = 15;
const ROUNDS = 41;
const FRAMES = 50;

async function open(browser, example, auto) {
  const server = await serveExample(example.folder, { auto });
  const page = await browser.newPage({ viewport: { width: 360, height: 240 } });
  for (const script of [seedPage, skipDrawing, collectThreeScenes]) await page.addInitScript(script);
  await page.goto(server.url, { timeout: 120_000 });
  // The page's own animation frames are the seeded ones, so Playwright cannot poll by those.
  await page.waitForFunction(() => window.wantsFrame(), undefined, { polling: 50 });
  await page.waitForTimeout(1000);
  await page.evaluate(() => window.runFrames(5));
  for (const key of example.keys) await page.keyboard.down(key);
  return { page, server };
}

/** Plays an example with and without the transform, in turns, on the same random numbers. Gives milliseconds a frame. */
export async function timeFrames(browser, example) {
  const games = [await open(browser, example, false), await open(browser, example, { history: false })];
  const rounds = [];
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    const ms = [];
    for (const i of round % 2 === 0 ? [0, 1] : [1, 0]) {
      const { page } = games[i];
      if (await page.evaluate(example.isOver)) await page.keyboard.press('Enter');
      const spent = await page.evaluate((count) => window.runFrames(count), FRAMES);
      ms[i] = spent.reduce((sum, each) => sum + each) / FRAMES;
    }
    if (round >= WARM_UP_ROUNDS) rounds.push(ms);
  }
  deepStrictEqual(await games[1].page.evaluate(example.state), await games[0].page.evaluate(example.state));
  for (const { page, server } of games) {
    await page.close();
    await server.close();
  }
  return {
    plain: median(rounds.map(([plain]) => plain)),
    transformed: median(rounds.map(([, transformed]) => transformed)),
    ratio: median(rounds.map(([plain, transformed]) => transformed / plain)),
  };
}
