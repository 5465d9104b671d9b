import { TWO_INITS, WITHOUT_LOOP } from '../../bridge/auto/tests/viewed-games.fixture.ts';
import { inspect } from '../../dist/bridge/agent/index.js';
import { connect } from '../../dist/bridge/client/index.js';
import { World } from '../../dist/ecs/index.js';
import { expectAccessible } from '../accessibility.js';
import { expect, test } from './found-game.js';

const [PHYSICS, RULES] = ['init (physics.js:2)', 'init (rules.js:3)'];

const panel = (page, id) => page.locator(`[data-panel="${id}"]`);
const selectSystem = (page, name) => panel(page, 'systems').getByRole('button', { name, exact: true }).click();
const detailsOf = (page, name) => page.getByRole('region', { name: `Details of ${name}`, exact: true });

test('two systems of one name are told apart wherever they are named or chosen', async ({
  unchangedGame,
  hub,
  page,
  dashboard,
}) => {
  await unchangedGame(TWO_INITS);
  await page.goto(hub.url);
  await selectSystem(page, 'drawHud');
  await expect(detailsOf(page, 'drawHud').getByRole('heading')).toHaveText('drawHud', { useInnerText: true });
  await expect(detailsOf(page, 'drawHud')).toContainText('src/hud.js:3');

  await dashboard.use('Ctrl K', `Go to the system ${RULES}`);
  await expect(detailsOf(page, RULES)).toContainText('src/rules.js:3');

  await dashboard.row('rock').click();
  const matches = page.getByRole('region', { name: 'Systems that match' }).getByRole('listitem');
  await expect(matches.filter({ hasText: PHYSICS })).toContainText('velocity');
  await expect(matches.filter({ hasText: RULES })).toHaveAttribute('data-matches', 'true');

  await dashboard.open('Access');
  await expect(page.getByTitle(`${PHYSICS} writes position`)).toHaveText('W');
  await expect(page.getByTitle(`${RULES} reads position`)).toHaveText('R');

  await dashboard.open('Breakpoints');
  await page.getByRole('combobox', { name: 'Kind of breakpoint' }).selectOption('Before a system');
  const box = page.getByRole('combobox', { name: 'Breakpoint', exact: true });
  await expect
    .poll(() => box.evaluate(({ list }) => Array.from(list.options, ({ value }) => value)))
    .toEqual([PHYSICS, RULES, 'drawHud']);
  await box.fill('init');
  await box.press('Enter');
  await expect(dashboard.alert).toContainText(/src\/physics\.js:2.*src\/rules\.js:3/);
  await box.fill(PHYSICS);
  await box.press('Enter');
  await expect(detailsOf(page, PHYSICS)).toBeVisible();
  await expect(panel(page, 'timeline')).toContainText(`before ${PHYSICS}`);
});

test('a variable is shown, edited and traced to the system that wrote it', async ({
  unchangedGame,
  hub,
  page,
  dashboard,
}) => {
  await unchangedGame(TWO_INITS);
  await page.goto(hub.url);
  await dashboard.open('Resources');
  await expect(dashboard.field('score.value')).toBeVisible();
  await dashboard.button('Pause').click();
  await expect(dashboard.clock).toContainText('paused');
  await dashboard.edit('score.value', '-100');
  await dashboard.button('Step one frame').click();
  await expect(dashboard.field('score.value')).toHaveValue('-98');
  await dashboard.button('History of score.value').click();
  const writes = page.getByRole('region', { name: 'Who changed score.value' }).getByRole('listitem');
  await expect(writes.nth(1)).toContainText(/the dashboard.* → -100/);
  await writes.first().getByRole('button', { name: RULES }).click();
  await expect(detailsOf(page, RULES)).toBeVisible();
});

test('the choice of what runs while paused outlasts a new run with other lines and ids, and a reload', async ({
  unchangedGame,
  hub,
  page,
  dashboard,
}) => {
  const client = await connect(hub.url);
  const choices = async () => {
    const systems =
      (await client
        .worlds()[0]
        ?.systems()
        .catch(() => [])) ?? [];
    return systems.map(({ site, always, alwaysIsChosen }) => `${site.file} ${alwaysIsChosen ? always : 'guess'}`);
  };
  const runsWhilePaused = page.getByRole('switch', { name: 'Runs while paused' });
  const first = await unchangedGame(TWO_INITS);
  await page.goto(hub.url);
  await selectSystem(page, 'drawHud');
  await expect(detailsOf(page, 'drawHud')).toContainText("Tickscope's guess");
  const game = await client.world();
  await game.step(5);
  await game.seek(3);
  await first.printed(/ship at 3\n$/);
  await runsWhilePaused.click();
  await expect(detailsOf(page, 'drawHud')).toContainText('Your choice');
  await expect(runsWhilePaused).not.toBeChecked();
  await expectAccessible(page, '[data-panel="systems"]');
  await game.seek(2);
  await selectSystem(page, RULES);
  await runsWhilePaused.click();
  await expect(runsWhilePaused).toBeChecked();
  expect(first.output()).toMatch(/ship at 3\n$/);

  const moved = {
    ...TWO_INITS,
    'src/hud.js': `\n\n${TWO_INITS['src/hud.js']}`,
    'game.js': TWO_INITS['game.js'].replace(/(physics.init\(\);)\s+(rules.init\(\);)/, '$2 $1'),
  };
  await unchangedGame(moved);
  await expect.poll(choices).toEqual(['src/rules.js true', 'src/physics.js guess', 'src/hud.js false']);

  await selectSystem(page, RULES);
  await dashboard.button('Go back to the guess').click();
  await expect(detailsOf(page, RULES)).toContainText("Tickscope's guess");
  await page.goto('about:blank');
  await unchangedGame(TWO_INITS);
  await expect.poll(choices).toEqual(['src/physics.js guess', 'src/rules.js guess', 'src/hud.js guess']);
  await page.goto(hub.url);
  await expect.poll(choices).toEqual(['src/physics.js guess', 'src/rules.js guess', 'src/hud.js false']);
  client.close();
});

