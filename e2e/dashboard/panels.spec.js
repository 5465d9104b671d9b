import { expect, test } from '../fixtures.js';

test.describe('with the test game', () => {
  let game;
  test.beforeEach(async ({ play }) => {
    game = await play('WebSocket from Node', { paused: true });
  });

  test('the hierarchy reparents by drag, menu and keys, and refuses a cycle', async ({ page, dashboard }) => {
    await game.call('spawnGhost', 'Boo');
    await dashboard.open('Hierarchy');
    const node = (name) => dashboard.row(name, 'Hierarchy');
    await node('Rock').dragTo(node('Hero'));
    await expect.poll(() => game.call('parents')).toBe('2>1');
    await node('Boo').click({ button: 'right' });
    await dashboard.choose('Move under');
    await dashboard.choose('Rock #2', 'rock');
    await expect(dashboard.rows('Hierarchy')).toHaveText(['Hero#11', 'Rock#21', 'Boo#3']);
    await node('Hero').dragTo(node('Boo'));
    await expect(dashboard.alert).toContainText('would close a cycle');
    await expect(page.getByRole('region', { name: 'Pointed at by' })).toContainText('ChildOfRock #2');
    await node('Boo').dragTo(page.getByText('here for the top level'));
    await expect.poll(() => game.call('parents')).toBe('2>1');
    await node('Hero').click();
    await page.getByRole('region', { name: 'Hierarchy table' }).press('ArrowLeft');
    await expect(dashboard.rows('Hierarchy')).toHaveText([/Hero/, /Boo/]);
  });

  test('archetypes show memory, matching queries and real transitions, and the grid shows access', async ({
    page,
    dashboard,
  }) => {
    await dashboard.button('Step one frame').click();
    await dashboard.row('Hero').click();
    await dashboard.addComponent('Frozen');
    await dashboard.button('Remove Frozen').click();
    await dashboard.open('Archetypes');
    await expect(dashboard.row('Velocity', 'Archetypes')).toHaveText(/232 B1$/);
    await dashboard.row('Velocity', 'Archetypes').getByRole('cell').first().click();
    await expect(page.getByRole('region', { name: 'Queries that match' })).toContainText(
      'move Position, Velocity, !Frozen',
    );
    await dashboard.button('Transitions').click();
    await expect(page.getByRole('img', { name: 'Transitions between archetypes' }).locator('title')).toContainText([
      '+ Velocity to + Frozen, Velocity: 1',
      '+ Frozen, Velocity to + Velocity: 1',
    ]);
    await dashboard.open('Access');
    await expect(page.getByRole('table', { name: 'Reads and writes' }).getByRole('row')).toHaveText([
      'SystemPositionVelocity',
      'moveWR',
      'age',
    ]);
  });

  test('a system is soloed and run once, and the game is slowed', async ({ page, dashboard }) => {
    await page.getByRole('listitem', { name: 'age' }).getByRole('button').click();
    await dashboard.button('Run once').click();
    await expect.poll(game.state).toMatchObject({ frame: 0, age: 1, move: 0 });
    await expect(page.getByRole('region', { name: 'Details of age' })).toContainText(/mean.* ms95%.* ms/);
    await dashboard.button('Solo').click();
    await dashboard.button('Step frames').click();
    await expect.poll(game.state).toMatchObject({ frame: 10, age: 11, move: 0 });
    await dashboard.button('Solo').click();
    await expect(page.getByRole('switch', { name: 'move' })).toBeChecked();
    await page.getByRole('combobox', { name: 'Speed' }).selectOption('4');
    await dashboard.button('Resume').click();
    await expect.poll(async () => (await game.state()).frame).toBeGreaterThan(50);
    for (let i = 0; i < 5; i++) expect((await game.state()).frame % 4).toBe(2);
  });

  test('events are filtered, frozen and followed, and a monitor sees entities enter and leave', async ({
    page,
    dashboard,
  }) => {
    await dashboard.open('Events');
    await dashboard.button('Monitor').click();
    await dashboard.edit('Query to monitor', 'Helth.hp < 5');
    await expect(dashboard.alert).toContainText('Did you mean "Health"?');
    await dashboard.edit('Query to monitor', 'Health.hp < 5');
    await expect(page.getByRole('list', { name: 'Monitors' })).toBeVisible();
    await dashboard.button('Step one frame').click();
    await expect(dashboard.clock).toContainText('frame 1');
    await game.call('setHp', [2, 1]);
    await dashboard.field('Filter events').fill('e hp');
    await expect(dashboard.rows('Events')).toHaveText(['1enter#2Health.hp < 5']);
    await dashboard.button('Freeze').click();
    await game.call('setHp', [2, 50]);
    await dashboard.button('#2').click();
    await expect(dashboard.field('Health.hp')).toHaveValue('50');
    await dashboard.open('Entities');
    await dashboard.open('Events');
    await expect(dashboard.rows('Events')).toHaveCount(1);
    await dashboard.button('Freeze').click();
    await expect(dashboard.rows('Events')).toHaveText([/exit#2/, /enter#2/]);
  });

  test('a game without a picture gets the map, which pans, zooms and picks', async ({ page, dashboard }) => {
    await dashboard.edit('Frames to step', '100');
    await expect(dashboard.clock).toHaveText('frame 100 · paused');
    const map = page.getByLabel(/^Map\./);
    await expect(page.getByText('2 in view')).toBeVisible();
    const { width, height } = await map.boundingBox();
    await expect(async () => {
      await map.click({ position: { x: width - 14, y: height / 2 } });
      await expect(page.getByRole('heading', { name: 'Hero #1' })).toBeVisible({ timeout: 500 });
    }).toPass();
    await map.dragTo(map, { sourcePosition: { x: 100, y: 40 }, targetPosition: { x: 300, y: 40 } });
    await expect(page.getByText('1 in view')).toBeVisible();
    await map.click({ position: { x: 214, y: height / 2 } });
    await expect(page.getByRole('heading', { name: 'Rock #2' })).toBeVisible();
    for (let i = 0; i < 2; i++) await map.press('-');
    await expect(page.getByText('2 in view')).toBeVisible();
  });

  test('the palette, shortcuts, help, and back and forward through selections all work by keyboard', async ({
    page,
    dashboard,
  }) => {
    const select = async (name, id) => {
      await page.keyboard.press('g');
      await page.keyboard.type(name);
      await page.keyboard.press('Enter');
      await expect(page).toHaveURL(new RegExp(`entity=${id}&`));
    };
    await page.keyboard.press('.');
    await page.keyboard.press('>');
    await expect(dashboard.clock).toHaveText('frame 2 · mid-frame');
    await select('hero', 1);
    await select('rock', 2);
    await page.keyboard.press('[');
    await expect(page.getByRole('heading', { name: 'Hero #1' })).toBeVisible();
    await page.goForward();
    await expect(page.getByRole('heading', { name: 'Rock #2' })).toBeVisible();
    await page.reload();
    await expect(page.getByRole('heading', { name: 'Rock #2' })).toBeVisible();
    await page.keyboard.press('?');
    await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText('Pause or resume');
    await page.keyboard.press('Escape');
    await page.keyboard.press('ControlOrMeta+k');
    await page.keyboard.type('show hier');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('combobox', { name: 'Relation' })).toBeFocused();
  });

  test('the layout is remembered and can be reset, and all fits 800 px', async ({ page, dashboard }) => {
    await page.getByRole('tab', { name: 'Events' }).hover();
    await page.mouse.down();
    await page.mouse.move(1270, 420, { steps: 12 });
    await page.mouse.up();
    const left = async () => (await page.getByRole('tab', { name: 'Events' }).boundingBox()).x;
    await expect.poll(left).toBeGreaterThan(1100);
    await expect.poll(() => page.evaluate(() => localStorage.getItem('tickscope.dashboard'))).toContain('events');
    await page.reload();
    await expect.poll(left).toBeGreaterThan(1100);
    await page.setViewportSize({ width: 800, height: 700 });
    await dashboard.use('Ctrl K', 'Reset the layout');
    await dashboard.row('Hero').click();
    for (const control of [
      dashboard.button('Resume'),
      dashboard.button('Ctrl K'),
      dashboard.button('Spawn'),
      dashboard.field('Health.hp'),
    ])
      await expect(control).toBeInViewport({ ratio: 1 });
  });

  test('a long step shows its progress and can be cancelled', async ({ page, dashboard }) => {
    await game.call('slowDown');
    await dashboard.edit('Frames to step', '1000000');
    await expect(page.getByRole('progressbar', { name: /^Stepping/ })).toHaveAttribute('value', /^0\./);
    await dashboard.button('Cancel').click();
    await expect(dashboard.clock).toContainText('paused');
    await expect(page.getByRole('progressbar')).toHaveCount(0);
    await expect(dashboard.alert).toHaveCount(0);
  });

  test('one failing panel does not take the others down', async ({ page, dashboard }) => {
    await page.evaluate(() => {
      HTMLCanvasElement.prototype.getContext = () => JSON.parse('{');
    });
    await dashboard.row('Hero').click();
    await expect(page.getByRole('heading', { name: 'This panel failed' })).toBeVisible();
    await dashboard.edit('Health.hp', '1');
    await expect.poll(game.state).toMatchObject({ hp: 1 });
  });
});

test('the world is saved and loaded, and a click in the game selects and outlines', async ({
  hub,
  page,
  dashboard,
}) => {
  await page.goto(`${hub.url}#${new URLSearchParams({ game: 'demo-game/?scene=swarm&size=100&paused' })}`);
  await dashboard.connected();
  await dashboard.open('Resources');
  const saved = await dashboard.download(() => dashboard.button('Save world').click());
  await dashboard.edit('Frames to step', '50');
  await expect(dashboard.clock).toHaveText('frame 50 · paused');
  await dashboard.upload('Load world', 'bad.json', Buffer.from(String(saved).replace('"Paint":{', '"Pain":{')));
  await expect(dashboard.alert).toContainText('Unknown component "Pain". Did you mean "Paint"?');
  await dashboard.upload('Load world', 'good.json', saved);
  await expect(dashboard.clock).toHaveText('frame 0 · paused');

  const canvas = page.frameLocator('iframe').locator('canvas');
  const isOutlined = () =>
    canvas.evaluate((element) =>
      new Int32Array(element.getContext('2d').getImageData(0, 0, element.width, element.height).data.buffer).includes(
        -1,
      ),
    );
  expect(await isOutlined()).toBe(false);
  const { resources, entities } = JSON.parse(saved);
  const { Position, Name } = entities[41].components;
  await dashboard.button('Pick entity').click();
  const { width, height } = await dashboard.button('Select what is here').boundingBox();
  const scale = Math.min(width / resources.Arena.width, height / resources.Arena.height);
  const position = {
    x: width / 2 + (Position.x - resources.Arena.width / 2) * scale,
    y: height / 2 + (Position.y - resources.Arena.height / 2) * scale,
  };
  await dashboard.button('Select what is here').click({ position });
  await expect(page.getByRole('heading', { name: `${Name.value} #42` })).toBeVisible();
  await expect.poll(isOutlined).toBe(true);
});
