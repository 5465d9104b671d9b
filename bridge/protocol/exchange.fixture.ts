import { ChildOf, component, Name, resource, t, tag, World } from 'tickscope';

const Health = component('Health', { hp: t.i32({ default: 10, min: 0, max: 10 }) });
const Extra = component('Extra', { value: t.object() });
const Frozen = tag('Frozen');
const Score = resource('Score', { points: t.i32() });

/**
 * The world that the messages in `v1.fixture.json` were exchanged with. Turns may be added there, but neither may
 * otherwise change.
 */
export function exchangeWorld() {
  const world = new World({ isolated: true });
  const hero = world.spawn(
    Name('Hero'),
    Health,
    Extra({ value: { odd: [Number.NaN, -0, 5n], map: new Map([[1, 'a']]) } }),
  );
  world.spawn(Health({ hp: 3 }), Frozen, ChildOf(hero));
  world.resource(Score).points = 7;
  const wounded = world.query(Health).without(Frozen);
  world.system('poison', () => wounded.each((_, health) => health.hp--));
  return world;
}
