import { Vector3 } from 'three';
import { spawnBubble } from './entities.js';
import { HALF_HEIGHT, HALF_WIDTH } from './scene.js';
import { world } from './world.js';

export const fish = world.with('fish', 'mesh', 'velocity', 'neighbours');
const players = world.with('player', 'mesh', 'velocity', 'energy');
const movers = world.with('mesh', 'velocity');
const stingers = world.with('sting', 'mesh');
const mortal = world.with('lifetime');

const force = new Vector3();
const offset = new Vector3();

export function steer(keys, dt) {
  for (const player of players) {
    const { position } = player.mesh;
    force.set(
      (keys.ArrowRight || keys.KeyD ? 1 : 0) - (keys.ArrowLeft || keys.KeyA ? 1 : 0),
      (keys.ArrowUp || keys.KeyW ? 1 : 0) - (keys.ArrowDown || keys.KeyS ? 1 : 0),
      0,
    );
    if (Math.abs(position.x) > HALF_WIDTH - 3) force.x = -Math.sign(position.x);
    if (Math.abs(position.y) > HALF_HEIGHT - 3) force.y = -Math.sign(position.y);
    player.velocity.lerp(force.setLength(keys.Space ? 18 : 10), 4 * dt);
  }
}

export function findNeighbours(grid) {
  grid.clear();
  for (const entity of fish) grid.insert(entity);
  for (const entity of fish) entity.neighbours = grid.near(entity.mesh.position).filter((other) => other !== entity);
}

export function flock(dt) {
  for (const { mesh, velocity, neighbours } of fish) {
    force.set(Math.random() - 0.5, Math.random() - 0.5, 0).multiplyScalar(12);
    for (const other of neighbours) {
      offset.subVectors(other.mesh.position, mesh.position);
      force.addScaledVector(offset, 1.5 / neighbours.length - 1.5 / (offset.lengthSq() + 0.05));
      force.addScaledVector(other.velocity, 1.5 / neighbours.length);
    }
    if (Math.abs(mesh.position.x) > HALF_WIDTH - 3) force.x -= Math.sign(mesh.position.x) * 20;
    if (Math.abs(mesh.position.y) > HALF_HEIGHT - 3) force.y -= Math.sign(mesh.position.y) * 20;
    velocity.addScaledVector(force, dt).clampLength(3, 7);
  }
}

export function flee(hunter, dt) {
  for (const { mesh, velocity } of fish) {
    offset.subVectors(mesh.position, hunter.mesh.position).setZ(0);
    if (offset.length() < 6) velocity.addScaledVector(offset.normalize(), 30 * dt);
  }
}

export function move(dt) {
  for (const { mesh, velocity, lifetime } of movers) {
    mesh.position.addScaledVector(velocity, dt);
    if (lifetime === undefined) mesh.rotation.z = Math.atan2(velocity.y, velocity.x);
  }
}

/** Gives the number of fish eaten. */
export function eat(hunter) {
  let eaten = 0;
  for (const entity of fish) {
    if (entity.mesh.position.distanceTo(hunter.mesh.position) > 1.9) continue;
    for (let i = 0; i < 3; i++) spawnBubble(entity.mesh.position);
    world.remove(entity);
    hunter.energy = Math.min(100, hunter.energy + 3);
    eaten++;
  }
  return eaten;
}

export function sting(hunter, dt) {
  for (const entity of stingers) {
    if (entity.mesh.position.distanceTo(hunter.mesh.position) < 2.4) hunter.energy -= entity.sting * dt;
  }
}

export function expire(dt) {
  for (const entity of mortal) {
    entity.lifetime -= dt;
    if (entity.lifetime <= 0) world.remove(entity);
  }
}
