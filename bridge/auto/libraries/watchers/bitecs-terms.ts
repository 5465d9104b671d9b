// Reads the components and query terms of bitecs 0.3, 0.4 and legacy.

import { isRelation, RELATION, TARGET } from '../../../adapters/bitecs/stores.js';
import { addChoices, componentTerm, filter, groupTerm, has, not, type Term } from '../queries/term.js';
import { isObjectOrFunction } from './wrappers.js';

const OP_TYPE = Symbol.for('bitecs-opType');
const OP_TERMS = Symbol.for('bitecs-opTerms');
const HIERARCHY_TYPE = Symbol.for('bitecs-hierarchyType');
const HIERARCHY_DEPTH = Symbol.for('bitecs-hierarchyDepth');

/** A component or query term, with the properties by which 0.4 tells them apart. */
interface Part {
  readonly [RELATION]?: object;
  readonly [TARGET]?: unknown;
  readonly [OP_TYPE]?: string;
  readonly [OP_TERMS]?: readonly unknown[];
  readonly [HIERARCHY_TYPE]?: string;
  readonly [HIERARCHY_DEPTH]?: number;
  /** In what `set(Position, values)` returns. */
  readonly component?: unknown;
}

/** bitecs 0.3 and legacy do not share their symbols, so these are found by description. */
export const hasSymbol = (value: object, description: string): boolean =>
  Object.getOwnPropertySymbols(value).some((symbol) => symbol.description === description);

/** `CallReader.componentOf` for 0.4. A pair with a target that is not an entity is a component of its own. */
export function componentOf(given: unknown): unknown {
  if (!isObjectOrFunction(given)) return undefined;
  const part = given as Part;
  const relation = part[RELATION];
  if (relation === undefined) return 'component' in part ? componentOf(part.component) : part;
  const target = part[TARGET];
  if (!isRelation(relation)) return isRelation(target) ? target : undefined;
  return typeof target === 'number' || typeof target === 'function' ? relation : part;
}

/** What `Not`, `Or` and `Changed` of legacy return is a function that gives the component and the modifier. */
function legacyModifier(term: object): [component: unknown, name: string] | undefined {
  return typeof term === 'function' && hasSymbol(term, '$modifier') ? term() : undefined;
}

const partsIn = (terms: unknown): Part[] => (Array.isArray(terms) ? terms.filter(isObjectOrFunction) : []);

/** The term for what 0.4 takes as one component. */
function singleTerm(part: Part): Term {
  const [relation, target, op] = [part[RELATION], part[TARGET], part[OP_TYPE]];
  if (op !== undefined) return groupTerm('misread', partsIn(part[OP_TERMS]).map(singleTerm), op);
  if (relation === undefined) {
    const [component, name] = legacyModifier(part) ?? [];
    // Legacy hands its modifiers to 0.4 as they are. A relation without a target is no better understood.
    if (name) return groupTerm('misread', [has(component)], name[0].toUpperCase() + name.slice(1));
    return isRelation(part) ? groupTerm('misread', [has(part)], 'withoutTarget') : has(part);
  }
  if (isRelation(relation)) {
    if (typeof target === 'function') return componentTerm('pair', relation);
    return typeof target === 'number' ? componentTerm('pair', relation, target) : has(part);
  }
  // The relation is `Wildcard`. bitecs gives that pair to the entities at both ends of a link.
  if (typeof target === 'number') return componentTerm('relatedTo', undefined, target);
  return isRelation(target) ? componentTerm('targetOf', target) : filter('Wildcard(…)');
}

/** The terms of a 0.4 or legacy query. All its `Or`s are one choice, as they are to bitecs. */
export function termsOf(given: unknown, notPrefab: Term | undefined): Term[] {
  const terms: Term[] = [];
  const choices: Term[] = [];
  for (const part of partsIn(given)) {
    const op = part[OP_TYPE];
    if (op !== undefined) {
      const inner = partsIn(part[OP_TERMS]).map(singleTerm);
      if (op === 'Or') addChoices(terms, choices, inner);
      else terms.push(...(op === 'Not' ? inner.map(not) : inner));
    } else if (part[HIERARCHY_TYPE] === undefined) terms.push(singleTerm(part));
    // With a depth, bitecs ignores the other terms. Without one, a hierarchy only sorts.
    else if (part[HIERARCHY_DEPTH] !== undefined) return [filter('at a depth of a hierarchy')];
  }
  if (notPrefab) terms.push(notPrefab);
  return terms;
}

/** The terms of a 0.3 query. One that was defined without a list has none, and gives every entity. */
export function oldTermsOf(given: unknown): Term[] {
  return partsIn(given).map((part) => {
    // Every function is a modifier, although early releases do not mark it as one.
    const [component, name]: [unknown, string?] =
      typeof part === 'function' ? (part as () => [unknown, string])() : [part];
    if (name === undefined) return has(component);
    return name === 'not' ? not(has(component)) : groupTerm('recent', [has(component)], name);
  });
}
