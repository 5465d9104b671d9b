import { sameItems } from '../../history/snapshots/captured.js';
import { callAll, overrideMethod } from '../polled/override-method.js';
import type { RewindDiff, WorldAt } from '../polled/rewinding/rewind-diff.js';
import type { ListenerEvent, RewindEvents } from '../polled/rewinding/rewinder.js';
import { callAsAdapter } from '../polled/watched-game.js';
import { type Entity, internalsOf, type Koota, type Relation } from './koota-api.js';
import {
  type Context,
  gameListenersIn,
  type Instance,
  instancesIn,
  type Listened,
  type Listener,
  type Query,
  relationOf,
} from './koota-internals.js';
import { matcherOf, type TargetQueryOf, type WorldStructure } from './koota-matching.js';
import { targetsIn } from './koota-relations.js';

const subjectOf = (entity: number, target?: number) => (target === undefined ? entity : `${entity} ${target}`);

const channelsOf = (listened: Listened | Instance) => [
  listened.addSubscriptions,
  listened.removeSubscriptions,
  ...('changeSubscriptions' in listened ? [listened.changeSubscriptions] : []),
];

/**
 * Matches the source of a listener that begins by comparing its entity with another, as those of koota's React hooks
 * do.
 */
const FOR_ONE_ENTITY = /^(?:function\s*)?\(?[\w$,\s]+\)?\s*(?:=>)?\s*\{?\s*(?:if\s*\()?[\w$]+\s*[!=]==/;

/**
 * A trait's `onAdd` and `onRemove` listeners if, apart from React's, it has only one of the two kinds. A rewind does
 * not call these. Such a listener, like one that scores each death, has an effect that returning to the present could
 * not undo.
 */
export function unpairedIn({ addSubscriptions, removeSubscriptions }: Instance): Listener[] {
  const all = [addSubscriptions, removeSubscriptions].map(gameListenersIn);
  const own = all.map((listeners) => listeners.filter((listener) => !FOR_ONE_ENTITY.test(String(listener))));
  // React's listeners come in pairs. If the counts differ, the pattern also matched one of the game's, so all are
  // counted.
  const [added, removed] = all[0].length - own[0].length === all[1].length - own[1].length ? own : all;
  return added.length > 0 && removed.length > 0 ? [] : [...added, ...removed];
}

/**
 * The events of a rewind for the listeners of koota's queries and traits, including its React hooks. The listeners are
 * called directly, since `entity.changed` would also mark the entity for the game's `Changed` queries.
 */
export class KootaRewindEvents implements RewindEvents {
  readonly leaving: ListenerEvent[] = [];
  private readonly afterRestore: ListenerEvent[] = [];
  private readonly koota: Koota;
  private readonly context: Context;
  private readonly difference: RewindDiff<Entity>;
  /** For each list of listeners in the world, those that are the game's. */
  private readonly listeners = new Map<Set<Listener>, Listener[]>();

  constructor(koota: Koota, context: Context, difference: RewindDiff<Entity>, targetQueryOf: TargetQueryOf) {
    this.koota = koota;
    this.context = context;
    this.difference = difference;
    const instances = instancesIn(context).filter((instance) => instance !== undefined);
    const queries = [...context.queriesHashMap.values()];
    for (const channel of [...instances, ...queries].flatMap(channelsOf))
      if (channel.size > 0) this.listeners.set(channel, gameListenersIn(channel));
    for (const instance of instances) {
      const unpaired = unpairedIn(instance);
      for (const channel of unpaired.length > 0 ? [instance.addSubscriptions, instance.removeSubscriptions] : [])
        this.listeners.set(
          channel,
          gameListenersIn(channel).filter((listener) => !unpaired.includes(listener)),
        );
    }
    const hasListeners = (listened: Listened) =>
      channelsOf(listened).some((channel) => this.listeners.get(channel)?.length);
    // As in koota, a trait's listeners run before those of its queries for a removal, and after them for an addition.
    for (const instance of instances.filter(hasListeners)) {
      const relation = relationOf(koota, instance.trait);
      if (relation) this.comparePairs(instance, relation);
      else this.compareTrait(instance);
    }
    const toTraits = this.afterRestore.splice(0);
    for (const query of queries) if (hasListeners(query) && !query.isTracking) this.compareQuery(query, targetQueryOf);
    for (const event of toTraits) this.afterRestore.push(event);
  }

  entering(): ListenerEvent[] {
    return this.afterRestore;
  }

  intercept(onEvent: (channel: object, subject: unknown) => void): () => void {
    const interceptOne = (channel: Set<Listener>) => {
      const substitutes: Listener[] = [(entity, target) => onEvent(channel, subjectOf(entity, target))];
      return overrideMethod(channel, Symbol.iterator, () => substitutes.values());
    };
    return callAll(Array.from(this.listeners.keys(), interceptOne));
  }

  private callsTo(channel: Set<Listener>, ...args: Parameters<Listener>): (() => void)[] {
    return (this.listeners.get(channel) ?? []).map((listener) => () => channel.has(listener) && listener(...args));
  }

  private queue(list: ListenerEvent[], channel: Set<Listener>, ...args: Parameters<Listener>): void {
    const calls = this.callsTo(channel, ...args);
    if (calls.length > 0) list.push({ channel, subject: subjectOf(...args), calls });
  }

  private queueMembershipEvents(
    listened: Listened,
    { leaving, entering }: { leaving: number[]; entering: number[] },
  ): void {
    const { present, wanted } = this.difference;
    for (const slot of leaving) this.queue(this.leaving, listened.removeSubscriptions, entityAt(present, slot));
    for (const slot of entering) this.queue(this.afterRestore, listened.addSubscriptions, entityAt(wanted, slot));
  }

  private compareQuery(query: Query, targetQueryOf: TargetQueryOf): void {
    const { present, wanted } = this.difference;
    const [before, after] = [present, wanted].map(
      ({ entryAt, libraryState }): WorldStructure => ({
        traitsAt: (slot) => entryAt[slot]?.members,
        targetsAt: (slot, trait) => targetsIn(libraryState, instancesIn(this.context)[trait.id], slot),
      }),
    );
    const matches = matcherOf(this.koota, query, targetQueryOf);
    const named = query.traitInstances.all.map(({ trait }) => trait);
    this.queueMembershipEvents(
      query,
      this.difference.membershipChange((_, world, slot) => matches(world === present ? before : after, slot), named),
    );
  }

  private compareTrait(instance: Instance): void {
    const { difference } = this;
    const { trait, changeSubscriptions } = instance;
    const membershipChange = difference.membershipChange(({ members }) => members.includes(trait), [trait]);
    this.queueMembershipEvents(instance, membershipChange);
    for (const slot of changeSubscriptions.size > 0 ? membershipChange.staying : [])
      if (difference.isChanged(slot, trait))
        this.queue(this.afterRestore, changeSubscriptions, entityAt(difference.wanted, slot));
  }

  private comparePairs(instance: Instance, relation: Relation): void {
    const { difference } = this;
    const { present, wanted } = difference;
    const { leaving, entering, staying } = difference.membershipChange(
      ({ members }) => members.includes(instance.trait),
      [],
    );
    const add = (slot: number, channel: Set<Listener>, targets: readonly number[]) => {
      for (const target of targets) this.queue(this.afterRestore, channel, entityAt(wanted, slot), target);
    };
    const remove = (slot: number, targets: readonly number[]) => {
      for (const target of targets) this.queueRemovedPair(instance, relation, entityAt(present, slot), target);
    };
    for (const slot of leaving) remove(slot, targetsIn(present.libraryState, instance, slot));
    for (const slot of entering) add(slot, instance.addSubscriptions, targetsIn(wanted.libraryState, instance, slot));
    for (const slot of staying) {
      const [was, now] = [present, wanted].map(({ libraryState }) => targetsIn(libraryState, instance, slot));
      remove(
        slot,
        was.filter((target) => !now.includes(target)),
      );
      add(
        slot,
        instance.addSubscriptions,
        now.filter((target) => !was.includes(target)),
      );
      // `useTarget` clears its result when any pair is removed, so it needs a change event for the pairs that are left.
      if (!sameItems(was, now) || difference.isChanged(slot, instance.trait))
        add(
          slot,
          instance.changeSubscriptions,
          now.filter((target) => was.includes(target)),
        );
    }
  }

  /**
   * Queues the event for a removed pair. React's hooks count the remaining targets, so each pair is really removed
   * before the next event.
   */
  private queueRemovedPair(
    { removeSubscriptions: channel }: Instance,
    relation: Relation,
    entity: Entity,
    target: number,
  ): void {
    const calls = this.callsTo(channel, entity, target);
    if (calls.length === 0) return;
    const pair = relation(target);
    // Before 0.6.6, koota calls once more, without a target, when the last pair has gone.
    const last = internalsOf(this.koota, pair) ? this.callsTo(channel, entity) : [];
    const ifLast = last.map((call) => () => callAsAdapter(() => entity.targetsFor(relation)).length === 0 && call());
    this.leaving.push({
      channel,
      subject: subjectOf(entity, target),
      calls: [...calls, () => entity.remove(pair), ...ifLast],
    });
  }
}

const entityAt = ({ entryAt }: WorldAt<Entity>, slot: number) => entryAt[slot]?.handle as Entity;
