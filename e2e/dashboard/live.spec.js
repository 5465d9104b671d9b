import { expect, test } from '../fixtures.js';

for (const transport of ['postMessage', 'WebSocket from a page', 'WebSocket from Node']) {
  test.describe(transport, () => {
    test('entities and archetypes appear and go live', async ({ play, dashboard }) => {
      const game = await play(transport);
      await expect(dashboard.rows()).toHaveText([/Hero/, /Rock/]);
      const ghost = await game.call('spawnGhost', 'Boo');
      await expect(dashboard.rows()).toHaveText([/Hero/, /Rock/, /Boo.*Ghost/]);
      await game.call('despawn', ghost);
      await expect(dashboard.rows()).toHaveText([/Hero/, /Rock/]);

      await dashboard.open('Archetypes');
      await expect(dashboard.rows('Archetypes')).toHaveCount(2);
      const second = await game.call('spawnGhost', 'Hoo');
      await expect(dashboard.row('Ghost', 'Archetypes').getByRole('cell')).toHaveText(['NameGhost', '', '128 B', '1']);
      await game.call('despawn', second);
      await expect(dashboard.rows('Archetypes')).toHaveText([/Velocity/, /Looks/]);
    });

    test("edits change the game's own state", async ({ play, dashboard }) => {
      const game = await play(transport);
      await dashboard.row('Hero').click();
      await dashboard.edit('Health.hp', '42');
      await dashboard.edit('Position.y', '-Infinity');
      await dashboard.addComponent('Frozen');
      await dashboard.button('Remove Velocity').click();
      await expect
        .poll(game.state)
        .toMatchObject({ hp: 42, y: '-Infinity', has: ['Name', 'Position', 'Health', 'Frozen'] });
      await expect(dashboard.field('Position.y')).toHaveValue('-Infinity');
      await dashboard.use('Spawn', 'An empty entity');
      await expect(dashboard.page.getByRole('heading', { name: 'Entity #3' })).toBeVisible();
      expect(await game.state()).toMatchObject({ count: 3 });
      await dashboard.button('Despawn').click();
      await expect.poll(game.state).toMatchObject({ count: 2 });
    });

    test('a system toggled off stops its effect', async ({ play, page }) => {
      const game = await play(transport);
      const toggle = page.getByRole('switch', { name: 'move' });
      await expect(page.getByRole('listitem', { name: 'move' })).toContainText(/\d ms/);
      await toggle.click();
      await expect(toggle).not.toBeChecked();
      const { x, frame } = await game.state();
      await expect.poll(async () => (await game.state()).frame).toBeGreaterThan(frame + 10);
      expect((await game.state()).x).toBe(x);
      await toggle.click();
      await expect.poll(async () => (await game.state()).x).toBeGreaterThan(x);
    });

    for (const still of [false, true]) {
      test(`a step is exactly one frame or one system${still ? ', with no animation frames or timers' : ''}`, async ({
        play,
        dashboard,
        page,
      }) => {
        const game = await play(transport, { still });
        await dashboard.button('Pause').click();
        await expect(dashboard.clock).toContainText('paused');
        const { frame } = await game.state();
        const reaches = async (frames, moves, state) => {
          await expect(dashboard.clock).toHaveText(
            new RegExp(`^frame ${[...String(frame + moves)].join('\\s?')} · ${state}$`),
          );
          expect(await game.state()).toMatchObject({
            frame: frame + frames,
            age: frame + frames,
            move: frame + moves,
            x: frame + moves,
          });
        };
        await dashboard.button('Step one frame').click();
        await reaches(1, 1, 'paused');
        await dashboard.button('Step one system').click();
        await reaches(1, 2, 'mid-frame');
        await expect(page.getByRole('listitem', { name: 'age' })).toHaveAttribute('aria-current', 'step');
        await dashboard.button('Step one system').click();
        await reaches(2, 2, 'paused');
        await dashboard.field('Frames to step').fill('25');
        await dashboard.button('Step frames').click();
        await reaches(27, 27, 'paused');
        await dashboard.button('Resume').click();
        await expect(dashboard.clock).toContainText('running');
      });
    }

    test('the dashboard finds the game again after either reloads', async ({ play, dashboard, page }) => {
      const game = await play(transport);
      await game.call('spawnGhost', 'Old');
      await dashboard.query.fill('Ghost || Velocity');
      await dashboard.row('Old').click();
      await expect(dashboard.rows()).toHaveText([/Hero/, /Old/]);
      await game.reload();
      await expect(dashboard.rows()).toHaveText([/Hero/]);
      await expect(page.getByText('No entity selected')).toBeVisible();
      await expect(dashboard.picker.getByRole('option')).toHaveText(['test']);
      await game.call('spawnGhost', 'New');
      await expect(dashboard.row('New')).toBeVisible();

      await expect(page).toHaveURL(/query=Ghost/);
      await page.reload();
      await expect(dashboard.query).toHaveValue('Ghost || Velocity');
      await expect(dashboard.row('Hero')).toBeVisible();
    });
  });
}
