import * as bitecs from 'bitecs';
import { fromBitecs } from '../../dist/bridge/adapters/bitecs/index.js';
import { inspect } from '../../dist/bridge/agent/index.js';
import { expect, test } from '../fixtures.js';

const ROCKS = 8000;

test('a world that cannot be paused is exported whole and sorted while its entities come and go', async ({
  hub,
  page,
  dashboard,
}) => {
  const Body = { serial: [], heat: [] };
  const world = bitecs.createWorld();
  let serials = 0;
  const spawn = () => {
    const eid = bitecs.addEntity(world);
    bitecs.addComponent(world, eid, Body);
    Body.serial[eid] = serials++;
    Body.heat[eid] = 0;
    return eid;
  };
  // Sparks have lower ids than the rocks at first, so each one that goes moves every rock's row.
  const sparks = Array.from({ length: 4000 }, spawn);
  const rocks = Array.from({ length: ROCKS }, spawn);
  const scope = inspect(fromBitecs(bitecs, world, { components: { Body } }), { url: hub.gameUrl });
  await page.goto(hub.url);
  await dashboard.query.fill('Body');
  await dashboard.button('Body.heat').click();
  await expect(page.getByRole('columnheader', { name: 'Body.heat' })).toHaveAttribute('aria-sort', 'ascending');
  await expect(dashboard.button('Pause')).toBeDisabled();

  let frame = 0;
  const loop = setInterval(() => {
    frame++;
    for (const eid of sparks.splice(0, 10)) bitecs.removeEntity(world, eid);
    for (let i = 0; i < 10; i++) sparks.push(spawn());
    for (const eid of rocks) Body.heat[eid] = (eid * frame) % 1009;
  }, 16);
  try {
    const file = await dashboard.download(() => dashboard.use('More for this query', 'Export as JSON'));
    const bodies = JSON.parse(file).map(({ components }) => components.Body);
    const exported = new Set(bodies.map(({ serial }) => serial));
    expect(exported.size).toBe(bodies.length);
    expect(rocks.filter((eid) => !exported.has(Body.serial[eid]))).toEqual([]);
    expect(bodies.filter(({ heat }, i) => heat < bodies[i - 1]?.heat)).toEqual([]);
    const warning = page.getByRole('status').filter({ hasText: 'may be from different frames' });
    await expect(warning).toBeVisible();

    await dashboard.query.fill('Body.serial >= 4000, Body.serial < 4003');
    await expect(dashboard.rows()).toHaveCount(3);
    const few = await dashboard.download(() => dashboard.use('More for this query', 'Export as JSON'));
    expect(JSON.parse(few)).toHaveLength(3);
    await expect(warning).toBeHidden();
  } finally {
    clearInterval(loop);
    scope.close();
  }
});
