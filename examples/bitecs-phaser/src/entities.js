import { addComponent, addEntity } from 'bitecs';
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

const anyAngle = () => Math.random() * Math.PI * 2;

function addBody(world, texture, x, y, angle, speed) {
  const eid = addEntity(world);
  for (const component of [Position, Velocity, Rotation, Sprite]) addComponent(world, component, eid);
  Position.x[eid] = x;
  Position.y[eid] = y;
  Velocity.x[eid] = Math.cos(angle) * speed;
  Velocity.y[eid] = Math.sin(angle) * speed;
  Rotation.angle[eid] = angle;
  Rotation.spin[eid] = 0;
  Sprite.texture[eid] = TEXTURES.indexOf(texture);
  Sprite.scale[eid] = 1;
  return eid;
}

export function addShip(world) {
  const eid = addBody(world, 'ship', WIDTH / 2, HEIGHT / 2, -Math.PI / 2, 0);
  addComponent(world, Ship, eid);
  Ship.lives[eid] = 3;
  Ship.shield[eid] = 3;
  return eid;
}

export function addRock(world, x, y, size) {
  const eid = addBody(world, 'rock', x, y, anyAngle(), 30 + (Math.random() * 120) / size);
  addComponent(world, Rock, eid);
  Rock.size[eid] = size;
  Rotation.spin[eid] = Math.random() * 2 - 1;
  Sprite.scale[eid] = size / 3;
}

export function addMissile(world, ship, target) {
  const eid = addBody(world, 'missile', Position.x[ship], Position.y[ship], Rotation.angle[ship], 340);
  addComponent(world, Missile, eid);
  addComponent(world, Lifetime, eid);
  Lifetime.seconds[eid] = 1;
  if (target === undefined) return;
  addComponent(world, Homing, eid);
  Homing.target[eid] = target;
}

export function addDust(world, x, y) {
  for (let i = 0; i < 8; i++) {
    const eid = addBody(world, 'dust', x, y, anyAngle(), 40 + Math.random() * 120);
    addComponent(world, Lifetime, eid);
    Lifetime.seconds[eid] = 0.2 + Math.random() * 0.5;
  }
}
