import { Cursor, Position } from './cursor.js';
import { describeValue, TickscopeError } from './error.js';
import type { Schema, Values } from './field.js';
import { Store } from './store.js';
import { Type } from './type.js';

/** A value of which a world has at most one. `Given` is what `setResource` takes. */
export interface Resource<Value extends object = object, Given = Value> {
  readonly kind: 'resource';
  readonly name: string;
  readonly type: Type;
  /** Whether it was defined with a schema. */
  readonly typed: boolean;
  /** For inference only: absent at run time. */
  readonly types?: { value: Value; given: Given };
}

export type AnyResource = Resource<object, unknown>;

/** The latest definition of each name, so that a saved world can bring back resources not yet used. */
export const definedResources = new Map<string, AnyResource>();

/** Defines a resource with fields. A world makes it, with their defaults, when it is first asked for. */
export function resource<S extends Schema>(name: string, schema: S): Resource<Values<S>, Partial<Values<S>>>;
/** Defines a resource that holds any object, given to `world.setResource`. */
export function resource<Value extends object>(name: string): Resource<Value>;
export function resource(name: string, schema?: Schema): AnyResource {
  const made = {
    kind: 'resource' as const,
    name,
    type: new Type('resource', name, schema ?? {}),
    typed: schema !== undefined,
  };
  definedResources.set(name, made);
  return made;
}

export interface HeldResource {
  readonly resource: AnyResource;
  readonly value: object;
  /** The one row behind `value`, for a resource with a schema. */
  readonly store: Store | undefined;
}

/** The resources that one world holds. */
export class Resources {
  readonly held = new Map<string, HeldResource>();

  has(resource: AnyResource): boolean {
    return this.held.get(checked(resource).name)?.resource === resource;
  }

  get(resource: AnyResource): object {
    const held = this.held.get(checked(resource).name);
    if (held?.resource === resource) return held.value;
    if (resource.typed) return this.set(resource, {});
    throw new TickscopeError(
      'missing-resource',
      `This world has no ${resource.name}. Give it one with world.setResource().`,
    );
  }

  set(resource: AnyResource, given: unknown): object {
    const { name, type, typed } = checked(resource);
    const held = this.held.get(name);
    if (held && held.resource !== resource) {
      throw new TickscopeError('duplicate-name', `This world already holds another resource called "${name}".`);
    }
    if (!typed) {
      if (typeof given !== 'object' || given === null) {
        throw new TickscopeError('bad-value', `${name} takes an object, not ${describeValue(given)}.`);
      }
      this.held.set(name, { resource, value: given, store: undefined });
      return given;
    }
    const cells = type.toCells(given);
    // The object is kept, since the game may have held on to it.
    const store = held?.store ?? Store.single(type);
    store.reset(0);
    store.write(0, cells);
    const value = held?.value ?? new Cursor(store, new Position(), true).view;
    this.held.set(name, { resource, value, store });
    return value;
  }

  remove(resource: AnyResource): boolean {
    return this.has(resource) && this.held.delete(resource.name);
  }
}

function checked(resource: AnyResource): AnyResource {
  if (resource?.kind === 'resource') return resource;
  throw new TickscopeError('bad-argument', `Expected something made by resource(), not ${describeValue(resource)}.`);
}
