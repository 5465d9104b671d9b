import { type Entity, Name, read, type World } from 'tickscope';
import { Effect, Health, Hero, Lunge, Position, Quest, Sprite } from '../shared/components.js';
import { Attack, Destination, Fighter, Intent, Pace } from './components.js';
import { say } from './log.js';
import { heapOf } from './prefabs.js';

/** The chance that a monster leaves gold. */
const DROP_CHANCE = 0.4;

const nameOf = (world: World, entity: Entity) =>
  world.has(entity, Name) ? world.get(entity, Name).value.toLowerCase() : 'monster';

/** Takes health from a creature, and shows how much. */
export function hurt(world: World, target: Entity, amount: number, kind: 'hit' | 'wound' | 'burn'): void {
  world.set(target, Health, { hp: Math.max(0, world.get(target, Health).hp - amount) });
  world.spawn(Name('Damage'), Position(world.get(target, Position)), Effect({ kind, amount }));
}

/** Resolves blows, takes away the dead, and lets the marks of a fight fade. */
export function combat(world: World): void {
  const mortals = world.query(read(Health), read(Position));
  const lunges = world.query(Lunge);
  const effects = world.query(Effect);

  function strike(attacker: Entity, { target }: { target: Entity }): void {
    if (world.resource(Quest).status !== 'playing' || !world.has(target, Health)) return;
    const { power } = world.get(attacker, Fighter);
    const amount = world.random.int(Math.ceil(power / 2), power);
    const byHero = world.has(attacker, Hero);
    hurt(world, target, amount, byHero ? 'hit' : 'wound');
    world.exchange(attacker, { add: [Lunge(world.get(attacker, Intent))], remove: [Destination] });
    if (byHero) say(world, `You hit the ${nameOf(world, target)} for ${amount}.`);
    else say(world, `The ${nameOf(world, attacker)} hits you for ${amount}.`, 'bad');
  }
  world.observe(Attack, strike, { with: [Fighter] });

  function die(): void {
    mortals.each((entity, { hp, max }, { x, y }) => {
      if (hp > 0) return;
      if (world.has(entity, Hero)) {
        world.exchange(entity, { add: [Sprite({ kind: 'grave' })], remove: [Health, Pace, Intent, Destination] });
        return;
      }
      say(world, `The ${nameOf(world, entity)} dies.`, 'good');
      world.resource(Quest).kills++;
      world.despawn(entity);
      if (world.random.next() < DROP_CHANCE)
        world.spawn(...heapOf('gold', world.random.int(1, max)), Position({ x, y }));
    });
  }
  world.system('die', die, { phase: 'postUpdate' });

  function fade(): void {
    lunges.each((entity, lunge) => {
      if (lunge.ticksLeft-- <= 1) world.remove(entity, Lunge);
    });
    effects.each((entity, effect) => {
      if (effect.ticksLeft-- <= 1) world.despawn(entity);
    });
  }
  world.system('fade', fade, { phase: 'preUpdate' });
}
