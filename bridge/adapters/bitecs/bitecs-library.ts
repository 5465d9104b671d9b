import type { Identify } from '../../history/snapshots/captured.js';
import { isTypedArray } from '../../protocol/value-shape.js';
import { ComponentType, type Pairs, type Resource } from '../polled/component-type.js';
import type { Entities } from '../polled/entities.js';
import { Field, kindOfArray } from '../polled/field.js';
import { HeldLayout } from '../polled/held-layout.js';
import type { Values } from '../polled/layout.js';
import type { Library } from '../polled/library.js';
import { Names } from '../polled/names.js';
import { objectResources } from '../polled/object-resources.js';
import type { Rewinder } from '../polled/rewinder.js';
import { membersIn, type Roster } from '../polled/roster.js';
import { type StoreArray, StoreLayout } from '../polled/store-layout.js';
import { blankLike, checkOver } from '../polled/values.js';
import type { Api } from './bitecs-api.js';
import { bitecsRewinder, versionedIdMask } from './bitecs-rewinder.js';
import {
  arraysOf,
  isPair,
  isRelation,
  layoutOf,
  looksLikeComponent,
  type Pair,
  RELATION,
  type Relation,
  TARGET,
} from './stores.js';

const BLANKS: Record<string, unknown> = { bool: false, string: '' };

/** Indexes bitecs's stores and reads its lists directly: any query would commit the game's pending removals. */
export class BitecsLibrary implements Library<number> {
  readonly engine: string;
  readonly rewinder: Rewinder<number> | string;
  readonly identify: Identify;
  readonly members = membersIn;
  readonly resources: () => Resource[];
  private readonly api: Api;
  private readonly entities: Entities<number>;
  private readonly names: Names;
  private readonly known = new Map<unknown, ComponentType>();
  /** Takes an id's version off, in a world whose ids have one. */
  private readonly idMask: number;
  private readonly indexOf: StoreLayout['indexOf'];

  constructor(api: Api, world: object, entities: Entities<number>, components: object | undefined) {
    const mask = versionedIdMask(api.internals);
    this.engine = `bitecs ${api.version}`;
    this.api = api;
    this.entities = entities;
    this.names = new Names(components, api.builtIn);
    this.idMask = mask ?? -1;
    // With versions, a game indexes by the whole id where it can, and else by the id alone.
    this.indexOf =
      mask === undefined
        ? undefined
        : (slot, cells) =>
            (cells instanceof Map ? cells.has(entities.handleAt(slot)) : entities.handleAt(slot) in cells)
              ? entities.handleAt(slot)
              : slot;
    this.identify = (object) =>
      object === world || object === components || this.known.has(object) ? 'opaque' : undefined;
    this.rewinder = bitecsRewinder(api, entities, () => [...this.known.values()]);
    const isStore = (value: unknown) => this.known.has(value);
    this.resources = objectResources(
      world,
      this.identify,
      (value) =>
        value === components ||
        isStore(value) ||
        (typeof value === 'object' &&
          value !== null &&
          Object.getPrototypeOf(value) === Object.prototype &&
          Object.values(value).some(isStore)),
    );
  }

  ownRoster(): Roster | undefined {
    return this.api.ownRoster();
  }

  count(): number {
    return this.api.roster().size;
  }

  scan(visit: (slot: number, token: object, handle: number) => void): void {
    this.api.roster().forEach((components, eid) => {
      visit(eid & this.idMask, components, eid);
    });
  }

  /** A pair whose relation or target is a wildcard is the library's bookkeeping. */
  typeOf(member: unknown): ComponentType | undefined {
    if (!isPair(member)) return this.known.get(member) ?? this.describe(member as object);
    const { [RELATION]: relation, [TARGET]: target } = member;
    if (!isRelation(relation) || typeof target === 'function') return undefined;
    const type = this.known.get(relation) ?? this.describe(relation);
    return typeof target === 'number'
      ? type
      : (this.known.get(member) ?? this.describe(member, `${type.name}_${String(target)}`));
  }

