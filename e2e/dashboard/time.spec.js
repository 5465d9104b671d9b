import { expect, test } from '../fixtures.js';

/** Drags a file over the page and drops it. */
async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, numbers]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(numbers)], fileName));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent('body', 'dragenter', { dataTransfer });
  await page.getByRole('region', { name: 'Drop a recording' }).dispatchEvent('drop', { dataTransfer });
}

const writesOf = (page, what) => page.getByRole('region', { name: `Who changed ${what}` }).getByRole('listitem');

test('a NaN is caught, blamed, rewound and avoided, and the recording tells the same story with no game', async ({
  play,
  page,
  dashboard,
  hub,
}) => {
  const game = await play('postMessage', { bug: 'nan', paused: true });
  await dashboard.query.fill('isnan(*)');
  await dashboard.button('Break when true').click();
  await expect(page.getByRole('switch', { name: 'isnan(*)' })).toBeChecked();
  await dashboard.button('Resume').click();

  await expect(dashboard.clock).toHaveText('frame 40 · mid-frame');
  await expect(page.getByRole('heading', { name: 'Hero #1' })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Details of drag' })).toBeVisible();
  await expect(dashboard.field('Velocity.x')).toHaveValue('NaN');
  await dashboard.button('History of Velocity.x').click();
  await expect(writesOf(page, 'Velocity.x')).toHaveText(['40drag60 → NaN']);
  const crime = await dashboard.download(() => dashboard.button('Save recording').click());

  await dashboard.button('Back one frame').click();
  await dashboard.button('Back one frame').click();
  await expect(dashboard.clock).toHaveText('frame 38 · 1 behind');
  expect(await game.state()).toMatchObject({ frame: 38, x: 38 });
  await page.getByRole('switch', { name: 'drag' }).click();
  await dashboard.button('Resume, drop 1 frame').click();
  await expect.poll(async () => (await game.state()).frame).toBeGreaterThan(60);
  await dashboard.button('Pause').click();
  await expect(dashboard.clock).toContainText('paused');
  const { frame, x } = await game.state();
  expect(x).toBe(frame);
  const cure = await dashboard.download(() => dashboard.button('Save recording').click());

  await page.goto('about:blank');
  await page.goto(hub.url);
  await expect(page.getByRole('heading', { name: 'No game is connected' })).toBeVisible();
  await drop(page, 'crime.tickscope', crime);
  await dashboard.query.fill('isnan(Velocity)');
  await dashboard.button('Back one frame').click();
  await expect(page.getByRole('heading', { name: 'Nothing matches' })).toBeVisible();
  await dashboard.use('More for this query', 'Find the first match');
  await dashboard.button('History of Velocity.x').click();
  await expect(writesOf(page, 'Velocity.x')).toHaveText(['40drag60 → NaN']);
  await expect(dashboard.field('Velocity.x')).not.toBeEditable();
  await dashboard.open('Changes');
  await expect(dashboard.rows('Changes')).toHaveText(['Hero #160NaN']);

  await drop(page, 'cut.tickscope', cure.subarray(0, -10));
  await expect(dashboard.alert).toHaveText('Cannot open cut.tickscope. The recording is damaged: it is cut short.');
  await expect(dashboard.rows('Changes')).toHaveText(['Hero #160NaN']);
  await dashboard.upload('Open recording', 'cure.tickscope', cure);
  await expect(dashboard.picker.getByRole('option')).toHaveText(['cure.tickscope']);
  await dashboard.open('Entities');
  await dashboard.query.fill(`Position.x == ${x}`);
  await expect(dashboard.rows()).toHaveText([/Hero/]);
});

test('a system that throws pauses the game, with its message and stack', async ({ play, page, dashboard }) => {
  await play('WebSocket from Node', { bug: 'throw', paused: true });
  await dashboard.button('Resume').click();
  await expect(dashboard.alert).toContainText('fragile threw in frame 40: <b>Out of bounds</b>');
  await expect(dashboard.alert).toContainText('crumble');
  await expect(page.getByRole('button', { name: /^error in frame 40/ })).toBeVisible();
  await dashboard.button('Back one frame').click();
  await expect(dashboard.clock).toHaveText('frame 39 · 1 behind');
  await dashboard.button('Back to the present').click();
  await dashboard.button('Resume').click();
  await expect(dashboard.alert).toHaveCount(0);
});

test.describe('with 300 frames of history', () => {
  let game;
  test.beforeEach(async ({ play, dashboard }) => {
    game = await play('WebSocket from Node', { paused: true, still: true });
    await dashboard.edit('Frames to step', '300');
    await expect(dashboard.clock).toHaveText('frame 300 · paused');
    await dashboard.row('Hero').click();
  });

  test('the timeline scrubs by mouse and keys and zooms, every panel follows, and the present is kept', async ({
    page,
    dashboard,
  }) => {
    const slider = page.getByRole('slider', { name: 'Timeline' });
    await dashboard.edit('Health.hp', '5');
    await expect(page.getByRole('button', { name: /^edit in frame 300/ })).toBeVisible();
    const { x, y, width } = await slider.boundingBox();
    const at = (frame) => [x + (width * (frame + 0.5)) / 600, y + 40];
    await page.mouse.move(...at(250));
    await page.mouse.down();
    await page.mouse.move(...at(100), { steps: 10 });
    await page.mouse.up();
    await expect(dashboard.clock).toHaveText('frame 100 · 200 behind');
    await expect(dashboard.field('Position.x')).toHaveValue('100');
    await expect(dashboard.field('Health.hp')).toHaveValue('100');
    for (const key of ['ArrowLeft', 'ArrowLeft', 'Shift+ArrowRight']) await slider.press(key);
    await expect(page.getByText('After move.')).toBeVisible();
    expect(await game.state()).toMatchObject({ frame: 98, x: 99 });

    await expect(slider.getByText('110', { exact: true })).toHaveCount(0);
    for (let i = 0; i < 3; i++) await dashboard.button('Zoom in').click();
    await expect(slider.getByText('110', { exact: true })).toBeVisible();
    const span = await dashboard.download(() => dashboard.button('Save the frames shown').click());
    await slider.press('End');
    await expect(dashboard.field('Health.hp')).toHaveValue('5');
    await expect(slider.getByText('290', { exact: true })).toBeVisible();
    await page.getByRole('combobox', { name: 'Memory for history' }).selectOption('64');
    await expect(page.getByRole('combobox', { name: 'Memory for history' })).toHaveValue('64');

    await drop(page, 'span.tickscope', span);
    await expect(page.getByText('frames 75–149')).toBeVisible();
  });

  test('a half-typed value lands in the frame it was typed in, and Ctrl+Z after Enter undoes the edit', async ({
    page,
    dashboard,
  }) => {
    await dashboard.field('Health.hp').fill('77');
    await page.getByRole('slider', { name: 'Timeline' }).click({ position: { x: 100, y: 40 } });
    await expect(dashboard.clock).toContainText('behind');
    await dashboard.button('Back to the present').click();
    await expect.poll(game.state).toMatchObject({ frame: 300, hp: 77 });
    await dashboard.edit('Health.hp', '5');
    await expect.poll(game.state).toMatchObject({ hp: 5 });
    await expect(dashboard.button('Undo')).toBeEnabled();
    await page.keyboard.press('ControlOrMeta+z');
    await expect.poll(game.state).toMatchObject({ hp: 77 });
  });

  test('a pinned plot shares the cursor, and changes show a span', async ({ page, dashboard }) => {
    await expect(dashboard.button('Plot Position.x').locator('path').first()).toHaveAttribute(
      'd',
      /^M0\.0 100\.0L.*L100\.0 0\.0$/,
    );
    await dashboard.button('Plot Position.x').click();
    const plot = page.getByRole('img', { name: 'Plot of Position.x of #1' });
    const { width } = await plot.boundingBox();
    await plot.click({ position: { x: width / 4, y: 20 } });
    await expect(dashboard.clock).toHaveText(/^frame (149|150|151) /);
    const { frame } = await game.state();
    await expect(page.getByRole('region', { name: 'Position.x of #1' }).locator('header')).toContainText(`#1${frame}`);

    await dashboard.open('Changes');
    await dashboard.button('Between frames').click();
    await dashboard.field('From frame').fill('20');
    await dashboard.edit('To frame', '270');
    await expect(dashboard.rows('Changes')).toHaveText(['Hero #120270']);
    await dashboard.edit('To frame', '999');
    await expect(page.getByText('Frame 999 is not recorded: history has frames 0 to 300.')).toBeVisible();
  });

  test('a despawn is undone and redone, and the dead entity is found in the past', async ({ page, dashboard }) => {
    await dashboard.button('Despawn').click();
    await expect(dashboard.rows()).toHaveText([/Rock/]);
    await page.keyboard.press('ControlOrMeta+z');
    await expect(dashboard.rows()).toHaveText([/Hero/, /Rock/]);
    expect(await game.state()).toMatchObject({ x: 300, count: 2 });
    await dashboard.button('Redo').click();
    await expect(writesOf(page, '#1')).toHaveText([/dashboarddespawned/, /dashboardspawned/, /dashboarddespawned/]);
    await writesOf(page, '#1').last().getByRole('button').click();
    await expect(dashboard.field('Position.x')).toBeEditable();
  });

  test('breakpoints are set on a field, a system and a frame', async ({ page, dashboard }) => {
    await dashboard.button('History of Position.x').click();
    await dashboard.button('Break on change').click();
    await page.getByRole('combobox', { name: 'Kind of breakpoint' }).selectOption('At a frame');
    await dashboard.edit('Breakpoint', 'soon');
    await expect(dashboard.field('Breakpoint')).toHaveAccessibleDescription('"soon" is not a number.');
    await dashboard.edit('Breakpoint', '305');
    await dashboard.button('Step frames').click();
    await expect(page.getByRole('status').filter({ hasText: '◆' })).toHaveText('◆ Position.x of #1 changes#1move');
    await dashboard.button('Break before it runs').click();
    await dashboard.button('Remove Position.x of #1 changes').click();
    await dashboard.button('Step frames').click();
    await expect(dashboard.clock).toHaveText('frame 302 · mid-frame');
    await dashboard.open('Breakpoints');
    await page.getByRole('switch', { name: 'before move' }).click();
    await dashboard.button('Step frames').click();
    await expect(dashboard.clock).toHaveText('frame 305 · paused');
  });
});

test('the toolbar says when the game has paused itself, and Resume ends one pause at a time', async ({
  play,
  dashboard,
}) => {
  const game = await play('postMessage', { paused: true });
  await game.call('setPaused', true);
  await expect(dashboard.clock).toHaveText('frame 0 · paused by game');
  await game.call('setPaused', false);
  await expect(dashboard.clock).toHaveText('frame 0 · paused');
  await game.call('setPaused', true);
  await expect(dashboard.clock).toHaveText('frame 0 · paused by game');
  await dashboard.button('Resume').click();
  await expect(dashboard.clock).toHaveText('frame 0 · paused by game');
  await dashboard.button('Resume').click();
  await expect(dashboard.clock).toContainText('running');
});
