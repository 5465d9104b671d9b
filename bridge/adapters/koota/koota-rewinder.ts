import type { EntityEntry } from '../polled/library.js';
import { replaceEntity } from '../polled/mirror/entity-map.js';
import type { LibraryStateWriter } from '../polled/rewinding/library-state.js';
import type { RewindDiff } from '../polled/rewinding/rewind-diff.js';
import { type RewindEvents, type Rewinder, UNPAIRED_LISTENERS } from '../polled/rewinding/rewinder.js';
import { type Entity, internalsOf, type Koota, type Trait } from './koota-api.js';
import {
  type Context,
  hasKnownShape,
  type Instance,
  instancesIn,
  isKnownQuery,
  relationOf,
} from './koota-internals.js';
import { KootaRewindEvents, unpairedIn } from './koota-listeners.js';
import { KootaQueries, saveMasks } from './koota-queries.js';
import { clearRemovedPairs, saveRelation } from './koota-relations.js';

const UNKNOWN = "This world's private parts are not those of koota 0.6, so its past can be looked at but not resumed.";

/** Ids below this belong to koota's own modifiers, whose masks nothing reads. */
const FIRST_TRACKING_ID = 3;

function saveTracking(writer: LibraryStateWriter, masks: Map<number, number[][]>, slots: number): void {
  for (const id of masks.keys()) if (id >= FIRST_TRACKING_ID) saveMasks(writer, masks.get(id) as number[][], slots);
}

/** Saves and restores the internals of a koota 0.6 world: its ids, change tracking, relations and queries. */
class KootaRewinder implements Rewinder<Entity> {
  private readonly koota: Koota;
  private readonly context: Context;
  private readonly quiet: boolean;
  private readonly queries: KootaQueries;

  constructor(koota: Koota, context: Context, quiet: boolean) {
    this.koota = koota;
    this.context = context;
    this.quiet = quiet;
    this.queries = new KootaQueries(koota, context);
  }

  epoch(): object {
    return this.context.entityIndex;
  }

  whyUnavailable(): string | undefined {
    return [...this.context.queriesHashMap.values()].every(isKnownQuery) ? undefined : UNKNOWN;
  }

  leftOut(): string[] {
    const hasUnpaired = instancesIn(this.context).some((instance) => instance && unpairedIn(instance).length > 0);
    return hasUnpaired && !this.quiet ? [UNPAIRED_LISTENERS] : [];
  }

  aroundSystem(ran: boolean): void {
    this.queries.aroundSystem(ran);
  }

  save(writer: LibraryStateWriter): void {
    const { context } = this;
    const { entityIndex: index } = context;
    writer.fields(index, 'aliveCount', 'maxId');
    writer.tracked(writer.structureChanged, index.dense, index.sparse);
    saveTracking(writer, context.dirtyMasks, index.maxId);
    saveTracking(writer, context.changedMasks, index.maxId);
    for (const instance of instancesIn(context)) if (instance) saveRelation(writer, instance);
    this.queries.save(writer);
  }

  replace(index: number, ...entries: (EntityEntry<Entity> | undefined)[]): void {
    const { context } = this;
    const bitOf = (trait: unknown) => instancesIn(context)[(trait as Trait).id] as Instance;
    replaceEntity(
      context.entityTraits,
      context.entityMasks,
      bitOf,
      ...entries.map((entry) => entry && { ...entry, index }),
    );
  }

  aroundRestore(restore: () => void): void {
    const { koota } = this;
    this.queries.aroundRestore(restore);
    for (const instance of instancesIn(this.context)) {
      const relation = instance && relationOf(koota, instance.trait);
      if (relation)
        clearRemovedPairs(instance, internalsOf<{ exclusive: boolean }>(koota, relation)?.exclusive === true);
    }
  }

  eventsFor(difference: RewindDiff<Entity>): RewindEvents | undefined {
    const { koota, context, queries } = this;
    return this.quiet ? undefined : new KootaRewindEvents(koota, context, difference, queries.targetQueryOf);
  }
}

/** The rewinder for a koota world, or the reason why it has none. */
export function kootaRewinder(koota: Koota, world: object, quiet: boolean): Rewinder<Entity> | string {
  const context = internalsOf<Context>(koota, world);
  return hasKnownShape(context) ? new KootaRewinder(koota, context, quiet) : UNKNOWN;
}
