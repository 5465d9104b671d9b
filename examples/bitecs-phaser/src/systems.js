import { defineQuery, defineSystem, enterQuery, entityExists, exitQuery, removeComponent, removeEntity } from 'bitecs';
import Phaser from 'phaser';
import {
  HEIGHT,
  Homing,
  Lifetime,
  Missile,
  Position,
  Rock,
  Rotation,
  Ship,
  Sprite,
  TEXTURES,
  Velocity,
  WIDTH,
} from './components.js';
import { addDust, addMissile, addRock } from './entities.js';
import { addScore } from './score.js';

const shipQuery = defineQuery([Ship]);
const rockQuery = defineQuery([Rock]);

const distance = (a, b) => Math.hypot(Position.x[a] - Position.x[b], Position.y[a] - Position.y[b]);

export function createSteerSystem(cursors) {
  return defineSystem((world) => {
    for (const eid of shipQuery(world)) {
      const thrust = cursors.up.isDown ? 320 : 0;
      Rotation.spin[eid] = (cursors.right.isDown - cursors.left.isDown) * 4;
      Velocity.x[eid] += (Math.cos(Rotation.angle[eid]) * thrust - Velocity.x[eid]) * world.dt;
      Velocity.y[eid] += (Math.sin(Rotation.angle[eid]) * thrust - Velocity.y[eid]) * world.dt;
    }
    return world;
  });
}

export function createFireSystem(cursors) {
  let cooldown = 0;
  return defineSystem((world) => {
    cooldown -= world.dt;
    if (!cursors.space.isDown || cooldown > 0) return world;
    for (const ship of shipQuery(world)) {
      const [nearest] = [...rockQuery(world)].sort((a, b) => distance(ship, a) - distance(ship, b));
      addMissile(world, ship, nearest);
    }
    cooldown = 0.3;
    return world;
  });
}

export function createWaveSystem() {
  let wave = 0;
  return defineSystem((world) => {
    if (rockQuery(world).length > 0) return world;
    wave++;
    for (let i = 0; i < 4 + wave; i++) addRock(world, Math.random() * WIDTH, 0, 3);
    return world;
  });
}

export function createHomingSystem() {
  const query = defineQuery([Homing, Position, Velocity, Rotation]);
  return defineSystem((world) => {
    for (const eid of query(world)) {
      const target = Homing.target[eid];
      if (!entityExists(world, target)) {
        removeComponent(world, Homing, eid);
        continue;
      }
      const wanted = Math.atan2(Position.y[target] - Position.y[eid], Position.x[target] - Position.x[eid]);
      Rotation.angle[eid] += Phaser.Math.Angle.Wrap(wanted - Rotation.angle[eid]) * 3 * world.dt;
      Velocity.x[eid] = Math.cos(Rotation.angle[eid]) * 340;
      Velocity.y[eid] = Math.sin(Rotation.angle[eid]) * 340;
    }
    return world;
  });
}

export function createMoveSystem() {
  const query = defineQuery([Position, Velocity, Rotation]);
  return defineSystem((world) => {
    for (const eid of query(world)) {
      Position.x[eid] = Phaser.Math.Wrap(Position.x[eid] + Velocity.x[eid] * world.dt, 0, WIDTH);
      Position.y[eid] = Phaser.Math.Wrap(Position.y[eid] + Velocity.y[eid] * world.dt, 0, HEIGHT);
      Rotation.angle[eid] += Rotation.spin[eid] * world.dt;
    }
    return world;
  });
}

export function createCollideSystem() {
  const missileQuery = defineQuery([Missile]);
  return defineSystem((world) => {
    for (const rock of [...rockQuery(world)]) {
      const size = Rock.size[rock];
      const touches = (eid) => distance(rock, eid) < size * 13 + 6;
      const missile = missileQuery(world).find(touches);
      const ship = shipQuery(world).find((eid) => Ship.shield[eid] <= 0 && touches(eid));
      if (missile !== undefined) {
        removeEntity(world, missile);
        addScore(60 / size);
      } else if (ship !== undefined) {
        Ship.lives[ship]--;
        Ship.shield[ship] = 3;
      } else continue;
      addDust(world, Position.x[rock], Position.y[rock]);
      if (size > 1) for (let i = 0; i < 2; i++) addRock(world, Position.x[rock], Position.y[rock], size - 1);
      removeEntity(world, rock);
    }
    return world;
  });
}

export function createTimerSystem() {
  const query = defineQuery([Lifetime]);
  return defineSystem((world) => {
    for (const eid of shipQuery(world)) Ship.shield[eid] = Math.max(0, Ship.shield[eid] - world.dt);
    for (const eid of query(world)) {
      Lifetime.seconds[eid] -= world.dt;
      if (Lifetime.seconds[eid] <= 0) removeEntity(world, eid);
    }
    return world;
  });
}

export function createSpriteSystem(scene) {
  const sprites = new Map();
  const query = defineQuery([Sprite, Position, Rotation]);
  const entered = enterQuery(query);
  const exited = exitQuery(query);
  return defineSystem((world) => {
    for (const eid of entered(world)) {
      const texture = TEXTURES[Sprite.texture[eid]];
      sprites.set(eid, scene.add.sprite(0, 0, texture).setDepth(texture === 'ship' ? 1 : 0));
    }
    for (const eid of query(world)) {
      const sprite = sprites.get(eid);
      sprite.setPosition(Position.x[eid], Position.y[eid]);
      sprite.setRotation(Rotation.angle[eid]);
      sprite.setScale(Sprite.scale[eid]);
    }
    for (const eid of exited(world)) {
      sprites.get(eid)?.destroy();
      sprites.delete(eid);
    }
    return world;
  });
}
