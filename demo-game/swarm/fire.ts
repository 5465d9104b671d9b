import { type Entity, read, type World } from 'tickscope';
import { Burning, Census, Health, Scorched, Settings } from './components.js';

const DAMAGE_PER_SECOND = 40;
const AGEING_PER_SECOND = 3;

export function ignite(world: World, entity: Entity): void {
  if (world.has(entity, Burning) || world.has(entity, Scorched)) return;
  world.add(entity, Burning({ secondsLeft: world.random.range(1, 3) }));
}

/** Starts fires, lets them burn out, and takes away the dead. */
export function fire(world: World): void {
  const flammable = world.query(read(Health)).without(Burning, Scorched);
  const burning = world.query(Burning, Health);
  const scorched = world.query(Health, Scorched);
  const mortal = world.query(read(Health));

  world.system('spark', (dt) => {
    const chance = Math.min(1, world.resource(Settings).sparkChance * dt);
    flammable.eachTable((count, _health, { entities }) => {
      const sparks = Math.floor(count * chance + world.random.next());
      for (let i = 0; i < sparks; i++) ignite(world, entities[world.random.int(0, count - 1)]);
    });
  });

  world.system('burn', (dt) => {
    burning.each((entity, flame, health) => {
      health.hp -= DAMAGE_PER_SECOND * dt;
      flame.secondsLeft -= dt;
      if (flame.secondsLeft <= 0) world.exchange(entity, { remove: [Burning], add: [Scorched] });
    });
    scorched.eachTable((count, { hp }) => {
      for (let i = 0; i < count; i++) hp[i] -= AGEING_PER_SECOND * dt;
    });
  });

  function die(): void {
    const census = world.resource(Census);
    mortal.eachTable((count, { hp }, { entities }) => {
      for (let i = 0; i < count; i++) {
        if (hp[i] <= 0 && world.despawn(entities[i])) census.died++;
      }
    });
  }
  world.system('die', die, { phase: 'postUpdate' });
}
