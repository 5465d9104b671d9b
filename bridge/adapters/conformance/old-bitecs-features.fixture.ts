import { fromBitecs } from 'tickscope/bitecs';
import { freeIds } from '../bitecs/old/copies.fixture.js';
import { diceFrom, faultsOfQueries } from './dice.fixture.js';

const SIZE = 1200;

/**
 * A game on a copy of bitecs 0.3, with nested and array fields, values that stay in stores, `Changed`, enter and exit
 * queries, a query that it sorts, and queries that are first used late. Ids begin to be reused halfway. With
 * `recyclesByHand` they are reused from each flush on.
 */
export function oldBitecsFeatures(bitecs, seed, recyclesByHand = false) {
  const { addComponent, addEntity, Changed, defineComponent, defineQuery, Not, removeComponent, removeEntity } = bitecs;
  const { dice, roll, pick } = diceFrom(seed);
  const world = bitecs.createWorld();
  const components = {
    Unit: defineComponent({ serial: 'ui16', hp: 'i32' }, SIZE),
    // 0.3.38 cannot use a nested store that is smaller than the world.
    Body: defineComponent({ at: { x: 'f32', y: 'f32' } }),
    Heat: defineComponent({ value: 'f64' }, SIZE),
    Slots: defineComponent({ item: ['ui8', 3] }, SIZE),
    Frozen: defineComponent(),
  };
  const { Unit, Body, Heat, Slots, Frozen } = components;
  const has = (eid, component) => bitecs.hasComponent(world, component, eid);
  const [all, thawed, hot, frozen] = [[Unit], [Unit, Not(Frozen)], [Heat], [Frozen]].map((terms) => defineQuery(terms));
  const [bare, moved, packed] = [[Not(Heat)], [Changed(Body)], [Changed(Slots)]].map((terms) => defineQuery(terms));
  const [froze, thawedOut, died] = [bitecs.enterQuery(frozen), bitecs.exitQuery(frozen), bitecs.exitQuery(all)];

  const recruit = () => {
    const eid = addEntity(world);
    // The new entity keeps what an earlier one with its id has left in the stores.
    for (const component of [Unit, Body, Slots, ...(roll(2) === 0 ? [Heat] : [])])
      addComponent(world, component, eid, false);
    Unit.serial[eid] = ++dice.serial;
    Unit.hp[eid] += 10 + roll(20);
    Body.at.y[eid] = eid;
  };
  if (recyclesByHand) bitecs.enableManualEntityRecycling(world);
  for (let i = 0; i < 8; i++) recruit();
  if (!recyclesByHand) {
    for (let i = 0; i < 6; i++) removeEntity(world, pick(all(world)));
    freeIds(bitecs, world, 982);
  }

  const units = () => Array.from({ length: SIZE }, (_, eid) => eid).filter((eid) => has(eid, Unit));
  const describe = (eid) => [
    [Unit.serial[eid], Unit.hp[eid], has(eid, Frozen)],
    has(eid, Body) && [Body.at.x[eid], Body.at.y[eid]],
    has(eid, Heat) && Heat.value[eid],
    has(eid, Slots) && [...Slots.item[eid]],
  ];
  const bytes = () =>
    [Unit.serial, Unit.hp, Body.at.x, Body.at.y, Heat.value]
      .map((cells) => [...cells.subarray(0, SIZE)])
      .concat([Slots.item.slice(0, SIZE).map(String)]);
  return {
    adapter: () => fromBitecs(bitecs, world, { components, resources: { dice } }),
    dice,
    systems: (see) => ({
      cull: () => {
        dice.frame++;
        if (recyclesByHand && roll(4) === 0) bitecs.flushRemovedEntities(world);
        // The removals stay pending until a later system reads a query.
        for (const eid of [...all(world)]) if (roll(9) === 0) removeEntity(world, eid);
      },
      recruit: () => {
        for (let missing = 8 - units().length; missing > 0; missing--) recruit();
        if (roll(4) > 0) return;
        // No snapshot has this short-lived entity, but it still changes the free ids and the stores.
        const eid = addEntity(world);
        Slots.item[eid][1] += 3;
        Heat.value[eid] += 5;
        removeEntity(world, eid);
      },
      work: () => {
        for (const eid of thawed(world)) {
          Unit.hp[eid] += roll(3);
          if (has(eid, Body) && roll(3) === 0) Body.at.x[eid] = roll(2);
          if (roll(3) === 0) Slots.item[eid][roll(3)] = roll(2);
          Heat.value[eid] += roll(3);
        }
        const eid = pick(all(world));
        (has(eid, Frozen) ? removeComponent : addComponent)(world, Frozen, eid);
      },
      sort: () => {
        if (dice.frame % 7 === 0) all(world).sort((a, b) => Unit.hp[a] - Unit.hp[b]);
      },
      late: () => {
        const { frame } = dice;
        if (frame % 3 === 0) see([...froze(world)], [...thawedOut(world)], [...died(world)]);
        if (frame > 4 && frame % 2 === 0) see([...moved(world, frame % 4 === 0)]);
        if (frame > 10) see([...hot(world)], [...packed(world)]);
        if (frame > 20) see([...bare(world)]);
        if (frame === 25) bitecs.removeQuery(world, hot);
      },
    }),
    state: () => [dice, bitecs.getAllEntities?.(world), units().map((eid) => [eid, describe(eid)])],
    summary: () => units().map(describe),
    bytes,
    sceneFaults: () => [],
    queryFaults: () =>
      faultsOfQueries({
        Unit: [all(world), units()],
        thawed: [thawed(world), units().filter((eid) => !has(eid, Frozen))],
        Heat: [hot(world), units().filter((eid) => has(eid, Heat))],
      }),
    fields: ['Unit.hp', 'Body.at.x', 'Heat.value', 'Slots.item.1'],
    removable: ['Body', 'Heat', 'Slots', 'Frozen'],
    additions: () => [{ Frozen: {} }, { Heat: { value: 3 } }],
  };
}
