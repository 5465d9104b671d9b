import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as bitecs3 from 'bitecs3';
import * as koota from 'koota';
import { World } from 'miniplex';
import { Euler, Mesh, Vector3 } from 'three';
import { fromBitecs } from '../../dist/bridge/adapters/bitecs/index.js';
import { fromKoota } from '../../dist/bridge/adapters/koota/index.js';
import { fromMiniplex } from '../../dist/bridge/adapters/miniplex/index.js';
import { inspect } from '../../dist/bridge/agent/index.js';
import { ROOT } from '../../scripts/run.js';
import { expectAccessible } from '../accessibility.js';
import { test as base, expect } from '../fixtures.js';

const test = base.extend({
  /** Inspects a world that lives in the test's own process. */
  attach: async ({ hub }, use) => {
    const scopes = [];
    await use((adapter, options) => {
      scopes.push(inspect(adapter, { url: hub.gameUrl, ...options }));
      return scopes.at(-1);
    });
    for (const scope of scopes) scope.close();
  },
  cli: async ({ hub }, use) => {
    const start = [join(ROOT, 'dist/bridge/cli/main.js'), '--url', hub.url, '--wait', '60'];
    await use(async (...args) => (await promisify(execFile)(process.execPath, [...start, ...args])).stdout);
  },
});

/** A cat that hunts the second mouse to have the number 2. */
function mice(attach) {
  const [Cat, Mouse, Hunts] = [koota.trait(), koota.trait({ type: 'field mouse', weight: 1 }), koota.relation()];
  const world = koota.createWorld();
  const cat = world.spawn(Cat);
  let mouse = world.spawn(Mouse);
  const tick = attach(fromKoota(koota, world, { components: { Cat, Mouse, Hunts } })).schedule({
    replace: () => {
      mouse.destroy();
      mouse = world.spawn(Mouse({ type: 'dormouse' }));
      cat.add(Hunts(mouse));
    },
  });
  tick();
  return { mouse, Mouse };
}

