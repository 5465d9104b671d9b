import type { Life } from '../polled/library.js';
import { replaceIn } from '../polled/mirror/entity-map.js';
import type { LibraryStateWriter } from '../polled/rewinding/library-state.js';
import type { Difference } from '../polled/rewinding/rewind-diff.js';
import { type Announcement, type Rewinder, UNPAIRED_LISTENERS } from '../polled/rewinding/rewinder.js';
import { type Entity, internalsOf, type Koota, type Trait } from './koota-api.js';
import {
  type Context,
  hasKnownShape,
  type Instance,
  instancesIn,
  isKnownQuery,
  relationOf,
} from './koota-internals.js';
import { KootaAnnouncement, unpairedIn } from './koota-listeners.js';
import { KootaQueries, keepMasks } from './koota-queries.js';
import { clearRemovedPairs, keepRelation } from './koota-relations.js';

const UNKNOWN = "This world's private parts are not those of koota 0.6, so its past can be looked at but not resumed.";

/** Ids below this belong to koota's own modifiers, whose masks nothing reads. */
const FIRST_TRACKING_ID = 3;

function keepTracking(writer: LibraryStateWriter, masks: Map<number, number[][]>, slots: number): void {
  for (const id of masks.keys()) if (id >= FIRST_TRACKING_ID) keepMasks(writer, masks.get(id) as number[][], slots);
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

  obstacle(): string | undefined {
    return [...this.context.queriesHashMap.values()].every(isKnownQuery) ? undefined : UNKNOWN;
  }

  leftOut(): string[] {
    const hasUnpaired = instancesIn(this.context).some((instance) => instance && unpairedIn(instance).length > 0);
    return hasUnpaired && !this.quiet ? [UNPAIRED_LISTENERS] : [];
  }

  aroundSystem(ran: boolean): void {
    this.queries.aroundSystem(ran);
  }

  keep(writer: LibraryStateWriter): void {
    const { context } = this;
    const { entityIndex: index } = context;
    writer.fields(index, 'aliveCount', 'maxId');
    writer.tracked(writer.structureChanged, index.dense, index.sparse);
    keepTracking(writer, context.dirtyMasks, index.maxId);
    keepTracking(writer, context.changedMasks, index.maxId);
    for (const instance of instancesIn(context)) if (instance) keepRelation(writer, instance);
    this.queries.keep(writer);
  }

  replace(index: number, ...entries: (Life<Entity> | undefined)[]): void {
    const { context } = this;
    const bitOf = (trait: unknown) => instancesIn(context)[(trait as Trait).id] as Instance;
    replaceIn(context.entityTraits, context.entityMasks, bitOf, ...entries.map((life) => life && { ...life, index }));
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

  announce(difference: Difference<Entity>): Announcement | undefined {
    const { koota, context, queries } = this;
    return this.quiet ? undefined : new KootaAnnouncement(koota, context, difference, queries.targetQueryOf);
  }
}

/** The rewinder for a koota world, or the reason why it has none. */
export function kootaRewinder(koota: Koota, world: object, quiet: boolean): Rewinder<Entity> | string {
  const context = internalsOf<Context>(koota, world);
  return hasKnownShape(context) ? new KootaRewinder(koota, context, quiet) : UNKNOWN;
}
