import { ECS, types } from 'wolf-ecs';
import { CHURN, FRAGMENTS, MOVER_SHAPES, MOVERS, PER_FRAGMENT, shapeOf, times } from '../sizes.js';

const ecs = new ECS(MOVERS);
const [Position, Velocity] = times(2, () => ecs.defineComponent({ x: types.f32, y: types.f32 }));
const Data = ecs.defineComponent({ value: types.i32 });
const Marked = ecs.defineComponent();

function populate(count, shapes, ...components) {
  const tags = times(shapes, () => ecs.defineComponent());
  return times(count, (i) => {
    const entity = ecs.createEntity();
    for (const component of [...components, tags[shapeOf(i, count, shapes)]]) ecs.addComponent(entity, component);
    return entity;
  });
}

const sizeOf = (query) => query.a.reduce((sum, { e }) => sum + e.length, 0);

export function move() {
  populate(MOVERS, MOVER_SHAPES, Position, Velocity);
  const query = ecs.createQuery(Position, Velocity);
  const { x, y } = Position;
  const [vx, vy] = [Velocity.x.fill(1), Velocity.y.fill(1)];
  return {
    values: () => y,
    run() {
      for (let i = 0; i < query.a.length; i++) {
        const entities = query.a[i].e;
        for (let j = entities.length - 1; j >= 0; j--) {
          const entity = entities[j];
          x[entity] += vx[entity];
          y[entity] += vy[entity];
        }
      }
    },
  };
}

export function fragments() {
  const all = populate(FRAGMENTS * PER_FRAGMENT, FRAGMENTS, Data);
  const query = ecs.createQuery(Data);
  const { value } = Data;
  return {
    values: () => all.map((entity) => value[entity]),
    run() {
      for (let i = 0; i < query.a.length; i++) {
        const entities = query.a[i].e;
        for (let j = entities.length - 1; j >= 0; j--) value[entities[j]] += 1;
      }
    },
  };
}

export function churn() {
  const query = ecs.createQuery(Position);
  const entities = times(CHURN, () => 0);
  return {
    count: () => sizeOf(query),
    up() {
      for (let i = 0; i < CHURN; i++) {
        entities[i] = ecs.createEntity();
        ecs.addComponent(entities[i], Position);
      }
    },
    down() {
      for (let i = 0; i < CHURN; i++) ecs.destroyEntity(entities[i]);
    },
  };
}

export function toggle() {
  const entities = populate(CHURN, 1, Position);
  const query = ecs.createQuery(Marked);
  return {
    count: () => sizeOf(query),
    up() {
      for (let i = 0; i < CHURN; i++) ecs.addComponent(entities[i], Marked);
    },
    down() {
      for (let i = 0; i < CHURN; i++) ecs.removeComponent(entities[i], Marked);
    },
  };
}
