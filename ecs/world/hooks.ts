import { type Component, defineComponent } from '../components/component.js';
import type { Schema, Values } from '../components/field.js';
import type { Entity } from '../entities/entity.js';
import type { Change } from '../reactions/event.js';
import type { World } from './world.js';

/** Game logic that belongs to a component, in every world that uses it. Hooks run before other observers. */
export interface Hooks<S extends Schema> {
  onAdd?(entity: Entity, world: World): void;
  /** Runs while the component can still be read. */
  onRemove?(entity: Entity, world: World): void;
  onSet?(entity: Entity, change: Change<Values<S>>, world: World): void;
}

declare module '../components/type.js' {
  interface HookWorld extends World {}
  interface HookChange extends Change<Values<Schema>> {}
}

export interface SignalOptions<S extends Schema> extends Hooks<S> {
  /** How many fields must change. Default 'any'. */
  when?: 'any' | 'all';
  /** Also active in the frame after it was added. Default false. */
  onCreate?: boolean;
}

/** Defines a component. Its name must be unique within each world that uses it. */
export function component<S extends Schema>(name: string, schema: S, hooks?: Hooks<NoInfer<S>>): Component<S> {
  const made = defineComponent(name, schema);
  made.type.hooks = hooks;
  return made;
}

/** Defines a component that is active for the one frame after its value changed. See `Query.active`. */
export function signal<S extends Schema>(
  name: string,
  schema: S,
  options: SignalOptions<NoInfer<S>> = {},
): Component<S> {
  const made = component(name, schema, options);
  made.type.signal = { all: options.when === 'all', onAdd: options.onCreate ?? false };
  return made;
}
