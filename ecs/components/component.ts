import { NO_ENTITY } from '../entities/entity.js';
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

/** A component without fields. */
export interface Tag extends Definition {
  readonly kind: 'tag';
}

/** A component without hooks. Games call `component`, which is beside `World` because hooks are passed one. */
export function defineComponent<S extends Schema>(name: string, schema: S): Component<S> {
  const type = new Type('component', name, schema);
  const make = (values: Partial<Values<S>> = {}) => type.part(type.toCells(values), NO_ENTITY);
  return Object.assign(type.define(make), { kind: 'component' as const });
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
