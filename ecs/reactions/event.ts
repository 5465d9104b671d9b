import { describeValue, TickscopeError } from '../basics/error.js';
import type { WithSchema } from '../components/component.js';
import type { Schema, Values } from '../components/field.js';
import { type Part, typeOf } from '../components/type.js';

/** A component's values on either side of a `world.set`. */
export interface Change<V> {
  /** The component or pair that was set. */
  readonly component: Part;
  readonly before: Readonly<V>;
  readonly after: Readonly<V>;
}

export type EventKind = 'spawn' | 'despawn' | 'add' | 'remove' | 'set' | 'custom';

/** Something an observer can wait for. `Detail` is its callback's second argument. */
export interface Trigger<Detail = unknown> {
  readonly kind: EventKind;
  /** The components or pairs concerned. Empty for all of them. */
  readonly parts: readonly Part[];
  /** For inference only: absent at run time. */
  readonly detail?: Detail;
}

/** An event of the game's own. */
export interface GameEvent<Data = unknown> extends Trigger<Data> {
  readonly kind: 'custom';
  readonly name: string;
}

/** Defines an event for `world.emit` and `world.observe`. */
export function event<Data = undefined>(name: string): GameEvent<Data> {
  if (typeof name !== 'string' || name === '') {
    throw new TickscopeError('bad-schema', `An event needs a name, not ${describeValue(name)}.`);
  }
  return { kind: 'custom', parts: [], name };
}

function trigger<Detail>(kind: EventKind, parts: readonly Part[]): Trigger<Detail> {
  for (const part of parts) typeOf(part);
  return { kind, parts };
}

/** The world's own events, for `world.observe`. */
export const on = {
  /** After an entity has its first components. */
  spawn: trigger<undefined>('spawn', []),
  /** While the entity can still be read. */
  despawn: trigger<undefined>('despawn', []),
  /** After any of these components or pairs arrives, at spawn too. With none listed: any at all. */
  add: (...parts: Part[]) => trigger<Part>('add', parts),
  /** Before any of these components or pairs goes, at despawn too. With none listed: any at all. */
  remove: (...parts: Part[]) => trigger<Part>('remove', parts),
  /** After `world.set`, or `world.add` with values for a component that is there. Writes in a query are not seen. */
  set: <S extends Schema = Schema>(part?: WithSchema<S>) => trigger<Change<Values<S>>>('set', part ? [part] : []),
};
