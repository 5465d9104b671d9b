import { describeValue, TickscopeError } from '../../../from-runtime.js';
import { sameItems } from '../../../history/snapshots/captured.js';
import { isObject, peek } from '../../../protocol/value-shape.js';
import type { Identify } from '../../../values/kinds.js';
import { AosLayout } from './aos-layout.js';
import { ComponentType, type Resource } from './component-type.js';

/** One property of the object, as it was last seen. */
interface Property {
  readonly name: string;
  readonly resource: Resource;
  /** False for a getter, which must not be run, and for what is inherited. */
  isData: boolean;
  value: unknown;
  isShown: boolean;
}

/**
 * Presents each property of an object as a resource, except functions and objects that `skips` rejects. The returned
 * function lists them, and returns the same array until the list changes. `version` must go up whenever `skips` may
 * answer differently.
 */
export function objectResources(
  holder: object,
  identify: Identify,
  skips: (value: object) => boolean = () => false,
  version: () => number = () => 0,
): () => Resource[] {
  const held = holder as Record<string, unknown>;
  const known = new Map<string, Property>();
  let properties: Property[] = [];
  let resources: Resource[] = [];
  let listedAt = -1;
  const isShown = (value: unknown) =>
    isObject(value) ? !skips(value) : value !== undefined && typeof value !== 'function';
  const create = (name: string): Property => {
    const accessor = {
      get: () => (property.isData ? held[name] : peek(holder, name)),
      set: (_: number, value: unknown) => void Reflect.set(holder, name, value),
    };
    const resource = { type: new ComponentType(name, name, new AosLayout(accessor, identify)), slot: 0 };
    const property: Property = { name, resource, isData: false, value: undefined, isShown: false };
    known.set(name, property);
    return property;
  };
  const isCurrent = () => {
    let i = 0;
    for (const name in holder) {
      const property = properties[i++];
      if (property?.name !== name) return false;
      if (!property.isData || held[name] === property.value) continue;
      property.value = held[name];
      if (isShown(property.value) !== property.isShown) return false;
    }
    return i === properties.length;
  };
  return () => {
    if (listedAt === version() && isCurrent()) return resources;
    listedAt = version();
    properties = [];
    for (const name in holder) {
      const property = known.get(name) ?? create(name);
      property.isData = 'value' in (Object.getOwnPropertyDescriptor(holder, name) ?? {});
      property.value = peek(holder, name);
      property.isShown = isShown(property.value);
      properties.push(property);
    }
    const shown = properties.filter((property) => property.isShown).map(({ resource }) => resource);
    if (!sameItems(shown, resources)) resources = shown;
    return resources;
  };
}

/** Checks the `resources` option of an adapter, and returns the function that lists them. */
export function resourcesFromOption(given: unknown, identify: Identify): () => Resource[] {
  const wrong = isObject(given) ? Object.values(given as object).filter((value) => !isObject(value)) : [given];
  if (wrong.length === 0) return objectResources(given as object, identify);
  throw new TickscopeError(
    'bad-argument',
    `resources takes objects by name, such as { score: { points: 0 } }, not ${describeValue(wrong[0])}.`,
  );
}
