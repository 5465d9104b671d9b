import type { Part, Type } from '../../../ecs/components/type.js';
import { NO_ENTITY } from '../../../ecs/entities/entity.js';
import { definedResources, type HeldResource } from '../../../ecs/storage/resource.js';
import type { Core } from '../../../ecs/world/core.js';
import type { World } from '../../../ecs/world/world.js';
import { pathText } from '../../fields/lookup.js';
import type { PathKey } from '../../protocol/views.js';
import { peekAt, writeAt } from '../../values/value-path.js';
import type { EntityKey, NewPart, WorldEditor, WorldReader } from '../interface/adapter.js';

function toRuntime(type: Type, values: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const kindOf = (name: string) => (type.family?.field ?? type.fields[type.indexOf(name)]).kind;
  const entries = Object.entries(values);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, kindOf(name) === 'entity' ? (value ?? NO_ENTITY) : value]),
  );
}

/** Edits a world as its game would, so that hooks, observers and monitors all hear of it. */
export class NativeEditor implements WorldEditor {
  private readonly world: World;
  private readonly core: Core;
  private readonly reader: WorldReader;

  constructor(world: World, core: Core, reader: WorldReader) {
    this.world = world;
    this.core = core;
    this.reader = reader;
  }

  set(entity: EntityKey, { component, target = NO_ENTITY, values }: NewPart): void {
    const type = this.typeOf(component);
    this.core.access.set(entity, type.part(undefined, target), toRuntime(type, values));
  }

  setInside(entity: EntityKey, component: string, keys: readonly PathKey[], value: unknown): void {
    const place = this.reader.locate(entity);
    const held = place?.archetype.read(component, place.row);
    if (this.typeOf(component).isRelation) {
      const name = pathText(this.reader.components(), [component, keys[0]]);
      writeAt(peekAt(held, [keys[0]]), keys.slice(1), value, name);
    } else writeAt(held, keys, value, component);
    this.core.rows.tableOf(entity).store(this.typeOf(component)).version++;
  }

  setResource(name: string, keys: readonly PathKey[], value: unknown): void {
    const { resource, store, value: held } = this.core.resources.find(name) as HeldResource;
    if (store && keys.length === 1)
      store.write(0, resource.type.toCells(toRuntime(resource.type, { [String(keys[0])]: value })));
    else writeAt(store ? store.read(0) : held, keys, value, name);
  }

  add(entity: EntityKey, parts: readonly NewPart[]): void {
    this.world.add(entity, ...this.toParts(parts));
  }

  remove(entity: EntityKey, component: string, target: EntityKey = NO_ENTITY): void {
    this.world.remove(entity, this.typeOf(component).part(undefined, target));
  }

  spawn(parts: readonly NewPart[]): EntityKey {
    return this.world.spawn(...this.toParts(parts));
  }

  despawn(entity: EntityKey): void {
    this.world.despawn(entity);
  }

  checkAdd(entity: EntityKey, parts: readonly NewPart[]): void {
    if (parts.some(({ target }) => target !== undefined)) this.core.structure.checkCycles(entity, this.toParts(parts));
  }

  clone(entity: EntityKey): EntityKey {
    return this.world.clone(entity, { deep: true });
  }

  revive(entities: readonly EntityKey[]): EntityKey[] {
    const { commands, index, structure } = this.core;
    const keys = index.revive(entities);
    for (const key of keys) structure.apply(key, [], []);
    commands.flush();
    return keys;
  }

  putBack(entity: EntityKey, parts: readonly NewPart[]): void {
    const { commands, structure } = this.core;
    this.checkAdd(entity, parts);
    structure.apply(entity, this.toParts(parts), []);
    commands.flush();
  }

  replaceResource(name: string, value: object | undefined): void {
    const { resources } = this.core;
    const resource = resources.find(name)?.resource ?? definedResources.get(name);
    if (resource && value === undefined) resources.remove(resource);
    else if (resource)
      resources.set(resource, resource.typed ? toRuntime(resource.type, value as Record<string, unknown>) : value);
  }

  quietly(edits: () => void): void {
    this.core.observers.muted = true;
    try {
      edits();
    } finally {
      this.core.observers.muted = false;
    }
  }

  /** The agent only names components that the reader listed. */
  private typeOf(component: string): Type {
    return this.core.registry.find(component) as Type;
  }

  /** Prefabs go first, so that values which were given win over theirs. */
  private toParts(parts: readonly NewPart[]): Part[] {
    const rank = ({ type }: Part) => (type.parts ? 0 : 1);
    return parts.map((part) => this.toPart(part)).sort((a, b) => rank(a) - rank(b));
  }

  private toPart({ component, target = NO_ENTITY, values }: NewPart): Part {
    const type = this.typeOf(component);
    if (Object.keys(values).length === 0) return type.part(undefined, target);
    const given = toRuntime(type, values);
    return type.family ? type.family.variantOf(given.value).definition : type.part(type.toCells(given), target);
  }
}
