import { createEntitySystem, World } from 'piecs/dist/index.mjs';
import { CHURN, FRAGMENTS, MOVER_SHAPES, MOVERS, PER_FRAGMENT, shapeOf, times } from '../sizes.js';

const world = new World();
const [Position, Velocity, Marked] = times(3, () => world.createComponentId());

function populate(count, shapes, components, step) {
  const prefabs = times(shapes, () => world.prefabricate([...components, world.createComponentId()]));
  world.registerSystem(createEntitySystem(step, (query) => query.every(...components)));
  world.initialize();
  for (let i = 0; i < count; i++) world.createEntity(prefabs[shapeOf(i, count, shapes)]);
  return () => world.update();
}

export function move() {
  const [x, y, vx, vy] = [0, 0, 1, 1].map((value) => new Float32Array(MOVERS).fill(value));
  const run = populate(MOVERS, MOVER_SHAPES, [Position, Velocity], (entities) => {
    for (let i = 0, count = entities.length; i < count; i++) {
      const entity = entities[i];
      x[entity] += vx[entity];
      y[entity] += vy[entity];
    }
  });
  return { run, values: () => y };
}

export function fragments() {
  const value = new Int32Array(FRAGMENTS * PER_FRAGMENT);
  const run = populate(value.length, FRAGMENTS, [Position], (entities) => {
    for (let i = 0, count = entities.length; i < count; i++) value[entities[i]] += 1;
  });
  return { run, values: () => value };
}

export function churn() {
  const placed = world.prefabricate([Position]);
  const entities = times(CHURN, () => 0);
  world.initialize();
  return {
    count: () => placed.entities.length,
    up() {
      for (let i = 0; i < CHURN; i++) entities[i] = world.createEntity(placed);
    },
    down() {
      for (let i = 0; i < CHURN; i++) world.deleteEntity(entities[i]);
    },
  };
}

export function toggle() {
  const [placed, marked] = [world.prefabricate([Position]), world.prefabricate([Position, Marked])];
  world.initialize();
  const entities = times(CHURN, () => world.createEntity(placed));
  return {
    count: () => marked.entities.length,
    up() {
      for (let i = 0; i < CHURN; i++) world.transformEntity(entities[i], marked);
    },
    down() {
      for (let i = 0; i < CHURN; i++) world.transformEntity(entities[i], placed);
    },
  };
}
