import { Name, read, type World } from 'tickscope';
import {
  Arena,
  Census,
  Health,
  MAX_POPULATION,
  MAX_RADIUS,
  MIN_POPULATION,
  Paint,
  Position,
  Settings,
  Size,
  Velocity,
} from './components.js';

const AREA_PER_PARTICLE = 620;
const ASPECT = 2.9;
const COLORS = [0x6aa8ff, 0x5fd4c4, 0x8f8cff, 0x7fc8f8, 0x74d99f];
const KINDS = ['Mote', 'Wisp', 'Speck', 'Fleck', 'Drift'];

/** A larger crowd shares its names, since a number in each would mean a string for each entity. */
const MAX_NUMBERED = 10_000;

/** Keeps the arena and the number of particles in line with the settings. */
export function population(world: World): void {
  const { random } = world;
  const placed = world.query(Position);
  const particles = world.query(read(Position), read(Size));
  const wanted = () => Math.min(MAX_POPULATION, Math.max(MIN_POPULATION, world.resource(Settings).population));

  function fitArena(): void {
    const arena = world.resource(Arena);
    const height = Math.round(Math.sqrt((wanted() * AREA_PER_PARTICLE) / ASPECT));
    if (height === arena.height) return;
    const scale = arena.height > 0 ? height / arena.height : 1;
    arena.height = height;
    arena.width = Math.round(height * ASPECT);
    placed.eachTable((count, pos) => {
      for (let i = 0; i < count; i++) {
        pos.x[i] *= scale;
        pos.y[i] *= scale;
      }
    });
  }

  function spawn(): void {
    const missing = wanted() - particles.count();
    // A few too many are left alone, so that one spawned from the dashboard stays.
    if (missing < -wanted() / 10) for (const entity of particles.entities().slice(missing)) world.despawn(entity);
    if (missing <= 0) return;
    const { width, height } = world.resource(Arena);
    const census = world.resource(Census);
    const numbered = wanted() <= MAX_NUMBERED;
    world.spawnMany(
      missing,
      Position,
      Velocity,
      Size,
      Paint,
      Health,
      Name,
      (_, pos, vel, size, paint, health, name) => {
        const kind = KINDS[++census.born % KINDS.length];
        name.value = numbered ? `${kind} ${census.born}` : kind;
        pos.x = random.range(0, width);
        pos.y = random.range(0, height);
        vel.x = random.range(-60, 60);
        vel.y = random.range(-60, 60);
        size.radius = random.int(5, MAX_RADIUS * 2) / 2;
        paint.color = COLORS[random.int(0, COLORS.length - 1)];
        health.hp = random.int(40, 100);
      },
    );
  }

  world.system('fitArena', fitArena, { phase: 'preUpdate' });
  world.system('spawn', spawn, { phase: 'preUpdate' });
  fitArena();
  spawn();
}
