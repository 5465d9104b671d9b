import { World } from 'miniplex';
import { fromMiniplex } from '../../dist/bridge/adapters/miniplex/index.js';
import { inspect } from '../../dist/bridge/agent/index.js';
import { expect, test } from '../fixtures.js';

test('a number that history does not watch says so in place of its plot', async ({ hub, page, dashboard }) => {
  const body = { mass: 1, heat: 1 };
  const scope = inspect(fromMiniplex(new World([{ name: 'kettle', body }])), {
    url: hub.gameUrl,
    history: { ignore: ['body.heat'] },
  });
  try {
    const tick = scope.schedule({ warm: () => [body.mass++, body.heat++] });
    for (let i = 0; i < 3; i++) tick();
    await page.goto(hub.url);
    await dashboard.row('kettle').click();
    const panel = page.locator('[data-panel="entity"]');
    await expect(panel.getByTitle(/^History does not watch body.heat/)).toHaveText('not recorded');
    await expect(dashboard.button('Plot body.mass')).toBeVisible();
    await expect(dashboard.button('Plot body.heat')).toHaveCount(0);

    await dashboard.button('History of body.heat').click();
    await panel.getByRole('region', { name: 'Who changed body.heat' }).getByRole('button', { name: /plot/i }).click();
    await expect(page.getByRole('region', { name: 'body.heat of #1' })).toContainText('has history ignore it');
    await expect(page.locator('.fault').filter({ hasText: /./ })).toHaveCount(0);
  } finally {
    scope.close();
  }
});
