import { expect, test } from 'vitest';
import { Health, Log, Position, Quest } from '../shared/components.js';
import { countOf } from '../shared/inventory.js';
import { arena } from './arena.fixture.js';
import { Pace } from './components.js';
import { heapOf, MONSTERS } from './prefabs.js';

const [Rat] = MONSTERS;
const step = (direction) => ({ type: 'step', direction });
const use = (item) => ({ type: 'use', item });

/** The hero at x = 1, with rats that all act in the next frame. Every creature dies of one blow. */
function lastStand(map, ...places) {
  const game = arena(map);
  const { world, hero } = game;
  world.set(hero, Health, { hp: 1 });
  const rats = places.map((x) => world.spawn(Rat, Position({ x }), Health({ hp: 1 })));
  const heard = (pattern) => world.resource(Log).lines.filter(({ text }) => pattern.test(text)).length;
  return { ...game, rats, heard, quest: () => world.resource(Quest) };
}

test('of two creatures that kill with one blow, only the first strikes', () => {
  const { send, run, heard, quest } = lastStand('.@.', 2);
  send(step('east'));
  run();
  expect([heard(/ hits? /), quest().kills + heard(/^You die/)]).toEqual([1, 1]);
});

test('a second monster does not strike a hero who has just been killed', () => {
  const { run, heard } = lastStand('.@.', 0, 2);
  run();
  expect([heard(/hits you/), heard(/^You die/)]).toEqual([1, 1]);
});

test.each(['potion', 'scroll'])('a hero who has just been killed uses no %s', (item) => {
  const { world, hero, send, run, quest } = lastStand('.@.', 2);
  const before = countOf(world, hero, item);
  send(use(item));
  run();
  expect([quest().status, quest().kills, countOf(world, hero, item)]).toEqual(['over', 0, before]);
});

test('a hero who has just been killed picks nothing up, and takes no stairs', () => {
  const { world, hero, run, quest } = lastStand('@>.', 2);
  world.set(hero, Position, { x: 1 });
  world.spawn(...heapOf('gold', 5), Position({ x: 1 }));
  run();
  expect([quest().status, quest().depth, countOf(world, hero, 'gold')]).toEqual(['over', 1, 0]);
});

test('a hero whose health is edited to 0 takes no step', () => {
  const { world, hero, send, run, place } = lastStand('.@.');
  world.set(hero, Health, { hp: 0 });
  send(step('east'));
  run();
  expect(place()).toEqual([1, 0]);
});

test('a scroll is not spent on a monster that a blow has just killed', () => {
  const { world, hero, rats, send, run, quest } = lastStand('.@.', 2);
  world.set(rats[0], Pace, { wait: 9 });
  send(step('east'));
  send(use('scroll'));
  run();
  expect([quest().kills, countOf(world, hero, 'scroll')]).toEqual([1, 1]);
});

test('a dead monster neither strikes nor stands in the way', () => {
  const { world, rats, send, run, place, hp } = lastStand('.@.', 2);
  world.set(rats[0], Health, { hp: 0 });
  send(step('east'));
  run();
  expect([place(), hp()]).toEqual([[2, 0], 1]);
});
