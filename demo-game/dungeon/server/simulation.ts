import { World } from 'tickscope';
import { Hero, Quest } from '../shared/components.js';
import { DIRECTIONS } from '../shared/grid.js';
import type { Command } from '../shared/messages.js';
import { combat } from './combat.js';
import { Destination, Intent, Using } from './components.js';
import { items } from './items.js';
import { monsters } from './monsters.js';
import { movement } from './movement.js';
import { beginQuest, quest } from './quest.js';
import { sight } from './sight.js';

/** A command only sets what the hero will do next, and a later one replaces it. So sending more of them makes nothing happen sooner. */
function obey(world: World, command: Command): void {
  const { status } = world.resource(Quest);
  if (status !== 'playing') {
    if (command.type === 'start') beginQuest(world, 'playing');
    else if (command.type === 'quit' && status === 'over') beginQuest(world, 'waiting');
    return;
  }
  for (const hero of world.query(Hero).entities()) {
    if (command.type === 'use') world.add(hero, Using({ item: command.item }));
    else if (command.type === 'step')
      world.exchange(hero, { add: [Intent(DIRECTIONS[command.direction])], remove: [Destination] });
    else if (command.type === 'walk')
      world.exchange(hero, { add: [Destination({ x: command.x, y: command.y })], remove: [Intent] });
  }
}

/**
 * The authoritative game. Each frame starts by taking all commands out of `inbox`, and nothing else comes in: the same
 * seed, with the same commands in the same frames, gives the same game.
 */
export function createSimulation(seed: number, inbox: Command[]): World {
  const world = new World({ seed });
  function readCommands(): void {
    for (const command of inbox.splice(0)) obey(world, command);
  }
  world.system('readCommands', readCommands, { phase: 'input' });
  for (const plugin of [monsters, movement, items, combat, quest, sight]) world.use(plugin);
  beginQuest(world, 'waiting');
  return world;
}
