import { RNG } from 'rot-js';
import { loadWorld, saveWorld, World } from 'tickscope';
import { expect, test, vi } from 'vitest';
import { Carries, Health, Hero, Level, Position, Quest, Sight, STEP_TICKS } from '../shared/components.js';
import { at, DIRECTIONS, isOpen, Seen } from '../shared/grid.js';
import { countOf } from '../shared/inventory.js';
import { arena } from './arena.fixture.js';
import { Destination, Monster, Pace } from './components.js';
import { dig } from './dig.js';
import { encode } from './encode.js';
import { heapOf, MONSTERS } from './prefabs.js';
import { createSimulation } from './simulation.js';

const [Rat, , Goblin, , Ogre] = MONSTERS;
const east = { type: 'step', direction: 'east' };

test('every floor is connected, and has one stairs away from the way in', () => {
  for (let seed = 0; seed < 100; seed++) {
    const { rows, rooms } = dig(new World({ seed }).random);
    const { x, y } = rooms[0].centre;
    const reached = new Map([[`${x},${y}`, { x, y }]]);
    for (const cell of reached.values()) {
      for (const { dx, dy } of Object.values(DIRECTIONS)) {
        const next = { x: cell.x + dx, y: cell.y + dy };
        if (isOpen(at(rows, next.x, next.y))) reached.set(`${next.x},${next.y}`, next);
      }
    }
    const tiles = [...rows.join('')];
    expect(reached.size).toBe(tiles.filter(isOpen).length);
    expect([tiles.filter((tile) => tile === '>').length, at(rows, x, y)]).toEqual([1, '.']);
  }
});

test("a floor depends on the world's random numbers, and not on rot-js's own or on the clock", () => {
  const floor = (seed) => dig(new World({ seed }).random).rows;
  const first = floor(7);
  RNG.getUniform();
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 5000));
  const again = floor(7);
  clock.mockRestore();
  expect(again).toEqual(first);
  expect(floor(8)).not.toEqual(first);
});

test('the hero sees a circle of radius 8, and nothing behind a wall', () => {
  const field = Array.from({ length: 21 }, () => '.'.repeat(21));
  field[10] = '.......#..@..........';
  const { world } = arena(...field);
  const sees = ([dx, dy]) => at(world.resource(Sight).rows, 10 + dx, 10 + dy) === Seen.now;
  expect(
    [
      [8, 0],
      [0, -8],
      [5, 6],
      [-3, 0],
    ].map(sees),
  ).toEqual([true, true, true, true]);
  expect(
    [
      [9, 0],
      [0, -9],
      [6, 6],
      [-4, 0],
    ].map(sees),
  ).toEqual([false, false, false, false]);
});

test('a snapshot keeps remembered tiles and loot, but neither their monsters nor what was never seen', () => {
  const { world, hero, run } = arena(`@${'.'.repeat(40)}`);
  world.spawn(Rat, Position({ x: 3 }), Pace({ wait: 200 }));
  world.spawn(...heapOf('gold', 5), Position({ x: 4 }));
  const names = () => encode(world).entities.map(({ name }) => name);
  expect(names().sort()).toEqual(['Gold', 'Hero', 'Rat']);
  world.set(hero, Position, { x: 20 });
  run();
  const { tiles, sight } = encode(world);
  expect(names().sort()).toEqual(['Gold', 'Hero']);
  expect([3, 10, 20, 35].map((x) => at(tiles, x, 0) + at(sight, x, 0))).toEqual(['.-', '  ', '.*', '  ']);
});

test('however many steps are sent, one is taken every 8 ticks, and none into a wall', () => {
  const { send, run, place } = arena('@.....#');
  const places = Array.from({ length: STEP_TICKS * 8 }, () => {
    for (let i = 0; i < 5; i++) send(east);
    run();
    return place()[0];
  });
  expect([0, 7, 8, 15, 16, 63].map((tick) => places[tick])).toEqual([1, 1, 2, 2, 3, 5]);
});

test('a walk goes round walls, but only to where the hero has seen', () => {
  const { world, hero, send, run, place } = arena('@#...#.', '.....#.', '####...');
  send({ type: 'walk', x: 6, y: 0 });
  run(40);
  expect([place(), world.has(hero, Destination)]).toEqual([[0, 0], false]);
  send({ type: 'walk', x: 2, y: 1 });
  run(40);
  expect([place(), world.has(hero, Destination)]).toEqual([[2, 1], false]);
});

