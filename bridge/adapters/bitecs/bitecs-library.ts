import { isPlainObject } from '../../from-runtime.js';
import { peek } from '../../protocol/value-shape.js';
import type { Identify } from '../../values/kinds.js';
import { AosLayout } from '../polled/components/aos-layout.js';
import { ComponentNames } from '../polled/components/component-names.js';
import { ComponentType, type Resource } from '../polled/components/component-type.js';
import type { Values } from '../polled/components/layout.js';
import type { Links } from '../polled/components/links.js';
import { objectResources } from '../polled/components/object-resources.js';
import { SoaLayout } from '../polled/components/soa-layout.js';
import type { EntityEntry, Library, PartAddress } from '../polled/library.js';
import { type EntityMap, membersIn } from '../polled/mirror/entity-map.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import type { Rewinder } from '../polled/rewinding/rewinder.js';
import type { BitecsApi } from './bitecs-api.js';
import { BitecsPairs, fill } from './bitecs-pairs.js';
import { bitecsRewinder, versionedIdMask } from './bitecs-rewinder.js';
import { addWithoutInheriting, despawnedWith } from './relations.js';
import { callSetObservers, type Observed, writeAndCallSetObservers } from './set-observers.js';
import { StoreReader } from './store-reader.js';
import {
  holdsEntities,
  isArray,
  isPair,
  isRelation,
  looksLikeComponent,
  type Pair,
  RELATION,
  type Relation,
  TARGET,
} from './stores.js';

/**
 * The `Library` for bitecs. It reads stores and internal lists directly, since any query would commit the game's
 * pending removals.
 */
export class BitecsLibrary implements Library<number> {
  readonly engine: string;
  readonly rewinder: Rewinder<number> | string;
  readonly identify: Identify;
  readonly members = membersIn;
  readonly addedFirst: readonly unknown[];
  readonly resources: () => Resource[];
  private readonly api: BitecsApi;
  private readonly entities: EntityRegistry<number>;
  private readonly names: ComponentNames;
  private readonly links: Links;
  private readonly known = new Map<unknown, ComponentType>();
  /** Every type but the relations, with what reads its store. */
  private readonly stores: { type: ComponentType; reader: StoreReader }[] = [];
  private inherits = true;
  /** Masks the version out of an id, in a world whose ids have one. */
  private readonly idMask: number;
  private readonly indexOf: SoaLayout['indexOf'];

  constructor(
    api: BitecsApi,
    world: object,
    entities: EntityRegistry<number>,
    components: object | undefined,
    links: Links,
    quiet = false,
  ) {
    const mask = versionedIdMask(api.internals);
    this.engine = `bitecs ${api.version}`;
    this.api = api;
    this.entities = entities;
    this.names = new ComponentNames(world, components, api.builtIn);
    this.links = links;
    this.addedFirst = [api.builtIn.Prefab, api.builtIn.IsA];
    this.idMask = mask ?? -1;
    // With versioned ids, a game may index a store by the whole id or by the id without its version. Use the one that
    // is there.
    const indexOf = (slot: number, cells: object) => {
      const eid = entities.entryAt[slot]?.handle ?? slot;
      const has = (key: number) => (cells instanceof Map ? cells.has(key) : key in cells);
      return has(eid) || !(isArray(cells) || has(slot)) ? eid : slot;
    };
    this.indexOf = mask === undefined ? undefined : indexOf;
    this.identify = (object) =>
      object === world || object === components || this.known.has(object) ? 'opaque' : undefined;
    const keyed = {
      entities,
      stores: this.stores,
      isBySlot: mask === undefined,
      ofPairs: () => this.keyedPartsOfPairs(),
    };
    this.rewinder = bitecsRewinder(api, world, keyed, () => [...this.known.values()], quiet);
    const isStore = (value: unknown) => this.known.has(value);
    const holdsStores = (value: object) =>
      isPlainObject(value) && Object.keys(value).some((key) => isStore(peek(value, key)));
    this.resources = objectResources(
      world,
      this.identify,
      (value) => value === components || isStore(value) || holdsStores(value),
      () => this.known.size,
    );
  }

  internalEntityMap(): EntityMap | undefined {
    this.learnFields();
    return this.api.internalEntityMap();
  }

  count(): number {
    return this.api.entityMap().size;
  }

  scan(visit: (slot: number, token: object, handle: number) => void): void {
    this.learnFields();
    this.api.entityMap().forEach((components, eid) => {
      visit(eid & this.idMask, components, eid);
    });
  }

  /** A pair whose relation or target is a wildcard is the library's bookkeeping. */
  typeOf(member: unknown): ComponentType | undefined {
    if (!isPair(member)) return this.typeOfStore(member as object);
    const { [RELATION]: relation, [TARGET]: target } = member;
    if (!isRelation(relation) || typeof target === 'function') return undefined;
    const type = this.typeOfStore(relation);
    return typeof target === 'number' ? type : this.typeOfStore(member, `${type.name}_${String(target)}`);
  }

  types(): ComponentType[] {
    for (const listed of this.names.listed())
      if (this.known.has(listed) || isRelation(listed) || (looksLikeComponent(listed) && !isPair(listed)))
        this.typeOf(listed);
    for (const declared of this.names.declared()) if (!isPair(declared)) this.typeOf(declared);
    for (const component of this.api.components()) if (typeof component !== 'function') this.typeOf(component);
    this.learnFields();
    return [...this.known.values()];
  }

  tokenOf(eid: number): object | undefined {
    return this.api.entityMap().get(eid);
  }

  slotOf(eid: number): number {
    return eid & this.idMask;
  }

  spawn(former?: EntityEntry<number>): number {
    return this.api.spawn(former?.handle);
  }

