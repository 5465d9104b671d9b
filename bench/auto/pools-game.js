// A game that holds 3 MB of particles in module variables. It prints how many milliseconds its frames take.
import { addComponent, addEntity, createWorld, query } from 'bitecs';

const [kind, alive, effort] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];
const PARTICLES = 30_000;
const FIELDS = ['x', 'y', 'z', 'vx', 'vy', 'vz', 'life', 'size'];
const [WARM_UP, FRAMES] = [400, 400];

// 104 bytes for each particle in typed arrays, and about 200 as an object with eight boxed numbers.
const columns = Object.fromEntries(
  [...FIELDS, 'r', 'g', 'b', 'a', 'spin'].map((name) => [name, new Float64Array(kind === 'typed' ? PARTICLES : 0)]),
);
const particles = Array.from({ length: kind === 'objects' ? PARTICLES : 0 }, (_, i) =>
  Object.fromEntries(FIELDS.map((name) => [name, i + 0.5])),
);
let next = 0;

const world = createWorld();
const Position = { x: new Float64Array(1001), y: new Float64Array(1001) };
const Mind = { thought: new Float64Array(1001) };
for (let i = 0; i < 1000; i++) addComponent(world, addEntity(world), Position);
addComponent(world, addEntity(world), Mind);

function move() {
  for (const eid of query(world, [Position])) Position.x[eid] += 1;
}

/** Stands for the rest of a game's work. */
function think() {
  for (const eid of query(world, [Mind])) {
    let thought = 0;
    for (let i = 0; i < effort; i++) thought += Math.sin(i);
    Mind.thought[eid] = thought;
  }
}

function emit() {
  next = (next + 1) % alive;
  if (kind === 'typed') columns.vx[next] = columns.life[next] = query(world, [Position]).length;
  else particles[next].vx = particles[next].life = query(world, [Position]).length + 0.5;
}

function moveParticles() {
  const { x, y, vx, life } = columns;
  for (let i = 0; kind === 'typed' && i < alive; i++) {
    x[i] += vx[i] + 0.1;
    y[i] += 0.1;
    life[i] -= 0.1;
  }
  for (let i = 0; kind === 'objects' && i < alive; i++) {
    const particle = particles[i];
    particle.x += particle.vx;
    particle.y += particle.vy;
    particle.life -= 0.1;
  }
}

const times = [];
const clock = process.hrtime.bigint;
function loop() {
  move();
  think();
  emit();
  moveParticles();
  if (times.push(Number(clock()) / 1e6) <= WARM_UP + FRAMES) setImmediate(loop);
  else console.log((times.at(-1) - times[WARM_UP]) / FRAMES);
}
loop();
