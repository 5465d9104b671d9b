import { isTypedArray } from '../../../protocol/value-shape.js';
import type { ComponentType } from '../../polled/components/component-type.js';
import { SoaLayout } from '../../polled/components/soa-layout.js';
import type { EntityEntry } from '../../polled/library.js';
import { replaceEntity } from '../../polled/mirror/entity-map.js';
import type { EntityRegistry } from '../../polled/mirror/entity-registry.js';
import {
  ARRAY,
  itemAt,
  type LibraryState,
  type LibraryStateWriter,
  type ListRestorer,
} from '../../polled/rewinding/library-state.js';
import type { Rewinder, RunningCode } from '../../polled/rewinding/rewinder.js';
import { TrackedList, trackedMap } from '../../polled/rewinding/tracked-list.js';
import { type KeyedStores, LeftoverEntries } from '../leftover-entries.js';
import { LeftoverValues } from '../leftover-values.js';
import type { Answerer, Exposed } from './exposed.js';
import { OldQueries } from './old-queries.js';
import { OldQueryReads } from './old-query-reads.js';
import { fillSparseSet, type OldWorld } from './old-world.js';
import { SharedIds } from './shared-ids.js';

const OTHER_IDS = 'the ids that come next, since another world has taken or freed ids since then';

/** For a number that a snapshot only has to remember. */
const NOTE: ListRestorer<object> = { fill: () => {} };

const ENTITIES: ListRestorer<() => OldWorld> = { fill: (parts, ids) => fillSparseSet(parts().entities, ids) };

/**
 * Saves and restores the internals of a world of bitecs 0.3, in a copy of the library that `exposeOldBitecs` has
 * transformed: its ids, its queries, and the values left over in its stores.
 */
export class OldRewinder implements Rewinder<number> {
  private readonly world: object;
  private readonly parts: () => OldWorld;
  private readonly exposed: Exposed;
  private readonly entities: EntityRegistry<number>;
  private readonly types: () => ComponentType[];
  private readonly leftovers: LeftoverValues;
  private readonly keyed: LeftoverEntries;
  private readonly queries: OldQueries;
  /** The lists that change only with the world's structure. */
  private readonly lists: Pick<TrackedList<object>, 'save'>[];
  /** Set by `follow`. */
  private reads!: OldQueryReads;
  /** `SharedIds.uses` and the number of free ids, at the last save. */
  private uses = -1;
  private free = -1;
  /** What `SharedIds.usesByOthers` gave at the moment that was last restored. */
  private restoredUses = 0;

  constructor(
    world: object,
    parts: () => OldWorld,
    exposed: Exposed,
    keyed: KeyedStores,
    types: () => ComponentType[],
  ) {
    this.world = world;
    this.parts = parts;
    this.exposed = exposed;
    this.entities = keyed.entities;
    this.types = types;
    this.leftovers = new LeftoverValues(keyed.entities, types);
    this.keyed = new LeftoverEntries(keyed);
    this.queries = new OldQueries(parts, () => exposed.cursor);
    this.lists = [
      new TrackedList(parts, ENTITIES, () => parts().entities.dense),
      ...parts().localIds.map((_, i) => trackedMap(() => parts().localIds[i])),
    ];
  }

  follow(code: RunningCode): void {
    this.reads = new OldQueryReads(this.world, this.parts, code);
  }

  epoch(): object {
    return this.parts().entityComponents;
  }

  whyUnavailable(wanted: LibraryState): string | undefined {
    if (this.usesByOthersAt(wanted) === this.ids.usesByOthers(this.world)) return undefined;
    const entries = wanted.find(this.entities.entryAt, ARRAY);
    const taken = [...this.ids.heldByOthers(this.world)].find((eid) => itemAt(entries, eid) !== undefined);
    if (taken === undefined) return undefined;
    return `Another world now has the id ${taken}, which an entity of this world had then. So that moment can be looked at but not resumed.`;
  }

  leftOut(): string[] {
    const isExact = this.restoredUses === this.ids.usesByOthers(this.world);
    return [...(isExact ? [] : [OTHER_IDS]), ...this.reads.queues.leftOut()];
  }

  save(writer: LibraryStateWriter): void {
    const { exposed, ids, world } = this;
    const { removed, recycled } = exposed;
    exposed.answerers ??= new WeakMap();
    exposed.answerers.set(world, this.answer);
    // Another world, or a flush, changes the free ids without any structural change in this one.
    const changed = writer.structureChanged || ids.uses !== this.uses || removed.length !== this.free;
    [this.uses, this.free] = [ids.uses, removed.length];
    writer.list(this, NOTE, [ids.usesByOthers(world)]);
    writer.fields(exposed, 'cursor');
    writer.tracked(changed, removed, recycled);
    for (const list of this.lists) list.save(writer, writer.structureChanged);
    this.leftovers.save(writer, Math.max(exposed.cursor, this.entities.used));
    this.keyed.save(writer);
    this.queries.save(writer);
  }

  savePresent(writer: LibraryStateWriter): void {
    this.keyed.savePresent(writer);
  }

  leavePresent(): () => void {
    return this.ids.reserve(this.world);
  }

  beforeRewind(): void {
    this.reads.beforeRewind();
  }

  replace(eid: number, was: EntityEntry<number> | undefined, now: EntityEntry<number> | undefined): void {
    const { entityComponents, entityMasks, componentMap } = this.parts();
    const bitOf = (component: unknown) => componentMap.get(component) ?? { generationId: 0, bitflag: 0 };
    replaceEntity(entityComponents, entityMasks, bitOf, was && { ...was, index: eid }, now && { ...now, index: eid });
    if (now) this.exposed.eidToWorld.set(eid, this.world);
  }

  aroundRestore(restore: () => void, wanted: LibraryState): void {
    const { ids, world } = this;
    const putBack = keepValues(this.types(), ids.livingElsewhere(world));
    this.restoredUses = this.usesByOthersAt(wanted);
    this.queries.aroundRestore(restore);
    ids.rewound(world, this.restoredUses === ids.usesByOthers(world));
    putBack();
  }

  /** bitecs 0.3 has no listeners. */
  eventsFor(): undefined {
    return undefined;
  }

  needsRedraw(): boolean {
    return this.reads.queues.needsRedraw();
  }

  private readonly answer: Answerer = (query, part) => {
    const state = this.parts().queryMap.get(query);
    if (state === undefined) return undefined;
    if (part === 'members') this.queries.noteRead(state);
    return this.reads.answer(query, state, part);
  };

  private get ids(): SharedIds {
    return SharedIds.of(this.exposed);
  }

  private usesByOthersAt(state: LibraryState): number {
    return itemAt(state.find(this, NOTE), 0) as number;
  }
}

/**
 * Returns the function that gives these ids the values that they have now. All worlds share the stores, and a rewind
 * would take the values of another world's entities for leftovers.
 */
function keepValues(types: readonly ComponentType[], ids: readonly number[]): () => void {
  const arrays = types.flatMap(({ layout }) => (layout instanceof SoaLayout ? layout.arrays : []));
  const kept = arrays.map(({ cells }) => {
    const all = cells();
    return { all, values: ids.map((eid) => (isTypedArray(all[eid]) ? all[eid].slice() : all[eid])) };
  });
  return () => {
    for (const { all, values } of kept) {
      for (const [i, eid] of ids.entries()) {
        const cell = all[eid];
        if (isTypedArray(cell)) (cell as Float64Array).set(values[i] as Float64Array);
        else if (!Object.is(cell, values[i])) all[eid] = values[i];
      }
    }
  };
}
