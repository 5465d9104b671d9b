import type { Condition } from '../terms/condition.js';

/** What a query selects, as far as the schedule needs to know it. */
export interface UsedQuery {
  readonly conditions: readonly Condition[];
  readonly filters: readonly { readonly text: string }[];
  /** Whether a table's rows match all together or not at all. */
  readonly matchesWholeTables: boolean;
  count(): number;
}

/** What differs between the queries that one entry of a log stands for. */
export type Varying = 'nothing' | 'targets' | 'targets and shared values';

export interface LoggedQuery {
  /** The first of the queries that this entry stands for. */
  readonly query: UsedQuery;
  readonly varying: Varying;
}

interface Entry extends LoggedQuery {
  readonly keys: Readonly<Record<Varying, string>>;
  varying: Varying;
}

/** Queries that differ only in shared values are listed apart up to this many, as for a few teams, and then as one. */
const MAX_LISTED_APART = 8;

/** Text that is the same for two conditions if they differ in no more than `varying`. */
function keyOf(condition: Condition, varying: Varying): string {
  const targetKey = (target: number) => (target === 0 || varying === 'nothing' ? target : '?');
  // Repeats are dropped, so that `anyOf(...enemies.map(Attacks))` has one key however many enemies there are.
  const listKey = (keys: unknown[]) => `${condition.op}(${[...new Set(keys)]})`;
  switch (condition.op) {
    case 'has': {
      const { type, target } = condition.part;
      if (type.variant && varying === 'targets and shared values') return `${type.variant.family.id}=?`;
      return `${type.id}>${targetKey(target)}`;
    }
    case 'targets':
      return `*>${targetKey(condition.target)}`;
    case 'only':
      return listKey(condition.types.map(({ id }) => id));
    case 'not':
      return `!${keyOf(condition.inner, varying)}`;
    default:
      return listKey(condition.inner.map((inner) => keyOf(inner, varying)));
  }
}

/**
 * The queries that one system has been seen to use. A system may build a query in its body, with another target or
 * shared value each time. Those share an entry, so the log stops growing.
 */
export class QueryLog {
  /** By the key that leaves out all that can vary. */
  private readonly entries = new Map<string, Entry[]>();
  /** The `targets` keys of the queries whose targets have been seen to vary. */
  private readonly withAnyTargets = new Set<string>();

  all(): LoggedQuery[] {
    return [...this.entries.values()].flat();
  }

  /** Gives false if the log already covered `query`, and so has not changed. */
  add(query: UsedQuery): boolean {
    const filters = query.filters.map(({ text }) => text).join();
    const condition: Condition = { op: 'all', inner: query.conditions };
    const key = (varying: Varying) => `${keyOf(condition, varying)}|${filters}`;
    // A query for one target after another comes here on every use, so that case works out only one key.
    const targets = key('targets');
    if (this.withAnyTargets.has(targets)) return false;
    const shape = key('targets and shared values');
    const keys = { nothing: key('nothing'), targets, 'targets and shared values': shape };
    const alike = this.entries.get(shape) ?? [];
    if (alike.some((entry) => entry.keys[entry.varying] === keys[entry.varying])) return false;
    const withOtherTargets = alike.find((entry) => entry.keys.targets === keys.targets);
    if (withOtherTargets) {
      withOtherTargets.varying = 'targets';
      this.withAnyTargets.add(targets);
    } else if (alike.length < MAX_LISTED_APART) {
      this.entries.set(shape, [...alike, { query, keys, varying: 'nothing' }]);
    } else {
      this.entries.set(shape, [{ ...alike[0], varying: 'targets and shared values' }]);
    }
    return true;
  }
}
