import { addComponent, addEntity, asBuffer, createWorld, query, removeComponent, removeEntity } from 'bitecs';
import { CHURN, FRAGMENTS, MOVER_SHAPES, MOVERS, PER_FRAGMENT, shapeOf, times } from '../sizes.js';

const vector = () => ({ x: new Float32Array(MOVERS + 1), y: new Float32Array(MOVERS + 1) });
const [Position, Velocity, Marked] = [vector(), vector(), {}];
const world = createWorld();

function populate(count, shapes, ...components) {
  const tags = times(shapes, () => ({}));
  return times(count, (i) => {
    const entity = addEntity(world);
    for (const component of [...components, tags[shapeOf(i, count, shapes)]]) addComponent(world, entity, component);
    return entity;
  });
}

export function move() {
  const all = populate(MOVERS, MOVER_SHAPES, Position, Velocity);
  const { x, y } = Position;
  const [vx, vy] = [Velocity.x.fill(1), Velocity.y.fill(1)];
  const terms = [Position, Velocity];
  return {
    values: () => all.map((entity) => y[entity]),
    run() {
      const entities = query(world, terms, asBuffer);
      for (let i = 0; i < entities.length; i++) {
        const entity = entities[i];
        x[entity] += vx[entity];
        y[entity] += vy[entity];
      }
    },
  };
}

export function fragments() {
  const value = new Int32Array(FRAGMENTS * PER_FRAGMENT + 1);
  const terms = [{ value }];
  const all = populate(FRAGMENTS * PER_FRAGMENT, FRAGMENTS, ...terms);
  return {
    values: () => all.map((entity) => value[entity]),
    run() {
      const entities = query(world, terms, asBuffer);
      for (let i = 0; i < entities.length; i++) value[entities[i]] += 1;
    },
  };
}

export function churn() {
  const entities = times(CHURN, () => 0);
  return {
    count: () => query(world, [Position]).length,
    up() {
      for (let i = 0; i < CHURN; i++) {
        entities[i] = addEntity(world);
        addComponent(world, entities[i], Position);
      }
    },
    down() {
      for (let i = 0; i < CHURN; i++) removeEntity(world, entities[i]);
    },
  };
}

export function toggle() {
  const entities = populate(CHURN, 1, Position);
  return {
    count: () => query(world, [Marked]).length,
    up() {
      for (let i = 0; i < CHURN; i++) addComponent(world, entities[i], Marked);
    },
    down() {
      for (let i = 0; i < CHURN; i++) removeComponent(world, entities[i], Marked);
    },
  };
}