test('monsters chase the hero, close in from two sides and kill, and the next quest starts afresh', () => {
  const { world, hero, send, run, place, said } = arena('.......', '.@.....', '.......');
  const ogres = [5, 6].map((x) => world.spawn(Ogre, Position({ x, y: 1 })));
  world.set(hero, Health, { hp: 100 });
  run(240);
  expect(ogres.map(place).map(([x, y]) => Math.abs(x - 1) + Math.abs(y - 1))).toEqual([1, 1]);
  expect(said()).toMatch(/^The ogre hits you for \d+\.$/);
  run(700);
  expect([world.resource(Quest).status, said()]).toEqual(['over', 'You die.']);
  send({ type: 'start' });
  run();
  expect(world.resource(Quest).status).toBe('playing');
  expect([hero, ...ogres].map((entity) => world.isAlive(entity))).toEqual([false, false, false]);
});

test('stepping into a monster strikes it until it dies', () => {
  const { world, send, run, place, hp } = arena('@.#');
  const goblin = world.spawn(Goblin, Position({ x: 1 }));
  send(east);
  run();
  expect([place(), hp(goblin) < 10]).toEqual([[0, 0], true]);
  for (let i = 0; i < 100; i++) {
    send(east);
    run();
  }
  expect([world.isAlive(goblin), world.resource(Quest).kills, place()]).toEqual([false, 1, [1, 0]]);
});

test('loot adds to the count of a pair, using takes from it, and the pair goes with the last', () => {
  const { world, hero, send, run, hp, said } = arena('@.');
  const drink = () => {
    send({ type: 'use', item: 'potion' });
    run();
    return [countOf(world, hero, 'potion'), hp()];
  };
  world.spawn(...heapOf('potion', 1), Position({ x: 1 }));
  send(east);
  run();
  expect(drink()).toEqual([3, 30]);
  world.set(hero, Health, { hp: 1, max: 40 });
  expect([drink(), drink(), drink(), drink()]).toEqual([
    [2, 16],
    [1, 31],
    [0, 40],
    [0, 40],
  ]);
  expect([world.targets(hero, Carries).length, said()]).toEqual([1, 'You have no healing potion.']);
});

test('a scroll burns only the monsters in sight', () => {
  const { world, hero, send, run, hp } = arena('@...#.');
  const ogres = [3, 5].map((x) => world.spawn(Ogre, Position({ x })));
  send({ type: 'use', item: 'scroll' });
  run();
  expect([...ogres.map((ogre) => hp(ogre) < 30), countOf(world, hero, 'scroll')]).toEqual([true, false, 0]);
});

test('the stairs lead to a new floor, with no monster in sight and the inventory kept', () => {
  const { world, hero, send, run } = arena('@>');
  send(east);
  run();
  expect([world.resource(Quest).depth, countOf(world, hero, 'potion')]).toEqual([2, 2]);
  expect(world.query(Monster).count()).toBeGreaterThan(3);
  expect(encode(world).entities.filter(({ id }) => world.has(id, Monster))).toEqual([]);
});

test('despawning the hero ends the quest', () => {
  const { world, hero, send, run } = arena('@.');
  world.despawn(hero);
  send(east);
  run();
  expect([world.resource(Quest).status, encode(world).entities]).toEqual(['over', []]);
});

test('a saved game has the same future in another world', () => {
  const play = (world, inbox, frames) => {
    for (let i = 0; i < frames; i++) {
      const stairs = world.resource(Level).rows.findIndex((row) => row.includes('>'));
      const x = world.resource(Level).rows[stairs].indexOf('>');
      if (world.frame % 250 === 249) world.set(world.query(Hero).single(), Position, { x, y: stairs });
      inbox.push({ type: 'start' }, { type: 'step', direction: Object.keys(DIRECTIONS)[(world.frame >> 5) % 4] });
      world.tick(1 / 60);
    }
    return saveWorld(world);
  };
  const inbox = [];
  const [world, other] = [3, 4].map((seed) => createSimulation(seed, inbox));
  loadWorld(other, play(world, inbox, 100));
  expect(play(other, inbox, 600)).toBe(play(world, inbox, 600));
  expect(world.resource(Quest).depth).toBeGreaterThan(1);
});
