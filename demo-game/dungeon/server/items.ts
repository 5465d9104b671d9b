import { type Entity, Name, read, type World } from 'tickscope';
import { Effect, Health, Hero, Position } from '../shared/components.js';
import { sameCell } from '../shared/grid.js';
import { countOf, ITEM_NAMES, setCount } from '../shared/inventory.js';
import { hurt } from './combat.js';
import { Loot, Monster, Using } from './components.js';
import { isDead } from './health.js';
import { say } from './log.js';
import { isInSight } from './sight.js';

const POTION_HEALTH = 15;
const SCROLL_DAMAGE = [8, 14] as const;

/** The hero picks up what is underfoot, and uses what is carried. */
export function items(world: World): void {
  const heroes = world.query(Hero, read(Position), read(Health));
  const users = heroes.with(Using);
  const heaps = world.query(read(Loot), read(Position));
  const monsters = world.query(Monster, read(Position), Health);

  /** Each gives whether the item was used up. */
  const uses = {
    potion(hero: Entity): boolean {
      const { hp, max } = world.get(hero, Health);
      const amount = Math.min(POTION_HEALTH, max - hp);
      if (amount <= 0) {
        say(world, 'You are not hurt.');
        return false;
      }
      world.set(hero, Health, { hp: hp + amount });
      world.spawn(Name('Healing'), Position(world.get(hero, Position)), Effect({ kind: 'heal', amount }));
      say(world, `You drink a potion, and heal ${amount}.`, 'good');
      return true;
    },
    scroll(): boolean {
      const targets = monsters
        .entities()
        .filter((monster) => !isDead(world, monster) && isInSight(world, world.get(monster, Position)));
      for (const target of targets) hurt(world, target, world.random.int(...SCROLL_DAMAGE), 'burn');
      if (targets.length > 0) say(world, 'Fire leaps from the scroll.', 'good');
      else say(world, 'There is nothing in sight to burn.');
      return targets.length > 0;
    },
  };

  function useItems(): void {
    for (const hero of users.entities()) {
      const { item } = world.get(hero, Using);
      const count = countOf(world, hero, item);
      world.remove(hero, Using);
      if (isDead(world, hero)) continue;
      if (count === 0) say(world, `You have no ${ITEM_NAMES[item].toLowerCase()}.`);
      else if (uses[item](hero)) setCount(world, hero, item, count - 1);
    }
  }
  world.system('useItems', useItems, { when: users });

  world.system('pickUp', () => {
    for (const hero of heroes.entities()) {
      if (isDead(world, hero)) continue;
      const here = world.get(hero, Position);
      for (const heap of heaps.entities()) {
        if (!sameCell(world.get(heap, Position), here)) continue;
        const { item, count } = world.get(heap, Loot);
        setCount(world, hero, item, countOf(world, hero, item) + count);
        world.despawn(heap);
        say(
          world,
          `You pick up ${count === 1 && item !== 'gold' ? 'a' : count} ${ITEM_NAMES[item].toLowerCase()}.`,
          'good',
        );
        if (item === 'gold') world.spawn(Name('Coins'), Position(here), Effect({ kind: 'gold', amount: count }));
      }
    }
  });
}
