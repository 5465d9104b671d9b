import { sameItems } from '../../history/snapshots/captured.js';
import type { PathKey } from '../../protocol/views.js';
import type { Identify } from '../../values/kinds.js';
import { AosLayout } from '../polled/components/aos-layout.js';
import { ComponentNames } from '../polled/components/component-names.js';
import { ComponentType, type Resource } from '../polled/components/component-type.js';
import type { Layout } from '../polled/components/layout.js';
import type { Links } from '../polled/components/links.js';
import { SoaLayout } from '../polled/components/soa-layout.js';
import type { EntityEntry, Library, PartAddress } from '../polled/library.js';
import { type EntityMap, entityMapFromPublicApi, isEntityMap, membersIn } from '../polled/mirror/entity-map.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import type { Rewinder } from '../polled/rewinding/rewinder.js';
import { callAsAdapter } from '../polled/watched-game.js';
import { allowSceneObjectReplacement } from './allow-scene-object-replacement.js';
import {
  type Entity,
  ID_MASK,
  internalsOf,
  isFactory,
  type Koota,
  type Relation,
  SINGLETONS,
  type Trait,
  type Values,
  type World,
} from './koota-api.js';
import { KootaPairs } from './koota-pairs.js';
import { kootaRewinder } from './koota-rewinder.js';
import { KootaSpawner } from './koota-spawner.js';
import { checkOrder, fillList, isListOf, OrderedLists, orderedRelation } from './ordered-lists.js';
import { WorldPairs } from './world-pairs.js';

/** The array of a trait that the world has not used yet. Nothing is written to it. */
const NO_CELLS: unknown[] = [];

/**
 * The `Library` for koota. It reads stores and internal lists directly, since a query would consume the game's change
 * tracking, and a subscription would alter it.
 */
export class KootaLibrary implements Library<Entity> {
  readonly engine = 'koota';
  readonly singletonSlot = SINGLETONS;
  readonly rewinder: Rewinder<Entity> | string;
  readonly identify: Identify;
  readonly members = membersIn;
  readonly allowSceneObjectReplacement = allowSceneObjectReplacement;
  readonly internalEntityMap: () => EntityMap | undefined;
  private readonly koota: Koota;
  private readonly world: World;
  private readonly entities: EntityRegistry<Entity>;
  private readonly names: ComponentNames;
  private readonly known = new Map<Trait, ComponentType>();
  private readonly entityMap: () => EntityMap;
  private readonly links: Links;
  private readonly lists: OrderedLists;
  private readonly worldPairs = new Map<ComponentType, WorldPairs>();
  private readonly singletons = new Map<ComponentType, Resource>();
  /** The resources, and the world's traits that they were listed from. */
  private held: { traits: readonly unknown[] | undefined; resources: Resource[] } = {
    traits: undefined,
    resources: [],
  };
  private readonly spawner: KootaSpawner;

  constructor(
    koota: Koota,
    world: World,
    entities: EntityRegistry<Entity>,
    options: { components?: object; quiet?: boolean },
    links: Links,
  ) {
    this.links = links;
    this.spawner = new KootaSpawner(koota, world);
    this.lists = new OrderedLists(world, (entity) => this.spawner.current(entity));
    this.koota = koota;
    this.world = world;
    this.entities = entities;
    this.names = new ComponentNames(world, options.components, { IsExcluded: koota.IsExcluded });
    this.identify = (object) => (object === world ? 'opaque' : undefined);
    this.rewinder = kootaRewinder(koota, world, options.quiet === true);
    const own = internalsOf<{ entityTraits: unknown }>(koota, world)?.entityTraits;
    const found = isEntityMap(own) ? own : undefined;
    this.internalEntityMap = () => found;
    this.entityMap = isEntityMap(own)
      ? () => own
      : entityMapFromPublicApi(
          () => world.entities,
          (entity) => callAsAdapter(() => [...world.traits].filter((trait) => (entity as Entity).has(trait))),
        );
  }

  count(): number {
    return Math.max(0, this.entityMap().size - 1);
  }