test('a reused id is shown by its own number and a label, and is found by whatever is known of it', async ({
  hub,
  page,
  dashboard,
  attach,
}) => {
  const { mouse } = mice(attach);
  const title = page.locator('[data-panel="entity"]').getByRole('heading', { level: 2 });
  await page.goto(hub.url);
  await expect(dashboard.rows()).toHaveText([/^#1Cat/, /^#2~1dormouse/]);
  for (const text of ['2', '#2~1', String(mouse), `#${mouse}`, 'dorm']) {
    await dashboard.query.fill('Cat');
    await expect(dashboard.rows()).toHaveText([/^#1Cat/]);
    await dashboard.query.fill(text);
    await expect(dashboard.rows()).toHaveText([/^#2~1dormouse/]);
  }

  await page.keyboard.press('Control+k');
  await dashboard.choose('Go to the entity', String(mouse));
  await expect(title).toHaveText(`dormouse #2~1 handle ${mouse}`);
  await dashboard.edit('Mouse.weight', '3');
  await dashboard.button('Cat #1').click();
  await expect(dashboard.button('dormouse #2~1')).toBeVisible();
  await dashboard.open('Hierarchy');
  await expect(dashboard.rows('Hierarchy').first()).toContainText('dormouse#2~1');
  await expect(page.getByRole('button', { name: /^Undo/ })).toHaveAttribute('title', /set Mouse.weight on #2~1/);
  await expect(page.locator('body')).not.toContainText('838861');

  await dashboard.open('Entities');
  await dashboard.query.fill('slot(2)');
  await dashboard.button('Back one frame').click();
  await dashboard.button('Back one frame').click();
  await expect(dashboard.rows()).toHaveText([/^#2field mouse/]);
});

test('the command line shows and takes such ids, keeps wire ids in JSON, and rewinds', async ({ attach, cli }) => {
  const { mouse, Mouse } = mice(attach);
  expect(await cli('query', 'Mouse')).toMatch(/^2~1 +dormouse /m);
  expect(await cli('get', '1')).toMatch(/^Hunts +#2~1$/m);
  await expect(cli('get', String(mouse))).rejects.toThrow(
    `${mouse}: that is the game's own number for #2~1, and no id.`,
  );
  expect(await cli('seek', '0')).toMatch(/^Paused at frame 0.\nThis is the past./);
  expect(await cli('query', 'Mouse')).toMatch(/^2 +field mouse /m);
  expect(await cli('seek', 'now')).toBe('Paused at frame 1.\n');
  expect(JSON.parse(await cli('set', '2~1', 'Mouse.weight', '4', '--json')).id).toBe(String(2 ** 23 + 2));
  expect(mouse.get(Mouse).weight).toBe(4);
});

test('the place of a mesh and the numbers of a vector are columns, rows, axes and plots', async ({
  hub,
  page,
  dashboard,
  attach,
  cli,
}) => {
  const ships = [1, 2].map((z) => {
    const mesh = new Mesh();
    mesh.position.set(10 * z, 0, z);
    return {
      type: `ship ${z}`,
      body: { velocity: new Vector3(z, 0, 0), spin: new Euler() },
      mesh,
      turn: mesh.rotation,
    };
  });
  const tick = attach(fromMiniplex(new World([...ships]))).schedule({
    sail: () => {
      for (const { mesh, body } of ships) mesh.position.add(body.velocity);
    },
  });
  tick();
  await page.goto(hub.url);
  await dashboard.query.fill('mesh');
  await expect(page.getByRole('table', { name: 'Entities' }).getByRole('columnheader')).toHaveText([
    ...['Id', 'Name', 'Components'],
    ...['mesh.position.x', 'mesh.position.y', 'mesh.position.z'],
  ]);
  await dashboard.button('mesh.position.x').click();
  await dashboard.button('mesh.position.x').click();
  await expect(dashboard.rows()).toHaveText([/ship 2.*2202$/, /ship 1.*1101$/]);
  await dashboard.use('Columns', 'mesh.scale.y');
  await dashboard.row('ship 1').getByRole('cell').last().dblclick();
  await dashboard.edit('mesh.scale.y of #1', '3');
  await expect.poll(() => ships[0].mesh.scale.y).toBe(3);

  const panel = page.locator('[data-panel="entity"]');
  await dashboard.edit('body.velocity.z', '5');
  await dashboard.edit('turn.y', '0.5');
  await panel.getByRole('combobox', { name: 'body.spin.order' }).selectOption('ZYX');
  await panel.getByRole('checkbox', { name: 'mesh.visible' }).click();
  const [{ mesh, body }] = ships;
  await expect
    .poll(() => [body.velocity.z, mesh.rotation.y, body.spin.order, mesh.visible])
    .toEqual([5, 0.5, 'ZYX', false]);
  await dashboard.button('body.spin').click();
  await expect(dashboard.field('body.spin.order')).toHaveValue('"ZYX"');
  await expect(panel).not.toContainText(/_x|isEuler|_onChangeCallback/);

  await dashboard.button('History of mesh.position.x').click();
  await expect(panel.getByRole('region', { name: 'Who changed mesh.position.x' })).toContainText('sail10 → 11');
  await dashboard.button('Plot mesh.position.x').click();
  await expect(page.getByRole('region', { name: 'mesh.position.x of #1' }).locator('header')).toHaveText(/11$/);

  await dashboard.open('Map');
  await expect(page.getByText('2 in view')).toBeVisible();
  await expect(page.locator('.map-bar option:checked')).toHaveText(['mesh.position.x', 'mesh.position.z']);
  expect(await cli('get', '1', 'mesh.rotation.y')).toBe('0.5\n');
  expect(await cli('query', 'mesh')).toMatch(/^2 +ship 2 +22 +0 +2$/m);
});

test('a Types.eid field leads to its entity, and is edited as a number', async ({ hub, page, dashboard, attach }) => {
  const components = {
    Homing: bitecs3.defineComponent({ target: bitecs3.Types.eid }),
    Rock: bitecs3.defineComponent(),
    Ship: bitecs3.defineComponent(),
  };
  const world = bitecs3.createWorld();
  const [missile, rock, ship] = Object.values(components).map((component) => {
    const eid = bitecs3.addEntity(world);
    bitecs3.addComponent(world, component, eid);
    return eid;
  });
  components.Homing.target[missile] = rock;
  attach(fromBitecs(bitecs3, world, { components }));
  const panel = page.locator('[data-panel="entity"]');
  await page.goto(hub.url);
  await dashboard.query.fill('Homing');
  await dashboard.button(`Rock #${rock}`).click();
  await expect(panel.getByRole('heading', { level: 2 })).toHaveText(`Rock #${rock}`);
  await dashboard.rows().getByRole('cell').first().click();
  await expect(dashboard.field('Homing.target')).toHaveValue(String(rock));
  await dashboard.edit('Homing.target', String(ship));
  await panel.getByRole('button', { name: `Ship #${ship}` }).click();
  await expect(panel.getByRole('heading', { level: 2 })).toHaveText(`Ship #${ship}`);
  expect(components.Homing.target[missile]).toBe(ship);
});

test('what history does not hold is said in the timeline, at the value and in the command line', async ({
  hub,
  page,
  dashboard,
  attach,
  cli,
}) => {
  class Gun {
    #heat = 0;
    shots = 0;
    fire() {
      this.#heat += ++this.shots;
    }
  }
  const tank = { mesh: new Mesh(), gun: new Gun(), engine: { noise: 0, fuel: 9 } };
  const history = { ignore: ['engine.noise'], everySystem: true };
  const tick = attach(fromMiniplex(new World([tank])), { history }).schedule({
    drive: () => {
      tank.gun.fire();
      tank.engine.noise++;
      tank.mesh.position.x++;
    },
  });
  for (let i = 0; i < 3; i++) tick();
  // Real thinning depends on how fast the machine is, so the game's word of it is put in on the way.
  await page.routeWebSocket(/viewer/, (socket) => {
    socket.connectToServer().onMessage((text) => socket.send(text.replaceAll('"stride":0', '$&,"thinned":["mesh"]')));
  });
  const notes = page.getByRole('list', { name: 'What history leaves out' }).getByRole('listitem');
  const panel = page.locator('[data-panel="entity"]');
  await page.goto(hub.url);
  await expect(notes).toHaveText([/once a frame: mesh.*history: \{ ignore: \["mesh"\] \}/, /Ignored.*engine.noise/]);
  await dashboard.rows().click();
  await dashboard.button('History of engine.noise').click();
  const card = panel.getByRole('region', { name: 'Who changed engine.noise' });
  await expect(card).toContainText('the game has history ignore it');
  await expect(card).not.toContainText('Nothing');

  await dashboard.button('Back one frame').click();
  await expect(notes.first()).toHaveText(/^Not rewound: .*gun: #private fields/);
  await expect(panel.locator('[data-kind="unrecorded"]')).toHaveText([/Mesh/, /#private fields/, /ignored/]);
  await expect(dashboard.field('mesh.position.x')).toHaveValue('2');
  await notes.first().click();
  await expect(page.getByRole('status').filter({ hasText: 'Not rewound' })).toContainText('engine.noise: ignored');
  await expectAccessible(page);
  expect(await cli('seek', '1')).toMatch(/^Not rewound: .*gun: #private fields/m);
  expect(await cli('get', '1', 'gun')).toMatch(/^gun\.… .*#private fields/m);
});
