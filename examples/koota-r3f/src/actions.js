import { createActions } from 'koota';
import { Euler, Vector3 } from 'three';
import {
  ARENA_RADIUS,
  Chase,
  Health,
  IsBullet,
  IsDrone,
  IsPlayer,
  IsSpark,
  Lifetime,
  Transform,
  Velocity,
} from './traits.js';
import { stats } from './world.js';

const facing = (angle) => new Vector3(Math.sin(angle), 0, Math.cos(angle));
const anyDirection = () => facing(Math.random() * Math.PI * 2);

export const actions = createActions((world) => ({
  newGame() {
    for (const entity of world.query(Transform)) entity.destroy();
    stats.score = 0;
    world.spawn(IsPlayer, Transform, Velocity, Health);
  },

  spawnDrone() {
    const position = anyDirection().multiplyScalar(ARENA_RADIUS);
    world.spawn(IsDrone, Transform({ position }), Velocity, Chase({ speed: 2 + Math.random() * 2 }));
  },

  spawnBullet(from, angle) {
    world.spawn(
      IsBullet,
      Transform({ position: facing(angle).add(from), rotation: new Euler(0, angle, 0) }),
      Velocity(facing(angle).multiplyScalar(18)),
      Lifetime({ seconds: 0.8 }),
    );
  },

  explode(entity) {
    const { position } = entity.get(Transform);
    for (let i = 0; i < 8; i++) {
      world.spawn(
        IsSpark,
        Transform({ position: position.clone() }),
        Velocity(anyDirection().multiplyScalar(2 + Math.random() * 6)),
        Lifetime({ seconds: 0.2 + Math.random() * 0.4 }),
      );
    }
    entity.destroy();
  },
}));
