import type { Core } from './core.js';

/** Runs `work`, which replaces the world's entities. Monitors hear of it; observers and hooks do not. */
export function replaceEntities(core: Core, action: string, work: () => void): void {
  const { despawns, commands, graph, index, observers, schedule } = core;
  commands.checkIdle(action);
  schedule.checkIdle(action);
  observers.muted = true;
  try {
    for (const { entities, count } of graph.open) {
      for (let row = count - 1; row >= 0; row--) despawns.despawnOne(entities[row]);
    }
    despawns.setWaiting([]);
    index.sortFreeSlots();
    work();
  } finally {
    observers.muted = false;
  }
  commands.flush();
}

/** Empties the world, keeping its memory, systems, queries, monitors and observers. */
export function reset(core: Core): void {
  replaceEntities(core, 'reset the world', () => {
    const { resources, random, schedule } = core;
    resources.clear();
    random.restart();
    schedule.jumpTo(0);
  });
}
