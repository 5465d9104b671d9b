import { describeValue, TickscopeError } from '../basics/error.js';
import { copyUnlessSame, type Rewindable } from '../basics/rewindable.js';
import { isPlainData } from '../basics/value-kind.js';
import type { Schema, Values } from '../components/field.js';
import { Type } from '../components/type.js';
import { CurrentRow, Cursor } from './cursor.js';
import { Store } from './store.js';

/** A value of which a world has at most one. `Given` is what `setResource` takes. */
export interface Resource<Value extends object = object, Given = Value> {
  readonly kind: 'resource';
  readonly name: string;
  /** @internal */
  readonly type: Type;
  /** @internal Whether it was defined with a schema. */
  readonly typed: boolean;
  /** @internal For inference only: absent at run time. */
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
export class Resources implements Rewindable<readonly HeldResource[]> {
  private readonly held = new Map<string, HeldResource>();

  /** The row of each resource with a schema outlasts its removal, since the game may have held on to its object. */
  private readonly rows = new Map<AnyResource, HeldResource & { store: Store }>();

  /** In the order they were added. */
  all(): HeldResource[] {
    return [...this.held.values()];
  }

  find(name: string): HeldResource | undefined {
    return this.held.get(name);
  }

  has(resource: AnyResource): boolean {
    return this.held.get(checked(resource).name)?.resource === resource;
  }

  get(resource: AnyResource): object {
    const held = this.held.get(checked(resource).name);
    if (held?.resource === resource) return held.value;
    if (resource.typed) return this.hold(this.rowOf(resource));
    throw new TickscopeError(
      'missing-resource',
      `This world has no ${resource.name}. Give it one with world.setResource().`,
    );
  }

  set(resource: AnyResource, given: unknown): void {
    const { name, type, typed } = checked(resource);
    if (typed) {
      const cells = type.toCells(given);
      const row = this.rowOf(resource);
      this.hold(row);
      row.store.reset(0);
      row.store.write(0, cells);
    } else if (typeof given === 'object' && given !== null) {
      this.hold({ resource, value: given, store: undefined });
    } else {
      throw new TickscopeError('bad-value', `${name} takes an object, not ${describeValue(given)}.`);
    }
  }

  remove(resource: AnyResource): boolean {
    if (!this.has(resource)) return false;
    this.rows.get(resource)?.store.reset(0);
    return this.held.delete(resource.name);
  }

  /** Removes those that are data. A class instance, such as a renderer, stays. */
  clear(): void {
    for (const { resource, value } of this.held.values())
      if (resource.typed || isPlainData(value)) this.remove(resource);
  }

  /** Saves which resources are held. History copies their values itself. */
  save(previous?: readonly HeldResource[]): readonly HeldResource[] {
    return copyUnlessSame(this.all(), previous);
  }

  restore(wanted: readonly HeldResource[]): void {
    for (const held of this.all()) if (!wanted.includes(held)) this.remove(held.resource);
    this.held.clear();
    for (const held of wanted) this.hold(held);
  }

  private hold(held: HeldResource): object {
    const { name } = held.resource;
    if ((this.held.get(name) ?? held).resource !== held.resource) {
      throw new TickscopeError('duplicate-name', `This world already holds another resource called "${name}".`);
    }
    this.held.set(name, held);
    return held.value;
  }

  private rowOf(resource: AnyResource): HeldResource & { store: Store } {
    let row = this.rows.get(resource);
    if (row === undefined) {
      const store = Store.single(resource.type);
      row = { resource, store, value: new Cursor(store, new CurrentRow(), true).view };
      this.rows.set(resource, row);
    }
    return row;
  }
}

function checked(resource: AnyResource): AnyResource {
  if (resource?.kind === 'resource') return resource;
  throw new TickscopeError('bad-argument', `Expected something made by resource(), not ${describeValue(resource)}.`);
}
