import { TickscopeError } from '../basics/error.js';
import type { Registry } from '../components/registry.js';
import { type Condition, describeCondition, flatten, leaves, whyImpossible } from '../terms/condition.js';
import { type Access, accessOf, conditionOf, type Term } from '../terms/term.js';
import { Query, type QueryNeeds } from './query.js';
import { type RowFilter, Selection, type SelectionNeeds } from './selection.js';

interface Needs extends QueryNeeds, SelectionNeeds {
  readonly registry: Registry;
}

/** Makes a world's queries, and gives the same one again for the same terms. */
export class QueryCache {
  private readonly needs: Needs;
  private readonly cached = new Map<string, object>();

  constructor(needs: Needs) {
    this.needs = needs;
  }

  fromTerms<T extends readonly Term[]>(terms: T): Query<T> {
    const conditions = terms.flatMap((term): Condition[] => {
      if (term?.kind !== 'access') return [conditionOf(term)];
      return term.optional ? [] : [{ op: 'has', part: term.of.definition }];
    });
    return this.get(
      conditions,
      [],
      terms.flatMap((term) => accessOf(term) ?? []),
    );
  }

  get<T extends readonly Term[]>(
    given: readonly Condition[],
    filters: readonly RowFilter[],
    accesses: readonly Access[],
  ): Query<T> {
    const keyed = new Map(
      flatten(given).map((c) => [describeCondition(c, ({ type, target }) => `${type.id}>${target}`), c]),
    );
    const handed = accesses.map(
      ({ of, writable, optional }) => `${of.id}${writable ? 'w' : 'r'}${optional ? '?' : ''}`,
    );
    const key = `${[...keyed.keys()]}|${handed}|${filters.map(({ text }) => text)}`;
    const cached = this.cached.get(key);
    if (cached) return cached as Query<T>;

    const conditions = [...keyed.values()];
    for (const leaf of conditions.flatMap(leaves)) if (leaf.op === 'has') this.needs.registry.add(leaf.part.type);
    for (const { of } of accesses) this.needs.registry.add(of);
    const selection = new Selection(this.needs, conditions, filters);
    const query = new Query<T>(this.needs, this, selection, accesses);
    const reason = whyImpossible(conditions);
    if (reason !== undefined)
      throw new TickscopeError('impossible-query', `The query ${query} can never match: ${reason}.`);
    // A game can name any number of targets, so a query that names one is not cached.
    if (!selection.namesTarget) this.cached.set(key, query);
    return query;
  }

  forget(query: object): void {
    for (const [key, cached] of this.cached) if (cached === query) this.cached.delete(key);
  }
}