  scan(visit: (slot: number, token: object, handle: Entity) => void): void {
    this.entityMap().forEach((traits, entity) => {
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
    for (const listed of [...this.names.listed(), ...this.names.declared()]) {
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
    const traits = this.entities.entryAt[SINGLETONS]?.members;
    if (traits === this.held.traits) return this.held.resources;
    const types = (traits ?? []).filter((trait) => trait !== this.koota.IsExcluded).map((trait) => this.typeOf(trait));
    const resources = types.map((type) => this.resourceOf(type));
    this.held = { traits, resources: sameItems(resources, this.held.resources) ? this.held.resources : resources };
    return this.held.resources;
  }

  tokenOf(entity: Entity): object | undefined {
    return this.entityMap().get(entity);
  }

  slotOf(entity: Entity): number {
    return entity & ID_MASK;
  }

  spawn(former?: EntityEntry<Entity>): Entity {
    return this.spawner.spawn(former?.handle);
  }

  despawn(entity: Entity): void {
    callAsAdapter(() => entity.destroy());
  }

  check({ name, source }: ComponentType, values: Values): void {
    if (orderedRelation(source) && 'value' in values) checkOrder(name, [], values.value);
  }

  checkAt({ slot, type }: PartAddress, values: Values, isNew: boolean): void {
    if (isNew || !orderedRelation(type.source) || !('value' in values)) return;
    // A list that koota made can only come from an undo. It has the entities of that time, so it is not checked.
    if (!Array.isArray(values.value) || !('parent' in values.value))
      checkOrder(type.name, this.listAt(slot, type), values.value);
  }

  add(slot: number, { name, source, layout }: ComponentType, values: Values, holder?: unknown): void {
    const trait = source as Trait;
    if (orderedRelation(trait)) {
      const parent = this.entities.handleAt(slot);
      // An ordered list can only be reused for the entity that it was made for.
      callAsAdapter(() => parent.add(isListOf(parent, holder) ? trait(holder) : trait));
      return;
    }
    const isGiven = holder !== undefined || Object.keys(values).length > 0;
    const value =
      layout instanceof AosLayout && isGiven
        ? layout.make(name, values, holder ?? (trait.schema as () => unknown)())
        : values;
    callAsAdapter(() => this.entities.handleAt(slot).add(isGiven ? trait(value) : trait));
  }

  remove(slot: number, { source }: ComponentType): void {
    callAsAdapter(() => this.entities.handleAt(slot).remove(source));
  }

  write({ slot, type }: PartAddress, values: Values): boolean {
    if (!orderedRelation(type.source)) return false;
    this.lists.arrange(this.entities.handleAt(slot), type.source as Trait, values.value);
    return true;
  }

  change(address: PartAddress, _: readonly string[], write: () => void): void {
    const { slot, type, target } = address;
    if (orderedRelation(type.source)) {
      this.changeList(address, write);
      return;
    }
    write();
    if (target === undefined) callAsAdapter(() => this.entities.handleAt(slot).changed(type.source));
    else (type.pairs as KootaPairs).changed(slot, target);
  }

  setResource(name: string, keys: readonly PathKey[], value: unknown): boolean {
    const type = [...this.known.values()].find((each) => each.name === name);
    if (type?.pairs) this.worldPairsOf(type).set(keys, value);
    return type?.pairs !== undefined;
  }

  editEnded(): void {
    this.lists.editEnded();
  }

  private changeList({ slot, type }: PartAddress, write: () => void): void {
    const list = this.listAt(slot, type);
    const [before, writes] = [Array.from(list), this.lists.writes];
    write();
    if (this.lists.writes !== writes) return;
    // The edit set a single item, which would drop one entity and list another twice. Put the list back, and refuse any
    // change.
    const given = Array.from(list);
    fillList(list, before);
    checkOrder(type.name, before, given);
  }

  private listAt(slot: number, { source }: ComponentType): unknown[] {
    return callAsAdapter(() => this.entities.handleAt(slot).get(source)) as unknown[];
  }

  private resourceOf(type: ComponentType): Resource {
    if (type.pairs) return this.worldPairsOf(type).resource;
    const resource = this.singletons.get(type) ?? { type, slot: SINGLETONS };
    this.singletons.set(type, resource);
    return resource;
  }

  private worldPairsOf(type: ComponentType): WorldPairs {
    const pairs =
      this.worldPairs.get(type) ??
      new WorldPairs(type, this.entities, this.identify, (each) => this.spawner.current(each));
    this.worldPairs.set(type, pairs);
    return pairs;
  }

  private describe(trait: Trait): ComponentType {
    const relation = internalsOf<{ relation: Relation | null }>(this.koota, trait)?.relation;
    const keys = isFactory(trait) ? [] : Object.keys(trait.schema);
    const name = this.names.give(relation ?? trait, keys, (relation ?? trait).debugName);
    const values = relation
      ? new KootaPairs(trait, relation, internalsOf(this.koota, relation) ?? {}, this.entities, this.identify)
      : this.layoutOf(trait);
    return new ComponentType(name, trait, values, this.links.of(name));
  }

  private layoutOf(trait: Trait): Layout {
    const { koota, world } = this;
    // A trait has no store until the world has used it, and gets a new one when the world is reset.
    const getStore = () => koota.getStore(world, trait);
    const store = () => (world.traits.has(trait) ? callAsAdapter(getStore) : undefined);
    if (isFactory(trait)) {
      const accessor = {
        get: (slot: number) => (store() as unknown[])[slot],
        getter: () => {
          const values = store() as unknown[];
          return (slot: number) => values[slot];
        },
        set: (slot: number, value: unknown) => {
          (store() as unknown[])[slot] = value;
        },
      };
      return new AosLayout(accessor, this.identify);
    }
    const arrays = Object.entries(trait.schema).map(([name, initial]) => ({
      name,
      cells: () => (store() as Record<string, unknown[]> | undefined)?.[name] ?? NO_CELLS,
      sample: typeof initial === 'function' ? undefined : initial,
    }));
    return new SoaLayout(arrays, this.identify);
  }
}
