import { NO_PARTS, type Part } from '../components/type.js';
import type { Core } from './core.js';

/** Makes room for `count` more entities of one shape. */
export function reserve(core: Core, count: number, parts: readonly Part[]): void {
  const { commands, graph, index, structure } = core;
  commands.checkIdle('reserve room');
  const plain = structure.check(
    parts.filter((part) => !part?.type?.isRelation),
    NO_PARTS,
  );
  let table = structure.tableAfter(graph.nowhere, plain, NO_PARTS);
  for (const { type } of [...parts, ...plain]) if (type.isRelation) table = graph.with(table, type);
  index.reserve(count);
  table.reserve(count);
}

/** Takes the empty tables out of queries, until they next get an entity. */
export function closeEmptyTables({ graph, monitors }: Core): void {
  for (const table of graph.closeEmptyTables()) monitors.announceTable(monitors.closed, table);
}

/** Closes the empty tables, and frees the spare rows of all. */
export function compact(core: Core): void {
  core.commands.checkIdle('compact the world');
  for (const table of core.graph.byId) if (table.capacity > table.count) table.resize(table.count);
  closeEmptyTables(core);
  core.commands.flush();
}
