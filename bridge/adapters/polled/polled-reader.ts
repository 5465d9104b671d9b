import { nameFieldOf } from '../../fields/component-form.js';
import { isNumberKind } from '../../fields/field-check.js';
import { sameItems } from '../../history/snapshots/captured.js';
import { SLOT_MASK } from '../../history/snapshots/snapshot.js';
import type { ComponentInfo } from '../../protocol/views.js';
import type { Identify } from '../../values/kinds.js';
import type { ArchetypeReader, EntityKey, OwnNumbers, Place, WorldReader } from '../interface/adapter.js';
import { sourcesByPairs } from '../interface/sources.js';
import type { ComponentType, Resource } from './components/component-type.js';
import type { Values } from './components/layout.js';
import { displayValue } from './components/values.js';
import type { Mirror, Table } from './mirror/mirror.js';
import { ownNumbersIn } from './mirror/own-numbers.js';
import { ScratchArrays } from './mirror/scratch-arrays.js';

/** A component's or resource's values as viewers get them. */
export function displayValues({ fields }: ComponentType, values: Values, identify: Identify): Values {
  const kindOf = (name: string) => fields.find(({ info }) => info.name === name)?.info.kind ?? 'object';
  const show = (name: string, value: unknown) => {
    try {
      return displayValue(value, kindOf(name), identify);
    } catch {
      // A proxy can throw on any access. The encoder then marks this one field as unreadable.
      return value;
    }
  };
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, show(name, value)]));
}

/** Presents one of the mirror's tables as an archetype. */
class TableReader<Handle> implements ArchetypeReader {
  readonly id: number;
  readonly components: readonly string[];
  private readonly table: Table;
  private readonly mirror: Mirror<Handle>;

  constructor(table: Table, mirror: Mirror<Handle>) {
    this.id = table.id;
    this.components = table.names;
    this.table = table;
    this.mirror = mirror;
  }

  get count(): number {
    return this.table.slots.length;
  }

  get entities(): readonly EntityKey[] {
    return this.table.keys;
  }

  name(row: number): string | undefined {
    for (const type of this.table.types) {
      const field = type.name.length === 4 ? nameFieldOf(type.info()) : undefined;
      const name = field && type.layout?.read(this.table.slots[row])[field.name];
      if (typeof name === 'string') return name;
    }
    return undefined;
  }

  read(component: string, row: number): unknown {
    const type = this.table.types[this.components.indexOf(component)];
    const slot = this.table.slots[row];
    const { library, entities } = this.mirror;
    const pairs = type?.pairs;
    if (pairs === undefined) return type?.layout && displayValues(type, type.layout.read(slot), library.identify);
    const pairOf = (target: number) => [
      entities.keys[target],
      displayValues(type, pairs.read(slot, target), library.identify),
    ];
    return Object.fromEntries(pairs.targets(slot).map(pairOf));
  }

  column(component: string, field: string): ArrayLike<unknown> | undefined {
    const layout = this.table.types[this.components.indexOf(component)]?.layout;
    const index = layout?.fields.findIndex(({ info }) => info.name === field && isNumberKind(info.kind)) ?? -1;
    return index < 0 ? undefined : layout?.gather(this.table.slots, new ScratchArrays())[index];
  }
}

/**
 * Reads another library's world. Values come straight from the library. Which entities exist, and what they have, comes
 * from the mirror, which is polled on demand.
 */
export class PolledReader<Handle> implements WorldReader {
  readonly ownNumbers: OwnNumbers;
  private readonly mirror: Mirror<Handle>;
  private readonly held: () => readonly Resource[];
  private readonly readers = new Map<Table, ArchetypeReader>();
  private infos: readonly ComponentInfo[] = [];

  constructor(mirror: Mirror<Handle>, resources: () => readonly Resource[]) {
    this.mirror = mirror;
    this.held = resources;
    this.ownNumbers = ownNumbersIn(mirror);
  }

  count(): number {
    return this.mirror.library.count();
  }

  components(): readonly ComponentInfo[] {
    this.mirror.refresh();
    return this.knownComponents();
  }

  knownComponents(): readonly ComponentInfo[] {
    this.mirror.begin();
    const infos = this.mirror.library.types().map((type) => type.info());
    if (!sameItems(infos, this.infos)) this.infos = infos;
    return this.infos;
  }

  archetypes(): ArchetypeReader[] {
    this.mirror.refresh();
    return this.mirror.tables.filter(({ slots }) => slots.length > 0).map((table) => this.readerOf(table));
  }

  locate(entity: EntityKey): Place | undefined {
    const { mirror } = this;
    mirror.refresh();
    const slot = mirror.entities.slotOf(entity) ?? -1;
    const table = mirror.tableAt[slot];
    return table && { archetype: this.readerOf(table), row: mirror.rowAt[slot] };
  }

  whyAbsent(entity: EntityKey): string {
    const { entities, endedIn, library } = this.mirror;
    const slot = entity & SLOT_MASK;
    const latest = entities.keys[slot] ?? -1;
    if (entity < 0 || entity > latest || slot === library.singletonSlot) return 'there is no such entity';
    return `the entity was despawned${entity === latest && endedIn[slot] > 0 ? ` in frame ${endedIn[slot]}` : ''}`;
  }

  sources(target: EntityKey, relation?: string): EntityKey[] {
    return sourcesByPairs(this, target, relation);
  }

  pairs(relation: string): { sources: EntityKey[]; targets: EntityKey[] } {
    const [sources, targets]: EntityKey[][] = [[], []];
    this.mirror.refresh();
    for (const { types, names, slots, keys } of this.mirror.tables) {
      const pairs = types[names.indexOf(relation)]?.pairs;
      for (let row = 0; pairs && row < slots.length; row++) {
        for (const target of pairs.targets(slots[row])) {
          sources.push(keys[row]);
          targets.push(this.mirror.entities.keys[target]);
        }
      }
    }
    return { sources, targets };
  }

  resources(): { info: ComponentInfo; value: unknown }[] {
    this.mirror.refresh();
    return this.held().map(({ type, slot }) => {
      const value = displayValues(type, type.layout?.read(slot) ?? {}, this.mirror.library.identify);
      return { info: type.info(true), value };
    });
  }

  private readerOf(table: Table): ArchetypeReader {
    const reader = this.readers.get(table) ?? new TableReader(table, this.mirror);
    this.readers.set(table, reader);
    return reader;
  }
}
