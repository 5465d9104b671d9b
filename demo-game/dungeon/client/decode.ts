import { type Component, type Entity, Name, read, type Schema, type Values, type World } from 'tickscope';
import {
  Effect,
  Health,
  Hero,
  ITEMS,
  Level,
  Log,
  Lunge,
  Position,
  Quest,
  Sight,
  Sprite,
} from '../shared/components.js';
import { type Cell, sameCell } from '../shared/grid.js';
import { setCount } from '../shared/inventory.js';
import type { EntityState, Snapshot } from '../shared/messages.js';
import { Drawn, Glide, Mirror } from './components.js';
import { placeOf } from './interpolate.js';

/** A longer move, in tiles, is a jump: a new floor, an edit or a rewind. */
const LONGEST_GLIDE = 2;

/** The client's entity for each of the server's ids. */
export function mirrorsOf(world: World): Map<Entity, Entity> {
  const mirrors = new Map<Entity, Entity>();
  world.query(read(Mirror)).each((entity, { serverId }) => mirrors.set(serverId, entity));
  return mirrors;
}

function copy<S extends Schema>(world: World, entity: Entity, part: Component<S>, values?: Values<S>): void {
  if (values) world.add(entity, part(values));
  else world.remove(entity, part);
}

function startGlide(world: World, entity: Entity, to: Cell): void {
  const was = world.get(entity, Position);
  if (sameCell(was, to)) return;
  const { x, y } = placeOf(was, world.get(entity, Glide));
  const isJump = Math.abs(to.x - was.x) + Math.abs(to.y - was.y) > LONGEST_GLIDE;
  world.set(entity, Glide, { fromX: x, fromY: y, progress: isJump ? 1 : 0 });
}

function decodeEntity(world: World, entity: Entity, state: EntityState): void {
  const { position, lunge, inventory } = state;
  if (world.has(entity, Position) && world.has(entity, Glide)) {
    const dx = lunge?.dx || position.x - world.get(entity, Position).x;
    if (dx !== 0) world.set(entity, Glide, { facing: dx < 0 ? 'west' : 'east' });
    startGlide(world, entity, position);
  }
  world.add(entity, Name(state.name), Position(position), Glide, Drawn);
  copy(world, entity, Sprite, state.sprite);
  copy(world, entity, Health, state.health);
  copy(world, entity, Lunge, lunge);
  copy(world, entity, Effect, state.effect);
  if (inventory) world.add(entity, Hero);
  else world.remove(entity, Hero);
  for (const item of inventory ? ITEMS : []) setCount(world, entity, item, inventory?.[item] ?? 0);
}

/** Makes the world agree with a snapshot, whatever it held before. Decoding the same one again changes nothing. */
export function decode(world: World, { quest, tiles, sight, entities, log }: Snapshot): void {
  world.setResource(Quest, quest);
  // The world keeps its own arrays, so that neither an edit nor a rewind reaches into the snapshot.
  world.resource(Level).rows.splice(0, Infinity, ...tiles);
  world.resource(Sight).rows.splice(0, Infinity, ...sight);
  const shownLog = world.resource(Log);
  if (JSON.stringify(shownLog.lines) !== JSON.stringify(log)) shownLog.lines = structuredClone(log);

  const unmentioned = mirrorsOf(world);
  for (const state of entities) {
    decodeEntity(world, unmentioned.get(state.id) ?? world.spawn(Mirror({ serverId: state.id })), state);
    unmentioned.delete(state.id);
  }
  for (const entity of unmentioned.values()) world.despawn(entity);
}
