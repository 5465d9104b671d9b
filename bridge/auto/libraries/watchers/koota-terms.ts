import { internalsOf, type Koota } from '../../../adapters/koota/koota-api.js';
import { addChoices, componentTerm, groupTerm, has, not, type Term } from '../queries/term.js';

const INTERNAL = Symbol.for('koota.internal');
const PAIR = Symbol.for('relationPair');
const QUERY = Symbol.for('queryRef');

/** What `createQuery` returns. */
export interface QueryRef {
  readonly parameters: readonly unknown[];
}

interface Pair {
  readonly relation?: unknown;
  readonly target?: number | '*';
  /** Since 0.6.6, as in `ChildOf(Player)`. */
  readonly targetQuery?: QueryRef | readonly unknown[];
}

interface Modifier {
  /** `not`, `or`, or a kind of tracking with a number, such as `changed-4`. */
  readonly type: string;
  readonly traits: readonly unknown[];
  /** Since 0.6.5, the tracking modifiers inside an `Or`. */
  readonly modifiers?: readonly Modifier[];
}

type Marked = Record<symbol, unknown> | null | undefined;

export const isQueryRef = (value: unknown): value is QueryRef => (value as Marked)?.[QUERY] === true;

/** Before 0.6.6, a pair has its relation and target under `$internal`. */
const asPair = (value: unknown) =>
  ((value as Marked)?.[PAIR] ? ((value as Marked)?.[INTERNAL] ?? value) : undefined) as Pair | undefined;

export const isPair = (value: unknown): boolean => asPair(value) !== undefined;

/** Whether it is a trait, relation, pair, query or the result of a query. It runs no getter. */
export const isKootaValue = (value: object): boolean =>
  Object.hasOwn(value, INTERNAL) ||
  Object.hasOwn(value, PAIR) ||
  Object.hasOwn(value, QUERY) ||
  (Array.isArray(value) && Object.hasOwn(value, 'updateEach'));

/** `CallReader.componentOf` for koota. A relation is known by its trait, as it is to the adapter. */
export function traitOf(part: unknown): unknown {
  if (typeof part !== 'function') {
    const inner = Array.isArray(part) ? part[0] : asPair(part)?.relation;
    return typeof inner === 'function' ? traitOf(inner) : undefined;
  }
  const internals = (part as unknown as Marked)?.[INTERNAL] as { trait?: unknown } | undefined;
  return internals && (internals.trait ?? part);
}

function trackingTerms({ type, traits }: Modifier): Term[] {
  const label = type.startsWith('changed') ? 'changed' : type.startsWith('added') ? 'added' : 'removed';
  if (!type.startsWith(label)) return [];
  return traits.map((trait) => groupTerm(label === 'removed' ? 'former' : 'recent', [has(traitOf(trait))], label));
}

function pairTerm({ relation, target, targetQuery }: Pair, notExcluded: Term): Term {
  if (targetQuery === undefined) return componentTerm('pair', traitOf(relation), target);
  const inner = termsOf(isQueryRef(targetQuery) ? targetQuery.parameters : targetQuery, notExcluded);
  return componentTerm('pairMatching', traitOf(relation), '*', inner);
}

/** The terms of a query. koota makes one choice of the traits in all its `Or`s, and another of their tracking modifiers. */
export function termsOf(parameters: readonly unknown[], notExcluded: Term): Term[] {
  const terms: Term[] = [];
  const choices: Term[] = [];
  const trackedChoices: Term[] = [];
  for (const parameter of parameters) {
    if (typeof parameter === 'function') {
      terms.push(has(traitOf(parameter)));
      continue;
    }
    const pair = asPair(parameter);
    const modifier = parameter as Modifier | null | undefined;
    if (pair) terms.push(pairTerm(pair, notExcluded));
    else if (!Array.isArray(modifier?.traits)) continue;
    else if (modifier.type === 'not') for (const trait of modifier.traits) terms.push(not(has(traitOf(trait))));
    else if (modifier.type !== 'or') terms.push(...trackingTerms(modifier));
    else {
      addChoices(terms, choices, modifier.traits.map(traitOf).map(has));
      addChoices(terms, trackedChoices, (modifier.modifiers ?? []).flatMap(trackingTerms));
    }
  }
  // koota answers a query for one pair from the relation itself, which knows nothing of `IsExcluded`.
  if (parameters.length !== 1 || typeof terms[0]?.target !== 'number') terms.push(notExcluded);
  return terms;
}

/** The action sets that have been made for a world. */
export const actionsOf = (koota: Koota, world: object): readonly unknown[] =>
  internalsOf<{ actionInstances: unknown[] }>(koota, world)?.actionInstances ?? [];
