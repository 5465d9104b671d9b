import type { Identify } from '../../history/snapshots/captured.js';
import { ComponentType, type Pairs, type Resource } from '../polled/component-type.js';
import type { Entities } from '../polled/entities.js';
import { Field } from '../polled/field.js';
import { HeldLayout } from '../polled/held-layout.js';
import type { Layout } from '../polled/layout.js';
import type { Library } from '../polled/library.js';
import { Names } from '../polled/names.js';
import type { Rewinder } from '../polled/rewinder.js';
import { isRoster, membersIn, publicRoster, type Roster } from '../polled/roster.js';
import { StoreLayout } from '../polled/store-layout.js';
import {
  type Entity,
  ID_MASK,
  internalsOf,
  type Koota,
  type Relation,
  type Trait,
  type Values,
  type World,
} from './koota-api.js';
import { kootaRewinder } from './koota-rewinder.js';

const isFactory = ({ schema }: Trait) => typeof schema === 'function';

/** The world's first entity holds its singletons. */
const SINGLETONS = 0;

/** Reads koota's stores and lists directly: a query would drain the game's tracking, and a subscription would change it. */
export class KootaLibrary implements Library<Entity> {
  readonly engine = 'koota';
  readonly hiddenSlot = SINGLETONS;
  readonly rewinder: Rewinder<Entity> | string;
  readonly identify: Identify;
  readonly members = membersIn;
  readonly ownRoster: () => Roster | undefined;
  private readonly koota: Koota;
  private readonly world: World;
  private readonly entities: Entities<Entity>;
  private readonly names: Names;
  private readonly known = new Map<Trait, ComponentType>();
  private readonly roster: () => Roster;

  constructor(
    koota: Koota,
    world: World,
    entities: Entities<Entity>,
    options: { components?: object; quiet?: boolean },
  ) {
    this.koota = koota;
    this.world = world;
    this.entities = entities;
    this.names = new Names(options.components, { IsExcluded: koota.IsExcluded });
    this.identify = (object) => (object === world ? 'opaque' : undefined);
    this.rewinder = kootaRewinder(koota, world, options.quiet === true);
    const own = internalsOf<{ entityTraits: unknown }>(koota, world)?.entityTraits;
    const found = isRoster(own) ? own : undefined;
    this.ownRoster = () => found;
    this.roster = isRoster(own)
      ? () => own
      : publicRoster(
          () => world.entities,
          (entity) => [...world.traits].filter((trait) => (entity as Entity).has(trait)),
        );
  }

  count(): number {
    return Math.max(0, this.roster().size - 1);
  }

  scan(visit: (slot: number, token: object, handle: Entity) => void): void {
    this.roster().forEach((traits, entity) => {
      visit(entity & ID_MASK, traits, entity as Entity);
    });
  }

  typeOf(member: unknown): ComponentType {
    const trait = member as Trait;
    const type = this.known.get(trait) ?? this.describe(trait);
    this.known.set(trait, type);
    return type;
  }

  types(): ComponentType[] {
    for (const listed of this.names.listed()) {
      const internals =
        typeof listed === 'function'
          ? internalsOf<{ trait: Trait; createStore: unknown }>(this.koota, listed)
          : undefined;
      if (internals?.trait || internals?.createStore) this.typeOf(internals.trait ?? listed);
    }
    for (const trait of this.world.traits) if (trait !== this.koota.IsExcluded) this.typeOf(trait);
    return [...this.known.values()];
  }

  resources(): Resource[] {
    const traits = this.entities.lives[SINGLETONS]?.members.filter((trait) => trait !== this.koota.IsExcluded) ?? [];
    return traits.map((trait) => ({ type: this.typeOf(trait), slot: SINGLETONS })).filter(({ type }) => type.layout);
  }

  tokenOf(entity: Entity): object | undefined {
    return this.roster().get(entity);
  }

  slotOf(entity: Entity): number {
    return entity & ID_MASK;
  }

  spawn(): Entity {
    return this.world.spawn();
  }

  despawn(entity: Entity): void {
    entity.destroy();
  }

  add(slot: number, { name, source, layout }: ComponentType, values: Values, holder?: unknown): void {
    const trait = source as Trait;
    const isGiven = holder !== undefined || Object.keys(values).length > 0;
    const value =
      layout instanceof HeldLayout && isGiven
        ? layout.make(name, values, holder ?? (trait.schema as () => unknown)())
        : values;
    this.entities.handleAt(slot).add(isGiven ? trait(value) : trait);
  }

  remove(slot: number, { source }: ComponentType): void {
    this.entities.handleAt(slot).remove(source);
  }

  changed(slot: number, { source }: ComponentType): void {
    this.entities.handleAt(slot).changed(source);
  }

  private describe(trait: Trait): ComponentType {
    const relation = internalsOf<{ relation: Relation | null }>(this.koota, trait)?.relation;
    const keys = isFactory(trait) ? [] : Object.keys(trait.schema);
    const name = this.names.give(relation ?? trait, keys, (relation ?? trait).debugName);
    return new ComponentType(name, trait, relation ? this.pairsOf(trait, relation) : this.layoutOf(trait));
  }

  private layoutOf(trait: Trait): Layout {
    const { koota, world } = this;
    // A trait has no store until the world has used it, and gets another when the world is reset.
    const store = () => (world.traits.has(trait) ? koota.getStore(world, trait) : undefined);
    if (isFactory(trait)) {
      const holding = {
        get: (slot: number) => (store() as unknown[])[slot],
        set: (slot: number, value: unknown) => {
          (store() as unknown[])[slot] = value;
        },
      };
      return new HeldLayout(holding, this.identify);
    }
    const arrays = Object.entries(trait.schema).map(([name, initial]) => ({
      name,
      cells: () => (store() as Record<string, unknown[]> | undefined)?.[name] ?? [],
      sample: typeof initial === 'function' ? undefined : initial,
    }));
    return new StoreLayout(arrays, this.identify);
  }

  private pairsOf(trait: Trait, relation: Relation): Pairs {
    const { entities } = this;
    const schema = isFactory(trait) ? { value: undefined } : trait.schema;
    const fields = Object.entries(schema).map(([name, initial]) => {
      const field = new Field(name, this.identify);
      field.learn(typeof initial === 'function' ? undefined : initial);
      return field;
    });
    const pair = (target: number, values?: Values) =>
      relation(entities.handleAt(target), values && isFactory(trait) ? values.value : values);
    return {
      fields,
      targets: (source) =>
        entities
          .handleAt(source)
          .targetsFor(relation)
          .filter((target) => entities.lives[target & ID_MASK]?.handle === target)
          .map((target) => target & ID_MASK),
      read: (source, target) => {
        const value = entities.handleAt(source).get(pair(target));
        const values = isFactory(trait) ? { value } : (value as Values);
        for (const field of fields) field.learn(values[field.info.name]);
        return values;
      },
      write: (source, target, values) => {
        if (Object.keys(values).length > 0)
          entities.handleAt(source).set(pair(target), isFactory(trait) ? values.value : values, false);
      },
      add: (source, target, values) => entities.handleAt(source).add(pair(target, values)),
      remove: (source, target) => entities.handleAt(source).remove(pair(target)),
    };
  }
}