  nextSlot(): number | undefined {
    const eid = this.api.nextId();
    return eid === undefined ? undefined : eid & this.idMask;
  }

  despawn(eid: number): void {
    this.api.despawn(eid);
  }

  despawnedWith(slot: number): number[] {
    return despawnedWith(this.api.entityMap(), this.entities.handleAt(slot)).map((eid) => eid & this.idMask);
  }

  check({ name, layout }: ComponentType, values: Values): void {
    if (layout instanceof AosLayout) layout.make(name, values);
  }

  checkAt(address: PartAddress, values: Values, isNew: boolean): void {
    const { slot, type } = address;
    const layout = this.layoutAt(address);
    if (layout instanceof AosLayout) return;
    layout.checkLength(type.name, slot, isNew ? undefined : Object.keys(values));
    layout.check(type.name, values);
    if (isNew) layout.checkNew(type.name, slot, values);
  }

  /** The values are written first, so that the game's `onAdd` observers see them. */
  add(slot: number, type: ComponentType, values: Values, holder?: unknown): void {
    fill(this.layoutAt({ slot, type }), type.name, slot, values, holder);
    this.api.add(this.entities.handleAt(slot), type.source);
  }

  withoutInheriting(add: () => void): void {
    this.inherits = false;
    try {
      add();
    } finally {
      this.inherits = true;
    }
  }

  /** The result of the `onGet` observers, which is also how bitecs copies a prefab's data. */
  externalData(address: PartAddress): unknown {
    return this.observedAt(address)?.get();
  }

  added(address: PartAddress, fields: readonly string[], externalData: unknown): void {
    const observed = fields.length > 0 || externalData !== undefined ? this.observedAt(address) : undefined;
    if (observed) callSetObservers(observed, fields, externalData);
  }

  change(address: PartAddress, fields: readonly string[], write: () => void): void {
    const observed = this.observedAt(address);
    if (observed) writeAndCallSetObservers(observed, fields, write);
    else write();
  }

  remove(slot: number, { source }: ComponentType): void {
    this.api.remove(this.entities.handleAt(slot), source);
  }

  private has(eid: number, component: unknown): boolean {
    return this.api.entityMap().get(eid)?.has(component) === true;
  }

  /**
   * Picks up the fields that stores have gained. Every poll starts with `scan` or `internalEntityMap`, which call this.
   */
  private learnFields(): void {
    const { stores } = this;
    for (let i = 0; i < stores.length; i++) if (stores[i].type.used) stores[i].reader.learn();
  }

  private keyedPartsOfPairs(): object[] {
    const pairs = this.api
      .components()
      .filter((each): each is Pair => isPair(each) && typeof each[TARGET] === 'number');
    return pairs.flatMap(
      (pair) => (this.known.get(pair[RELATION])?.pairs as BitecsPairs | undefined)?.keyedPartsOf(pair) ?? [],
    );
  }

  private layoutAt({ type, target }: PartAddress): SoaLayout | AosLayout {
    return target === undefined
      ? (type.layout as SoaLayout | AosLayout)
      : (type.pairs as BitecsPairs).layoutFor(target);
  }

  private observedAt(address: PartAddress): Observed | undefined {
    const { observers } = this.api;
    const { slot, type, target } = address;
    const eid = this.entities.handleAt(slot);
    const component = target === undefined ? type.source : (type.pairs as BitecsPairs).pairTo(target);
    return (
      observers && {
        slot,
        layout: () => this.layoutAt(address),
        get: () => observers.get(eid, component),
        set: (data) => observers.set(eid, component, data),
        isThere: () => this.has(eid, component),
      }
    );
  }

  /**
   * The type for a store or relation. If the store's kind was guessed wrongly, the type is replaced, provided that no
   * entity has had it yet.
   */
  private typeOfStore(source: object, own?: string): ComponentType {
    const known = this.known.get(source);
    if (known?.used || known?.pairs) return known;
    const entry = known && this.stores.find(({ type }) => type === known);
    if (entry && !entry.reader.isOutdated) {
      entry.reader.learn();
      return entry.type;
    }
    const type = isRelation(source) ? this.describeRelation(source) : this.describeStore(source, entry, own);
    this.known.set(source, type);
    return type;
  }

  private describeStore(
    source: object,
    outdated: BitecsLibrary['stores'][number] | undefined,
    own?: string,
  ): ComponentType {
    const reader = new StoreReader(source, this.identify, this.indexOf);
    const { layout } = reader;
    const fields = layout.fields.map(({ info }) => info.name);
    const name = outdated?.type.name ?? this.names.give(source, fields, own);
    const isDeclared = this.links.of(name);
    const isLink = (field: string) =>
      isDeclared(field) || (layout instanceof SoaLayout ? layout.isLink(field) : holdsEntities(source));
    const type = new ComponentType(name, source, layout, isLink);
    if (outdated) Object.assign(outdated, { type, reader });
    else this.stores.push({ type, reader });
    return type;
  }

  private describeRelation(relation: Relation): ComponentType {
    const { api, entities, idMask } = this;
    const name = this.names.give(relation, []);
    const add = (eid: number, pair: Pair) =>
      this.inherits || relation !== api.builtIn.IsA
        ? api.add(eid, pair)
        : addWithoutInheriting(api.entityMap(), eid, pair, () => api.add(eid, pair));
    const has = (eid: number, pair: Pair) => this.has(eid, pair);
    const readerOf = (store: object) => new StoreReader(store, this.identify, this.indexOf);
    const pairs = new BitecsPairs(name, relation, { entities, idMask, readerOf, has, add, remove: api.remove });
    return new ComponentType(name, relation, pairs, this.links.of(name));
  }
}
