import { Name } from '../../../ecs/components/component.js';
import type { Field } from '../../../ecs/components/field.js';
import type { Type } from '../../../ecs/components/type.js';
import type { Pairs } from '../../../ecs/storage/relations.js';
import type { Table } from '../../../ecs/storage/table.js';
import type { Core } from '../../../ecs/world/core.js';
import { sameItems } from '../../history/snapshots/captured.js';
import type { ComponentInfo, FieldInfo } from '../../protocol/views.js';
import type { ArchetypeReader, EntityKey, Place, WorldReader } from '../interface/adapter.js';
import { StructureCounter } from './structure-counter.js';
import { termOf } from './term-text.js';

const finite = (bound: number | undefined) => (Number.isFinite(bound) ? bound : undefined);

function fieldInfo(name: string, { kind, min, max, options }: Field): FieldInfo {
  return { name, kind, min: finite(min), max: finite(max), options: kind === 'enum' ? [...options] : undefined };
}

/** A shared component is shown as a component with one field, `value`. */
export function componentInfo(type: Type, used: boolean): ComponentInfo {
  const { name, kind, family, names, fields } = type;
  if (family) return { name, kind: 'component', fields: [fieldInfo('value', family.field)], used, bare: true };
  return {
    name,
    kind,
    fields: fields.map((field, i) => fieldInfo(names[i], field)),
    used,
    prefab: type.parts && true,
    bare: type === Name.type || undefined,
  };
}

const toWire = ({ kind }: Field, value: unknown) => (kind !== 'entity' ? value : value === 0 ? null : String(value));

function valuesOf(
  { names, fields }: Type,
  values: Readonly<Record<string, unknown>>,
): Readonly<Record<string, unknown>> {
  if (!fields.some(({ kind }) => kind === 'entity')) return values;
  return Object.fromEntries(names.map((name, i) => [name, toWire(fields[i], values[name])]));
}

class TableReader implements ArchetypeReader {
  readonly id: number;
  readonly components: readonly string[];
  readonly shared: string[] | undefined;
  private readonly table: Table;
  private readonly types: Map<string, Type>;

  constructor(table: Table) {
    this.id = table.id;
    this.table = table;
    this.types = new Map(table.types.filter((type) => !type.variant).map((type) => [type.name, type]));
    this.components = [...this.types.keys()];
    const variants = table.types.filter((type) => type.variant);
    this.shared = variants.length > 0 ? variants.map(({ definition }) => termOf(definition)) : undefined;
  }

  get count(): number {
    return this.table.count;
  }

  get entities(): Float64Array {
    return this.table.entities;
  }

  /** A string or object counts as its reference alone. */
  get bytes(): number {
    const { columns, capacity } = this.table;
    return capacity * columns.reduce((sum, { bits }) => sum + (bits?.BYTES_PER_ELEMENT ?? 8), 8);
  }

  name(row: number): string | undefined {
    const name = this.table.stores[Name.type.id]?.columns[0].cells[row];
    return name === undefined ? undefined : String(name);
  }

  read(component: string, row: number): unknown {
    const type = this.types.get(component);
    if (type === undefined) return undefined;
    const store = this.table.store(type);
    if (type.family) return { value: toWire(type.family.field, this.table.variantOf(type)?.variant?.value) };
    if (!type.isRelation) return valuesOf(type, store.read(row));
    const pairs = store.columns[0].cells[row] as Pairs;
    return Object.fromEntries(Array.from(pairs, ([target, values]) => [target, valuesOf(type, values)]));
  }

  column(component: string, field: string): ArrayLike<unknown> | undefined {
    const type = this.types.get(component);
    return type?.kind === 'component' ? this.table.store(type).columns[type.names.indexOf(field)]?.cells : undefined;
  }
}

/** Reads a world of the runtime in `ecs/`, straight from its tables. */
export class NativeReader implements WorldReader {
  private readonly core: Core;
  private readonly structures: StructureCounter;
  private readonly readers: TableReader[] = [];
  private listed: { used: number; types: Type[]; infos: ComponentInfo[] } | undefined;

  constructor(core: Core) {
    this.core = core;
    this.structures = new StructureCounter(core);
  }

  readerOf(table: Table): ArchetypeReader {
    this.readers[table.id] ??= new TableReader(table);
    return this.readers[table.id];
  }

  count(): number {
    return this.core.index.alive;
  }

  structure(): number {
    return this.structures.read();
  }

  components(): readonly ComponentInfo[] {
    const { registry } = this.core;
    const all = registry.all();
    if (this.listed?.used !== registry.used.size || !sameItems(all, this.listed.types)) {
      this.listed = {
        used: registry.used.size,
        types: all,
        infos: all.map((type) => componentInfo(type, registry.used.has(type.name))),
      };
    }
    return this.listed.infos;
  }

  archetypes(): ArchetypeReader[] {
    return this.core.graph.open.map((table) => this.readerOf(table));
  }

  locate(entity: EntityKey): Place | undefined {
    const { core } = this;
    return core.index.isAlive(entity)
      ? { archetype: this.readerOf(core.rows.tableOf(entity)), row: core.rows.rowOf(entity) }
      : undefined;
  }

  whyAbsent(entity: EntityKey): string {
    return this.core.index.whyDead(entity);
  }

  sources(target: EntityKey, relation?: string): EntityKey[] {
    const { relations, registry } = this.core;
    const type = relation === undefined ? undefined : registry.find(relation);
    return relation !== undefined && type === undefined ? [] : relations.sourcesOf(target, type);
  }

  pairs(relation: string): { sources: EntityKey[]; targets: EntityKey[] } {
    const type = this.core.registry.find(relation);
    const [sources, targets]: EntityKey[][] = [[], []];
    for (const table of type?.isRelation ? this.core.graph.open : []) {
      const cells = type && table.stores[type.id]?.columns[0].cells;
      for (let row = 0; cells && row < table.count; row++) {
        for (const target of (cells[row] as Pairs).keys()) {
          sources.push(table.entities[row]);
          targets.push(target);
        }
      }
    }
    return { sources, targets };
  }

  resources(): { info: ComponentInfo; value: unknown }[] {
    return this.core.resources.all().map(({ resource: { type }, store, value }) => ({
      info: componentInfo(type, true),
      value: store ? valuesOf(type, store.read(0)) : value,
    }));
  }
}
