import type { Identify } from '../../history/snapshots/captured.js';
import { isPlainObject } from '../../protocol/basics.js';
import { isTypedArray, peek } from '../../protocol/value-shape.js';
import { HeldLayout } from '../polled/held-layout.js';
import type { Layout } from '../polled/layout.js';
import { type StoreArray, StoreLayout } from '../polled/store-layout.js';

export const RELATION = Symbol.for('bitecs-relation');
export const TARGET = Symbol.for('bitecs-pairTarget');
const RELATION_DATA = Symbol.for('bitecs-relationData');
const WILDCARD = Symbol.for('bitecs-wildcard');

/** A component that stands for one target of a relation. */
export interface Pair {
  readonly [RELATION]: Relation;
  readonly [TARGET]: unknown;
}

export type Relation = (target: number) => Pair;

export const isRelation = (value: unknown): value is Relation =>
  typeof value === 'function' && RELATION_DATA in value && !(WILDCARD in value);

export const isPair = (component: unknown): component is Pair => Object.hasOwn(component as object, RELATION);

const isArray = (value: unknown): value is unknown[] => Array.isArray(value) || isTypedArray(value);

/** The arrays in a struct of arrays. A nested one is named by its path. */
export function arraysOf(store: object, prefix = '', depth = 0): StoreArray[] {
  return Object.keys(store).flatMap((key): StoreArray[] => {
    const value = peek(store, key);
    if (isArray(value)) return [{ name: `${prefix}${key}`, cells: () => (store as Record<string, unknown[]>)[key] }];
    return isPlainObject(value) && depth < 4 ? arraysOf(value, `${prefix}${key}.`, depth + 1) : [];
  });
}

/** Whether an export that the world has not used yet is a component, rather than a setting or a list of something. */
export function looksLikeComponent(value: unknown, depth = 0): boolean {
  if (isArray(value)) return depth > 0 || value.length === 0 || isTypedArray(value);
  if (!isPlainObject(value) || depth > 4) return false;
  const parts = Object.keys(value).map((key) => peek(value, key));
  return (depth === 0 || parts.length > 0) && parts.every((part) => looksLikeComponent(part, depth + 1));
}

/** A component may be any object: a struct of arrays, one typed array, an array or map of values, or else a tag. */
export function layoutOf(component: object, identify: Identify, indexOf: StoreLayout['indexOf']): Layout {
  const at = (slot: number) => (indexOf ? indexOf(slot, component as unknown[]) : slot);
  if (isTypedArray(component))
    return new StoreLayout(
      [{ name: 'value', cells: () => component as unknown as unknown[] }],
      identify,
      'direct',
      indexOf,
    );
  if (component instanceof Map)
    return new HeldLayout(
      { get: (slot) => component.get(at(slot)), set: (slot, value) => void component.set(at(slot), value) },
      identify,
    );
  if (Array.isArray(component))
    return new HeldLayout(
      { get: (slot) => component[at(slot)], set: (slot, value) => void Reflect.set(component, at(slot), value) },
      identify,
    );
  const arrays = arraysOf(component);
  return new StoreLayout(
    arrays,
    identify,
    arrays.some(({ name }) => name.includes('.')) ? 'nested' : undefined,
    indexOf,
  );
}
