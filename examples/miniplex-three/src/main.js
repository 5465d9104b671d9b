import { spawnBubble, spawnFish, spawnHunter, spawnJellyfish } from './entities.js';
import { camera, HALF_WIDTH, renderer, scene } from './scene.js';
import { SpatialHash } from './spatial-hash.js';
import { eat, expire, findNeighbours, fish, flee, flock, move, steer, sting } from './systems.js';
import { world } from './world.js';

const SHOAL_SIZE = 150;

const scoreText = document.getElementById('score');
const energyBar = document.getElementById('energy');
const gameOver = document.getElementById('game-over');

const grid = new SpatialHash(3);
const keys = {};
let hunter;
let score = 0;
let nextJellyfish = 0;
let lastTime = performance.now();

function newGame() {
  world.clear();
  hunter = spawnHunter();
  for (let i = 0; i < SHOAL_SIZE; i++) spawnFish((Math.random() * 2 - 1) * HALF_WIDTH);
  score = 0;
}

function update(dt) {
  steer(keys, dt);
  findNeighbours(grid);
  flock(dt);
  flee(hunter, dt);
  move(dt);

  hunter.energy -= (keys.Space ? 10 : 4) * dt;
  if (keys.Space) spawnBubble(hunter.mesh.position);

  score += eat(hunter);
  sting(hunter, dt);
  expire(dt);

  if (fish.size < SHOAL_SIZE && Math.random() < 5 * dt) spawnFish();
  nextJellyfish -= dt;
  if (nextJellyfish <= 0) {
    spawnJellyfish();
    nextJellyfish = 1.5 + Math.random() * 2;
  }
}

function animate() {
  requestAnimationFrame(animate);
  const now = performance.now();
  const dt = Math.min((now - lastTime) / 1000, 0.05);
  lastTime = now;

  if (hunter.energy > 0) update(dt);

  scoreText.value = score;
  energyBar.value = hunter.energy;
  gameOver.hidden = hunter.energy > 0;
  renderer.render(scene, camera);
}

window.addEventListener('keydown', (event) => {
  keys[event.code] = true;
  if (event.code === 'Enter' && hunter.energy <= 0) newGame();
});
window.addEventListener('keyup', (event) => {
  keys[event.code] = false;
});

newGame();
animate();
