import { readJson } from '../basics/read-json.js';
import { NO_PARTS } from '../components/type.js';
import { closeEmptyTables } from '../world/memory.js';
import { replaceEntities } from '../world/replace-entities.js';
import { coreOf, type World } from '../world/world.js';
import { readWorldFile } from './world-file.js';

/**
 * Replaces the world's entities and resources with those that `saveWorld` wrote, given as text or as a file's bytes.
 * Monitors hear of it; observers and hooks do not. If anything is wrong, it throws and the world is untouched.
 */
export function loadWorld(world: World, json: string | Uint8Array): void {
  const core = coreOf(world);
  const { despawns, graph, index, random, registry, resources, rows, schedule, structure } = core;
  const file = readWorldFile(readJson(json), registry, resources);
  replaceEntities(core, 'load a world', () => {
    resources.clear();
    for (const [resource, value] of file.resources) resources.set(resource, value);
    if (file.random) random.restore(file.random);
    else random.restart();
    schedule.jumpTo(file.frame);

    // Queries visit tables in the order they opened, and a game's future can depend on that order.
    closeEmptyTables(core);
    for (const types of file.archetypes) {
      const table = types.reduce((from, type) => graph.add(from, type), graph.root);
      if (!table.open) rows.open(table);
    }
    index.load([...file.entities.keys()], file.freeIds, file.frame);
    for (const [entity, parts] of file.entities) structure.apply(entity, parts, NO_PARTS);
    despawns.setWaiting(file.despawnLater);
  });
}
