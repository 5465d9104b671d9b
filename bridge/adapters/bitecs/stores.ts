// Recognises the kinds of object that a bitecs game uses as components, relations and pairs.

import { isPlainObject } from '../../from-runtime.js';
import { isTypedArray, peek } from '../../protocol/value-shape.js';
import type { StoreArray } from '../polled/components/soa-layout.js';

export const RELATION = Symbol.for('bitecs-relation');
export const TARGET = Symbol.for('bitecs-pairTarget');
const RELATION_DATA = Symbol.for('bitecs-relationData');
const WILDCARD = Symbol.for('bitecs-wildcard');

/** What `ref()` of `bitecs/serialization` marks an array of entities with. */
const REF = Symbol.for('bitecs-ref');

/** Groups of fields are looked for this many levels down. */
export const MAX_DEPTH = 4;

/** A component that stands for one target of a relation. */
export interface Pair {
  readonly [RELATION]: Relation;
  readonly [TARGET]: unknown;
}

export type Relation = (target: number) => Pair;

/** How the game set a relation up. */
export interface RelationData {
  readonly initStore?: unknown;
  readonly autoRemoveSubject?: boolean;
}

export const isRelation = (value: unknown): value is Relation =>
  typeof value === 'function' && RELATION_DATA in value && !(WILDCARD in value);

export const dataOf = (relation: Relation): RelationData => Reflect.get(relation, RELATION_DATA);

export const isPair = (component: unknown): component is Pair => Object.hasOwn(component as object, RELATION);

export const isArray = (value: unknown): value is unknown[] => Array.isArray(value) || isTypedArray(value);

/**
 * Reads a symbol property that bitecs 0.3 puts on an array. It does not export its symbols, so they are found by
 * description.
 */
function noteOn(array: object, description: string): unknown {
  const symbol = Object.getOwnPropertySymbols(array).find((each) => each.description === description);
  return symbol && Reflect.get(array, symbol);
}

/** Whether it is an array field of bitecs 0.3, which has a typed array for each id. */
export const isListField = (array: object): boolean => noteOn(array, 'storeType') !== undefined;

/** The one typed array of which such a field's arrays are views. Undefined for any other array. */
export const parentArrayOf = (array: object): ArrayLike<number> | undefined =>
  noteOn(array, 'parentArray') as ArrayLike<number> | undefined;

export const holdsEntities = (array: object): boolean =>
  REF in array || (noteOn(array, 'isEidType') === true && !isListField(array));

export const isId = (key: string): boolean => /^-?\d+$/.test(key);

/**
 * Whether an object is keyed by entity. Checking the first key is enough, since JavaScript lists integer keys first.
 */
export function isKeyed(value: unknown): value is Record<number, unknown> {
  if (!isPlainObject(value) || Object.isFrozen(value)) return false;
  for (const key in value) return isId(key);
  return false;
}

/**
 * Guesses whether a list of typed arrays is `list[index][eid]`, as `bitecs/legacy` makes them, rather than
 * `list[eid][index]`. The dimension that counts entities is taken to be the one as long as the store's other arrays, or
 * else the much longer one.
 */
export function isByIndex(list: unknown, holder?: object): list is unknown[][] {
  if (!Array.isArray(list) || !isTypedArray(list[0]) || isListField(list)) return false;
  const [{ length, constructor: kind, buffer }] = list;
  // Views into one buffer are each entity's part of it.
  if (list[1]?.buffer === buffer) return false;
  for (const each of list) if (each?.constructor !== kind || each.length !== length) return false;
  const beside = Object.keys(holder ?? {}).map((key) => peek(holder as object, key));
  const hasSide = (size: number) => beside.some((each) => isTypedArray(each) && each.length === size);
  if (hasSide(length) || hasSide(list.length)) return hasSide(length);
  return length >= (list.length <= 4 ? list.length : 4 * list.length);
}

/** The arrays in a store that are indexed by entity. A nested one is named by its path. */
export function arraysOf(store: object, prefix = '', depth = 0): StoreArray[] {
  if (depth === 0 && isArray(store) && !isByIndex(store)) return [{ name: 'value', cells: () => store }];
  return (isKeyed(store) ? [] : Object.keys(store)).flatMap((key): StoreArray[] => {
    const value = peek(store, key);
    if (isByIndex(value, store) || (isPlainObject(value) && depth < MAX_DEPTH))
      return arraysOf(value, `${prefix}${key}.`, depth + 1);
    return isArray(value) ? [{ name: `${prefix}${key}`, cells: () => (store as Record<string, unknown[]>)[key] }] : [];
  });
}

/** Whether an export that the world has not used yet is a component, rather than a setting or a list of something. */
export function looksLikeComponent(value: unknown, depth = 0): boolean {
  if (isArray(value)) return depth > 0 || value.length === 0 || isTypedArray(value) || isByIndex(value);
  if (value instanceof Map) return depth > 0;
  if (!isPlainObject(value) || depth > MAX_DEPTH) return false;
  const parts = Object.keys(value).map((key) => peek(value, key));
  return (depth === 0 || parts.length > 0) && parts.every((part) => looksLikeComponent(part, depth + 1));
}
