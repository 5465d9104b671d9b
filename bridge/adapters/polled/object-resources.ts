import type { Identify } from '../../history/snapshots/captured.js';
import { describeValue, TickscopeError } from '../../protocol/basics.js';
import { isObject, peek } from '../../protocol/value-shape.js';
import { ComponentType, type Resource } from './component-type.js';
import { HeldLayout } from './held-layout.js';

/** Shows each property of an object as a resource, apart from functions and those that are to be skipped. */
export function objectResources(
  holder: object,
  identify: Identify,
  skips: (value: unknown) => boolean = () => false,
): () => Resource[] {
  const known = new Map<string, Resource>();
  const resourceOf = (name: string) => {
    const holding = {
      get: () => peek(holder, name),
      set: (_: number, value: unknown) => void Reflect.set(holder, name, value),
    };
    const resource = known.get(name) ?? {
      type: new ComponentType(name, name, new HeldLayout(holding, identify)),
      slot: 0,
    };
    known.set(name, resource);
    return resource;
  };
  const isShown = (value: unknown) => value !== undefined && typeof value !== 'function' && !skips(value);
  return () =>
    Object.keys(holder)
      .filter((name) => isShown(peek(holder, name)))
      .map(resourceOf);
}

/** The `resources` that a game passes to an adapter. */
export function givenResources(given: unknown, identify: Identify): () => Resource[] {
  const wrong = isObject(given) ? Object.values(given as object).filter((value) => !isObject(value)) : [given];
  if (wrong.length === 0) return objectResources(given as object, identify);
  throw new TickscopeError(
    'bad-argument',
    `resources takes objects by name, such as { score: { points: 0 } }, not ${describeValue(wrong[0])}.`,
  );
}
