import { findBrowser } from '../../scripts/browser.js';
import { expect, test } from '../fixtures.js';
import { WEBGL_ARGS } from '../libraries/example-server.js';

test.use({ launchOptions: { executablePath: findBrowser(), args: WEBGL_ARGS } });

test('npm start offers an example beside the demos, and shows that game with its world', async ({
  node,
  page,
  dashboard,
}) => {
  test.setTimeout(240_000);
  const start = node(['scripts/start.js', '--port', '0']);
  await page.goto(await start.printed(/http\S+(?=\n)/));
  await dashboard.picker.selectOption({ label: 'swarm-node' });
  await dashboard.button('Run an example game').click();
  await expect(dashboard.picker.locator(':checked')).toHaveText('bitecs-phaser', { timeout: 120_000 });
  await expect(page.frameLocator('iframe').locator('canvas')).toBeVisible();
  await expect(page.getByRole('switch', { name: 'moveSystem' })).toBeVisible();
  await dashboard.button('Pause').click();
  await dashboard.query.fill('Ship');
  await expect(dashboard.rows()).toHaveCount(1);

  await dashboard.button('Run the demos').click();
  await expect(dashboard.picker.locator(':checked')).toHaveText('traffic');
  await dashboard.button('Close the game').click();
  await expect(dashboard.button('Run an example game')).toBeVisible();
  expect(start.output().replace('Building…\n', '')).toMatch(/^Tickscope demo: \S+\n$/);
});

test('tickscope demo, which has no examples, offers none', async ({ node, page, dashboard }) => {
  const demo = node(['dist/bridge/cli/main.js', 'demo', '--port', '0']);
  await page.goto(await demo.printed(/http\S+(?=\n)/));
  await dashboard.button('Close the game').click();
  await expect(dashboard.button('Run the demos')).toBeVisible();
  await expect(dashboard.button('Run an example game')).toHaveCount(0);
});
