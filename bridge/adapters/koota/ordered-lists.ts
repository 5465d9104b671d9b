import { describeValue, TickscopeError } from '../../from-runtime.js';
import { sameItems } from '../../history/snapshots/captured.js';
import { callAsAdapter } from '../polled/watched-game.js';
import type { Entity, Relation, Trait, World } from './koota-api.js';

const ORDERED = Symbol.for('orderedTargetsTrait');

/** The relation whose sources a trait lists, if it was made by `ordered`. */
export const orderedRelation = (trait: unknown): Relation | undefined =>
  (trait as { [ORDERED]?: { relation: Relation } })[ORDERED]?.relation;

/** Whether a value is the list that koota made for this very entity. */
export const isListOf = (parent: Entity, value: unknown): boolean =>
  Array.isArray(value) && Reflect.get(value, 'parent') === parent;

/** Fills an ordered list by index, since its own methods would add and remove pairs. */
export function fillList(list: unknown[], items: readonly unknown[]): void {
  list.length = 0;
  for (const [i, item] of items.entries()) list[i] = item;
}

/** Throws unless `given` has the same entities as a list, in any order. */
export function checkOrder(name: string, list: readonly unknown[], given: unknown): void {
  const items = new Set(Array.isArray(given) ? given : []);
  if (Array.isArray(given) && given.length === list.length && list.every((item) => items.has(item))) return;
  throw new TickscopeError(
    'bad-value',
    `${name} takes its own ${list.length} entities in any order, not ${describeValue(given)}. ` +
      'Add or remove their pairs to change which it has.',
  );
}

/**
 * Applies edits to the order of koota's `ordered` lists, while keeping each list's entities the same as its relation's.
 */
export class OrderedLists {
  /** How often a whole list has been arranged. */
  writes = 0;
  private readonly world: World;
  /** The handle that an entity has now, which differs if an undo could not give it its own. */
  private readonly current: (entity: Entity) => Entity;
  /** For each list, the order that the game's listeners were last told of in this edit. */
  private readonly announced = new Map<object, readonly unknown[]>();

  constructor(world: World, current: (entity: Entity) => Entity) {
    this.world = world;
    this.current = current;
  }

  /** Lists the entities that point at `parent`: first those in `order`, and then any others. */
  arrange(parent: Entity, trait: Trait, order: unknown): void {
    const list = callAsAdapter(() => parent.get(trait)) as unknown[];
    // koota answers a query for one pair from the relation itself, so this creates no query in the world.
    const children = new Set(callAsAdapter(() => this.world.query((orderedRelation(trait) as Relation)(parent))));
    const wanted = Array.from(Array.isArray(order) ? order : [], (child) => this.current(child));
    const items = [...new Set([...wanted.filter((child) => children.has(child)), ...children])];
    fillList(list, items);
    this.writes++;
    if (sameItems(items, this.announced.get(list) ?? [])) return;
    this.announced.set(list, items);
    callAsAdapter(() => parent.changed(trait));
  }

  editEnded(): void {
    this.announced.clear();
  }
}
