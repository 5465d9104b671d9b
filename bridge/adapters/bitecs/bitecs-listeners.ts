// Calls a bitecs game's `onAdd` and `onRemove` observers for a rewind.

import { callAll, overrideMethod } from '../polled/override-method.js';
import type { RewindDiff, WorldAt } from '../polled/rewinding/rewind-diff.js';
import { type ListenerEvent, type RewindEvents, UNPAIRED_LISTENERS } from '../polled/rewinding/rewinder.js';
import { type Context, matcherOf, type Observable, type Observer, type Query } from './bitecs-internals.js';

/** The source of `eid => queue.push(eid)`, in any of its spellings. */
const QUEUES = /^(?:function\s*[\w$]*\s*)?\(?([\w$]+)\)?\s*(?:=>)?\s*\{?\s*(?:return\s+)?[\w$]+\.push\(\1\);?\s*\}?$/;

const isQueue = (observer: Observer) => QUEUES.test(Function.prototype.toString.call(observer));

/** The same as `bitecs/legacy` has it: minified to names of one letter, to which a bundler may add a number. */
const LEGACY_QUEUES = /^\(?([a-z][\d$]*)\)?\s*=>\s*[a-z][\d$]*\.push\(\1\)$/;

/** Whether it is what the legacy `enterQuery` or `exitQuery` has subscribed. */
export const isLegacyQueue = (observer: Observer): boolean =>
  LEGACY_QUEUES.test(Function.prototype.toString.call(observer));

const found = new WeakMap<Observable, Set<Observer> | undefined>();

/**
 * An observable's observers, or undefined in a build of bitecs where they cannot be found. bitecs hides them in a
 * closure, but `notify` passes them to `Array.from`. So this overrides `Array.from` for one call of `notify`, takes the
 * set, and returns an empty list so that no observer runs.
 */
export function observersOf(observable: Observable): ReadonlySet<Observer> | undefined {
  if (found.has(observable)) return found.get(observable);
  found.set(observable, undefined);
  if (!String(observable.notify).includes('Array.from(')) return undefined;
  const from = (observers: Set<Observer>) => {
    found.set(observable, observers);
    return [];
  };
  const end = overrideMethod(Array, 'from', from);
  try {
    if (Array.from === (from as unknown)) observable.notify(0);
  } finally {
    end();
  }
  return found.get(observable);
}

const observablesOf = ({ addObservable, removeObservable }: Query) => [addObservable, removeObservable];

/** Whether a query has observers, or may have. */
export const isObserved = (query: Query): boolean =>
  observablesOf(query).some((observable) => observersOf(observable)?.size !== 0);

/**
 * The observers that a rewind calls. Queues are left out: they would still hold the rewind's events back in the
 * present.
 */
const calledObservers = (observable: Observable) =>
  [...(observersOf(observable) ?? [])].filter((each) => !isQueue(each));

/**
 * The queries that name a component with both `onAdd` and `onRemove` observers. A rewind calls only these. An observer
 * without its opposite, such as one that scores each death, has an effect that returning to the present could not undo.
 */
function pairedAmong(observed: Query[]): Query[] {
  const [added, removed] = (['addObservable', 'removeObservable'] as const).map(
    (kind) =>
      new Set(observed.flatMap((query) => (calledObservers(query[kind]).length > 0 ? query.allComponents : []))),
  );
  return observed.filter(({ allComponents }) => allComponents.some((each) => added.has(each) && removed.has(each)));
}

/** `Rewinder.leftOut` for a world's observers. With `quiet`, the game has asked that a rewind call none of them. */
export function observersLeftOut({ queries }: Context, quiet: boolean): string[] {
  const observed = [...queries].filter(isObserved);
  const lists = observed.flatMap(observablesOf).map(observersOf);
  if (lists.includes(undefined)) return ['what onAdd and onRemove observers keep, since they cannot be called'];
  const paired = pairedAmong(observed);
  const isUnpaired = (query: Query) =>
    !paired.includes(query) && observablesOf(query).flatMap(calledObservers).length > 0;
  const isOwnQueue = (observer: Observer) => isQueue(observer) && !isLegacyQueue(observer);
  const hasQueues = lists.some((observers) => [...(observers ?? [])].some(isOwnQueue));
  return [
    ...(hasQueues ? ['the queues that onAdd and onRemove observers fill, and what the game has made from them'] : []),
    ...(!quiet && observed.some(isUnpaired) ? [UNPAIRED_LISTENERS] : []),
  ];
}

/** The events of a rewind for `onAdd` and `onRemove` observers. */
export function bitecsRewindEvents(context: Context, prefab: unknown, difference: RewindDiff<number>): RewindEvents {
  const observed = [...context.queries].filter(isObserved);
  const eventsFor = (channel: Observable, { entryAt }: WorldAt<number>, slots: number[]): ListenerEvent[] => {
    const [all, observers] = [observersOf(channel), calledObservers(channel)];
    return (observers.length === 0 ? [] : slots).map((slot) => {
      const eid = entryAt[slot]?.handle as number;
      return { channel, subject: eid, calls: observers.map((observer) => () => all?.has(observer) && observer(eid)) };
    });
  };
  const events = pairedAmong(observed).map((query) => {
    const matches = matcherOf(query, prefab);
    const { leaving, entering } = difference.membershipChange(({ members }) => matches(members), query.allComponents);
    return {
      leaving: eventsFor(query.removeObservable, difference.present, leaving),
      entering: eventsFor(query.addObservable, difference.wanted, entering),
    };
  });
  return {
    leaving: events.flatMap(({ leaving }) => leaving),
    entering: () => events.flatMap(({ entering }) => entering),
    intercept: (onEvent) =>
      callAll(
        observed
          .flatMap(observablesOf)
          .map((each) => overrideMethod(each, 'notify', (eid: number) => onEvent(each, eid))),
      ),
  };
}
