import { isObject, isTypedArray } from '../../protocol/value-shape.js';
import type { Entities } from '../polled/entities.js';
import type { Keeper, Refill } from '../polled/keeper.js';
import type { Life } from '../polled/library.js';
import { TrackedList } from '../polled/tracked-list.js';
import { arraysOf, isPair, type Pair, TARGET } from './stores.js';

/** The entity has the pair, so the cell's value is recorded with the entity. */
const HELD = Symbol('held');

/** No entity has had the pair in this cell yet. */
const UNUSED = Symbol('unused');

/** One entity's place in one array of a pair's store. */
interface Cell {
  readonly array: () => unknown[];
  readonly index: number;
  /** Its place among all cells. */
  readonly number: number;
}

const VALUES: Refill<Cell[]> = {
  fill: (cells, items) => {
    for (let i = 0; i < items.length; i += 2) {
      const { array, index } = cells[items[i] as number];
      if (!Object.is(array()[index], items[i + 1])) array()[index] = items[i + 1];
    }
  },
};

function arraysIn(pair: Pair): (() => unknown[])[] {
  const isArray = Array.isArray(pair) || isTypedArray(pair);
  return isArray ? [() => pair as unknown as unknown[]] : arraysOf(pair).map(({ cells }) => cells);
}

/**
 * What removed pairs have left in their stores. A pair that is added again starts with that, so the future depends on it.
 * Each target has a store of its own, which is too many to compare, so a cell is read when its pair is removed.
 */
export class RemovedPairs {
  private readonly entities: Entities<number>;
  private readonly cells: Cell[] = [];
  private readonly cellsByPair = new Map<Pair, Map<number, Cell[]> | undefined>();
  /** For each cell, what was left in it, or `HELD` or `UNUSED`. */
  private left: unknown[] = [];
  /** By slot, the lives that `left` is true of. */
  private seen: (Life<number> | undefined)[] = [];
  private revision = -1;
  private readonly list = new TrackedList<object>(this, { fill: (_, items) => this.put(items) }, () => this.left);

  constructor(entities: Entities<number>) {
    this.entities = entities;
  }

  /** `hasPairs` says whether any entity may have a pair. */
  keep(keeper: Keeper, hasPairs: boolean): void {
    const isDue = this.revision !== this.entities.revision && (hasPairs || this.cells.length > 0);
    this.list.keep(keeper, isDue && this.look());
  }

  /** The game may have written to these cells since their pairs were removed. */
  keepPresent(keeper: Keeper): void {
    const free = this.cells.filter(({ number }) => this.left[number] !== HELD);
    keeper.list(
      this.cells,
      VALUES,
      free.flatMap(({ number, array, index }) => [number, array()[index]]),
    );
  }

  /** Says that the entities are those of a restored snapshot. */
  restored(): void {
    this.seen = [...this.entities.lives];
  }

  /** Gives whether any cell was marked. */
  private look(): boolean {
    const { lives, revision } = this.entities;
    const { seen } = this;
    let marked = false;
    for (let slot = 0; slot < lives.length; slot++) {
      const was = seen[slot];
      const now = lives[slot];
      if (was === now && slot < seen.length) continue;
      if (was && this.mark(slot, was, false)) marked = true;
      if (now && this.mark(slot, now, true)) marked = true;
      seen[slot] = now;
    }
    this.revision = revision;
    return marked;
  }

  private mark(slot: number, { handle, members }: Life<number>, isHeld: boolean): boolean {
    let marked = false;
    for (const member of members) {
      if (!isPair(member) || typeof member[TARGET] !== 'number') continue;
      for (const { number, array, index } of this.cellsOf(member, handle, slot)) {
        while (this.left.length < number) this.left.push(UNUSED);
        this.left[number] = isHeld ? HELD : array()[index];
        marked = true;
      }
    }
    return marked;
  }

  private cellsOf(pair: Pair, eid: number, slot: number): readonly Cell[] {
    const { cells, cellsByPair } = this;
    if (!cellsByPair.has(pair)) cellsByPair.set(pair, arraysIn(pair).length > 0 ? new Map() : undefined);
    const byEntity = cellsByPair.get(pair);
    if (byEntity && !byEntity.has(eid)) {
      const made = arraysIn(pair).map((array, i) => ({
        array,
        index: eid in array() ? eid : slot,
        number: cells.length + i,
      }));
      cells.push(...made);
      byEntity.set(eid, made);
    }
    return byEntity?.get(eid) ?? [];
  }

  private put(wanted: unknown[]): void {
    const { left } = this;
    for (const { number, array, index } of this.cells) {
      const value = number < wanted.length ? wanted[number] : UNUSED;
      if (value === HELD || Object.is(value, number < left.length ? left[number] : UNUSED)) continue;
      // No entity has the id 0, so that cell is as the store was made.
      const blank = array()[0];
      if (value !== UNUSED) array()[index] = value;
      else if (!isObject(blank)) array()[index] = blank;
    }
    this.left = wanted;
  }
}
