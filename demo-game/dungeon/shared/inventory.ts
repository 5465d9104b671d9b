import { type Entity, Name, read, type World } from 'tickscope';
import { Carries, Item, type ItemKind } from './components.js';

export const ITEM_NAMES: Record<ItemKind, string> = { potion: 'Healing potion', scroll: 'Fire scroll', gold: 'Gold' };

function findItem(world: World, kind: ItemKind): Entity | undefined {
  return world
    .query(read(Item))
    .entities()
    .find((item) => world.get(item, Item).kind === kind);
}

/** How many of an item `owner` carries. */
export function countOf(world: World, owner: Entity, kind: ItemKind): number {
  const item = findItem(world, kind);
  return item !== undefined && world.has(owner, Carries(item)) ? world.get(owner, Carries(item)).count : 0;
}

/** Sets how many of an item `owner` carries. With none, the pair goes. Call it outside any iteration. */
export function setCount(world: World, owner: Entity, kind: ItemKind, count: number): void {
  const item = findItem(world, kind) ?? world.spawn(Name(ITEM_NAMES[kind]), Item({ kind }));
  if (count > 0) world.add(owner, Carries(item, { count }));
  else world.remove(owner, Carries(item));
}