  types(): ComponentType[] {
    for (const listed of this.names.listed())
      if (isRelation(listed) || (looksLikeComponent(listed) && !isPair(listed))) this.typeOf(listed);
    for (const component of this.api.components()) if (typeof component !== 'function') this.typeOf(component);
    return [...this.known.values()];
  }

  tokenOf(eid: number): object | undefined {
    return this.api.roster().get(eid);
  }

  slotOf(eid: number): number {
    return eid & this.idMask;
  }

  spawn(): number {
    return this.api.spawn();
  }

  despawn(eid: number): void {
    this.api.despawn(eid);
  }

  check({ name, layout }: ComponentType, values: Values): void {
    if (layout instanceof HeldLayout) layout.make(name, values);
    for (const array of layout instanceof StoreLayout ? layout.arrays : [])
      if (Object.hasOwn(values, array.name)) checkOver(array.cells()[0], values[array.name], `${name}.${array.name}`);
  }

  /** Values go in first, so that the game's observers see them. An id keeps its old data, so all are written. */
  add(slot: number, { name, source, layout }: ComponentType, values: Values, holder?: unknown): void {
    if (layout instanceof HeldLayout) layout.holding.set(slot, layout.make(name, values, holder));
    else if (layout instanceof StoreLayout)
      layout.write(slot, { ...this.blanks(layout.arrays, layout.fields, slot), ...values });
    this.api.add(this.entities.handleAt(slot), source);
  }

  remove(slot: number, { source }: ComponentType): void {
    this.api.remove(this.entities.handleAt(slot), source);
  }

  private blanks(arrays: readonly StoreArray[], fields: readonly Field[], slot: number): Values {
    const blankOf = ({ name, cells }: StoreArray) => {
      const kind = fields.find(({ info }) => info.name === name)?.info.kind ?? 'object';
      const sample = cells()[slot] ?? (isTypedArray(cells()) ? undefined : Object.values(cells())[0]);
      return [name, sample === undefined ? (BLANKS[kind] ?? 0) : blankLike(sample, this.identify)];
    };
    return Object.fromEntries(arrays.map(blankOf));
  }

  private describe(source: object, own?: string): ComponentType {
    const values = isRelation(source) ? this.pairsOf(source) : layoutOf(source, this.identify, this.indexOf);
    const name = this.names.give(
      source,
      values.fields.map(({ info }) => info.name),
      own,
    );
    const type = new ComponentType(name, source, values);
    this.known.set(source, type);
    return type;
  }

  /** Each target has a store of its own. Its fields are only known once one has been made. */
  private pairsOf(relation: Relation): Pairs {
    const { entities, api } = this;
    const fields: Field[] = [];
    const pairsAt = (source: number) =>
      (entities.lives[source]?.members ?? []).filter(
        (member): member is Pair => isPair(member) && member[RELATION] === relation,
      );
    const arraysIn = (pair: Pair) => {
      const arrays = arraysOf(pair);
      for (const { name, cells } of arrays)
        if (!fields.some(({ info }) => info.name === name))
          fields.push(new Field(name, this.identify, kindOfArray(cells())));
      return arrays;
    };
    const storeOf = (target: number) =>
      new StoreLayout(arraysIn(relation(entities.handleAt(target))), this.identify, undefined, this.indexOf);
    return {
      fields,
      targets: (source) =>
        pairsAt(source)
          .map((pair) => pair[TARGET] as number)
          .filter((eid) => typeof eid === 'number' && entities.lives[eid & this.idMask]?.handle === eid)
          .map((eid) => eid & this.idMask),
      read: (source, target) => {
        const values = storeOf(target).read(source);
        for (const field of fields) field.learn(values[field.info.name]);
        return values;
      },
      write: (source, target, values) => storeOf(target).write(source, values),
      add: (source, target, values) => {
        const store = storeOf(target);
        store.write(source, { ...this.blanks(store.arrays, fields, source), ...values });
        api.add(entities.handleAt(source), relation(entities.handleAt(target)));
      },
      remove: (source, target) => api.remove(entities.handleAt(source), relation(entities.handleAt(target))),
    };
  }
}
