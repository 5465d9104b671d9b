import { expect, test } from '@playwright/test';
import { connect } from '../../dist/bridge/client/index.js';
import { findBrowser } from '../../scripts/browser.js';
import { DRONES, EXAMPLES } from './example-games.js';
import { collectThreeScenes } from './example-player.js';
import { serveExample, WEBGL_ARGS } from './example-server.js';
import { seedPage, skipDrawing } from './seeded-page.js';

test.use({ viewport: { width: 360, height: 240 }, launchOptions: { executablePath: findBrowser(), args: WEBGL_ARGS } });

/** Plays the same keys on the same random numbers, and gives the game's state now and then, and its next random number. */
async function play(context, example, auto, whileOpen) {
  const server = await serveExample(example.folder, { auto });
  const page = await context.newPage();
  try {
    for (const script of [seedPage, skipDrawing, collectThreeScenes]) await page.addInitScript(script);
    await page.goto(server.url);
    await expect.poll(() => page.evaluate(() => window.wantsFrame()), { timeout: 60_000 }).toBe(true);
    if (example === DRONES) await expect.poll(() => page.evaluate(DRONES.drawn)).toHaveLength(1);
    const states = [];
    for (const key of [...example.keys, 'ArrowLeft']) {
      await page.evaluate(() => window.runFrames(40));
      await page.keyboard.down(key);
      states.push(await page.evaluate(example.state));
    }
    await whileOpen?.(server.hubUrl);
    await page.evaluate(() => window.runFrames(40));
    return [...states, await page.evaluate(example.state), await page.evaluate(() => Math.random())];
  } finally {
    await page.close();
    await server.close();
  }
}

for (const example of EXAMPLES) {
  test(`${example.folder} plays bit for bit as it does without the plugin`, async ({ context }) => {
    const plain = await play(context, example, false);
    expect(new Set(plain).size).toBe(plain.length);
    const attached = await play(context, example, true, async (hubUrl) => {
      const client = await connect(hubUrl);
      const game = await client.world();
      expect((await game.status()).frame).toBeGreaterThan(100);
      expect((await game.systems()).length).toBeGreaterThan(7);
      client.close();
    });
    expect(attached).toEqual(plain);
  });
}
