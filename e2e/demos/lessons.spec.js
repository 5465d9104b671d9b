import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/run.js';
import { expectAccessible } from '../accessibility.js';
import { test as base, expect } from '../fixtures.js';
import { Learner } from './learner.js';
import { walksOf } from './lesson-walks.js';

const test = base.extend({ learner: ({ dashboard }, use) => use(new Learner(dashboard)) });

const TITLES = Object.keys(walksOf({}));

test('a learner completes every lesson on a small screen, no wrong action ticks a step, and progress lasts until reset', async ({
  hub,
  page,
  dashboard,
  learner,
}) => {
  test.slow();
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto(hub.url);
  await learner.start(TITLES[0]);
  const inView = [learner.current, learner.source, page.locator('iframe')];
  for (const [index, title] of TITLES.entries()) {
    await test.step(title, async () => {
      for (const [i, { wrong, right }] of walksOf(learner)[title].entries()) {
        await learner.staysAt(i);
        await Promise.all(inView.map((part) => expect(part).toBeInViewport({ ratio: 0.99 })));
        if (wrong) {
          await wrong();
          await learner.staysAt(i);
        }
        await right();
      }
      await learner.press(index + 1 < TITLES.length ? `Next: ${TITLES[index + 1]}` : 'Leave the lessons');
    });
  }
  await expect(page.getByText('No game is connected')).toBeVisible();
  await page.reload();
  await learner.press('Lessons');
  await expect(learner.list).toContainText('8 of 8 finished');
  await dashboard.use('Reset progress', 'Forget all progress');
  await expect(learner.list).toContainText('0 of 8 finished');
});

test('after a reload a lesson goes on with the world as it was, and a restart begins afresh', async ({
  hub,
  page,
  dashboard,
  learner,
}) => {
  await page.goto(`${hub.url}#game=demo-game/?lesson=entities`);
  await learner.staysAt(0);
  await learner.select('Crate');
  await dashboard.edit('Position.x', '80');
  await learner.staysAt(2);
  await page.reload();
  await learner.staysAt(2);
  await expect(dashboard.field('Position.x')).toHaveValue('80');
  await learner.press('Restart the lesson');
  await learner.staysAt(0);
  await learner.select('Crate');
  await expect(dashboard.field('Position.x')).toHaveValue('20');
});

test('a lesson works by keyboard, shows the source that runs, and gives axe nothing serious in either theme', async ({
  hub,
  page,
  dashboard,
  learner,
}) => {
  const expectAccessibleInBothThemes = async () => {
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      for (const frame of page.frames()) await expectAccessible(frame);
    }
  };
  await page.goto(hub.url);
  await expect(dashboard.button('Lessons')).toBeInViewport({ ratio: 1 });
  await page.keyboard.press('l');
  await expect(learner.list.getByRole('button', { name: TITLES[0] })).toBeFocused();
  await expectAccessibleInBothThemes();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name: TITLES[1] })).toBeFocused();
  for (const [i, key] of ['>', '>'].entries()) {
    await learner.staysAt(i);
    await page.keyboard.press(key);
  }
  await learner.staysAt(2);
  await expect(learner.source).toContainText("world.system('bounce', bounce);");
  await expect(learner.source).not.toContainText("world.system('fall'");
  await expectAccessibleInBothThemes();
  await page.getByRole('checkbox', { name: 'Whole file' }).press('Space');
  expect(await learner.source.textContent()).toBe(
    readFileSync(join(ROOT, 'demo-game/lessons/2-systems/world.ts'), 'utf8'),
  );
});

test('a change of scene clears the query, a reload keeps it, and the dashboard follows after its own reload', async ({
  hub,
  page,
  dashboard,
  learner,
}) => {
  await page.goto(`${hub.url}#${new URLSearchParams({ game: 'demo-game/?paused&size=100', query: 'Fuel' })}`);
  const switchTo = async (title) => {
    await page.frameLocator('iframe').getByRole('button', { name: title }).click();
    await expect(dashboard.picker.locator(':checked')).toHaveText(title.toLowerCase());
    await expect(dashboard.query).toHaveValue('');
  };
  await expect(dashboard.rows().first()).toContainText('Taxi 1');
  await switchTo('Swarm');
  await learner.ask('Size');
  const run = await dashboard.picker.inputValue();
  await learner.press('Reload the game');
  await expect(dashboard.picker).not.toHaveValue(new RegExp(`^(${run})?$`));
  await expect(dashboard.picker.locator(':checked')).toHaveText('swarm');
  await expect(dashboard.query).toHaveValue('Size');

  // The scene is now another than the one that the page was loaded with.
  await switchTo('Traffic');
  await learner.ask('Fuel');
  await expect(page).toHaveURL(/query=Fuel/);
  await page.reload();
  await expect(dashboard.rows().first()).toContainText('Taxi 1');
  await expect(dashboard.query).toHaveValue('Fuel');
  await switchTo('Swarm');
});
