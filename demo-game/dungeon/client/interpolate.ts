import { optional, read, type World } from 'tickscope';
import { Hero, LUNGE_TICKS, Lunge, Position, STEP_TICKS } from '../shared/components.js';
import type { Cell } from '../shared/grid.js';
import { Animation, Camera, Drawn, Glide } from './components.js';
import { stateOf } from './states.js';

/** How far a blow carries its striker, in tiles. */
const LUNGE_REACH = 0.4;
const ASIDE_TICKS = 16;

/** Where a glide towards `to` has got to. */
export function placeOf(
  to: Cell,
  { fromX, fromY, progress }: { fromX: number; fromY: number; progress: number },
): Cell {
  return { x: fromX + (to.x - fromX) * progress, y: fromY + (to.y - fromY) * progress };
}

/** Smooths the server's whole steps. These systems read what was decoded, and write only what is drawn. */
export function interpolation(world: World): void {
  const glides = world.query(Glide);
  const sprites = world.query(Drawn, read(Position), read(Glide), optional(read(Lunge)));
  const heroes = world.query(Hero, read(Position), read(Glide));

  function animate(): void {
    world.resource(Animation).ticks++;
    glides.eachTable((count, { progress }) => {
      for (let i = 0; i < count; i++) progress[i] = Math.min(1, progress[i] + 1 / STEP_TICKS);
    });
    const camera = world.resource(Camera);
    const change = (stateOf(world) === 'play' ? -1 : 1) / ASIDE_TICKS;
    camera.aside = Math.min(1, Math.max(0, camera.aside + change));
  }
  world.system('animate', animate, { phase: 'render' });

  // It keeps no state of its own, so it can run while paused, and show an edit.
  function interpolate(): void {
    sprites.each((_entity, drawn, position, glide, lunge) => {
      const { x, y } = placeOf(position, glide);
      const reach = lunge ? (LUNGE_REACH * lunge.ticksLeft) / LUNGE_TICKS : 0;
      drawn.x = x + (lunge?.dx ?? 0) * reach;
      drawn.y = y + (lunge?.dy ?? 0) * reach;
    });
    heroes.each((_hero, position, glide) => Object.assign(world.resource(Camera), placeOf(position, glide)));
  }
  world.system('interpolate', interpolate, { phase: 'render', always: true });
}
