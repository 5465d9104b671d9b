import { useFrame } from '@react-three/fiber';
import { useActions, useQueryFirst, useWorld } from 'koota/react';
import { useRef } from 'react';
import { Vector3 } from 'three';
import { actions } from './actions.js';
import { isDown } from './keys.js';
import { ARENA_RADIUS, Chase, Health, IsBullet, IsDrone, IsPlayer, Lifetime, Transform, Velocity } from './traits.js';
import { stats } from './world.js';

const wanted = new Vector3();
const CAMERA_OFFSET = new Vector3(0, 19, 12);

// A tab that was in the background comes back with a long delta.
const clamp = (delta) => Math.min(delta, 0.05);

function Steer() {
  const world = useWorld();
  useFrame((_, delta) => {
    wanted.set(
      isDown('ArrowRight', 'KeyD') - isDown('ArrowLeft', 'KeyA'),
      0,
      isDown('ArrowDown', 'KeyS') - isDown('ArrowUp', 'KeyW'),
    );
    world.query(Transform, Velocity, IsPlayer).updateEach(([{ rotation }, velocity]) => {
      velocity.lerp(wanted.setLength(8), clamp(delta) * 8);
      if (wanted.lengthSq() > 0) rotation.y = Math.atan2(velocity.x, velocity.z);
    });
  });
  return null;
}

function Shoot() {
  const player = useQueryFirst(IsPlayer, Transform);
  const { spawnBullet } = useActions(actions);
  const cooldown = useRef(0);
  useFrame((_, delta) => {
    cooldown.current -= clamp(delta);
    if (!player?.isAlive() || !isDown('Space') || cooldown.current > 0) return;
    const { position, rotation } = player.get(Transform);
    spawnBullet(position, rotation.y + (Math.random() - 0.5) * 0.15);
    cooldown.current = 0.12;
  });
  return null;
}

function SpawnDrones() {
  const { spawnDrone } = useActions(actions);
  const cooldown = useRef(0);
  useFrame((_, delta) => {
    cooldown.current -= clamp(delta);
    if (cooldown.current > 0) return;
    spawnDrone();
    cooldown.current = Math.max(0.25, 0.8 - stats.score / 2000);
  });
  return null;
}

function ChasePlayer() {
  const world = useWorld();
  useFrame((_, delta) => {
    const target = world.queryFirst(IsPlayer)?.get(Transform).position;
    if (!target) return;
    world.query(Transform, Velocity, Chase).updateEach(([{ position, rotation }, velocity, { speed }]) => {
      velocity.lerp(wanted.subVectors(target, position).setLength(speed), clamp(delta) * 2);
      rotation.y += clamp(delta) * speed;
    });
  });
  return null;
}

function Move() {
  const world = useWorld();
  useFrame((_, delta) => {
    world.query(Transform, Velocity).updateEach(([{ position }, velocity], entity) => {
      position.addScaledVector(velocity, clamp(delta));
      if (entity.has(IsPlayer)) position.clampLength(0, ARENA_RADIUS - 1);
    });
  });
  return null;
}

function Collide() {
  const world = useWorld();
  const { explode } = useActions(actions);
  useFrame(() => {
    const player = world.queryFirst(IsPlayer);
    for (const drone of world.query(IsDrone)) {
      const touches = (other) => other.get(Transform).position.distanceTo(drone.get(Transform).position) < 1;
      const bullet = world.query(IsBullet).find(touches);
      if (bullet) {
        stats.score += 10;
        bullet.destroy();
        explode(drone);
      } else if (player && touches(player)) {
        player.set(Health, ({ hp }) => ({ hp: hp - 10 }));
        explode(drone);
      }
    }
  });
  return null;
}

function Expire() {
  const world = useWorld();
  useFrame((_, delta) => {
    world.query(Lifetime).updateEach(([lifetime], entity) => {
      lifetime.seconds -= clamp(delta);
      if (lifetime.seconds <= 0) entity.destroy();
    });
  });
  return null;
}

function Die({ onGameOver }) {
  const world = useWorld();
  const { explode } = useActions(actions);
  useFrame(() => {
    const player = world.queryFirst(IsPlayer);
    if (!player || player.get(Health).hp > 0) return;
    explode(player);
    onGameOver();
  });
  return null;
}

export function GameLoop({ onGameOver }) {
  return (
    <>
      <Steer />
      <Shoot />
      <SpawnDrones />
      <ChasePlayer />
      <Move />
      <Collide />
      <Expire />
      <Die onGameOver={onGameOver} />
    </>
  );
}

export function FollowCamera() {
  const player = useQueryFirst(IsPlayer, Transform);
  useFrame(({ camera }, delta) => {
    if (!player?.isAlive()) return;
    wanted.copy(player.get(Transform).position).multiplyScalar(0.4).add(CAMERA_OFFSET);
    camera.position.lerp(wanted, clamp(delta) * 4);
  });
  return null;
}
