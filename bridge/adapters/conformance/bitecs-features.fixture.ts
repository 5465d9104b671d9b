import * as bitecs from 'bitecs';
import * as legacy from 'bitecs/legacy';
import { fromBitecs } from 'tickscope/bitecs';
import { diceFrom, faultsOfQueries, Scene } from './dice.fixture.js';

const { addComponent, addEntity, hasComponent, IsA, Not, observe, query, removeComponent, removeEntity } = bitecs;

const SIZE = 64;

/** A game with every kind of store, relations, a hierarchy, prefabs, observers, and queries that are first made late. */
export function bitecsFeatures(seed) {
  const { dice, roll, pick } = diceFrom(seed);
  const world = bitecs.createWorld();
  const components = {
    Unit: { serial: new Uint16Array(SIZE), hp: [] },
    Body: { at: { x: new Float32Array(SIZE), y: new Float32Array(SIZE) } },
    Heat: new Float64Array(SIZE),
    Bag: [],
    Title: new Map(),
    Slots: legacy.defineComponent({ item: [legacy.Types.ui8, 3] }, SIZE),
    Mesh: [],
    Frozen: {},
    ChildOf: bitecs.createRelation({ exclusive: true, autoRemoveSubject: true }),
    Owes: bitecs.createRelation({ store: () => ({ gold: new Uint16Array(SIZE) }) }),
  };
  const { Unit, Body, Heat, Bag, Title, Slots, Mesh, Frozen, ChildOf, Owes } = components;
  const has = (eid, component) => hasComponent(world, eid, component);
  const targets = (eid, relation) => bitecs.getRelationTargets(world, eid, relation);

  const scene = new Scene();
  observe(world, bitecs.onAdd(Mesh), (eid) => scene.add(Mesh[eid]));
  observe(world, bitecs.onRemove(Mesh), (eid) => scene.remove(Mesh[eid]));
  observe(world, bitecs.onGet(Heat), (eid) => ({ value: Heat[eid] }));
  observe(world, bitecs.onSet(Heat), (eid, { value }) => {
    Heat[eid] = value;
  });
  const prefab = bitecs.addPrefab(world);
  addComponent(world, prefab, bitecs.set(Heat, { value: 7 }));

  const dress = (eid) => {
    Mesh[eid] = { name: `mesh ${++dice.serial}` };
    addComponent(world, eid, Mesh);
  };
  const recruit = () => {
    // bitecs leaves a note of each dead instance on the prefab, and throws when the next instance inherits that.
    for (let eid = 1; eid < SIZE; eid++)
      if (!bitecs.entityExists(world, eid)) removeComponent(world, prefab, bitecs.Wildcard(eid));
    const eid = addEntity(world, Unit, Body, Slots, ...(roll(2) === 0 ? [IsA(prefab)] : []));
    [Unit.serial[eid], Unit.hp[eid]] = [++dice.serial, 10 + roll(20)];
    [Body.at.x[eid], Body.at.y[eid]] = [roll(9), eid];
    Bag[eid] = { gold: roll(9), finds: [] };
    addComponent(world, eid, Bag);
    if (roll(2) === 0) {
      Title.set(eid, `title ${roll(99)}`);
      addComponent(world, eid, Title);
    }
    dress(eid);
  };
  for (let i = 0; i < 8; i++) recruit();

  const units = () => bitecs.getAllEntities(world).filter((eid) => has(eid, Unit));
  // bitecs shares its bookkeeping between the pairs of two entities, and loses track if they have more than one.
  const areTied = (a, b) => [ChildOf, Owes].some((relation) => has(a, relation(b)) || has(b, relation(a)));
  const describe = (eid, nameOf) => [
    [Unit.serial[eid], Unit.hp[eid], has(eid, Frozen), has(eid, IsA(prefab))],
    has(eid, Body) && [Body.at.x[eid], Body.at.y[eid]],
    has(eid, Heat) && Heat[eid],
    has(eid, Bag) && Bag[eid],
    has(eid, Title) && Title.get(eid),
    has(eid, Slots) && Slots.item.map((cells) => cells[eid]),
    has(eid, Mesh) && Mesh[eid].name,
    targets(eid, ChildOf).map(nameOf),
    targets(eid, Owes)
      .map((other) => `${nameOf(other)}: ${Owes(other).gold[eid]}`)
      .sort(),
  ];
  return {
    adapter: () => fromBitecs(bitecs, world, { components, resources: { dice } }),
    dice,
    systems: (see) => ({
      churn: () => {
        dice.frame++;
        if (roll(3) === 0) removeEntity(world, pick(query(world, [Unit])));
        while (query(world, [Unit]).length < 8) recruit();
        // No snapshot has this short-lived entity, but it still changes the free ids.
        if (roll(4) === 0) removeEntity(world, addEntity(world, Frozen));
      },
      relate: () => {
        const [one, other] = [0, 1].map(() => pick(query(world, [Unit])));
        if (one === other) return;
        if (has(one, Owes(other))) removeComponent(world, one, Owes(other));
        else if (areTied(one, other)) return;
        else if (roll(3) === 0 && Unit.serial[one] > Unit.serial[other]) addComponent(world, one, ChildOf(other));
        else addComponent(world, one, Owes(other));
        for (const debtor of query(world, [Owes(other)])) Owes(other).gold[debtor] += 1 + roll(5);
      },
      work: () => {
        for (const eid of query(world, [Unit, Not(Frozen)])) {
          Unit.hp[eid] += roll(3);
          if (has(eid, Body)) Body.at.x[eid] += roll(4) / 4;
          if (has(eid, Slots)) Slots.item[roll(3)][eid] = roll(200);
          if (has(eid, Heat)) Heat[eid] += roll(3);
          if (has(eid, Bag) && roll(9) === 0) Bag[eid].finds.push(roll(9));
        }
        const eid = pick(query(world, [Unit]));
        (has(eid, Frozen) ? removeComponent : addComponent)(world, eid, Frozen);
        if (roll(3) > 0) return;
        removeComponent(world, eid, Mesh);
        dress(eid);
      },
      late: () => {
        if (dice.frame > 5) see([...query(world, [bitecs.Or(Frozen, Title)])]);
        if (dice.frame > 10) see([...query(world, [Body, bitecs.Hierarchy(ChildOf)])]);
        if (dice.frame > 15) see([...query(world, [Unit, Not(Frozen)], bitecs.asBuffer)]);
        if (dice.frame > 20) see([...query(world, [IsA(prefab)])], [...query(world, [Owes('*')])]);
      },
    }),
    state: () => [dice, bitecs.getAllEntities(world), units().map((eid) => describe(eid, Number))],
    summary: () => units().map((eid) => describe(eid, (other) => Unit.serial[other])),
    bytes: () => [Unit, Body, Heat, Slots, units().map((eid) => Owes(eid).gold)],
    sceneFaults: () => scene.faultsGiven(units().flatMap((eid) => (has(eid, Mesh) ? [Mesh[eid]] : []))),
    queryFaults: () =>
      faultsOfQueries({
        Unit: [query(world, [Unit]), units()],
        thawed: [query(world, [Unit, Not(Frozen)]), units().filter((eid) => !has(eid, Frozen))],
        Heat: [query(world, [Heat]), units().filter((eid) => has(eid, Heat))],
      }),
    fields: ['Unit.hp', 'Body.at.x', 'Heat', 'Bag.gold'],
    removable: ['Body', 'Heat', 'Bag', 'Title', 'Slots', 'Mesh', 'Frozen', 'Owes', 'ChildOf'],
    additions: () => [{ Frozen: {} }, { Heat: 3 }],
  };
}
