import { peek } from '../../protocol/value-shape.js';

/** Listing an object's symbols is slow, so the search for new ones is spread over this many polls. */
const POLLS_PER_SEARCH = 32;

const MIN_SEARCHED = 8;

const has = (entity: object, symbol: symbol) =>
  Object.prototype.propertyIsEnumerable.call(entity, symbol) && peek(entity, symbol as never) !== undefined;

/**
 * Finds the components whose keys are symbols, which `for…in` skips. Each poll checks every entity for the known
 * symbols, and only a few entities for new ones.
 */
export class SymbolKeys {
  private readonly known: symbol[] = [];
  private next = 0;

  get isEmpty(): boolean {
    return this.known.length === 0;
  }

  /** An entity's symbols, in the order that they became known. */
  of(entity: object): symbol[] {
    this.learn(entity);
    return this.known.filter((symbol) => has(entity, symbol));
  }

  numberOf(symbol: symbol): number {
    return this.known.indexOf(symbol);
  }

  /** Whether `members` from `start` on are just the known symbols that the entity has. */
  areLast(entity: object, members: readonly unknown[], start: number): boolean {
    const { known } = this;
    let i = start;
    for (let each = 0; each < known.length; each++)
      if (has(entity, known[each]) && members[i++] !== known[each]) return false;
    return start >= 0 && i === members.length;
  }

  /**
   * Searches the next few entities for a new symbol. Otherwise one is only found when its entity's other keys change.
   */
  search(entities: readonly object[]): void {
    const share = Math.max(MIN_SEARCHED, Math.ceil(entities.length / POLLS_PER_SEARCH));
    for (let i = Math.min(share, entities.length); i > 0; i--) {
      this.next = (this.next + 1) % entities.length;
      this.learn(entities[this.next]);
    }
  }

  private learn(entity: object): void {
    for (const symbol of Object.getOwnPropertySymbols(entity))
      if (!this.known.includes(symbol) && has(entity, symbol)) this.known.push(symbol);
  }
}