test('a choice from the command line shows in the dashboard, which remembers it', async ({
  unchangedGame,
  node,
  hub,
  page,
}) => {
  const tickscope = (...args) => node(['dist/bridge/cli/main.js', ...args, '--url', hub.url]);
  await unchangedGame(TWO_INITS);
  await page.goto(hub.url);
  await selectSystem(page, RULES);
  await tickscope('found').printed(/score +src\/rules.js:2 +Recorded/);
  await tickscope('always', 'rules.js:3', 'on').printed(/runs while paused/);
  await expect(page.getByRole('switch', { name: 'Runs while paused' })).toBeChecked();
  await unchangedGame(TWO_INITS);
  await expect(detailsOf(page, RULES)).toHaveCount(0);
  await selectSystem(page, RULES);
  await expect(page.getByRole('switch', { name: 'Runs while paused' })).toBeChecked();
});

test('the Found panel joins a saved layout, for a world that was found and no other', async ({
  unchangedGame,
  hub,
  page,
  dashboard,
}) => {
  const tab = page.getByRole('tab', { name: 'Found' });
  const scope = inspect(new World(), { name: 'by hand', url: hub.gameUrl });
  try {
    await page.goto(hub.url);
    await dashboard.connected();
    await dashboard.open('Access');
    await page.waitForFunction(() => JSON.parse(localStorage.getItem('tickscope.dashboard'))?.layout);
    await unchangedGame(TWO_INITS);
    await page.reload();
    await expect(page.getByRole('tab', { name: 'Access', selected: true })).toBeVisible();
    await expect(tab).toHaveCount(0);

    await dashboard.picker.selectOption({ label: 'arena' });
    await tab.click();
    const rows = (name) => panel(page, 'found').getByRole('region', { name, exact: true }).getByRole('listitem');
    await expect(rows('World and loop')).toHaveText([/^arena src\/world.js:2 5 files/, /Driven by a timer/]);
    await expect(rows('Systems')).toHaveText(['init src/physics.js:2', 'init src/rules.js:3', 'drawHud src/hud.js:3']);
    await expect(rows('Other functions')).toHaveText([/^gameLoop game.js:5 Dispatcher/]);
    await expect(rows('Variables')).toContainText([
      'score src/rules.js:2 Recorded',
      'shown src/hud.js:2 Left out: only systems that draw use it',
    ]);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      await expectAccessible(page, '[data-panel="found"]');
    }
    await page.reload();
    await expect(rows('Systems')).toHaveCount(3);
    await dashboard.use('Ctrl K', 'Reset the layout');
    await expect(tab).toHaveAttribute('aria-selected', 'false');
    await dashboard.picker.selectOption({ label: 'by hand' });
    await expect(tab).toHaveCount(0);
  } finally {
    scope.close();
  }
});

test('with no game, and then with no systems, the dashboard gives the lines to add', async ({
  unchangedGame,
  hub,
  page,
  context,
  dashboard,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(hub.url);
  await expect(page.getByRole('list', { name: 'Ways to attach a game' }).locator('pre')).toHaveText([
    'plugins: [tickscope({ auto: true })]',
    `TICKSCOPE_URL=${hub.gameUrl} node --import tickscope/register game.js`,
    /inspect\(world/,
  ]);
  await unchangedGame({ 'game.js': WITHOUT_LOOP });
  await dashboard.open('Resources');
  await expect(panel(page, 'resources')).toContainText("The game's variables show here");
  await dashboard.button('See what is missing').click();
  const missing = page.getByRole('region', { name: 'Missing' });
  await expect(missing).toContainText('No loop has used this world yet');
  await missing.getByRole('button', { name: 'Copy the code' }).click();
  await expect(page.getByText('Copied the code.')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^import .*\nconst update = scope\.frame/s);
});

test('a rewind after game over says what cannot run, and so does resuming there', async ({
  unchangedGame,
  hub,
  page,
  dashboard,
}) => {
  const game = await unchangedGame({
    'game.js': `import { World } from 'miniplex';
      const world = new World([{ hp: 30 }]);
      function hurt() { for (const entity of world.entities) entity.hp--; }
      function judge() {
        if (world.entities[0].hp > 0) return;
        clearInterval(loop);
        console.log('Game over');
      }
      const loop = setInterval(() => { hurt(); judge(); }, 2);
      setInterval(() => {}, 1000);`,
  });
  await game.printed(/Game over/);
  await page.goto(hub.url);
  await dashboard.connected();
  for (let i = 0; i < 3; i++) await dashboard.button('Back one frame').click();
  await expect(page.getByRole('list', { name: 'What history leaves out' })).toContainText(
    /Not rewound: .*has ended.*hurt, judge/,
  );
  await page.keyboard.press('p');
  await expect(page.getByRole('status').filter({ hasText: 'Nothing runs' })).toBeVisible();
});
