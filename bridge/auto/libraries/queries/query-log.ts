import { areCovered, type Term, withVaryingTargets } from './term.js';

/** A query as its library's watcher has read it. */
export interface GameQuery {
  readonly terms: readonly Term[];
  /** Whether the library's own list has this entity, where that can differ from what the terms say. */
  readonly lists?: ((handle: unknown) => boolean | undefined) | undefined;
}

interface Entry extends GameQuery {
  terms: readonly Term[];
  /** The terms with every target varying, which is the same for all queries that this entry stands for. */
  readonly general: readonly Term[];
}

const MAX_QUERIES = 32;

/**
 * The queries that one system has run in one world. Those that differ only in their targets share an entry, and the log
 * stops growing when it is full.
 */
export class QueryLog {
  /** Whether a query was left out for lack of room. */
  isIncomplete = false;
  /** The library's query objects that have been added, and so need not be read again. */
  readonly added = new WeakSet<object>();
  private readonly entries: Entry[] = [];

  get all(): readonly GameQuery[] {
    return this.entries;
  }

  add({ terms, lists }: GameQuery): void {
    const { entries } = this;
    for (let i = 0; i < entries.length; i++) if (areCovered(terms, entries[i].terms)) return;
    const general = withVaryingTargets(terms);
    const alike = entries.find((entry) => areCovered(general, entry.general));
    if (alike) alike.terms = general;
    else if (entries.length < MAX_QUERIES) entries.push({ terms, general, lists });
    else this.isIncomplete = true;
  }
}
