import * as bitecs from 'bitecs';
import * as legacy from 'bitecs/legacy';
import { ref } from 'bitecs/serialization';
import * as bitecs3 from 'bitecs3';
import * as koota from 'koota';
import { World } from 'miniplex';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, onTestFinished, test } from 'vitest';
import { attach } from '../../../agent/attach.fixture.js';

const inspected = (adapter) => attach(adapter, { via: 'postMessage' });

const linksIn = async (game) =>
  (await game.components())
    .flatMap(({ name, fields }) => fields.filter(({ link }) => link).map((field) => `${name}.${field.name}`))
    .sort();

test('a Types.eid field of bitecs 0.3 is a link, whose value stays a number', async () => {
  bitecs3.resetGlobals();
  const { eid, ui32 } = bitecs3.Types;
  const [world, Target] = [
    bitecs3.createWorld(),
    bitecs3.defineComponent({ entity: eid, score: ui32, last: { hit: eid } }),
  ];
  const { game } = await inspected(fromBitecs(bitecs3, world, { components: { Target } }));
  const id = await game.spawn({ Target: { entity: 7 } });
  expect([await linksIn(game), (await game.entity(id)).components.Target.entity]).toEqual([
    ['Target.entity', 'Target.last.hit'],
    7,
  ]);
});

test('bitecs 0.4 has links where they are declared, or marked with ref()', async () => {
  const components = {
    Squad: legacy.defineComponent({ leader: legacy.Types.eid, members: [legacy.Types.eid, 2], size: 'ui8' }, 9),
    Owner: new Uint32Array(9),
    Aim: { at: ref([]), range: [] },
  };
  const links = ['Squad.leader', 'Squad.members', 'Owner'];
  const { game } = await inspected(fromBitecs(bitecs, bitecs.createWorld(), { components, links }));
  expect(await linksIn(game)).toEqual(['Aim.at', 'Owner.value', 'Squad.leader', 'Squad.members.0', 'Squad.members.1']);
});

test('koota and miniplex have links where they are declared', async () => {
  const world = koota.createWorld();
  onTestFinished(() => world.destroy());
  const components = { Target: koota.trait({ entity: null, range: 0 }), Owes: koota.relation({ store: { via: 0 } }) };
  const first = await inspected(fromKoota(koota, world, { components, links: ['Target.entity', 'Owes.via'] }));
  const entities = [{ owner: 0, target: { id: 0, range: 1 } }];
  const second = await inspected(fromMiniplex(new World(entities), { links: ['owner', 'target.id', 'later.id'] }));
  expect([await linksIn(first.game), await linksIn(second.game)]).toEqual([
    ['Owes.via', 'Target.entity'],
    ['owner.value', 'target.id'],
  ]);
});

test.each([
  ['Target.entity', `links takes a list such as ['Target.entity'], not "Target.entity".`],
  [[3], "links takes paths such as 'Target.entity', not 3."],
  [['Target..'], "links takes paths such as 'Target.entity'"],
  [['Targit.entity'], 'there is no component "Targit". Did you mean "Target"?'],
  [['Enemy.entity'], 'List it in the components option.'],
  [['Target.id'], 'the fields of Target are entity, label.'],
  [['Target.label'], 'holds a string and not a number'],
])('the links %j are refused', (links, error) => {
  const world = koota.createWorld();
  onTestFinished(() => world.destroy());
  const components = { Target: koota.trait({ entity: 0, label: '' }) };
  expect(() => fromKoota(koota, world, { components, links })).toThrow(error);
});
