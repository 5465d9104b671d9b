import { sameItems } from '../../history/snapshots/captured.js';
import { isObject, isTypedArray } from '../../protocol/value-shape.js';
import type { EntityEntry } from '../polled/library.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import type { LibraryStateWriter, ListRestorer } from '../polled/rewinding/library-state.js';
import { TrackedList } from '../polled/rewinding/tracked-list.js';
import { arraysOf, isPair, type Pair, TARGET } from './stores.js';

/**
 * Marks a cell whose entity has the pair, with a living target. Its value is recorded in the entity's table instead.
 */
const HELD = Symbol('held');

/** Marks a cell whose pair no entity has had yet. */
const UNUSED = Symbol('unused');

/** One entity's element in one array of a pair's store. */
interface Cell {
  readonly array: () => unknown[];
  readonly index: number;
  /** Its index in the list of all cells. */
  readonly number: number;
}

const VALUES: ListRestorer<Cell[]> = {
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
 * Like `LeftoverValues`, for the stores of pairs: a pair that is added again starts with the values that it left
 * behind. Each target has a store of its own, which is too many to compare for every snapshot, so a cell is read only
 * when its pair is removed. bitecs can also leave an entity with a pair whose target is dead. Snapshots omit such
 * pairs, so their cells are saved here too.
 */
export class RemovedPairs {
  private readonly entities: EntityRegistry<number>;
  private readonly cells: Cell[] = [];
  private readonly cellsByPair = new Map<Pair, Map<number, Cell[]> | undefined>();
  /** For each cell, what was left in it, or `HELD` or `UNUSED`. */
  private leftovers: unknown[] = [];
  /** By slot, the entities as they were when `leftovers` was last updated. */
  private seen: (EntityEntry<number> | undefined)[] = [];
  /** The ids of those entities. */
  private alive = new Set<number>();
  /** By target, the cells of the pairs that entities have. */
  private readonly held = new Map<number, Set<Cell>>();
  /** The cells in `held` whose target is dead. */
  private ofDead: Cell[] = [];
  private revision = -1;
  private readonly list = new TrackedList<object>(this, { fill: (_, items) => this.put(items) }, () => this.leftovers);

  constructor(entities: EntityRegistry<number>) {
    this.entities = entities;
  }

  /** `hasPairs` says whether any entity may have a pair. */
  save(writer: LibraryStateWriter, hasPairs: boolean): void {
    const isDue = this.revision !== this.entities.revision && (hasPairs || this.cells.length > 0);
    let changed = isDue && this.update();
    for (const { number, array, index } of this.ofDead) {
      changed ||= !Object.is(this.leftovers[number], array()[index]);
      this.leftovers[number] = array()[index];
    }
    this.list.save(writer, changed);
  }

  /** Reads the cells of removed pairs again, since the game may have written to them after the removal. */
  savePresent(writer: LibraryStateWriter): void {
    const free = this.cells.filter(({ number }) => this.leftovers[number] !== HELD);
    writer.list(
      this.cells,
      VALUES,
      free.flatMap(({ number, array, index }) => [number, array()[index]]),
    );
  }

  /** Called after a snapshot has been restored, to start again from its entities. */
  restored(): void {
    if (this.cells.length === 0 && sameItems(this.seen, this.entities.entryAt)) return;
    this.seen = [...this.entities.entryAt];
    this.alive = new Set(this.seen.flatMap((entry) => entry?.handle ?? []));
    this.held.clear();
    if (this.cells.length > 0) for (const [slot, entry] of this.seen.entries()) if (entry) this.mark(slot, entry, true);
    this.findDeadTargets();
    for (const { number, array, index } of this.ofDead) this.leftovers[number] = array()[index];
  }

  /**
   * Marks the cells of the pairs that have been added or removed since the last call. Returns whether there were any.
   */
  private update(): boolean {
    const { entryAt, revision } = this.entities;
    const { seen } = this;
    let marked = this.ofDead.length > 0;
    // A dead target's id may be in use again.
    for (const { number } of this.ofDead) this.leftovers[number] = HELD;
    for (let slot = 0; slot < entryAt.length; slot++) {
      const was = seen[slot];
      const now = entryAt[slot];
      if (was === now && slot < seen.length) continue;
      if (was && this.mark(slot, was, false)) marked = true;
      if (now && this.mark(slot, now, true)) marked = true;
      if (was) this.alive.delete(was.handle);
      if (now) this.alive.add(now.handle);
      seen[slot] = now;
    }
    this.findDeadTargets();
    this.revision = revision;
    return marked;
  }

  private findDeadTargets(): void {
    this.ofDead = [];
    for (const [target, cells] of this.held) {
      if (cells.size === 0) this.held.delete(target);
      else if (!this.alive.has(target)) for (const cell of cells) this.ofDead.push(cell);
    }
  }

  private mark(slot: number, { handle, members }: EntityEntry<number>, isHeld: boolean): boolean {
    let marked = false;
    for (const member of members) {
      if (!isPair(member) || typeof member[TARGET] !== 'number') continue;
      const target = member[TARGET];
      for (const cell of this.cellsOf(member, handle, slot)) {
        const { number, array, index } = cell;
        if (isHeld) this.held.set(target, (this.held.get(target) ?? new Set<Cell>()).add(cell));
        else this.held.get(target)?.delete(cell);
        while (this.leftovers.length < number) this.leftovers.push(UNUSED);
        this.leftovers[number] = isHeld ? HELD : array()[index];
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
    const { leftovers } = this;
    for (const { number, array, index } of this.cells) {
      const value = number < wanted.length ? wanted[number] : UNUSED;
      if (value === HELD || Object.is(value, number < leftovers.length ? leftovers[number] : UNUSED)) continue;
      // No entity has the id 0, so that cell still has the store's initial value.
      const blank = array()[0];
      if (value !== UNUSED) array()[index] = value;
      else if (!isObject(blank)) array()[index] = blank;
    }
    this.leftovers = wanted;
  }
}
