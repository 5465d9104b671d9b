import { type Entity, type Part, read, type World } from 'tickscope';
import { Health, Hero, Level, Log, Position, Quest, SIGHT_RADIUS, Sight } from '../shared/components.js';
import { at, type Cell, makeRows, Seen, sameCell, Tile } from '../shared/grid.js';
import { setCount } from '../shared/inventory.js';
import { Destination, Fighter, Intent } from './components.js';
import { dig, type Room } from './dig.js';
import { say } from './log.js';
import { heapOf, Knight, MONSTERS } from './prefabs.js';
import { look } from './sight.js';

/** What the hero gains with each floor. */
const HEALTH_PER_FLOOR = 4;
const POWER_PER_FLOOR = 1;

function furnish(world: World, room: Room, entrance: Cell): void {
  const { random } = world;
  const { depth } = world.resource(Quest);
  const isFirst = sameCell(room.centre, entrance);
  const taken: Cell[] = [room.centre];
  const place = (parts: Part[], fromEntrance = 0) => {
    const cell = { x: random.int(room.left, room.right), y: random.int(room.top, room.bottom) };
    const isTooNear = Math.hypot(cell.x - entrance.x, cell.y - entrance.y) <= fromEntrance;
    if (isTooNear || taken.some((other) => sameCell(cell, other))) return;
    taken.push(cell);
    world.spawn(...parts, Position(cell));
  };
  place(heapOf('gold', random.int(3, 9) * depth));
  if (isFirst || random.next() < 0.3) place(heapOf(random.next() < 0.65 ? 'potion' : 'scroll', 1));
  const strongest = Math.min(MONSTERS.length - 1, depth + 1);
  const monsters = random.int(1, Math.min(5, 2 + Math.ceil(depth / 3)));
  // None starts in sight, so that arriving is safe.
  for (let i = 0; i < monsters; i++) place([MONSTERS[random.int(0, strongest)]], SIGHT_RADIUS);
}

/** Replaces all but the hero with a new floor. */
function enterFloor(world: World, hero: Entity): void {
  world.query(Position).without(Hero).despawn();
  const { rows, rooms } = dig(world.random);
  world.setResource(Level, { rows });
  for (const room of rooms) furnish(world, room, rooms[0].centre);
  world.exchange(hero, { add: [Position(rooms[0].centre)], remove: [Intent, Destination] });
  // The floor behind the title is never played, so all of it may be shown.
  const known = world.resource(Quest).status === 'waiting' ? Seen.before : Seen.never;
  world.setResource(Sight, { rows: makeRows(() => known) });
  look(world, rooms[0].centre);
}

/** Starts afresh, with a new hero on a new first floor. */
export function beginQuest(world: World, status: 'waiting' | 'playing'): void {
  world.query(Hero).despawn();
  world.setResource(Quest, { status });
  world.setResource(Log, {});
  const hero = world.spawn(Knight);
  setCount(world, hero, 'potion', 2);
  setCount(world, hero, 'scroll', 1);
  enterFloor(world, hero);
  if (status === 'playing') say(world, 'The door shuts behind you. Find the stairs.');
}

/** Takes the hero down the stairs, and ends the quest when there is no living hero. */
export function quest(world: World): void {
  const heroes = world.query(Hero, read(Position), Health, Fighter);
  const when = () => world.resource(Quest).status === 'playing';

  function descend(): void {
    for (const hero of heroes.entities()) {
      const { x, y } = world.get(hero, Position);
      if (at(world.resource(Level).rows, x, y) !== Tile.stairs) continue;
      const { hp, max } = world.get(hero, Health);
      world.set(hero, Health, { hp: hp + HEALTH_PER_FLOOR, max: max + HEALTH_PER_FLOOR });
      world.set(hero, Fighter, { power: world.get(hero, Fighter).power + POWER_PER_FLOOR });
      say(world, `You descend to depth ${++world.resource(Quest).depth}, and feel stronger.`, 'good');
      enterFloor(world, hero);
    }
  }
  world.system('descend', descend, { phase: 'postUpdate', when });

  function endQuest(): void {
    world.resource(Quest).status = 'over';
    say(world, 'You die.', 'bad');
  }
  world.system('endQuest', endQuest, { phase: 'postUpdate', when: () => when() && heroes.isEmpty() });
}
