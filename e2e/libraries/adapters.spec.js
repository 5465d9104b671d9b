import * as bitecs3 from 'bitecs3';
import { World } from 'miniplex';
import { Mesh } from 'three';
import { fromBitecs } from '../../dist/bridge/adapters/bitecs/index.js';
import { fromMiniplex } from '../../dist/bridge/adapters/miniplex/index.js';
import { inspect } from '../../dist/bridge/agent/index.js';
import { expect, test } from '../fixtures.js';

test('a miniplex world is searched and edited, says which line to add, and then steps and rewinds', async ({
  hub,
  page,
  dashboard,
}) => {
  const mesh = new Mesh();
  const hero = { name: 'Hero', health: 5, dead: false, title: 'Sir', position: mesh.position, mesh };
  const scope = inspect(fromMiniplex(new World([hero, { name: 'Goblin', health: 2, target: hero }])), {
    url: hub.gameUrl,
  });
  await page.goto(hub.url);
  await dashboard.query.fill('her');
  await expect(dashboard.rows()).toHaveCount(1);
  await dashboard.row('Hero').click();
  await dashboard.edit('health.value', '7');
  await dashboard.edit('title.value', 'Dame');
  await page.getByRole('checkbox', { name: 'dead.value' }).click();
  await expect.poll(() => [hero.health, hero.title, hero.dead]).toEqual([7, 'Dame', true]);
  await expect(page.getByRole('code').filter({ hasText: 'scope.schedule(' }).first()).toBeVisible();
  await expect(page.getByText('`')).toHaveCount(0);
  await expect(dashboard.button('Pause')).toBeDisabled();

  scope.schedule({ walk: () => mesh.position.x++ });
  for (let i = 0; i < 3; i++) await dashboard.button('Step one frame').click();
  await expect(dashboard.field('position.x')).toHaveValue('3');
  await dashboard.button('History of position.x').click();
  await expect(page.locator('[data-panel="entity"]').getByText('walk')).toHaveCount(3);
  await dashboard.button('Back one frame').click();
  await expect.poll(() => mesh.position.x).toBe(2);
  scope.close();
});

test("one number of many entities' vectors is set as one step of undo", async ({ hub, page, dashboard }) => {
  const meshes = [new Mesh(), new Mesh()];
  const world = new World(meshes.map((mesh, i) => ({ name: `Crate ${i}`, mesh })));
  const scope = inspect(fromMiniplex(world), { url: hub.gameUrl });
  const heights = () => meshes.map(({ position }) => position.y);
  await page.goto(hub.url);
  await dashboard.row('Crate 0').click();
  await dashboard.row('Crate 1').click({ modifiers: ['Shift'] });
  await dashboard.use('Set…', 'mesh.position.y');
  await dashboard.edit('New value of mesh.position.y', '4');
  await expect.poll(heights).toEqual([4, 4]);
  await page.getByRole('button', { name: /^Undo/ }).first().click();
  await expect.poll(heights).toEqual([0, 0]);
  scope.close();
});

test('the past of a world that cannot be rewound is shown with the reason, and resuming leaves it', async ({
  hub,
  page,
  dashboard,
}) => {
  const Health = bitecs3.defineComponent({ hp: bitecs3.Types.i32 });
  const world = bitecs3.createWorld();
  const eid = bitecs3.addEntity(world);
  bitecs3.addComponent(world, Health, eid);
  const scope = inspect(fromBitecs(bitecs3, world, { components: { Health } }), { url: hub.gameUrl });
  const tick = scope.schedule({ heal: () => Health.hp[eid]++ });
  for (let i = 0; i < 5; i++) tick();
  await page.goto(hub.url);
  await dashboard.rows().first().click();
  await dashboard.button('Back one frame').click();
  await expect(dashboard.clock).toHaveText('frame 4 · 1 behind');
  await expect(dashboard.field('Health.hp')).toHaveValue('4');
  await expect(page.getByText(/free ids/)).toBeVisible();
  expect(Health.hp[eid]).toBe(5);
  await dashboard.button('Resume in the present').click();
  await expect(dashboard.field('Health.hp')).toHaveValue('5');
  scope.close();
});
