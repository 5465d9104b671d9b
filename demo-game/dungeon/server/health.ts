import type { Entity, World } from 'tickscope';
import { Health } from '../shared/components.js';

/**
 * A creature at 0 hp stays in the world until the `die` system removes it, late in the frame. Until then it must neither
 * act nor be acted on, so each rule asks this first.
 */
export const isDead = (world: World, creature: Entity): boolean =>
  world.has(creature, Health) && world.get(creature, Health).hp <= 0;
