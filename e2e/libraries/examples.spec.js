import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { connect } from '../../dist/bridge/client/index.js';
import { findBrowser } from '../../scripts/browser.js';
import { ROOT } from '../../scripts/run.js';
import { Dashboard } from '../dashboard.js';
import { DRONES, EXAMPLES, ROCKS, SHOAL } from './example-games.js';
import { ExamplePlayer } from './example-player.js';
import { serveExample, WEBGL_ARGS } from './example-server.js';

const test = base.extend({
  /** Gives an example's dev server, which is started when first needed. */
  serverOf: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const servers = new Map();
      await use(async ({ folder }) => {
        // By default a busy machine thins history, and then neither every writer nor every frame is known.
        const auto = { history: { everySystem: true } };
        if (!servers.has(folder)) servers.set(folder, await serveExample(folder, { auto }));
        return servers.get(folder);
      });
      for (const server of servers.values()) await server.close();
    },
    { scope: 'worker' },
  ],

  /** Opens an example, paused. The test fails if any page throws, or logs an error. */
  open: async ({ page, context, serverOf }, use) => {
    const errors = [];
    context.on('weberror', (thrown) => errors.push(thrown.error()));
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    let client;
    await use(async (example) => {
      const { url, hubUrl } = await serverOf(example);
      client = await connect(hubUrl);
      // The hub may still list the world of the test before.
      await expect.poll(() => client.worlds()).toEqual([]);
      const player = new ExamplePlayer(example, page, client);
      await player.open(url);
      return player;
    });
    client?.close();
    expect(errors).toEqual([]);
  },
});

test.use({ viewport: { width: 360, height: 240 }, launchOptions: { executablePath: findBrowser(), args: WEBGL_ARGS } });

/** Plays on from a frame until some of its entities have died and others have come. Gives the frame where that is so. */
async function playPastSpawnsAndDeaths(player, from) {
  const idsAt = async (frame) => (await player.recorded(frame)).map(({ id }) => id);
  const before = await idsAt(from);
  for (;;) {
    const frame = await player.play(10);
    const now = await idsAt(frame);
    if (before.some((id) => !now.includes(id)) && now.some((id) => !before.includes(id))) return frame;
  }
}

