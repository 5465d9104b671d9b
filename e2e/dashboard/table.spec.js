import { Dashboard } from '../dashboard.js';
import { expect, test } from '../fixtures.js';

let game;
test.beforeEach(async ({ play }) => {
  game = await play('WebSocket from Node', { paused: true });
});

const headings = (page) => page.getByRole('table', { name: 'Entities' }).getByRole('columnheader');

test('the query bar completes, searches names and ids, and keeps saved queries', async ({ page, dashboard }) => {
  await dashboard.query.pressSequentially('hea');
  await expect(page.getByRole('listbox').getByRole('option')).toHaveText(['Health']);
  await dashboard.query.press('Tab');
  await dashboard.query.pressSequentially('.');
  await dashboard.query.press('Enter');
  await dashboard.query.pressSequentially(' < 10');
  await expect(dashboard.query).toHaveValue('Health.hp < 10');
  await dashboard.use('Saved queries', 'Save this query');

  await game.call('crowd', 500);
  await dashboard.query.fill('enem');
  await expect(page.getByText('500 of 502')).toBeVisible();
  await dashboard.query.fill('377');
  await expect(dashboard.rows()).toHaveText([/^#377Enemy/]);
  await dashboard.query.fill('Helth');
  await expect(page.getByText('Did you mean "Health"?')).toBeVisible();
  await page.reload();
  await dashboard.use('Saved queries', 'Health.hp < 10');
  await expect(dashboard.rows()).toHaveText([/Rock/]);
});

test('any field is a column, which moves, resizes, is edited in place, and is remembered', async ({
  page,
  dashboard,
}) => {
  await dashboard.use('Columns', 'Health.hp');
  await dashboard.use('Columns', 'Position.y');
  await dashboard.button('Health.hp').dragTo(dashboard.button('Name'));
  await dashboard.button('Position.y').press('ControlOrMeta+ArrowLeft');
  const order = ['Id', 'Health.hp', 'Name', 'Position.y', 'Components'];
  await expect(headings(page)).toHaveText(order);
  const { x, y, width } = await headings(page).nth(1).boundingBox();
  await page.mouse.move(x + width + 5, y + 8);
  await page.mouse.down();
  await page.mouse.move(x + width + 65, y + 8);
  await page.mouse.up();

  await dashboard.row('Rock').getByRole('cell').nth(1).dblclick();
  await dashboard.edit('Health.hp of #2', '300');
  await expect(dashboard.field('Health.hp of #2')).toHaveAccessibleDescription(/from 0 to 255/);
  await dashboard.edit('Health.hp of #2', '33');
  await expect(dashboard.row('Rock').getByRole('cell').nth(1)).toHaveText('33');
  expect(await game.call('healths')).toBe('100,33');
  await page.reload();
  await expect(headings(page)).toHaveText(order);
  expect((await headings(page).nth(1).boundingBox()).width).toBe(Math.round(width + 60));
});

test('changed values are marked, and rows hold still under the pointer', async ({ page, dashboard }) => {
  const ghost = await game.call('spawnGhost', 'Boo');
  await dashboard.query.fill('?Health');
  await dashboard.button('Health.hp').click();
  await dashboard.button('Health.hp').click();
  await expect(dashboard.rows()).toHaveText([/Hero/, /Rock/, /Boo/]);
  await dashboard.row('Rock').hover();
  await game.call('setHp', [2, 200]);
  await expect(dashboard.rows()).toHaveText([/Hero/, /Rock.*200$/, /Boo/]);
  await expect(page.getByRole('cell', { name: '200' })).toHaveAttribute('data-changed', 'true');
  await game.call('despawn', 1);
  await expect(dashboard.rows()).toHaveText(['#1despawned', /Rock/, new RegExp(`#${ghost}Boo`)]);
  await dashboard.query.hover();
  await expect(dashboard.rows()).toHaveText([/Rock/, /Boo/]);
});

test('rows are let go when the pointer leaves a table that emptied under it', async ({ page, dashboard }) => {
  await dashboard.row('Hero').hover();
  await dashboard.query.fill('Ghost');
  await expect(page.getByText('Nothing matches')).toBeVisible();
  await dashboard.clock.hover();
  await dashboard.query.fill('Health.hp < 50');
  await expect(dashboard.rows()).toHaveText([/Rock/]);
  await game.call('setHp', [1, 3]);
  await expect(dashboard.rows()).toHaveText([/Hero/, /Rock/]);
});

test('another query drops the selected rows, and a sort whose column has gone', async ({ page, dashboard }) => {
  await dashboard.query.fill('Health');
  await dashboard.button('Health.hp').click();
  await expect(dashboard.rows()).toHaveText([/Rock/, /Hero/]);
  await dashboard.row('Rock').click();
  await dashboard.row('Hero').click({ modifiers: ['Shift'] });
  await expect(page.getByText('2 entities selected')).toBeVisible();
  await dashboard.clock.hover();
  await dashboard.query.fill('Position');
  await expect(dashboard.rows()).toHaveText([/Hero/, /Rock/]);
  await expect(dashboard.button('Despawn all')).toHaveCount(0);
});

test('a cell is edited by keyboard, and the table then has the focus again', async ({ page, dashboard }) => {
  const table = page.getByRole('region', { name: 'Entities table' });
  await dashboard.query.fill('Position, Health');
  await expect(headings(page).last()).toHaveText('Health.hp');
  await dashboard.row('Hero').click();
  await table.press('F2');
  await dashboard.choose('Health.hp');
  await expect(dashboard.field('Health.hp of #1')).toBeFocused();
  await page.keyboard.type('42');
  await page.keyboard.press('Enter');
  await expect.poll(() => game.call('healths')).toBe('42,7');
  await expect(table).toBeFocused();
  await page.keyboard.press('e');
  await expect(dashboard.field('Name.value')).toBeFocused();

  await dashboard.field('Health.hp').focus();
  await game.call('setHp', [1, 9]);
  await expect(dashboard.field('Health.hp')).toHaveAttribute('title', /Held .* The game has 9\./);
});

test('two tabs keep what each other has saved', async ({ page, dashboard }) => {
  const other = new Dashboard(await page.context().newPage());
  await other.page.goto(page.url());
  await other.connected();
  for (const [tab, query] of [
    [dashboard, 'Health'],
    [other, 'Position'],
  ]) {
    await tab.query.fill(query);
    await tab.use('Saved queries', 'Save this query');
  }
  await dashboard.open('Hierarchy');
  await page.reload();
  await dashboard.connected();
  expect(await page.evaluate(() => JSON.parse(localStorage['tickscope.dashboard']).queries)).toEqual([
    'Health',
    'Position',
  ]);
});

test('several entities, or all matches, are edited as one step of undo', async ({ page, dashboard }) => {
  await game.call('crowd', 3);
  await dashboard.row('Rock').click();
  await dashboard.row('#4').click({ modifiers: ['Shift'] });
  await expect(page.getByText('3 entities selected')).toBeVisible();
  await dashboard.row('#3').click({ modifiers: ['ControlOrMeta'] });
  await dashboard.use('Set…', 'Health.hp');
  await dashboard.edit('New value of Health.hp', '1.5');
  await expect(dashboard.alert).toContainText('takes a whole number');
  await dashboard.edit('New value of Health.hp', '9');
  await expect.poll(() => game.call('healths')).toBe('100,9,100,9,100');
  await dashboard.use('Add…', 'Ghost');
  await dashboard.use('Remove…', 'Health');
  await expect.poll(() => game.call('healths')).toBe('100,100,100');

  await dashboard.query.fill('Ghost');
  await expect(dashboard.rows()).toHaveCount(2);
  await page.getByRole('region', { name: 'Entities table' }).press('ControlOrMeta+a');
  await dashboard.button('Despawn all').click();
  await expect.poll(game.state).toMatchObject({ count: 3 });
  for (const edit of ['despawn 2', 'remove Health', 'add Ghost', 'set Health.hp'])
    await page.getByTitle(`Undo: ${edit}`).click();
  await expect.poll(() => game.call('healths')).toBe('100,7,100,100,100');
});

test('the result is exported whole as CSV or JSON, and a formula stays text', async ({ dashboard, page }) => {
  await game.call('spawnGhost', '=SUM(A1)');
  await game.call('crowd', 12_000);
  await dashboard.button('Resume').click();
  await dashboard.query.fill('?Health');
  await expect(headings(page).last()).toHaveText('Health.hp');
  const lines = String(await dashboard.download(() => dashboard.use('More for this query', 'Export as CSV'))).split(
    '\r\n',
  );
  expect([lines.length, lines[0], lines[3]]).toEqual([
    12_005,
    '\ufeffId,Name,Components,Health.hp',
    "3,'=SUM(A1),Name Ghost,",
  ]);
  const rows = JSON.parse(await dashboard.download(() => dashboard.use('More for this query', 'Export as JSON')));
  expect([rows.length, rows[1].components]).toEqual([12_003, { Health: { hp: 7 } }]);
  await expect(dashboard.clock).toContainText('running');
  await expect(page.getByText('different frames')).toBeHidden();
});

test('a number is dragged, nudged or slid, and the wheel and looking change nothing', async ({ page, dashboard }) => {
  await game.call('setHp', [1, 200]);
  await dashboard.row('Hero').click();
  const hp = dashboard.field('Health.hp');
  await hp.hover();
  await page.mouse.wheel(0, 200);
  await expect(hp).toHaveValue('200');
  await expect(dashboard.button('Undo')).toBeDisabled();
  const { x, y } = await hp.boundingBox();
  await page.mouse.move(x + 60, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 20, y + 10, { steps: 8 });
  await page.mouse.up();
  await expect(hp).toHaveValue('160');
  await dashboard.button('Undo').click();
  await expect(hp).toHaveValue('200');
  await page.getByRole('slider', { name: 'Health.hp slider' }).fill('40');
  await expect(hp).toHaveValue('40');
  await hp.press('Shift+ArrowUp');
  await expect.poll(game.state).toMatchObject({ hp: 50 });
});

test('an entity is cloned, copied, pasted, compared, and spawned from a prefab', async ({
  page,
  context,
  dashboard,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const copied = async (how) => {
    await dashboard.use('More for this entity', `Copy as ${how}`);
    await expect(page.getByText(`as ${how}.`)).toBeVisible();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  await dashboard.row('Hero').click();
  expect(await copied('a spawn call')).toBe(
    'world.spawn(\n  Name("Hero"),\n  Position({ x: 0, y: 0.1 }),\n  Velocity({ x: 60 }),\n  Health({ hp: 100 }),\n);',
  );
  const json = await copied('JSON');
  await dashboard.use('More for this entity', 'Pin to compare');
  await dashboard.button('Clone').click();
  await expect(page.getByRole('heading', { name: 'Hero #3' })).toBeVisible();
  await dashboard.use('Spawn', 'Goblin');
  await expect(page.getByRole('region', { name: 'Comparison' }).getByRole('row', { name: /^Health.hp/ })).toHaveText(
    'Health.hp30100',
  );
  await dashboard.use('More for this entity', 'Paste JSON');
  await dashboard.field('Components as JSON').fill('{ "Health": {},, }');
  await dashboard.button('Add and set').click();
  await expect(dashboard.alert).toContainText('line 1, column 16');
  await dashboard.field('Components as JSON').fill(`\ufeff${json}`);
  await dashboard.button('Add and set').click();
  await expect.poll(() => game.call('healths')).toBe('100,7,100,100');

  await dashboard.row('Rock').click();
  await dashboard.button('Pick Looks.leader').click();
  await dashboard.choose('Hero #3', '3');
  await expect.poll(() => game.call('rock')).toMatchObject({ leader: 3 });
});
