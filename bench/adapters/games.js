// One game in each library's own idiom: entities move, bounce and wear out, and ten are replaced in every frame.

export const SIZE = 10_000;
const CHURN = 10;

const times = (count, run) => Array.from({ length: count }, (_, i) => run(i));

async function miniplex() {
  const [{ World }, { fromMiniplex }] = await Promise.all([import('miniplex'), import('tickscope/miniplex')]);
  const world = new World();
  const spawn = (i) =>
    world.add({
      position: { x: i + 0.5, y: 0.5 },
      velocity: { x: 1.5, y: 0.5 },
      health: 100,
      ...(i % 4 === 0 && { enemy: true }),
    });
  times(SIZE, spawn);
  const [movers, enemies] = [world.with('position', 'velocity'), world.with('health', 'enemy')];
  const systems = {
    move(dt) {
      for (const { position, velocity } of movers) {
        position.x += velocity.x * dt;
        position.y += velocity.y * dt;
      }
    },
    bounce() {
      for (const { position, velocity } of movers) if (position.x > SIZE) velocity.x = -1.5;
    },
    wear() {
      for (const enemy of enemies) enemy.health--;
    },
    replace: () => times(CHURN, (i) => world.remove(movers.entities[i * 997]) && spawn(i)),
  };
  return { systems, adapter: () => fromMiniplex(world) };
}

async function koota() {
  const [library, { fromKoota }] = await Promise.all([import('koota'), import('tickscope/koota')]);
  const { trait, createWorld } = library;
  const components = {
    Position: trait({ x: 0.5, y: 0.5 }),
    Velocity: trait({ x: 1.5, y: 0.5 }),
    Health: trait({ hp: 100 }),
    Enemy: trait(),
  };
  const { Position, Velocity, Health, Enemy } = components;
  const world = createWorld();
  const spawn = (i) => world.spawn(Position({ x: i + 0.5 }), Velocity, Health, ...(i % 4 === 0 ? [Enemy] : []));
  times(SIZE, spawn);
  const systems = {
    move: (dt) =>
      world.query(Position, Velocity).updateEach(([position, velocity]) => {
        position.x += velocity.x * dt;
        position.y += velocity.y * dt;
      }),
    bounce: () =>
      world.query(Position, Velocity).updateEach(([position, velocity]) => {
        if (position.x > SIZE) velocity.x = -1.5;
      }),
    wear: () => world.query(Health, Enemy).updateEach(([health]) => health.hp--),
    replace() {
      const all = world.query(Position, Velocity);
      times(CHURN, (i) => all[i * 997].destroy() ?? spawn(i));
    },
  };
  return { systems, adapter: () => fromKoota(library, world, { components }) };
}

async function bitecs(isOld) {
  const [library, { fromBitecs }] = await Promise.all([
    import(isOld ? 'bitecs3' : 'bitecs'),
    import('tickscope/bitecs'),
  ]);
  const define = (...keys) =>
    isOld
      ? library.defineComponent(Object.fromEntries(keys.map((key) => [key, 'f32'])))
      : Object.fromEntries(keys.map((key) => [key, new Float32Array(2 * SIZE)]));
  const components = { Position: define('x', 'y'), Velocity: define('x', 'y'), Health: define('hp'), Enemy: define() };
  const { Position, Velocity, Health, Enemy } = components;
  const world = library.createWorld();
  const queryOf = (terms) => (isOld ? library.defineQuery(terms) : () => library.query(world, terms));
  const [movers, enemies] = [queryOf([Position, Velocity]), queryOf([Health, Enemy])];
  const spawn = (i) => {
    const eid = library.addEntity(world);
    for (const component of [Position, Velocity, Health, ...(i % 4 === 0 ? [Enemy] : [])])
      library.addComponent(world, ...(isOld ? [component, eid] : [eid, component]));
    [Position.x[eid], Velocity.x[eid], Velocity.y[eid], Health.hp[eid]] = [i, 1.5, 0.5, 100];
  };
  times(SIZE, spawn);
  const systems = {
    move(dt) {
      for (const eid of movers(world)) {
        Position.x[eid] += Velocity.x[eid] * dt;
        Position.y[eid] += Velocity.y[eid] * dt;
      }
    },
    bounce() {
      for (const eid of movers(world)) if (Position.x[eid] > SIZE) Velocity.x[eid] = -1.5;
    },
    wear() {
      for (const eid of enemies(world)) Health.hp[eid]--;
    },
    replace() {
      const all = movers(world);
      times(CHURN, (i) => library.removeEntity(world, all[i * 997]) ?? spawn(i));
    },
  };
  return { systems, adapter: () => fromBitecs(library, world, { components }) };
}

export const GAMES = { miniplex, koota, 'bitecs 0.4': () => bitecs(false), 'bitecs 0.3': () => bitecs(true) };
