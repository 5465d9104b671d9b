// One world in each library's own idiom: every entity has six numbers, and there are ten systems.
// One system moves every entity, two write to a tenth of them, and the rest only read.

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function tenSystems({ move, steer, wear, read }) {
  return { move, steer, wear, ...Object.fromEntries(times(7, (i) => [`read${i}`, read])) };
}

export let sink = 0;

async function bitecs(size) {
  const [library, { fromBitecs }] = await Promise.all([import('bitecs'), import('tickscope/bitecs')]);
  const store = (...keys) => Object.fromEntries(keys.map((key) => [key, new Float32Array(size + 1)]));
  const components = { Position: store('x', 'y'), Velocity: store('x', 'y'), Health: store('hp', 'max') };
  const { Position, Velocity, Health } = components;
  const world = library.createWorld();
  for (const eid of times(size, () => library.addEntity(world, Position, Velocity, Health)))
    [Position.x[eid], Velocity.x[eid], Velocity.y[eid], Health.hp[eid], Health.max[eid]] = [eid, 1.5, 0.5, 1e6, 1e6];
  const [movers, living] = [() => library.query(world, [Position, Velocity]), () => library.query(world, [Health])];
  const systems = tenSystems({
    move() {
      for (const eid of movers()) {
        Position.x[eid] += Velocity.x[eid];
        Position.y[eid] += Velocity.y[eid];
      }
    },
    steer() {
      for (let all = movers(), i = 0; i < size; i += 10) Velocity.x[all[i]] *= -1;
    },
    wear() {
      for (let all = living(), i = 0; i < size; i += 10) Health.hp[all[i]]--;
    },
    read() {
      sink += Health.hp[living()[0]];
    },
  });
  return { systems, adapter: () => fromBitecs(library, world, { components }) };
}

async function koota(size) {
  const [library, { fromKoota }] = await Promise.all([import('koota'), import('tickscope/koota')]);
  const { trait, createWorld, getStore } = library;
  const components = {
    Position: trait({ x: 0.5, y: 0.5 }),
    Velocity: trait({ x: 1.5, y: 0.5 }),
    Health: trait({ hp: 1e6, max: 1e6 }),
  };
  const { Position, Velocity, Health } = components;
  const world = createWorld();
  times(size, (i) => world.spawn(Position({ x: i + 0.5 }), Velocity, Health));
  const [position, velocity, health] = [Position, Velocity, Health].map((each) => getStore(world, each));
  // The systems go straight to the stores, so that their own time does not drown what is measured.
  const ids = world.query(Position, Velocity).map((entity) => entity.id());
  world.query(Health);
  const systems = tenSystems({
    move() {
      for (const id of ids) {
        position.x[id] += velocity.x[id];
        position.y[id] += velocity.y[id];
      }
    },
    steer() {
      for (let i = 0; i < size; i += 10) velocity.x[ids[i]] *= -1;
    },
    wear() {
      for (let i = 0; i < size; i += 10) health.hp[ids[i]]--;
    },
    read() {
      sink += health.hp[ids[0]];
    },
  });
  return { systems, adapter: () => fromKoota(library, world, { components }) };
}

export const objectEntities = (size) =>
  times(size, (i) => ({
    position: { x: i + 0.5, y: 0.5 },
    velocity: { x: 1.5, y: 0.5 },
    health: { hp: 1e6, max: 1e6 },
  }));

async function miniplex(size) {
  const [{ World }, { fromMiniplex }] = await Promise.all([import('miniplex'), import('tickscope/miniplex')]);
  const world = new World(objectEntities(size));
  const [movers, living] = [world.with('position', 'velocity'), world.with('health')];
  const systems = tenSystems({
    move() {
      for (const { position, velocity } of movers.entities) {
        position.x += velocity.x;
        position.y += velocity.y;
      }
    },
    steer() {
      for (let all = movers.entities, i = 0; i < size; i += 10) all[i].velocity.x *= -1;
    },
    wear() {
      for (let all = living.entities, i = 0; i < size; i += 10) all[i].health.hp--;
    },
    read() {
      sink += living.entities[0].health.hp;
    },
  });
  return { systems, adapter: () => fromMiniplex(world) };
}

export const WORLDS = { bitecs, koota, miniplex };
