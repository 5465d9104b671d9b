import { createQuery, createWorld, trait } from 'koota';
import { CHURN, FRAGMENTS, MOVER_SHAPES, MOVERS, PER_FRAGMENT, shapeOf, times } from '../sizes.js';

const [Position, Velocity, Data, Marked] = [trait({ x: 0, y: 0 }), trait({ x: 1, y: 1 }), trait({ value: 0 }), trait()];
const world = createWorld();

function populate(count, shapes, ...traits) {
  const tags = times(shapes, () => trait());
  return times(count, (i) => world.spawn(...traits, tags[shapeOf(i, count, shapes)]));
}

export function move() {
  const all = populate(MOVERS, MOVER_SHAPES, Position, Velocity);
  const movers = createQuery(Position, Velocity);
  const step = ([{ x, y }, { x: vx, y: vy }], entities) => {
    for (let i = 0; i < entities.length; i++) {
      const id = entities[i].id();
      x[id] += vx[id];
      y[id] += vy[id];
    }
  };
  return { values: () => all.map((entity) => entity.get(Position).y), run: () => world.query(movers).useStores(step) };
}

export function fragments() {
  const all = populate(FRAGMENTS * PER_FRAGMENT, FRAGMENTS, Data);
  const holders = createQuery(Data);
  const step = ([{ value }], entities) => {
    for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
  };
  return { values: () => all.map((entity) => entity.get(Data).value), run: () => world.query(holders).useStores(step) };
}

export function churn() {
  const entities = times(CHURN, () => 0);
  return {
    count: () => world.query(Position).length,
    up() {
      for (let i = 0; i < CHURN; i++) entities[i] = world.spawn(Position);
    },
    down() {
      for (let i = 0; i < CHURN; i++) entities[i].destroy();
    },
  };
}

export function toggle() {
  const entities = populate(CHURN, 1, Position);
  return {
    count: () => world.query(Marked).length,
    up() {
      for (let i = 0; i < CHURN; i++) entities[i].add(Marked);
    },
    down() {
      for (let i = 0; i < CHURN; i++) entities[i].remove(Marked);
    },
  };
}
