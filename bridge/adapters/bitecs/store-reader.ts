import { isPlainObject } from '../../from-runtime.js';
import { isObject, isTypedArray, peek } from '../../protocol/value-shape.js';
import type { Identify } from '../../values/kinds.js';
import { AosLayout } from '../polled/components/aos-layout.js';
import { SoaLayout, type StoreLookup } from '../polled/components/soa-layout.js';
import { holdsEntities, isArray, isByIndex, isKeyed, isListField, MAX_DEPTH } from './stores.js';

type Holder = Record<string, unknown>;

/** One object in a store's tree of fields, as it was last seen. */
interface Group {
  readonly path: readonly string[];
  /** All its keys, in order. */
  keys: string[];
  /** The keys that hold null or undefined, and may become fields later. */
  open: string[];
  readonly groups: Map<string, Group>;
  /** Whether it has turned out to be one field, keyed by entity. */
  isKeyed: boolean;
}

const groupAt = (path: readonly string[]): Group => ({ path, keys: [], open: [], groups: new Map(), isKeyed: false });

/**
 * Works out the layout of a bitecs component. bitecs accepts any object as one: `{ x: [], y: [] }`, nested groups of
 * arrays, a typed array, an array of objects or a Map. An empty object may later turn out to be any kind.
 */
export class StoreReader {
  /** The component or, for a relation, the pair that is being read. */
  store: object;
  readonly layout: SoaLayout | AosLayout;
  /** Its fields that are Maps or objects keyed by entity, or the whole of it if that is one. */
  readonly lookups: StoreLookup[] = [];
  private readonly holders: (() => object)[] = [];
  private readonly indexOf: SoaLayout['indexOf'];
  /** Undefined for a store that can gain no fields. */
  private readonly root: Group | undefined;

  constructor(store: object, identify: Identify, indexOf: SoaLayout['indexOf']) {
    this.store = store;
    this.indexOf = indexOf;
    if (isTypedArray(store)) {
      const array = { name: 'value', cells: this.cellsAt([]), isLink: holdsEntities(store) };
      this.layout = new SoaLayout([array], identify, 'direct', indexOf);
    } else if (store instanceof Map || isKeyed(store) || (Array.isArray(store) && !isByIndex(store))) {
      this.layout = new AosLayout(this.lookupAt([]), identify);
    } else {
      this.layout = new SoaLayout([], identify, undefined, indexOf);
      this.root = groupAt([]);
      this.learn();
    }
  }

  /**
   * Whether the layout is wrong: the store was empty when first seen, and has since turned out to be keyed by entity.
   */
  get isOutdated(): boolean {
    return this.root !== undefined && this.layout.fields.length === 0 && isKeyed(this.store);
  }

  /** Adds the fields that the store has gained. It allocates nothing if there are none. */
  learn(): void {
    if (this.root) this.learnGroup(this.root, this.store as Holder);
  }

  /** The Maps and objects behind `lookups`. */
  keyedParts(): object[] {
    return this.holders.map((holder) => holder());
  }

  private learnGroup(group: Group, holder: Holder): void {
    // The lists of `bitecs/legacy` never change their length, so they are examined once.
    if (group.isKeyed || (group.keys.length > 0 && Array.isArray(holder))) return;
    if (hasChanged(group, holder)) this.sortKeys(group, holder);
    if (group.groups.size === 0 || group.isKeyed) return;
    for (const [key, inner] of group.groups) if (isObject(holder[key])) this.learnGroup(inner, holder[key] as Holder);
  }

  private sortKeys(group: Group, holder: Holder): void {
    const layout = this.layout as SoaLayout;
    const isKnown = (path: readonly string[]) => layout.columns.some(({ name }) => name === path.join('.'));
    group.keys = [];
    group.open = [];
    for (const key in holder) group.keys.push(key);
    if (isKeyed(holder) && !group.keys.some((key) => isKnown([...group.path, key]))) {
      group.isKeyed = true;
      layout.append(this.lookupAt(group.path));
    }
    for (const key of group.isKeyed ? [] : group.keys) {
      const [path, value] = [[...group.path, key], peek(holder, key)];
      if (isKnown(path) || group.groups.has(key) || !Object.hasOwn(holder, key)) continue;
      if (isByIndex(value, holder) || (isPlainObject(value) && path.length <= MAX_DEPTH)) {
        group.groups.set(key, groupAt(path));
        // Fields are listed in the order that the game wrote them.
        this.learnGroup(group.groups.get(key) as Group, value as Holder);
      } else if (isArray(value)) {
        const marks = { isLink: holdsEntities(value), isFixed: isListField(value) };
        layout.append({ name: path.join('.'), cells: this.cellsAt(path), ...marks });
      } else if (value instanceof Map) layout.append(this.lookupAt(path));
      else if (value === undefined || value === null) group.open.push(key);
    }
    const isNested = layout.columns.some(({ name }) => name.includes('.'));
    layout.form = this.root?.isKeyed ? 'direct' : isNested ? 'nested' : undefined;
  }

  /**
   * Returns the getter of the array at a path. It follows the path on each call, since a game may replace any part of a
   * store.
   */
  private cellsAt(path: readonly string[]): () => unknown[] {
    const [first] = path;
    if (path.length === 1) return () => ((this.store as Holder)[first] ?? []) as unknown[];
    return () => {
      let part: unknown = this.store;
      for (let i = 0; i < path.length; i++) part = (part as Holder | undefined)?.[path[i]];
      return (part ?? []) as unknown[];
    };
  }

  private lookupAt(path: readonly string[]): StoreLookup {
    const { indexOf } = this;
    const entries = this.cellsAt(path) as () => unknown[] | Map<number, unknown>;
    const lookup: StoreLookup = {
      name: path.join('.') || 'value',
      get: (slot) => {
        const all = entries();
        const key = indexOf ? indexOf(slot, all) : slot;
        return all instanceof Map ? all.get(key) : all[key];
      },
      set: (slot, value) => {
        const all = entries();
        const key = indexOf ? indexOf(slot, all) : slot;
        if (all instanceof Map) value === undefined ? all.delete(key) : all.set(key, value);
        else if (value === undefined && !Array.isArray(all)) Reflect.deleteProperty(all, key);
        else Reflect.set(all, key, value);
      },
    };
    if (Array.isArray(entries())) return lookup;
    this.lookups.push(lookup);
    this.holders.push(entries);
    return lookup;
  }
}

function hasChanged({ keys, open }: Group, holder: Holder): boolean {
  let i = 0;
  for (const key in holder) if (key !== keys[i++]) return true;
  for (let j = 0; j < open.length; j++) if (isObject(holder[open[j]])) return true;
  return i !== keys.length;
}
