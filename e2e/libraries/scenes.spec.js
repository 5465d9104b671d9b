import { expect, stateOf, test } from '../demos/embedded-demo.js';

test('the dashboard follows the picker from scene to scene, without the page being loaded again', async ({
  hub,
  page,
  dashboard,
}) => {
  await page.goto(`${hub.url}#${new URLSearchParams({ game: 'demo-game/?paused&size=100', query: 'Position' })}`);
  const demo = page.frameLocator('iframe');
  const loadedAt = () => demo.locator('body').evaluate(() => performance.timeOrigin);
  await expect(dashboard.rows().first()).toContainText('Taxi 1');
  const before = await loadedAt();
  for (const [title, name, firstRow] of [
    ['Swarm', 'swarm', 'Wisp 1'],
    ['Traffic', 'traffic', 'Taxi 1'],
  ]) {
    await demo.getByRole('button', { name: title }).click();
    await expect(dashboard.picker.getByRole('option')).toHaveText([name]);
    await dashboard.query.fill('Position');
    await expect(dashboard.rows().first()).toContainText(firstRow);
    await expect(demo.getByRole('button', { pressed: true })).toHaveText(title);
    await expect(demo.locator('canvas')).toHaveCount(1);
  }
  expect(await loadedAt()).toBe(before);
});

test("each scene has its own Position, and none of another scene's components", async ({ openDemo }) => {
  const { client, demo } = await openDemo('paused&size=100');
  const visit = async (title) => {
    await demo.getByRole('button', { name: title }).click();
    const game = await client.world(title.toLowerCase());
    const id = await game.spawn({ Position: { x: 1, y: 2 } });
    expect((await game.query('Position.x == 1, Position.y == 2')).rows.map((row) => row.id)).toEqual([id]);
    return (await game.components()).map(({ name }) => name);
  };
  await client.world('traffic');
  const [swarm, traffic] = [await visit('Swarm'), await visit('Traffic')];
  expect(swarm.filter((name) => traffic.includes(name)).sort()).toEqual(['ChildOf', 'Name', 'Position', 'Velocity']);
  expect([swarm.includes('Frozen'), traffic.includes('Parked')]).toEqual([true, true]);
});

test('a scene that cannot start says why, and the picker still works', async ({ openDemo }) => {
  const { client, demo } = await openDemo('scene=nope&size=5&paused');
  await expect(demo.getByRole('alert')).toContainText('Unknown scene "nope"');
  await demo.getByRole('button', { name: 'Swarm' }).click();
  await expect(demo.getByRole('alert')).toContainText('The size must be');
  await demo.getByRole('button', { name: 'Traffic' }).click();
  expect((await (await client.world('traffic')).status()).paused).toBe(true);
});

test('Swarm, rewound 300 frames and given the same input, reaches the same state', async ({ openDemo }) => {
  const { client, demo } = await openDemo('scene=swarm&size=100&paused');
  const game = await client.world('swarm');
  const play = async () => {
    await game.step(100);
    await demo.getByRole('slider').press('ArrowRight');
    await game.step(200);
    return stateOf(game);
  };
  await game.step(10);
  const first = await play();
  expect(first.resources.Settings.population).toBe(130);
  await game.seekBy(-300);
  await expect(demo.getByRole('status')).toHaveText('100');
  expect(await play()).toEqual(first);
});
