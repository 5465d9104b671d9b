import { type Entity, Name, read, type World } from 'tickscope';
import { Effect, Health, Hero, Level, Log, Lunge, Position, Quest, Sight, Sprite } from '../shared/components.js';
import { at, makeRows, Seen, Tile } from '../shared/grid.js';
import { countOf } from '../shared/inventory.js';
import type { EntityState, Snapshot } from '../shared/messages.js';
import { Loot } from './components.js';

/** What the player may know of: the hero, whatever is in sight, and loot that was seen before. */
export function knownEntities(world: World): Entity[] {
  const { rows } = world.resource(Sight);
  const known: Entity[] = [];
  world.query(read(Position)).each((entity, { x, y }) => {
    const seen = at(rows, x, y);
    if (seen === Seen.now || world.has(entity, Hero) || (seen === Seen.before && world.has(entity, Loot)))
      known.push(entity);
  });
  return known;
}

function encodeEntity(world: World, id: Entity): EntityState {
  const name = world.has(id, Name) ? world.get(id, Name).value : '';
  const state: EntityState = { id, name, position: world.get(id, Position) };
  if (world.has(id, Sprite)) state.sprite = world.get(id, Sprite);
  if (world.has(id, Health)) state.health = world.get(id, Health);
  if (world.has(id, Lunge)) state.lunge = world.get(id, Lunge);
  if (world.has(id, Effect)) state.effect = world.get(id, Effect);
  if (world.has(id, Hero)) {
    const [potion, scroll, gold] = (['potion', 'scroll', 'gold'] as const).map((item) => countOf(world, id, item));
    state.inventory = { potion, scroll, gold };
  }
  return state;
}

/** The world as the player may know it. What the hero has not seen is left out, so no client can show it. */
export function encode(world: World): Snapshot {
  const { status, depth, kills } = world.resource(Quest);
  const tiles = world.resource(Level).rows;
  const sight = world.resource(Sight).rows;
  return {
    type: 'snapshot',
    quest: { status, depth, kills },
    tiles: makeRows((x, y) => (at(sight, x, y) === Seen.never ? Tile.unknown : at(tiles, x, y))),
    sight,
    entities: knownEntities(world).map((entity) => encodeEntity(world, entity)),
    log: world.resource(Log).lines,
  };
}
