import {
  ConeGeometry,
  CylinderGeometry,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  OctahedronGeometry,
  RingGeometry,
  SphereGeometry,
  Vector3,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { HALF_HEIGHT, HALF_WIDTH } from './scene.js';
import { world } from './world.js';

const between = (low, high) => low + Math.random() * (high - low);
const solid = (color) => new MeshLambertMaterial({ color, flatShading: true });

const FISH = mergeGeometries([
  new OctahedronGeometry(1).scale(0.55, 0.24, 0.16),
  new ConeGeometry(0.22, 0.35, 4)
    .rotateZ(-Math.PI / 2)
    .translate(-0.55, 0, 0)
    .toNonIndexed(),
]);
const JELLYFISH = mergeGeometries([
  new SphereGeometry(1, 10, 4, 0, Math.PI * 2, 0, Math.PI / 2),
  ...[-0.6, -0.2, 0.2, 0.6].map((x) => new CylinderGeometry(0.08, 0.02, 1.6, 3).translate(x, -0.8, 0)),
]);
const BUBBLE = new RingGeometry(0.2, 0.27, 12);

const FISH_COLOURS = [0xffb347, 0xffd866, 0xff8a5c].map(solid);
const HUNTER_COLOUR = solid(0x2bff88);
const JELLYFISH_COLOUR = solid(0xd98cff);
const BUBBLE_COLOUR = new MeshBasicMaterial({ color: 0xdff3ff });

export function spawnHunter() {
  const mesh = new Mesh(FISH, HUNTER_COLOUR);
  mesh.scale.setScalar(4);
  mesh.position.z = 1;
  return world.add({ player: true, mesh, velocity: new Vector3(), energy: 100 });
}

export function spawnFish(x = Math.random() < 0.5 ? -HALF_WIDTH : HALF_WIDTH) {
  const mesh = new Mesh(FISH, FISH_COLOURS[Math.floor(Math.random() * FISH_COLOURS.length)]);
  mesh.position.set(x, between(-HALF_HEIGHT, HALF_HEIGHT), 0);
  world.add({ fish: true, mesh, velocity: new Vector3(between(-4, 4), between(-4, 4), 0), neighbours: [] });
}

export function spawnJellyfish() {
  const mesh = new Mesh(JELLYFISH, JELLYFISH_COLOUR);
  mesh.position.set(between(-HALF_WIDTH, HALF_WIDTH), -HALF_HEIGHT - 3, 0);
  world.add({ sting: 25, mesh, velocity: new Vector3(0, between(2, 3), 0), lifetime: 18 });
}

export function spawnBubble(position) {
  const mesh = new Mesh(BUBBLE, BUBBLE_COLOUR);
  mesh.position.copy(position);
  world.add({ mesh, velocity: new Vector3(between(-2, 2), between(2, 5), 0), lifetime: between(0.4, 0.9) });
}
