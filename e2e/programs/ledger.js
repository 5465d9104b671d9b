import { component, on, runLoop, t, World } from 'tickscope';
import { inspect } from 'tickscope/agent';

// Running worlds that print each Mark they are given. Arguments: the hub's address, and a name for each world.

const [url, ...names] = process.argv.slice(2);
const Mark = component('Mark', { serial: t.i32() });
const Counter = component('Counter', { frames: t.i32(), owner: t.string(), a: t.i32(), b: t.i32() });

for (const name of names) {
  const world = new World();
  world.spawnMany(200, Counter({ owner: name }));
  const counters = world.query(Counter);
  world.system('count', () => counters.each((_, counter) => counter.frames++));
  world.observe(on.add(Mark), (entity) => console.log(`mark ${world.get(entity, Mark).serial}`));
  inspect(world, { name, url, history: { megabytes: 2 } });
  runLoop(world, { step: 1 / 30 });
}
console.log('ready');
