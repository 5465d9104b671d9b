import * as bitecs from 'bitecs';
import * as koota from 'koota';
import { World as Miniplex } from 'miniplex';
import { component, Name, relation, t, World } from 'tickscope';
import { fromRecording } from 'tickscope/agent';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, onTestFinished, test } from 'vitest';
import { attach, refusal } from '../attach.fixture.js';

const REUSE = 2 ** 23;
const idsOf = async (game, query, options) => (await game.query(query, options)).rows.map(({ id }) => id);

/** `earlier` worlds are made first, since a handle holds its world's number. */
function kootaGame(earlier) {
  const worlds = Array.from({ length: earlier + 1 }, () => koota.createWorld());
  onTestFinished(() => {
    for (const each of worlds) each.destroy();
  });
  const [world, Mouse] = [worlds[earlier], koota.trait()];
  const adapter = fromKoota(koota, world, { components: { Mouse } });
  return { adapter, spawn: () => world.spawn(Mouse), despawn: (entity) => entity.destroy() };
}

function versionedGame(bits) {
  const [world, Mouse] = [bitecs.createWorld(bitecs.createEntityIndex(bitecs.withVersioning(bits))), {}];
  const spawn = () => {
    const eid = bitecs.addEntity(world);
    bitecs.addComponent(world, eid, Mouse);
    return eid;
  };
  const adapter = fromBitecs(bitecs, world, { components: { Mouse } });
  return { adapter, spawn, despawn: (eid) => bitecs.removeEntity(world, eid) };
}

test.each([
  ['koota', () => kootaGame(0)],
  ['koota with negative handles', () => kootaGame(9)],
  ['bitecs with 8 bits of version', () => versionedGame(8)],
  ['bitecs with 16 bits of version', () => versionedGame(16)],
])('in %s, the number that the game holds finds its entity: now, in the past and in a recording', async (_, make) => {
  const { adapter, spawn, despawn } = make();
  const { game, scope } = await attach(adapter, { via: 'port' });
  const handles = [spawn()];
  const tick = scope.schedule({
    replace: () => {
      despawn(handles.at(-1));
      handles.push(spawn());
    },
  });
  for (let i = 0; i < 10; i++) tick();
  const find = (frame, at, viewer = game) => idsOf(viewer, `slot(${handles[frame]})`, at);
  const idAt = (frame) => [String(1 + frame * REUSE)];

  expect(await find(10)).toEqual(idAt(10));
  expect((await game.entity('1~10')).handle).toBe(handles[10]);
  expect(await find(9)).toEqual([]);
  expect(await find(3, { frame: 3 })).toEqual(idAt(3));
  expect(await find(10, { frame: 3 })).toEqual([]);
  expect((await game.firstMatch(`slot(${handles[10]})`)).frame).toBe(10);

  const { game: recorded } = await attach(await fromRecording(await game.saveRecording()), { via: 'port' });
  expect(await find(8, { frame: 8 }, recorded)).toEqual(idAt(8));

  await game.seek(8);
  expect([await find(7), await find(8), await find(9)]).toEqual([[], idAt(8), []]);
  await game.seek('now');
  expect(await game.editMany(`slot(${handles[10]})`, { kind: 'despawn' })).toBe(1);
});

test('in miniplex, an id that the game has asked for finds its entity, and looking hands out no id', async () => {
  const world = new Miniplex([{ hp: 1 }, { hp: 2 }, { hp: 3 }]);
  expect(world.id(world.entities[2])).toBe(0);
  const { game } = await attach(fromMiniplex(world), { via: 'port' });
  expect(await idsOf(game, 'slot(0)')).toEqual(['3']);
  expect(await idsOf(game, 'slot(2)')).toEqual(['2']);
  expect([(await game.entity('3')).handle, (await game.entity('1')).handle]).toEqual([0, undefined]);
  expect(world.id(world.entities[1])).toBe(1);
});

test('an id with a mark for reuse is taken wherever an id is, and is how messages write it', async () => {
  const [Likes, Aim] = [relation('Likes', { data: { much: t.f32() } }), component('Aim', { at: t.entity() })];
  const world = new World();
  world.despawn(world.spawn());
  const van = world.spawn(Name('Van'));
  const fan = world.spawn(Likes(van), Aim({ at: van }));
  const { game } = await attach(world, { via: 'port' });
  const text = `#${van - REUSE}~1`;

  for (const query of [text, `#${van}`, `slot(${van})`]) expect(await idsOf(game, query)).toEqual([String(van)]);
  for (const query of [`(Likes, ${text})`, `Aim.at == ${text}`])
    expect(await idsOf(game, query)).toEqual([String(fan)]);
  expect(await refusal(game.query('#9999999~1'))).toBe("bad-query: #9999999~1 is not an entity's id at column 1.");

  expect((await game.breakWhen(`(Likes, #${van}), Name != "#${van}"`)).label).toBe(
    `(Likes, ${text}), Name != "#${van}"`,
  );
  const labelOf = async (id, path) => (await game.addBreakpoint({ kind: 'change', id, path })).label;
  expect(await labelOf(text, 'Name.value')).toBe(`Name.value of ${text} changes`);
  expect(await labelOf(String(fan), `Likes.${van}.much`)).toBe(`Likes.${text.slice(1)}.much of #${fan} changes`);

  await game.despawn(text);
  expect((await game.status()).undo).toBe(`despawn "Van" (${text})`);
  expect(await refusal(game.entity(String(van)))).toContain(`Cannot read ${text}: the entity was despawned`);
});

test("a field that is declared a link leads to the entity with that handle, and not to its slot's next owner", async () => {
  const [world, Prey, Hunts] = [koota.createWorld(), koota.trait(), koota.trait({ prey: 0, speed: 1 })];
  onTestFinished(() => world.destroy());
  world.spawn().destroy();
  const prey = world.spawn(Prey);
  world.spawn(Hunts({ prey }));
  world.add(Hunts({ prey }));
  const adapter = fromKoota(koota, world, { components: { Prey, Hunts }, links: ['Hunts.prey'] });
  const { game, scope } = await attach(adapter, { via: 'port' });
  const links = [{ id: '1', label: 'Prey', number: prey }];
  const linksAt = async (frame) => (await game.query('Hunts', { frame })).rows[0].numberLinks;
  expect(await linksAt(undefined)).toEqual(links);
  expect((await game.read('resources', {})).numberLinks).toEqual(links);
  scope.schedule({
    replace: () => {
      prey.destroy();
      world.spawn(Prey);
    },
  })();
  expect([await linksAt(undefined), await linksAt(1), await linksAt(0)]).toEqual([undefined, undefined, links]);
});
