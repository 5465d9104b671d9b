import { World } from 'miniplex';
import { fromMiniplex } from 'tickscope/miniplex';
import { diceFrom, faultsOfQueries, Scene } from './dice.fixture.js';

const isHealthy = ({ Unit }) => Unit.hp % 2 === 0;

/** A game with links, ids, listeners, a predicate, a query that is disconnected, and queries that are first read late. */
export function miniplexFeatures(seed) {
  const { dice, roll, pick } = diceFrom(seed);
  const world = new World();
  const [all, drawn, frozen] = [world.with('Unit'), world.with('Mesh'), world.with('Unit', 'Frozen')];
  const healthy = all.where(isHealthy);

  const scene = new Scene();
  drawn.onEntityAdded.subscribe(({ Mesh }) => scene.add(Mesh));
  drawn.onEntityRemoved.subscribe(({ Mesh }) => scene.remove(Mesh));
  const [listed, lit] = [new Set(), new Set()];
  for (const [bucket, set] of [
    [world, listed],
    [healthy, lit],
  ]) {
    bucket.onEntityAdded.subscribe((entity) => set.add(entity));
    bucket.onEntityRemoved.subscribe((entity) => set.delete(entity));
  }

  const mesh = () => ({ name: `mesh ${++dice.serial}` });
  const recruit = () =>
    world.add({ Unit: { serial: ++dice.serial, hp: 10 + roll(20) }, Bag: { gold: 0, finds: [] }, Mesh: mesh() });
  for (let i = 0; i < 8; i++) recruit();

  // miniplex can leave a gap in a query that was disconnected, and a replay has to have the same.
  const serialsIn = (entities) => Array.from(entities, (entity) => entity?.Unit.serial);
  const describe = ({ Unit, Bag, Mesh, Frozen, Rival }) => [Unit, Bag, Mesh, Frozen, Rival?.Unit.serial];
  return {
    adapter: () => fromMiniplex(world, { resources: { dice } }),
    dice,
    systems: (see) => ({
      churn: () => {
        dice.frame++;
        if (roll(3) === 0) world.remove(pick(all.entities));
        while (all.size < 8) recruit();
        // This entity is added and removed within one system, so no snapshot has it, but it still uses up an id.
        if (roll(4) === 0) world.remove(world.entity(world.id(recruit())));
      },
      relate: () => {
        const [one, other] = [0, 1].map(() => pick(all.entities));
        world.update(one, { Rival: other });
        see(world.id(other));
      },
      work: () => {
        for (const entity of all.without('Frozen')) {
          world.update(entity, ({ Unit }) => ({ Unit: { ...Unit, hp: Unit.hp + roll(3) } }));
          if (roll(9) === 0) entity.Bag?.finds.push(roll(9));
        }
        const entity = pick(all.entities);
        if (entity.Frozen) world.removeComponent(entity, 'Frozen');
        else world.addComponent(entity, 'Frozen', true);
        if (roll(3) > 0) return;
        world.removeComponent(entity, 'Mesh');
        world.addComponent(entity, 'Mesh', mesh());
      },
      late: () => {
        see(serialsIn(healthy));
        if (dice.frame > 5) see(serialsIn(world.with('Rival')));
        if (dice.frame > 10 && dice.frame % 4 === 0) see(serialsIn(frozen), frozen.disconnect().isConnected);
      },
    }),
    state: () => [dice, world.entities.map(describe), frozen.isConnected, world.entities.map((e) => frozen.has(e))],
    summary: () => world.entities.map(describe),
    bytes: () => [world.entities.map(Object.keys), world.nextId, [...world.idToEntity.keys()]],
    sceneFaults: () => [
      ...scene.faultsGiven(world.entities.flatMap(({ Mesh }) => Mesh ?? [])),
      ...faultsOfQueries({
        "of the world's listeners": [[...listed], world.entities],
        "of a predicate's listeners": [[...lit], world.entities.filter(isHealthy)],
      }),
    ],
    queryFaults: () =>
      faultsOfQueries({
        Unit: [all.entities, world.entities],
        thawed: [all.without('Frozen').entities, world.entities.filter(({ Frozen }) => !Frozen)],
      }),
    fields: ['Unit.hp', 'Bag.gold'],
    removable: ['Bag', 'Mesh', 'Frozen', 'Rival'],
    additions: () => [{ Frozen: true }],
  };
}
