import { createHash } from 'node:crypto';
import { expect, PANEL, stateOf, test } from './embedded-demo.js';

/** Points of the first picture of the default seed: open land, and the river. */
const MEADOW = { x: 523, y: 140 };
const RIVER = { x: 605, y: 215 };

async function openTraffic(openDemo, search = 'paused') {
  const { client, demo } = await openDemo(search);
  const game = await client.world('traffic');
  const resource = async (name) => (await game.resources()).values[name];
  const count = async (query) => (await game.query(query, { limit: 1 })).total;
  const picture = async () => {
    const image = await demo.locator('canvas').evaluate((canvas) => canvas.toDataURL());
    return createHash('sha256').update(image).digest('hex');
  };
  const toPage = async (x, y) => {
    const camera = await resource('Camera');
    const tile = Math.round(camera.zoom);
    return { x: PANEL.width / 2 + (x - camera.x) * tile, y: PANEL.height / 2 + (y - camera.y) * tile };
  };
  return { game, resource, count, picture, toPage };
}

test('the page opens on Traffic, where cars drive, burn fuel and deliver for money', async ({ openDemo }) => {
  const { game, resource, count } = await openTraffic(openDemo, '');
  await expect.poll(async () => (await resource('Treasury')).money).toBeGreaterThan(2600);
  await game.pause();
  const [first] = (await game.query('Fuel, Position, Name == "Van 12"', { frame: 0 })).rows;
  const { components } = await game.entity(first.id);
  expect(components.Position).not.toEqual(first.components.Position);
  expect(components.Fuel).not.toEqual(first.components.Fuel);
  expect((await resource('Treasury')).deliveries).toBeGreaterThan(0);
  expect(await count('')).toBeGreaterThan(3000);
});

test('a click or a key builds a city at the cursor, but not in the river', async ({ openDemo, page }) => {
  const { game, resource, count, toPage } = await openTraffic(openDemo);
  await game.set(null, 'Settings.farePerTile', 0);
  await game.set(null, 'Settings.pricePerLitre', 0);
  const cities = await count('City');
  await page.mouse.click(RIVER.x, RIVER.y);
  await game.step(2);
  expect(await count('City')).toBe(cities);

  await page.mouse.click(MEADOW.x, MEADOW.y);
  await game.step(2);
  const { id, components } = (await game.query('City, Cell')).rows[cities];
  const centre = await toPage(components.Cell.column + 0.5, components.Cell.row + 0.5);
  expect(Math.max(Math.abs(centre.x - MEADOW.x), Math.abs(centre.y - MEADOW.y))).toBeLessThanOrEqual(25);
  expect(await count(`Sprite, (ChildOf, #${id})`)).toBeGreaterThan(8);
  expect([await count(`(LinkedTo, #${id})`), await count(`Car, (BasedIn, #${id})`)]).toEqual([2, 8]);
  expect((await resource('Treasury')).money).toBe(1500);

  await game.seek(2);
  await page.keyboard.press('b');
  await game.step(2);
  expect((await game.query('City, Cell')).rows[cities].components.Cell).toEqual(components.Cell);
});

test('keys, the edge and the wheel move the camera of a paused game, within the map', async ({ openDemo, page }) => {
  const { game, resource, picture, toPage } = await openTraffic(openDemo);
  const { entities, random } = await stateOf(game);
  await page.mouse.click(RIVER.x, RIVER.y, { button: 'middle' });
  await expect.poll(async () => (await resource('Pointer')).isOver).toBe(true);
  const before = await picture();
  await page.keyboard.down('ArrowUp');
  await expect.poll(async () => (await toPage(0, 0)).y).toBeCloseTo(0);
  await page.keyboard.up('ArrowUp');
  expect(await picture()).not.toBe(before);
  await page.mouse.move(3, 150);
  await expect.poll(async () => (await toPage(0, 0)).x).toBeCloseTo(0);
  await page.mouse.move(RIVER.x, RIVER.y);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await resource('Camera')).zoom).toBeGreaterThan(30);
  const after = await stateOf(game);
  expect([after.frame, after.random, JSON.stringify(after.entities) === JSON.stringify(entities)]).toEqual([
    0,
    random,
    true,
  ]);
});

test('rewound 300 frames and given the same input, it reaches the same state and picture', async ({
  openDemo,
  page,
}) => {
  const { game, resource, count, picture } = await openTraffic(openDemo);
  const play = async () => {
    await game.step(20);
    await page.mouse.click(MEADOW.x, MEADOW.y);
    await game.step(130);
    await page.keyboard.press('e');
    await expect.poll(async () => (await resource('Camera')).zoom).toBeGreaterThan(24);
    await game.step(150);
    return { state: await stateOf(game), picture: await picture() };
  };
  await page.mouse.move(MEADOW.x, MEADOW.y);
  await game.step(30);
  const start = { cities: await count('City'), picture: await picture() };
  const first = await play();
  // One is the player's, and one came by itself.
  expect([first.state.frame, await count('City')]).toEqual([330, start.cities + 2]);

  await game.seekBy(-300);
  expect({ cities: await count('City'), picture: await picture() }).toEqual(start);
  expect(await play()).toEqual(first);
});

test('cars, cities and the ground are picked and outlined, and an edit to the map is drawn', async ({ openDemo }) => {
  const { game, picture, toPage } = await openTraffic(openDemo);
  const pickAt = async (x, y) => game.pick(...Object.values(await toPage(x, y)));
  const [car] = (await game.query('Position.x > 30, Position.x < 40, Position.y > 17, Position.y < 24')).rows;
  expect(await pickAt(car.components.Position.x, car.components.Position.y)).toBe(car.id);
  const [city] = (await game.query('City, Cell')).rows;
  expect(await pickAt(city.components.Cell.column + 2.5, city.components.Cell.row + 1.5)).toBe(city.id);
  const ground = await game.pick(RIVER.x, RIVER.y);
  expect((await game.entity(ground)).components.Terrain.height).toBeLessThan(0);

  await game.step();
  const plain = await picture();
  for (const id of [car.id, city.id, ground]) {
    await game.highlight(id);
    expect(await picture()).not.toBe(plain);
  }
  await game.highlight(null);
  expect(await picture()).toBe(plain);
  await game.set(ground, 'Terrain.height', 0.5);
  await expect.poll(picture).not.toBe(plain);
  await game.undo();
  await expect.poll(picture).toBe(plain);
});
