import { World } from 'miniplex';
import { CHURN, FRAGMENTS, MOVER_SHAPES, MOVERS, PER_FRAGMENT, shapeOf, times } from '../sizes.js';

const world = new World();

const populate = (count, shapes, make) =>
  times(count, (i) => world.add(Object.assign(make(), { [`shape${shapeOf(i, count, shapes)}`]: true })));

export function move() {
  const all = populate(MOVERS, MOVER_SHAPES, () => ({ position: { x: 0, y: 0 }, velocity: { x: 1, y: 1 } }));
  const movers = world.with('position', 'velocity');
  return {
    values: () => all.map(({ position }) => position.y),
    run() {
      const { entities } = movers;
      for (let i = 0; i < entities.length; i++) {
        const { position, velocity } = entities[i];
        position.x += velocity.x;
        position.y += velocity.y;
      }
    },
  };
}

export function fragments() {
  const all = populate(FRAGMENTS * PER_FRAGMENT, FRAGMENTS, () => ({ value: 0 }));
  const holders = world.with('value');
  return {
    values: () => all.map(({ value }) => value),
    run() {
      const { entities } = holders;
      for (let i = 0; i < entities.length; i++) entities[i].value += 1;
    },
  };
}

export function churn() {
  const placed = world.with('position');
  const entities = times(CHURN, () => ({}));
  return {
    count: () => placed.entities.length,
    up() {
      for (let i = 0; i < CHURN; i++) entities[i] = world.add({ position: { x: 0, y: 0 } });
    },
    down() {
      for (let i = 0; i < CHURN; i++) world.remove(entities[i]);
    },
  };
}

export function toggle() {
  const entities = populate(CHURN, 1, () => ({ position: { x: 0, y: 0 } }));
  const marked = world.with('marked');
  return {
    count: () => marked.entities.length,
    up() {
      for (let i = 0; i < CHURN; i++) world.addComponent(entities[i], 'marked', true);
    },
    down() {
      for (let i = 0; i < CHURN; i++) world.removeComponent(entities[i], 'marked');
    },
  };
}
