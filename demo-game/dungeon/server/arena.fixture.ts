import { Health, Hero, Level, Log, Position, Sight } from '../shared/components.js';
import { makeRows, Seen } from '../shared/grid.js';
import { createHost } from './host.js';
import { look } from './sight.js';

/** A quest under way on a map of the test's own, with the hero at its `@` and nothing else. */
export function arena(...map: string[]) {
  const host = createHost(1);
  const { world } = host;
  const send = (message) => host.receive(JSON.stringify(message));
  const run = (frames = 1) => {
    for (let i = 0; i < frames; i++) world.tick(1 / 60);
  };
  send({ type: 'start' });
  run();
  const hero = world.query(Hero).single();
  const y = map.findIndex((row) => row.includes('@'));
  const start = { x: map[y].indexOf('@'), y };
  world.query(Position).without(Hero).despawn();
  world.set(hero, Position, start);
  world.setResource(Level, { rows: makeRows((x, y) => map[y]?.[x]?.replace('@', '.') ?? '#') });
  world.setResource(Sight, { rows: makeRows(() => Seen.never) });
  look(world, start);
  return {
    host,
    world,
    hero,
    send,
    run,
    place: (entity = hero) => Object.values(world.get(entity, Position)),
    hp: (entity = hero) => world.get(entity, Health).hp,
    said: () => world.resource(Log).lines.at(-1).text,
  };
}
