import { type Entity, NO_ENTITY } from '../entities/entity.js';
import type { Change } from '../reactions/event.js';
import type { World } from '../world/world.js';
import { type Field, type Schema, t, type Values } from './field.js';
import { type Definition, type Part, Type } from './type.js';

/** Anything that has the fields of `S`. */
export interface WithSchema<S extends Schema> extends Part {
  /** For inference only: absent at run time. */
  readonly schema?: S;
}

/** A component, however it is called. */
export interface ComponentOf<S extends Schema> extends Definition, WithSchema<S> {
  readonly kind: 'component';
}

/** A component type. Pass it bare for its defaults, or call it with values. */
export interface Component<S extends Schema = Schema> extends ComponentOf<S> {
  (values?: Partial<Values<S>>): Valued<S>;
}

/** A component with values for some of its fields. */
export interface Valued<S extends Schema> extends WithSchema<S> {
  readonly kind?: 'values';
}

/** Game logic that belongs to a component, in every world that uses it. Hooks run before other observers. */
export interface Hooks<S extends Schema> {
  onAdd?(entity: Entity, world: World): void;
  /** Runs while the component can still be read. */
  onRemove?(entity: Entity, world: World): void;
  onSet?(entity: Entity, change: Change<Values<S>>, world: World): void;
}

export interface SignalOptions<S extends Schema> extends Hooks<S> {
  /** How many fields must change. Default 'any'. */
  when?: 'any' | 'all';
  /** Also active in the frame after it was added. Default false. */
  onCreate?: boolean;
}

/** A component without fields. */
export interface Tag extends Definition {
  readonly kind: 'tag';
}

/** Defines a component. Its name must be unique within each world that uses it. */
export function component<S extends Schema>(name: string, schema: S, hooks?: Hooks<NoInfer<S>>): Component<S> {
  const type = new Type('component', name, schema);
  type.hooks = hooks as Hooks<Schema> | undefined;
  const make = (values: Partial<Values<S>> = {}) => type.part(type.toCells(values), NO_ENTITY);
  return Object.assign(type.define(make), { kind: 'component' as const });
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

/** Defines a tag: a mark that takes no memory per entity. */
export function tag(name: string): Tag {
  const type = new Type('tag', name, {});
  const definition: Tag = { type, cells: undefined, target: NO_ENTITY, name, kind: 'tag' };
  type.definition = definition;
  return definition;
}

type NameSchema = { value: Field<string, string[]> };
type NameComponent = ComponentOf<NameSchema> & ((name: string) => Valued<NameSchema>);

function defineName(): NameComponent {
  const type = new Type('component', 'Name', { value: t.string() });
  const make = (value: string) => type.part(type.toCells({ value }), NO_ENTITY);
  return Object.assign(type.define(make), { kind: 'component' as const });
}

/** What an entity is called in the dashboard and in errors: `Name('Hero')`. Names need not be unique. */
export const Name = defineName();