for (const example of EXAMPLES) {
  const { folder } = example;

  test(`${folder} plays by keyboard with its writers known, and its views stay bound through a scrub`, async ({
    open,
  }) => {
    const player = await open(example);
    const { game, id } = player;
    const steered = async () => (await game.query(`${example.player}, ${example.steered}`)).total;
    expect(await steered()).toBe(0);
    await player.holdKeys();
    const early = await player.play(10);
    expect(await steered()).toBe(1);

    const systems = await game.systems();
    const names = systems.map(({ name }) => name).filter((name) => !example.sometimes?.[name]);
    expect(names).toEqual(Object.keys(example.systems));
    expect(systems.filter(({ always }) => always).map(({ name }) => name)).toEqual(example.drawing);
    for (const { name, site } of systems) {
      const lines = readFileSync(join(ROOT, 'examples', folder, site.file), 'utf8').split('\n');
      expect(lines[site.line - 1], name).toMatch(/=> \{$|^export function/);
    }
    for (const [path, writers] of Object.entries(example.playerWriters))
      expect(await player.writersOf(id, path), path).toEqual(writers);
    const shot = await game.firstMatch(example.shot.query);
    const birth = (await game.writes(shot.entity)).find(({ kind }) => kind === 'spawn');
    expect(birth.system ?? birth.source).toBe(example.shot.spawner);

    const present = await playPastSpawnsAndDeaths(player, early);
    for (const { name, writes } of await game.systems())
      expect({ ...example.systems, ...example.sometimes }[name], name).toEqual(expect.arrayContaining(writes));
    await player.expectSceneOf(present);
    const state = await player.state();
    for (const frame of [early, present - 1, early - 5, Math.round((early + present) / 2)]) {
      await game.seek(frame);
      await player.expectSceneOf(frame);
    }
    await game.seek('now');
    await player.expectSceneOf(present);
    expect(await player.state()).toBe(state);
    await player.expectSceneOf(await player.play(3));

    // Entities that had died are alive again here, and have to move their pictures.
    await game.seek(early);
    await player.expectSceneOf(early);
    await player.expectSceneOf(await player.play(3));
  });

  test(`${folder} draws edits, steps and rewinds, and its past can be read after game over`, async ({ open, page }) => {
    const player = await open(example);
    const { game, id } = player;
    const { frame: start } = await game.status();
    const paused = await player.state();
    expect(await player.state()).toBe(paused);

    await player.movePlayer('left');
    const { frame: onLeft } = await game.step();
    expect(onLeft).toBe(start + 1);
    expect(await player.state()).not.toBe(paused);
    await player.expectSceneOf(onLeft);
    await player.movePlayer('right');
    const onRight = await player.play(3);
    expect(await player.writersOf(id, example.x.path)).toContain('dashboard');

    await game.seek(onLeft);
    await player.expectPlayerDrawn('left');
    await game.seek('now');
    await player.expectPlayerDrawn('right');

    const recorded = await player.recorded(onRight);
    await player.expectGameOver(false);
    await game.set(id, example.life, -10);
    await game.resume();
    await player.expectGameOver(true);

    await game.seek(onLeft);
    expect((await game.query(`${example.player}, ${example.life} > 0`)).rows).toMatchObject([{ id }]);
    expect(await player.recorded(onRight)).toEqual(recorded);
    if (example !== SHOAL)
      await expect.poll(async () => (await game.status()).past.leftOut?.join()).toMatch(/loop, which has ended/);
    // Phaser has destroyed the scene, and with it all that could draw the past.
    if (example !== ROCKS) {
      await player.expectSceneOf(onLeft);
      await player.expectPlayerDrawn('left');
    }

    await game.seek('now');
    await game.resume();
    await player.expectGameOver(true);
    await page.keyboard.press('Enter');
    await player.expectGameOver(false);
    await player.expectPlayerDrawn('middle');
  });
}

test("koota's React hooks show an edit and a rewind in the game's own HUD", async ({ open, page }) => {
  const player = await open(DRONES);
  const { game, id } = player;
  const expectHud = async (hull) => {
    const { total } = await game.query('IsDrone');
    await expect(page.getByRole('banner')).toContainText(`Drones ${total}Hull ${hull}`);
  };
  await game.set(id, 'Health.hp', 77);
  const { frame } = await game.step();
  const { hp } = (await game.entity(id)).components.Health;
  await game.step();
  await game.set(id, 'Health.hp', 33);
  await game.clone((await game.query('IsDrone')).rows[0].id);
  await expectHud(33);
  await game.seek(frame);
  await expectHud(hp);
  await game.seek('now');
  await expectHud(33);
});

test('a view that React mounts while the game is paused stays bound through a rewind', async ({ open }) => {
  const player = await open(DRONES);
  const { game } = player;
  await player.holdKeys();
  const { frame: fired } = await game.step();
  expect((await game.query('IsBullet')).total).toBe(1);
  await player.expectSceneOf(fired);
  await player.play(3);
  await game.seek(fired);
  await player.expectSceneOf(fired);
  await player.expectSceneOf(await player.play(3));
});

test("a missile's Types.eid field links to its rock, and each start of the scene is a new world", async ({
  open,
  page,
}) => {
  const player = await open(ROCKS);
  const { game, client } = player;
  await player.holdKeys();
  await player.play(3);
  const { entity, moment } = await game.firstMatch('Homing');
  const { target } = (await game.entity(entity, { moment })).components.Homing;
  expect((await game.query('Rock', { moment })).rows.map(({ id }) => id)).toContain(String(target));

  await game.set(player.id, 'Ship.lives', 0);
  await game.resume();
  await player.expectGameOver(true);
  await page.keyboard.press('Enter');
  await expect.poll(() => client.worlds().map(({ info }) => info.id === game.info.id)).toEqual([false]);
  const next = await client.world('bitecs-phaser');
  await expect.poll(async () => (await next.systems()).map(({ name }) => name)).toEqual(Object.keys(ROCKS.systems));
  expect((await next.query('Ship, Ship.lives > 0')).total).toBe(1);
});

test('a rewind takes the score and a cooldown back, and Resume goes on with the keys that are held now', async ({
  open,
  page,
}) => {
  const player = await open(DRONES);
  const { game } = player;
  await player.holdKeys();
  const fired = await player.play(2);
  const { values } = await game.resources();
  expect(await player.writersOf(null, 'cooldown.current')).toEqual(['Shoot']);
  await game.set(null, 'stats.score', 700);
  await player.play(5);
  for (const key of DRONES.keys) await page.keyboard.up(key);
  await page.keyboard.down('ArrowLeft');
  await player.play(2);

  await game.seek(fired - 1);
  await game.seek(fired);
  expect((await game.resources()).values).toMatchObject({ cooldown: values.cooldown, stats: values.stats });
  const shots = async () => (await game.query('IsBullet')).rows.map(({ id }) => id);
  const before = await shots();
  await player.play(15);
  expect(before).toEqual(expect.arrayContaining(await shots()));
  expect((await game.query('IsPlayer, Velocity.x < 0')).total).toBe(1);
});

test('the camera follows an edit while the game is paused, unless its system is switched to wait', async ({
  open,
  page,
}) => {
  const player = await open(DRONES);
  const { game, id } = player;
  const cameraX = () => page.evaluate(() => window.threeScenes.at(-1).__r3f.root.getState().camera.position.x);
  await game.set(id, 'Transform.position.x', 10);
  await expect.poll(cameraX).toBeGreaterThan(3);
  await game.setSystemAlways('FollowCamera', false);
  await game.set(id, 'Transform.position.x', -10);
  await player.animationFrames();
  expect(await cameraX()).toBeGreaterThan(3);
});

test("a step in a tab that gets no animation frames is one frame, with the engine's usual dt", async ({
  open,
  page,
}) => {
  await page.addInitScript(() => {
    const request = window.requestAnimationFrame;
    window.requestAnimationFrame = (callback) => request((time) => window.isHidden || callback(time));
  });
  const player = await open(ROCKS);
  const { game } = player;
  const frame = await player.play(15);
  const dt = async () => (await game.resources()).values.dt;
  const usual = await dt();
  for (let i = 0; i < 4; i++) await player.animationFrames();
  await page.evaluate(() => Object.assign(window, { isHidden: true }) && undefined);
  expect((await game.step(2)).frame).toBe(frame + 2);
  expect(await dt()).toBeGreaterThan(usual / 2);
});

test("a score that the loop adds up from a system's result stands still while paused", async ({ open, page }) => {
  const player = await open(SHOAL);
  const score = async () => {
    await player.animationFrames();
    return Number(await page.locator('#score').textContent());
  };
  const before = await score();
  // The hunter has not left the middle, so this puts a fish in its mouth.
  const [fish] = (await player.game.query('fish')).rows;
  for (const axis of 'xy') await player.game.set(fish.id, `mesh.position.${axis}`, 0);
  await player.game.step();
  const after = await score();
  expect(after).toBeGreaterThan(before);
  expect(await score()).toBe(after);
});

test("the dashboard names the writer of a mesh's place, edits it and rewinds it", async ({
  open,
  context,
  serverOf,
}) => {
  const player = await open(SHOAL);
  await player.holdKeys();
  const frame = await player.play(5);
  const page = await context.newPage();
  const dashboard = new Dashboard(page);
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto((await serverOf(SHOAL)).hubUrl);
  await dashboard.query.fill('player');
  await expect(dashboard.rows()).toHaveCount(1);
  await dashboard.rows().click();

  await dashboard.button('History of mesh.position.x').click();
  const writes = page.getByRole('region', { name: 'Who changed mesh.position.x' }).getByRole('listitem');
  await expect(writes.first()).toContainText(`${frame}move`);

  await dashboard.edit('mesh.position.x', '-12');
  await player.expectPlayerDrawn('left');
  await dashboard.button('Step one frame').click();
  await expect(dashboard.clock).toContainText(`frame ${frame + 1}`);
  await player.expectSceneOf(frame + 1);
  for (const back of [1, 2]) {
    await dashboard.button('Back one frame').click();
    await expect(dashboard.clock).toHaveText(`frame ${frame + 1 - back} · ${back} behind`);
  }
  await player.expectSceneOf(frame - 1);
});
