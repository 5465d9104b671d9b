import { expect, test } from '../fixtures.js';

/** From now on, the page's timers run only when `runTimers()` is called, as on a busy machine they run late. */
const holdTimers = (page) =>
  page.evaluate(() => {
    const held = new Map();
    const clear = clearTimeout.bind(window);
    let lastId = 1e6;
    window.setTimeout = (run) => {
      held.set(++lastId, run);
      return lastId;
    };
    window.clearTimeout = (id) => held.delete(id) || clear(id);
    window.runTimers = () => {
      for (const [id, run] of [...held]) if (held.delete(id)) run();
    };
  });

const expectSelected = (page, name) => expect(page.getByRole('heading', { name })).toBeVisible();

test.beforeEach(async ({ play, page, dashboard }) => {
  const game = await play('WebSocket from Node', { paused: true });
  await game.call('spawnGhost', 'Boo');
  for (const [i, name] of ['Hero', 'Rock'].entries()) {
    await dashboard.row(name).click();
    await expect(page).toHaveURL(new RegExp(`entity=${i + 1}&`));
  }
});

test('a timer that runs just as the browser goes back or forward does not undo that', async ({ page, dashboard }) => {
  await holdTimers(page);
  // The address has changed by `popstate`, and other tasks may run between that and `hashchange`.
  await page.evaluate(() => addEventListener('popstate', () => runTimers()));
  await page.keyboard.press('[');
  await expectSelected(page, 'Hero #1');
  await page.goForward();
  await expectSelected(page, 'Rock #2');

  await dashboard.query.fill('Position');
  await page.goBack();
  await expectSelected(page, 'Hero #1');
  await page.goForward();
  await expectSelected(page, 'Rock #2');
});

test('a selection that is not in the address yet is still a step to go back from', async ({ page, dashboard }) => {
  await holdTimers(page);
  await dashboard.row('Boo').click();
  await expectSelected(page, 'Boo #3');
  await page.keyboard.press('[');
  await expectSelected(page, 'Rock #2');
  await page.keyboard.press(']');
  await expectSelected(page, 'Boo #3');
});

test('a step that changes both the game page and the selection is taken whole', async ({ page, sites }) => {
  const game = new URLSearchParams({ game: `${sites[0]}/transports.html` });
  await page.goto(`${page.url().replace('entity=2', 'entity=3')}&${game}`);
  await expectSelected(page, 'Boo #3');
  await expect(page.locator('iframe')).toHaveCount(1);
  await page.goBack();
  await expectSelected(page, 'Rock #2');
  await expect(page.locator('iframe')).toHaveCount(0);
  await page.goForward();
  await expectSelected(page, 'Boo #3');
});
