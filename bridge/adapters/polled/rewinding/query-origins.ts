/**
 * Tells the queries that systems made from those made elsewhere. After a rewind to before a query, a system will make it
 * again, in the order that entities then have. Other code, such as a scene's setup, will not.
 */
export class QueryOrigins<Query extends object> {
  private readonly bySystem = new WeakMap<Query, boolean>();
  private readonly list: () => Iterable<Query>;
  private counted = 0;

  constructor(list: () => Iterable<Query>) {
    this.list = list;
  }

  /** Called before a system and after it, with how many queries there are. */
  note(ran: boolean, count: number): void {
    if (count === this.counted) return;
    for (const query of this.list()) if (!this.bySystem.has(query)) this.bySystem.set(query, ran);
    this.counted = count;
  }

  /** Says that a rewind has changed the queries, so that their count tells nothing. */
  expire(): void {
    this.counted = -1;
  }

  isFromSystem(query: Query): boolean {
    return this.bySystem.get(query) === true;
  }
}
