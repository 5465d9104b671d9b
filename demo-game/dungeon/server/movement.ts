import { Path } from 'rot-js';
import { type Entity, read, type World } from 'tickscope';
import { Hero, Level, Position, Sight } from '../shared/components.js';
import { at, type Cell, isOpen, Seen, sameCell } from '../shared/grid.js';
import { Attack, Destination, Intent, Pace } from './components.js';
import { isDead } from './health.js';

/** The first cell of a shortest path, or undefined if there is no path or the goal is reached. */
function firstStep(from: Cell, to: Cell, passable: (x: number, y: number) => boolean): Cell | undefined {
  // rot-js searches outwards from the goal, and never asks whether the goal itself is passable.
  if (!passable(to.x, to.y)) return undefined;
  const way: Cell[] = [];
  new Path.AStar(to.x, to.y, passable, { topology: 4 }).compute(from.x, from.y, (x, y) => way.push({ x, y }));
  return way[1];
}

/** Turns destinations into steps, and takes each step once its creature has waited out the one before. */
export function movement(world: World): void {
  const creatures = world.query(read(Position), read(Pace));
  const resting = world.query(Pace);
  const walkers = world.query(read(Position), read(Destination), read(Pace));
  const actors = world.query(Position, read(Intent), Pace);

  function creatureAt(cell: Cell): Entity | undefined {
    let found: Entity | undefined;
    creatures.eachTable((count, { x, y }, _pace, { entities }) => {
      for (let i = 0; i < count; i++)
        if (x[i] === cell.x && y[i] === cell.y && !isDead(world, entities[i])) found = entities[i];
    });
    return found;
  }

  function recover(): void {
    resting.eachTable((count, { wait }) => {
      for (let i = 0; i < count; i++) if (wait[i] > 0) wait[i]--;
    });
  }
  world.system('recover', recover, { phase: 'preUpdate' });

  world.system('findPaths', () => {
    const tiles = world.resource(Level).rows;
    const seen = world.resource(Sight).rows;
    walkers.each((walker, from, to, { wait }) => {
      if (wait > 0) return;
      const isHero = world.has(walker, Hero);
      const open = (x: number, y: number) => isOpen(at(tiles, x, y)) && (!isHero || at(seen, x, y) !== Seen.never);
      // Monsters go round their neighbours where they can, and so surround the hero. Otherwise they queue.
      const crowded = (cell: Cell) =>
        Math.abs(cell.x - from.x) + Math.abs(cell.y - from.y) === 1 &&
        !sameCell(cell, to) &&
        creatureAt(cell) !== undefined;
      const around = isHero ? undefined : firstStep(from, to, (x, y) => open(x, y) && !crowded({ x, y }));
      const next = around ?? firstStep(from, to, open);
      if (next) world.add(walker, Intent({ dx: next.x - from.x, dy: next.y - from.y }));
      else world.remove(walker, Destination);
    });
  });

  world.system('act', () => {
    const tiles = world.resource(Level).rows;
    actors.each((actor, position, { dx, dy }, pace) => {
      if (pace.wait > 0 || isDead(world, actor)) return;
      world.remove(actor, Intent);
      const cell = { x: position.x + dx, y: position.y + dy };
      if (!isOpen(at(tiles, cell.x, cell.y))) return;
      const target = creatureAt(cell);
      const isEnemy = target !== undefined && world.has(target, Hero) !== world.has(actor, Hero);
      pace.wait = isEnemy ? pace.blow : pace.step;
      if (isEnemy) world.emit(Attack, { target }, actor);
      else if (target === undefined) Object.assign(position, cell);
    });
  });
}
