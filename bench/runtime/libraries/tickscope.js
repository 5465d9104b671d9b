import { component, read, t, tag, World } from 'tickscope';
import { CHURN, FRAGMENTS, MOVER_SHAPES, MOVERS, PER_FRAGMENT, times } from '../sizes.js';

const Position = component('Position', { x: t.f32(), y: t.f32() });
const Velocity = component('Velocity', { x: t.f32(), y: t.f32() });
const Data = component('Data', { value: t.i32() });
const Marked = tag('Marked');
const world = new World();

function movers() {
  for (let i = 0; i < MOVER_SHAPES; i++)
    world.spawnMany(MOVERS / MOVER_SHAPES, Position, Velocity({ x: 1, y: 1 }), tag(`S${i}`));
  const query = world.query(Position, read(Velocity));
  return { query, values: () => query.readField(Position, 'y') };
}

export function move() {
  const { query, values } = movers();
  const step = (count, { x, y }, { x: vx, y: vy }) => {
    for (let i = 0; i < count; i++) {
      x[i] += vx[i];
      y[i] += vy[i];
    }
  };
  return { values, run: () => query.eachTable(step) };
}

export function moveEach() {
  const { query, values } = movers();
  const step = (_, pos, vel) => {
    pos.x += vel.x;
    pos.y += vel.y;
  };
  return { values, run: () => query.each(step) };
}

/** As in a real game, `each` has by now met many callbacks and components. */
export function moveEachAmongMany() {
  const Others = times(6, (i) => component(`Other${i}`, { x: t.f32(), y: t.f32() }));
  world.spawnMany(1000, ...Others);
  const callbacks = [
    (_, a) => a.x++,
    (_, a, b) => a.x + b.x,
    (_, a) => a.y--,
    (_, a, b) => a.y * b.y,
    (_, a, b) => b.x - a.y,
    (_, _a, b) => b.y++,
  ];
  for (let round = 0; round < 200; round++) {
    for (const [i, callback] of callbacks.entries()) world.query(Others[i], Others[(i + 1) % 6]).each(callback);
  }
  return moveEach();
}

/** The same work beside ten times as many entities, in 1,000 shapes, that do not match. */
export function moveAmongOthers() {
  for (let i = 0; i < 1000; i++) world.spawnMany(1000, Position, tag(`Idle${i}`));
  return move();
}

export function fragments() {
  for (let i = 0; i < FRAGMENTS; i++) world.spawnMany(PER_FRAGMENT, Data, tag(`F${i}`));
  const query = world.query(Data);
  const step = (count, { value }) => {
    for (let i = 0; i < count; i++) value[i] += 1;
  };
  return { values: () => query.readField(Data, 'value'), run: () => query.eachTable(step) };
}

export function churn() {
  const query = world.query(Position);
  const entities = new Float64Array(CHURN);
  return {
    count: () => query.count(),
    up() {
      for (let i = 0; i < CHURN; i++) entities[i] = world.spawn(Position);
    },
    down() {
      for (let i = 0; i < CHURN; i++) world.despawn(entities[i]);
    },
  };
}

export function churnBatch() {
  const query = world.query(Position);
  return { count: () => query.count(), up: () => world.spawnMany(CHURN, Position), down: () => query.despawn() };
}

export function toggle() {
  const entities = world.spawnMany(CHURN, Position);
  const marked = world.query(Marked);
  return {
    count: () => marked.count(),
    up() {
      for (let i = 0; i < CHURN; i++) world.add(entities[i], Marked);
    },
    down() {
      for (let i = 0; i < CHURN; i++) world.remove(entities[i], Marked);
    },
  };
}

export function toggleBatch() {
  world.spawnMany(CHURN, Position);
  const [placed, marked] = [world.query(Position), world.query(Marked)];
  return { count: () => marked.count(), up: () => placed.add(Marked), down: () => marked.remove(Marked) };
}
