import { expectAccessible } from '../accessibility.js';
import { expect, test } from '../fixtures.js';

test('npm start prints one address, which shows the game beside its entities, with the Node world in the picker', async ({
  node,
  page,
  dashboard,
}) => {
  const start = node(['scripts/start.js', '--port', '0']);
  await page.goto(await start.printed(/http\S+(?=\n)/));
  expect(start.output().match(/http/g)).toHaveLength(1);
  await expect(dashboard.picker.getByRole('option')).toHaveCount(2);
  await expect(dashboard.picker.locator(':checked')).toHaveText('traffic');
  await expect(page.getByTitle('Connected by postMessage')).toBeVisible();
  const picture = () =>
    page
      .frameLocator('iframe')
      .locator('canvas')
      .evaluate((canvas) => canvas.toDataURL());
  const before = await picture();
  await expect.poll(picture).not.toBe(before);
  await dashboard.query.fill('Fuel');
  await expect(dashboard.rows().first()).toContainText('Fuel');
  await dashboard.query.fill('Position');

  await dashboard.picker.selectOption({ label: 'swarm-node' });
  await expect(page.getByTitle('Connected by WebSocket')).toBeVisible();
  await dashboard.open('Resources');
  await dashboard.edit('Settings.population', '100');
  await dashboard.open('Entities');
  await expect(page.getByText(/ of (100|9\d)$/)).toBeVisible();
  await page.reload();
  await expect(dashboard.picker.locator(':checked')).toHaveText('swarm-node');

  await start.stop();
  await expect(page.getByRole('heading', { name: 'The hub is not running' })).toBeVisible();
  await start.exited;
});

test("an edit while paused shows in the game's picture, and its slider sets the size", async ({
  hub,
  page,
  dashboard,
}) => {
  await page.goto(`${hub.url}#${new URLSearchParams({ game: 'demo-game/?scene=swarm&size=100&paused' })}`);
  await dashboard.rows().first().click();
  const game = page.frameLocator('iframe');
  const hasPureRed = () =>
    game
      .locator('canvas')
      .evaluate((canvas) =>
        new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer).includes(
          0xff0000ff,
        ),
      );
  expect(await hasPureRed()).toBe(false);
  await dashboard.edit('Paint.color', '#ff0000');
  await expect.poll(hasPureRed).toBe(true);
  await expect(dashboard.clock).toHaveText('frame 0 · paused');
  await game.getByRole('slider').fill('6');
  await dashboard.button('Step one frame').click();
  await expect(page.getByText(/ of 1\s000\s000$/)).toBeVisible();
});

test('the demo starts from the empty dashboard, and can run in a popup', async ({ hub, page, dashboard }) => {
  await page.goto(hub.url);
  await expect(page.getByRole('heading', { name: 'No game is connected' })).toBeVisible();
  await expect(page.getByText(`inspect(world, { url: '${hub.gameUrl}' });`)).toBeVisible();
  await dashboard.edit("Address of the game's page", 'javascript:alert(1)');
  await expect(dashboard.alert).toContainText('Only a game');
  await dashboard.button('Run the demos').click();
  await dashboard.button('Pause').click();
  await expect(dashboard.clock).toContainText('paused');
  const [popup] = await Promise.all([
    page.waitForEvent('popup'),
    dashboard.button('Restart the game in its own window').click(),
  ]);
  await expect(dashboard.clock).toContainText('running');
  await dashboard.button('Pause').click();
  await expect(dashboard.clock).toContainText('paused');
  await popup.close();
  await expect(dashboard.clock).toContainText('running');
  await expect(dashboard.picker.getByRole('option')).toHaveText(['traffic']);
});

test('without the token the dashboard says so', async ({ hub, page }) => {
  await page.goto(hub.url.split('?')[0]);
  await expect(page.getByText('The token is missing or wrong.')).toBeVisible();
});

for (const colorScheme of ['dark', 'light']) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async ({ hub, page, dashboard }) => {
    await page.emulateMedia({ colorScheme });
    await page.goto(`${hub.url}#${new URLSearchParams({ game: 'demo-game/?scene=swarm&paused', query: 'Position' })}`);
    await dashboard.rows().first().click();
    await dashboard.button('Step one frame').click();
    await page.getByRole('listitem', { name: 'move' }).getByRole('button').click();
    for (const name of ['History of Position.x', 'Plot Position.x', 'Back one system'])
      await dashboard.button(name).click();
    await expectAccessible(page.frames()[1]);
    for (const tab of [
      'Entities',
      'Archetypes',
      'Changes',
      'Plots',
      'Events',
      'Resources',
      'Breakpoints',
      'Hierarchy',
      'Access',
      'Map',
    ]) {
      await dashboard.open(tab);
      await expectAccessible(page);
    }
  });
}
