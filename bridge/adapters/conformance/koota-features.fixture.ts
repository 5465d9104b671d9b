import { fromKoota } from 'tickscope/koota';
import { diceFrom, faultsOfQueries, Scene } from './dice.fixture.js';

const made = new Map();

/** Traits and modifiers belong to a copy of koota, and are made once for each. */
function partsOf(koota) {
  const { trait, relation, ordered } = koota;
  const ChildOf = relation({ exclusive: true, autoDestroy: 'orphan' });
  const components = {
    Unit: trait({ serial: 0, hp: 0 }),
    Bag: trait(() => ({ gold: 0, finds: [] })),
    Mesh: trait(() => ({ name: 'plain' })),
    Frozen: trait(),
    Weather: trait({ wind: 0 }),
    ChildOf,
    Children: ordered(ChildOf),
    Owes: relation({ store: { gold: 0 } }),
  };
  return { components, modifiers: [koota.createAdded(), koota.createRemoved(), koota.createChanged()] };
}

/** A game with each kind of trait, relations, ordered lists, tracking, listeners, and queries that are first made late. */
export function kootaFeatures({ version, koota, createWorld }, seed) {
  if (!made.has(koota)) made.set(koota, partsOf(koota));
  const { components, modifiers } = made.get(koota);
  const { Unit, Bag, Mesh, Frozen, Weather, ChildOf, Children, Owes } = components;
  const [Added, Removed, Changed] = modifiers;
  const { dice, roll, pick } = diceFrom(seed);
  const world = createWorld(Weather);
  // The world's own number is in the top bits.
  const numberOf = (entity) => entity & (2 ** 28 - 1);

  const scene = new Scene();
  world.onAdd(Mesh, (entity) => scene.add(entity.get(Mesh)));
  world.onRemove(Mesh, (entity) => scene.remove(entity.get(Mesh)));
  const [frozen, ropes, bars] = [new Set(), new Set(), new Map()];
  world.onQueryAdd([Unit, Frozen], (entity) => frozen.add(entity));
  world.onQueryRemove([Unit, Frozen], (entity) => frozen.delete(entity));
  world.onAdd(Owes, (entity, target) => ropes.add(`${entity} ${target}`));
  world.onRemove(Owes, (entity, target) => ropes.delete(`${entity} ${target}`));
  for (const hook of ['onAdd', 'onChange']) world[hook](Unit, (entity) => bars.set(entity, entity.get(Unit).hp));
  world.onRemove(Unit, (entity) => bars.delete(entity));

  const mesh = () => Mesh({ name: `mesh ${++dice.serial}` });
  const recruit = () => world.spawn(Unit({ serial: ++dice.serial, hp: 10 + roll(20) }), Bag, Children, mesh());
  for (let i = 0; i < 8; i++) recruit();

  const units = () => world.entities.filter((entity) => entity.has(Unit));
  const describe = (entity, nameOf) => [
    [entity.get(Unit), entity.get(Bag), entity.get(Mesh), entity.has(Frozen)],
    entity.targetsFor(ChildOf).map(nameOf),
    Array.from(entity.get(Children) ?? [], nameOf),
    entity
      .targetsFor(Owes)
      .map((other) => `${nameOf(other)}: ${entity.get(Owes(other)).gold}`)
      .sort(),
  ];
  const found = (...terms) => Array.from(world.query(...terms), numberOf);
  return {
    adapter: () => fromKoota(koota, world, { components, resources: { dice } }),
    dice,
    close: () => world.destroy(),
    systems: (see) => ({
      churn: () => {
        dice.frame++;
        if (roll(3) === 0) pick(world.query(Unit)).destroy();
        while (world.query(Unit).length < 8) recruit();
        // No snapshot has this short-lived entity, but it still changes the free ids.
        if (roll(4) === 0) world.spawn(Frozen).destroy();
      },
      relate: () => {
        const [one, other] = [0, 1].map(() => pick(world.query(Unit)));
        if (one.get(Unit).serial > other.get(Unit).serial && !one.has(ChildOf('*')))
          other.get(Children).insert(one, roll(2));
        else if (one.has(Owes(other))) one.remove(Owes(other));
        else if (one !== other) one.add(Owes(other, { gold: roll(9) }));
        for (const debtor of world.query(Owes(other))) debtor.set(Owes(other), { gold: roll(99) });
        if (roll(3) === 0) one.get(Children).reverse();
      },
      work: () => {
        world.set(Weather, { wind: roll(9) });
        world.query(Unit, Bag, koota.Not(Frozen)).updateEach(([unit, bag]) => {
          if (roll(3) === 0) unit.hp += roll(3);
          if (roll(9) === 0) bag.finds.push(roll(9));
        });
        const entity = pick(world.query(Unit));
        entity[entity.has(Frozen) ? 'remove' : 'add'](Frozen);
        if (roll(3) > 0) return;
        entity.remove(Mesh);
        entity.add(mesh());
      },
      late: () => {
        if (dice.frame % 3 === 0) see(found(Added(Frozen)), found(Removed(Frozen)));
        if (dice.frame > 5) see(found(Unit, ChildOf('*')));
        if (dice.frame > 10 && dice.frame % 2 === 0) see(found(Changed(Unit)), found(Changed(Owes)));
        if (dice.frame > 15) see(found(koota.Or(Frozen, Bag)));
        if (dice.frame > 20 && version === '0.6.6') see(found(Unit, Owes(Frozen)));
      },
    }),
    state: () => [dice, world.get(Weather), world.entities.map(numberOf), units().map((e) => describe(e, numberOf))],
    summary: () => units().map((entity) => describe(entity, (other) => other.get(Unit).serial)),
    bytes: () => [koota.getStore(world, Unit), world[koota.$internal].entityIndex],
    sceneFaults: () => [
      ...scene.faultsGiven(units().flatMap((entity) => entity.get(Mesh) ?? [])),
      ...faultsOfQueries({
        'of listeners': [[...frozen], units().filter((entity) => entity.has(Frozen))],
        'of pair hooks': [[...ropes], units().flatMap((e) => e.targetsFor(Owes).map((other) => `${e} ${other}`))],
        'of change hooks': [Array.from(bars, String), units().map((entity) => `${entity},${entity.get(Unit).hp}`)],
      }),
    ],
    queryFaults: () =>
      faultsOfQueries({
        Unit: [world.query(Unit), units()],
        children: [world.query(Unit, ChildOf('*')), units().filter((entity) => entity.has(ChildOf('*')))],
        ...Object.fromEntries(
          units().flatMap((parent) => {
            const children = units().filter((entity) => entity.has(ChildOf(parent)));
            return [
              [`ChildOf(${parent})`, [world.query(ChildOf(parent)), children]],
              [`Children of ${parent}`, [parent.get(Children), children]],
            ];
          }),
        ),
      }),
    fields: ['Unit.hp', 'Bag.gold'],
    removable: ['Bag', 'Mesh', 'Frozen', 'Owes', 'ChildOf'],
    additions: (other) => [{ Frozen: {} }, { Owes: { [other]: { gold: 4 } } }],
  };
}
