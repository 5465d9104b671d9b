// Answers the dashboard's questions about a system from what it has been seen to do.

import type { EntityKey, WorldAdapter } from '../../adapters/interface/adapter.js';
import type { SystemOutline } from '../../protocol/views.js';
import type { GameQuery } from './queries/query-log.js';
import { QueryReader } from './queries/query-reader.js';
import { componentsIn } from './queries/term.js';
import type { Usage } from './usage.js';

export type UsageOutline = Pick<SystemOutline, 'reads' | 'writes' | 'resources' | 'queries'>;

export interface Match {
  /** Null if one of the system's queries matches, or else a term that the nearest one fails. */
  fails: string | null;
  caveat?: string;
}

export function outlineOf(usage: Usage, adapter: WorldAdapter): UsageOutline {
  const used = usage.find(adapter.world);
  if (used === undefined) return { reads: [], writes: [], resources: [], queries: [] };
  const reader = new QueryReader(adapter);
  const namesOf = (components: Iterable<unknown>) => [
    ...new Set([...components].flatMap((component) => reader.nameOf(component) ?? [])),
  ];
  const queried = used.queries.all.flatMap(({ terms }) => componentsIn(terms));
  const writes = namesOf(used.writes);
  const queries = used.queries.all.map(({ terms }) => reader.outline(terms));
  const reads = namesOf([...queried, ...used.reads]);
  // As in Tickscope's own runtime, a tag is never read: it has no values.
  const tags = adapter.reader.components().filter(({ kind }) => kind === 'tag');
  return {
    reads: reads.filter((name) => !writes.includes(name) && !tags.some((tag) => tag.name === name)),
    writes,
    resources: namesOf(used.resources),
    queries: [...new Map(queries.map((query) => [query.text, query])).values()],
  };
}

/** A query for entities that have left might match almost any entity, which would hide why the others do not. */
function withoutExitQueries(queries: readonly GameQuery[]): readonly GameQuery[] {
  const isExit = ({ terms }: GameQuery) =>
    terms.some(({ op }) => op === 'former') && terms.every(({ op }) => op === 'former' || op === 'notExcluded');
  return queries.every(isExit) ? queries : queries.filter((query) => !isExit(query));
}

export function matchOf(usage: Usage, adapter: WorldAdapter, entity: EntityKey): Match | undefined {
  const log = usage.find(adapter.world)?.queries;
  const place = log && log.all.length > 0 ? adapter.reader.locate(entity) : undefined;
  if (log === undefined || place === undefined) return undefined;
  const reader = new QueryReader(adapter);
  const handle = adapter.handles?.handleOf(entity);
  const tried = withoutExitQueries(log.all).map(({ terms, lists }) => {
    const { failures, undecided } = reader.test(terms, place);
    const isListed = lists?.(handle);
    if (isListed === false && failures.length === 0) failures.push('was changed without world.reindex()');
    if (isListed && failures.length > 0) return { failures: [], undecided: [`it is not reindexed: it ${failures[0]}`] };
    return { failures, undecided };
  });
  const [{ failures, undecided }] = tried.sort(
    (a, b) => a.failures.length - b.failures.length || a.undecided.length - b.undecided.length,
  );
  if (failures.length === 0)
    return undecided.length > 0 ? { fails: null, caveat: `only if ${undecided.join(', ')}` } : { fails: null };
  return log.isIncomplete ? { fails: null, caveat: 'only by a query that is not listed' } : { fails: failures[0] };
}

export function queryTextsOf(usage: Usage, adapter: WorldAdapter, id: number): string[] {
  const queries = usage.find(adapter.world)?.queries.all ?? [];
  const archetype = queries.length > 0 && adapter.reader.archetypes().find((each) => each.id === id);
  if (!archetype) return [];
  const reader = new QueryReader(adapter);
  const matching = queries.filter(({ terms }) => reader.meets(terms, { archetype }) !== false);
  return [...new Set(matching.map(({ terms }) => reader.textOf(terms)))];
}
