import * as bitecs from 'bitecs';
import * as bitecs3 from 'bitecs3';
import * as koota from 'koota';
import { World } from 'miniplex';
import { inspect } from 'tickscope/agent';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, onTestFinished, test, vi } from 'vitest';
import { attach, refusal } from './attach.fixture.js';

function kootaWorld() {
  const world = koota.createWorld();
  onTestFinished(() => world.destroy());
  return world;
}

const idsOf = async (game, query, options?) => (await game.query(query, options)).rows.map(({ id }) => id);

test.each([
  ['fromMiniplex', () => new World()],
  ['fromKoota', kootaWorld],
  ['fromBitecs', () => bitecs.createWorld()],
  ['fromBitecs', () => bitecs3.createWorld()],
])("inspect() names %s for that library's own world", (adapter, create) => {
  expect(() => inspect(create(), { url: false })).toThrow(`needs its adapter: inspect(${adapter}(`);
});

test('an option in the wrong place is warned of once, and an unknown one not at all', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  for (let i = 0; i < 2; i++) {
    const adapter = fromMiniplex(new World(), { history: {}, mine: 1 });
    inspect(adapter, { url: false, resources: {}, ignore: [], links: undefined, mine: 1 }).close();
    fromKoota(koota, kootaWorld(), { megabytes: 1 });
    fromBitecs(bitecs, bitecs.createWorld(), { components: {}, name: 'sea' });
  }
  expect(warn.mock.calls.flat()).toEqual([
    'Tickscope: fromMiniplex() ignores the option "history". It belongs in inspect(fromMiniplex(…), { history }).',
    expect.stringMatching(/inspect\(\) ignores the option "resources". It belongs in the options of .*fromMiniplex/),
    'Tickscope: inspect() ignores the option "ignore". It belongs in inspect(world, { history: { ignore } }).',
    expect.stringMatching(/fromKoota\(\) ignores the option "megabytes"/),
    expect.stringMatching(/fromBitecs\(\) ignores the option "name"/),
  ]);
});

test("a koota handle finds its entity in a query, and as an id is told the entity's own", async () => {
  kootaWorld();
  const [world, Mouse, Hunts] = [kootaWorld(), koota.trait({ weight: 1 }), koota.relation()];
  const mouse = world.spawn(Mouse);
  world.spawn(Hunts(mouse));
  const { game, scope } = await attach(fromKoota(koota, world, { components: { Mouse, Hunts } }), { via: 'port' });
  scope.schedule({ idle: () => {} })();
  const [id] = await idsOf(game, 'Mouse');
  expect(await idsOf(game, `#${mouse}`)).toEqual([id]);
  expect(await idsOf(game, `#${mouse}`, { frame: 0 })).toEqual([id]);
  expect(await idsOf(game, `(Hunts, #${mouse})`)).toHaveLength(1);
  const asks = [
    () => game.entity(String(mouse)),
    () => game.entity(String(mouse), { frame: 0 }),
    () => game.set(String(mouse), 'Mouse.weight', 2),
    () => game.writes(String(mouse), 'Mouse.weight'),
  ];
  for (const ask of asks) expect(await refusal(ask())).toMatch(new RegExp(`^dead-entity: .*${mouse}: .*id "${id}"`));
});

test("the id of a despawned entity does not find the one that has the game's number now", async () => {
  const world = bitecs.createWorld();
  const eid = bitecs.addEntity(world);
  const { game } = await attach(fromBitecs(bitecs, world, { components: {} }), { via: 'port' });
  expect(await idsOf(game, `#${eid}`)).toHaveLength(1);
  bitecs.removeEntity(world, eid);
  expect(await idsOf(game, '')).toEqual([]);
  expect(bitecs.addEntity(world)).toBe(eid);
  expect(await idsOf(game, `slot(${eid})`)).toHaveLength(1);
  expect(await idsOf(game, `#${eid}`)).toEqual([]);
  expect(await refusal(game.entity(String(eid)))).toMatch(/despawned/);
});
