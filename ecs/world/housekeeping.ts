import { NO_PARTS, type Part } from '../components/type.js';
import type { Core } from './core.js';

/** Makes room for `count` more entities of one shape. */
export function reserve(core: Core, count: number, parts: readonly Part[]): void {
  const { gate, graph, index, structure } = core;
  gate.checkIdle('reserve room');
  const plain = structure.check(
    parts.filter((part) => !part?.type?.isRelation),
    NO_PARTS,
  );
  let table = structure.shape(graph.nowhere, plain, NO_PARTS);
  for (const { type } of [...parts, ...plain]) if (type.isRelation) table = graph.with(table, type);
  index.reserve(count);
  table.reserve(count);
}

/** Takes the empty tables out of queries, until they next get an entity. */
export function closeEmptyTables({ graph, monitors }: Core): void {
  for (const table of graph.closeEmptyTables()) monitors.tellTable(monitors.closed, table);
}

/** Closes the empty tables, and frees the spare rows of all. */
export function compact(core: Core): void {
  core.gate.checkIdle('compact the world');
  for (const table of core.graph.byId) if (table.capacity > table.count) table.resize(table.count);
  closeEmptyTables(core);
  core.gate.settle();
}

/** Runs `work`, which replaces the world's entities. Monitors hear of it; observers and hooks do not. */
export function replaceEntities(core: Core, action: string, work: () => void): void {
  const { despawns, gate, graph, index, observers, schedule } = core;
  gate.checkIdle(action);
  schedule.checkIdle(action);
  observers.muted = true;
  try {
    for (const { entities, count } of graph.open) {
      for (let row = count - 1; row >= 0; row--) despawns.end(entities[row]);
    }
    despawns.setWaiting([]);
    index.sortFreeSlots();
    work();
  } finally {
    observers.muted = false;
  }
  gate.settle();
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
