/**
 * Remembers which of a library's queries were created inside a system. After a rewind to before such a query existed,
 * it can be dropped: the system will create it again, with the entity order of that time. A query from other code, such
 * as a scene's setup, would not be created again and has to stay.
 */
export class QueryOrigins<Query extends object> {
  private readonly bySystem = new WeakMap<Query, boolean>();
  private readonly list: () => Iterable<Query>;
  private counted = 0;

  constructor(list: () => Iterable<Query>) {
    this.list = list;
  }

  /** Called before each system (`ran` is false) and after it, with the number of queries. */
  note(ran: boolean, count: number): void {
    if (count === this.counted) return;
    for (const query of this.list()) if (!this.bySystem.has(query)) this.bySystem.set(query, ran);
    this.counted = count;
  }

  /** Called after a rewind has changed the queries, when an unchanged count no longer means that none is new. */
  expire(): void {
    this.counted = -1;
  }

  isFromSystem(query: Query): boolean {
    return this.bySystem.get(query) === true;
  }
}
