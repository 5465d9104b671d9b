import * as bitecs from 'bitecs';
import { World } from 'miniplex';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test } from 'vitest';
import { attach } from '../../../agent/attach.fixture.js';
import { KOOTAS } from '../../koota/versions.fixture.js';

// Each game gives its adapter, its state as the library itself tells it, and the parts that an edit may add.

function bitecsGame() {
  const { addEntity, createRelation, getRelationTargets, hasComponent, IsA, observe } = bitecs;
  const world = bitecs.createWorld();
  const [Health, Label, Shield] = [{ hp: new Float64Array(200) }, { text: new Map() }, {}];
  const ChildOf = createRelation({ exclusive: true, autoRemoveSubject: true });
  const Owes = createRelation({ store: () => ({ gold: [] }) });
  observe(world, bitecs.onGet(Health), (eid) => ({ hp: Health.hp[eid] }));
  observe(world, bitecs.onSet(Health), (eid, { hp }) => {
    Health.hp[eid] = hp * 2;
  });
  observe(world, bitecs.onRemove(Label), (eid) => void Label.text.delete(eid));
  const prefab = addEntity(world, bitecs.Prefab, Shield, bitecs.set(Health, { hp: 4 }));
  const first = addEntity(world, IsA(prefab));
  for (let i = 0; i < 3; i++) Label.text.set(addEntity(world, Label, ChildOf(first + i)), `child ${i}`);
  const stateOf = (eid) => [
    eid,
    hasComponent(world, eid, Shield),
    hasComponent(world, eid, Health) && Health.hp[eid],
    hasComponent(world, eid, Label) && Label.text.get(eid),
    [IsA, ChildOf].map((relation) => getRelationTargets(world, eid, relation).sort()),
    getRelationTargets(world, eid, Owes)
      .sort()
      .map((target) => [target, Owes(target).gold[eid]]),
  ];
  return {
    adapter: fromBitecs(bitecs, world, { components: { Health, Label, Shield, ChildOf, Owes } }),
    state: () => bitecs.getAllEntities(world).sort().map(stateOf),
    parts: (n, other) => [
      { Health: { hp: n } },
      { Label: { text: `${n}` }, Shield: {} },
      { Owes: { [other]: { gold: n } } },
    ],
    editable: '!Prefab',
  };
}

function kootaGame({ koota, createWorld }) {
  const world = createWorld();
  const [Health, ChildOf] = [koota.trait({ hp: 0 }), koota.relation({ exclusive: true, autoDestroy: 'orphan' })];
  const [Children, Owes] = [koota.ordered(ChildOf), koota.relation({ store: { gold: 0 } })];
  const Carries = koota.relation({ autoDestroy: 'target' });
  const all = [world.spawn(Children, Health)];
  for (let i = 0; i < 6; i++) all.push(world.spawn(Children, Health({ hp: i }), ChildOf(all[i % 2])));
  all[0].get(Children).reverse();
  world.add(Owes(all[1], { gold: 1 }), Owes(all[2], { gold: 2 }));
  const stateOf = (entity) => [
    entity,
    entity.get(Health),
    entity.has(Children) && [...entity.get(Children)],
    [ChildOf, Carries].map((relation) => entity.targetsFor(relation).sort()),
    entity
      .targetsFor(Owes)
      .map((target) => [target, entity.get(Owes(target)).gold])
      .sort(),
  ];
  return {
    adapter: fromKoota(koota, world, { components: { Health, ChildOf, Children, Owes, Carries } }),
    state: () => world.entities.map(stateOf).sort(),
    parts: (n, other) => [
      { Health: { hp: n } },
      { ChildOf: { [other]: {} } },
      { Owes: { [other]: { gold: n } } },
      { Carries: { [other]: {} } },
    ],
  };
}

function miniplexGame() {
  const mood = Symbol('mood');
  const world = new World();
  for (let i = 0; i < 5; i++) world.id(world.add({ hp: i, [mood]: { fear: i }, parent: world.entities[i - 2] }));
  world.onEntityRemoved.subscribe((gone) => {
    for (const entity of [...world]) if (entity.parent === gone) world.remove(entity);
  });
  const stateOf = (entity) => [
    world.id(entity),
    entity.hp,
    entity[mood]?.fear,
    entity.parent && world.id(entity.parent),
  ];
  return {
    adapter: fromMiniplex(world),
    state: () => world.entities.map(stateOf).sort(),
    parts: (n) => [{ hp: n }, { Symbol_mood: { fear: n } }],
  };
}

const GAMES = [
  ['bitecs', bitecsGame],
  ['miniplex', miniplexGame],
  ...KOOTAS.map((copy) => [`koota ${copy.version}`, () => kootaGame(copy)]),
];

const SEEDS = [1, 2, 5, 15, 18, 19];

test.each(GAMES.flatMap(([name, make]) => SEEDS.map((seed) => [name, seed, make])))(
  'in %s, random edits with seed %i are all undone and redone exactly',
  async (_, seed, make) => {
    const { adapter, state, parts, editable } = make();
    const { game } = await attach(adapter, { via: 'postMessage' });
    let random = seed * 7919;
    const pick = (items) => {
      random = (random * 48271) % 2147483647;
      return items[random % items.length];
    };
    const [states, made] = [[state()], []];
    for (let n = 1; n <= 12; n++) {
      const { rows } = await game.query(editable);
      if (rows.length === 0) break;
      const { id, has } = pick(rows);
      const part = pick(parts(n, pick(rows).id));
      const edit = pick([
        ['add', id, part],
        ['add', id, part],
        ['spawn', part],
        ['clone', id],
        ['despawn', id],
        ['remove', id, pick(has)],
      ]);
      if (edit.includes(undefined)) continue;
      await game[edit[0]](...edit.slice(1));
      if (JSON.stringify(state()) === JSON.stringify(states.at(-1))) continue;
      states.push(state());
      made.push(JSON.stringify(edit));
    }
    for (const step of ['undo', 'redo', 'undo']) {
      for (const expected of (step === 'undo' ? states.toReversed() : states).slice(1)) {
        await game[step]();
        expect(state(), `${step} to ${states.indexOf(expected)} of ${made}`).toEqual(expected);
      }
    }
  },
);
