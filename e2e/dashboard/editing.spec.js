import { expect, test } from '../fixtures.js';

let game;
test.beforeEach(async ({ play }) => {
  game = await play('postMessage');
});

test('a bad edit gets a message at the field, and changes nothing', async ({ dashboard }) => {
  await dashboard.row('Hero').click();
  const hp = dashboard.field('Health.hp');
  for (const [text, message] of [
    ['abc', '"abc" is not a number.'],
    ['256', 'Health.hp takes a whole number from 0 to 255, not 256.'],
  ]) {
    await dashboard.edit('Health.hp', text);
    await expect(hp).toHaveAccessibleDescription(message);
    await expect(hp).toHaveValue(text);
  }
  await hp.press('Escape');
  await expect(hp).toHaveValue('100');
  await dashboard.edit('Frames to step', '0');
  await expect(dashboard.field('Frames to step')).toHaveAccessibleDescription(/whole number of frames from 1/);
  expect(await game.state()).toMatchObject({ hp: 100 });
  await expect(dashboard.clock).toContainText('running');
});

test('a bad query gets a message at the bar, and the last good one stays live', async ({ dashboard }) => {
  await dashboard.query.fill('Health.hp < 10 || Ghost');
  await expect(dashboard.rows()).toHaveText([/Rock.*7$/]);
  await dashboard.query.fill('Position, Helth');
  await expect(dashboard.query).toHaveAccessibleDescription(
    'Unknown component "Helth" at column 11. Did you mean "Health"?',
  );
  await game.call('spawnGhost', 'Boo');
  await expect(dashboard.rows()).toHaveText([/Rock/, /Boo/]);
  await dashboard.query.fill('Velocity');
  await expect(dashboard.rows()).toHaveText([/Hero/]);
  await expect(dashboard.alert).toHaveCount(0);
});

test('typed text outlasts the stream, Escape writes nothing, and blur writes to the entity it was typed for', async ({
  dashboard,
}) => {
  await dashboard.row('Hero').click();
  await expect(dashboard.field('Position.y')).toHaveValue('0.1');
  const x = dashboard.field('Position.x');
  await x.click();
  await x.press('ControlOrMeta+a');
  await x.pressSequentially('-5000');
  const { frame } = await game.state();
  await expect.poll(async () => (await game.state()).frame).toBeGreaterThan(frame + 20);
  await expect(x).toHaveValue('-5000');
  await x.press('Escape');
  await dashboard.field('Health.hp').fill('150');
  await dashboard.row('Rock').click();
  await expect(dashboard.field('Health.hp')).toHaveValue('7');
  const state = await game.state();
  expect([state.hp, state.x > 0, (await game.call('rock')).hp]).toEqual([150, true, 7]);
});

test('each type has its editor, and nested values open, page and follow the game', async ({ dashboard, page }) => {
  await dashboard.row('Rock').click();
  await page.getByRole('checkbox', { name: 'Looks.shown' }).click();
  await page.getByRole('combobox', { name: 'Looks.pose' }).selectOption('walking');
  await dashboard.edit('Looks.tint', '#f80');
  await dashboard.edit('Looks.leader', '#1');
  await dashboard.addComponent('Likes');
  await dashboard.choose('Hero #1', 'her');
  await expect(dashboard.button('Hero #1')).toHaveCount(2);

  for (const path of ['', '.byName', '.mesh', '.mesh.points']) await dashboard.button(`Extra.value${path}`).click();
  await expect(dashboard.field('Extra.value.big')).toHaveValue('1180591620717411303424n');
  await expect(page.getByText('function run()')).toBeVisible();
  await dashboard.edit('Extra.value.byName.a', '"text"');
  await dashboard.button('Next page').click();
  await game.call('movePoint');
  await expect(dashboard.field('Extra.value.mesh.points.50')).toHaveValue('51');
  expect(await game.call('rock')).toMatchObject({
    shown: true,
    pose: 'walking',
    tint: 0xff8800,
    leader: 1,
    likes: [1],
    a: 'text',
  });
});

test('a despawned entity keeps its last values, read-only, and names stay text', async ({ dashboard, page }) => {
  const name = '<img src=x onerror=alert(1)>';
  const ghost = await game.call('spawnGhost', name);
  await dashboard.row(name).click();
  await expect(dashboard.field('Name.value')).toBeEditable();
  await game.call('despawn', ghost);
  await expect(page.getByText(/The entity was despawned in frame \d+/)).toBeVisible();
  await expect(dashboard.field('Name.value')).toHaveValue(name);
  await expect(dashboard.field('Name.value')).not.toBeEditable();
  await expect(page.locator('img')).toHaveCount(0);
});

test('rows sort, archetypes lead to their entities, and events stream', async ({ dashboard, page }) => {
  await dashboard.query.fill('Health');
  await dashboard.button('Health.hp').click();
  await expect(dashboard.rows()).toHaveText([/Rock/, /Hero/]);
  await page.getByRole('region', { name: 'Entities table' }).press('ArrowDown');
  await expect(page.getByRole('heading', { name: 'Rock #2' })).toBeVisible();
  await dashboard.open('Archetypes');
  await dashboard.row('Velocity', 'Archetypes').getByRole('button').click();
  await expect(dashboard.rows()).toHaveText([/Hero/]);
  await dashboard.open('Events');
  await expect(page.getByText('No events yet')).toBeVisible();
  await dashboard.addComponent('Frozen');
  await expect(dashboard.rows('Events').first()).toHaveText(/add#2Frozen/);
});

test.describe('on a dense display', () => {
  test.use({ deviceScaleFactor: 2 });

  test('a million rows scroll to the last, with only a few in the page', async ({ dashboard, page }) => {
    await game.call('crowd', 1_000_000);
    await expect(page.getByText(/^1\s000\s002 of/)).toBeVisible();
    await page
      .getByRole('region', { name: 'Entities table' })
      .evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await expect(dashboard.row('#1000002')).toBeInViewport({ ratio: 0.9 });
    expect(await dashboard.rows().count()).toBeLessThan(80);
    await dashboard.query.fill('#500000');
    await expect(dashboard.rows()).toHaveText([/#500000Enemy/]);
  });
});

test('a bad value left by clicking another row is still reported', async ({ dashboard }) => {
  await dashboard.row('Hero').click();
  await dashboard.field('Health.hp').fill('lots');
  await dashboard.row('Rock').click();
  await expect(dashboard.alert).toHaveText('"lots" is not a number.');
});
