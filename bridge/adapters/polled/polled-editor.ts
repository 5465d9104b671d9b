import type { EntityKey, NewPart, WorldEditor } from '../../protocol/adapter.js';
import { TickscopeError } from '../../protocol/basics.js';
import { writeAt } from '../../protocol/value-path.js';
import type { ComponentInfo, PathKey } from '../../protocol/views.js';
import type { ComponentType, Resource } from './component-type.js';
import { HeldLayout } from './held-layout.js';
import type { Values } from './layout.js';
import type { Given, Library, Life } from './library.js';
import type { Mirror } from './mirror.js';
import { checkOver, copyOf } from './values.js';

/** Despawned entities are remembered for an undo, which can then bring back the very object. */
const MOST_REMEMBERED = 100_000;

/**
 * Edits another library's world through its own functions, so that its queries and the game's listeners hear of it.
 * Only the edited entity is looked at again, which keeps an edit of many linear.
 */
export class PolledEditor<Handle> implements WorldEditor {
  readonly define: ((name: string) => ComponentInfo) | undefined;
  private readonly mirror: Mirror<Handle>;
  private readonly library: Library<Handle>;
  private readonly resources: () => readonly Resource[];
  private readonly types = new Map<string, ComponentType>();
  private readonly despawned = new Map<EntityKey, WeakRef<object>>();
  /** By token, the objects that held the values of removed components. */
  private readonly removed = new WeakMap<object, Map<ComponentType, unknown>>();

  constructor(mirror: Mirror<Handle>, resources: () => readonly Resource[]) {
    const { library } = mirror;
    this.mirror = mirror;
    this.library = library;
    this.resources = resources;
    this.define = library.define && ((name) => library.define?.(name).info() as ComponentInfo);
  }

  set(entity: EntityKey, part: NewPart): void {
    this.putBack(entity, [part]);
  }

  setInside(entity: EntityKey, component: string, keys: readonly PathKey[], value: unknown): void {
    const [slot, type] = [this.slotOf(entity), this.typeOf(component)];
    const pair = type.pairs && { [String(keys[0])]: type.pairs.read(slot, this.slotOf(Number(keys[0]))) };
    writeAt(pair ?? type.layout?.read(slot), keys, value, component);
    this.library.changed?.(slot, type);
  }

  setResource(name: string, keys: readonly PathKey[], value: unknown): void {
    const { type, slot } = this.resources().find((resource) => resource.type.name === name) as Resource;
    if (keys.length > 1) writeAt(type.layout?.read(slot), keys, value, name);
    else type.layout?.write(slot, this.checked(slot, type, { [String(keys[0])]: value }));
    if (slot === this.library.hiddenSlot && this.library.types().includes(type)) this.library.changed?.(slot, type);
  }

  add(entity: EntityKey, parts: readonly NewPart[]): void {
    this.checkAdd(entity, parts);
    this.give(this.slotOf(entity), parts, false);
  }

  putBack(entity: EntityKey, parts: readonly NewPart[]): void {
    this.give(this.slotOf(entity), parts, true);
  }

  checkAdd(entity: EntityKey | undefined, parts: readonly NewPart[]): void {
    const slot = entity === undefined ? undefined : this.slotOf(entity);
    for (const { component, values } of parts) {
      const type = this.typeOf(component);
      const has = slot !== undefined && this.mirror.tableAt[slot]?.types.includes(type);
      const given = this.checked(has ? slot : undefined, type, values);
      if (!has) this.library.check?.(type, given);
    }
  }

  remove(entity: EntityKey, component: string, target?: EntityKey): void {
    const [slot, type] = [this.slotOf(entity), this.typeOf(component)];
    const { layout, pairs } = type;
    const { token } = this.lifeAt(slot);
    if (layout instanceof HeldLayout)
      this.removed.set(token, (this.removed.get(token) ?? new Map()).set(type, layout.holding.get(slot)));
    this.change(slot, () => {
      if (pairs === undefined) return this.library.remove(slot, type);
      const wanted = target === undefined ? undefined : this.mirror.entities.slotOf(target);
      for (const each of pairs.targets(slot)) if (target === undefined || each === wanted) pairs.remove(slot, each);
    });
  }

  spawn(parts: readonly NewPart[]): EntityKey {
    this.checkAdd(undefined, parts);
    const given = () =>
      parts.map(({ component, values }) => ({
        type: this.typeOf(component),
        values: this.checked(undefined, this.typeOf(component), values),
      }));
    const slot = this.library.spawnWhole ? this.mirror.admit(this.library.spawnWhole(given())) : this.create();
    this.give(slot, this.library.spawnWhole ? [] : parts, false);
    return this.mirror.entities.keys[slot];
  }

  despawn(entity: EntityKey): void {
    const slot = this.mirror.entities.slotOf(entity);
    if (slot === undefined) return;
    const { token, handle } = this.lifeAt(slot);
    if (this.despawned.size >= MOST_REMEMBERED) this.despawned.clear();
    this.despawned.set(entity, new WeakRef(token));
    // Another's despawning may have taken it along.
    if (this.library.tokenOf(handle) === token) this.change(slot, () => this.library.despawn(handle));
  }

  clone(entity: EntityKey): EntityKey {
    const original = this.slotOf(entity);
    const types = this.mirror.tableAt[original]?.types ?? [];
    const copy = <T>(value: T) => copyOf(value, this.library.identify) as T;
    const given = types.flatMap((type): Given[] => {
      const { layout } = type;
      const holder = layout instanceof HeldLayout ? copy(layout.holding.get(original)) : undefined;
      return layout ? [{ type, values: copy(layout.read(original)), holder }] : [];
    });
    const { library } = this;
    const slot = library.spawnWhole ? this.mirror.admit(library.spawnWhole(given)) : this.create();
    this.change(slot, () => {
      for (const { type, values, holder } of library.spawnWhole ? [] : given) library.add(slot, type, values, holder);
      for (const { pairs } of types)
        for (const target of pairs?.targets(original) ?? [])
          pairs?.add(slot, target, copy(pairs.read(original, target)));
    });
    return this.mirror.entities.keys[slot];
  }

  revive(entities: readonly EntityKey[]): EntityKey[] {
    // Ids are reused last first, so this order gives most their own again.
    const slots = entities.toReversed().map((key) => this.create(key));
    for (const slot of slots) this.mirror.lookAt(slot);
    return slots.reverse().map((slot) => this.mirror.entities.keys[slot]);
  }

  replaceResource(name: string, value: object | undefined): void {
    const { hiddenSlot } = this.library;
    const type = this.library.types().find((each) => each.name === name);
    if (type === undefined || hiddenSlot === undefined) return;
    this.change(hiddenSlot, () =>
      value ? this.library.add(hiddenSlot, type, value as Values) : this.library.remove(hiddenSlot, type),
    );
  }

  /** A library's listeners cannot be silenced. */
  quietly(edits: () => void): void {
    edits();
  }

  private create(former?: EntityKey): number {
    const handle = this.library.spawn(former === undefined ? undefined : this.despawned.get(former)?.deref());
    return this.mirror.admit(handle, former);
  }

  private give(slot: number, parts: readonly NewPart[], isReturning: boolean): void {
    this.change(slot, () => {
      for (const { component, target, values } of parts) {
        const type = this.typeOf(component);
        const { layout, pairs } = type;
        const has = this.mirror.tableAt[slot]?.types.includes(type) === true;
        const given = this.checked(has ? slot : undefined, type, values);
        const other = target === undefined ? -1 : this.slotOf(target);
        if (pairs) pairs[pairs.targets(slot).includes(other) ? 'write' : 'add'](slot, other, given);
        else if (!has)
          this.library.add(
            slot,
            type,
            given,
            isReturning ? this.removed.get(this.lifeAt(slot).token)?.get(type) : undefined,
          );
        else layout?.write(slot, given);
        if (has) this.library.changed?.(slot, type);
      }
    });
  }

  /** Values as the game holds them. With a slot, it throws if they cannot be written over those that are there. */
  private checked(slot: number | undefined, type: ComponentType, values: Readonly<Values>): Values {
    const current = slot === undefined ? undefined : type.layout?.read(slot);
    const entries = Object.entries(values).map(([name, value]) => {
      checkOver(current?.[name], value, `${type.name}.${name}`);
      const isLink =
        typeof value === 'number' && type.fields.some(({ info }) => info.name === name && info.kind === 'entity');
      return [name, isLink ? this.lifeAt(this.slotOf(value)).handle : value];
    });
    return Object.fromEntries(entries);
  }

  private change(slot: number, edit: () => void): void {
    try {
      edit();
    } finally {
      this.mirror.lookAt(slot);
    }
  }

  private lifeAt(slot: number): Life<Handle> {
    return this.mirror.entities.lives[slot] as Life<Handle>;
  }

  private slotOf(entity: EntityKey): number {
    const slot = this.mirror.entities.slotOf(entity);
    if (slot !== undefined && this.library.tokenOf(this.lifeAt(slot).handle) === this.lifeAt(slot).token) return slot;
    throw new TickscopeError('dead-entity', `#${entity} is gone: the entity was despawned.`);
  }

  /** The agent only names components that the reader listed. */
  private typeOf(component: string): ComponentType {
    if (!this.types.has(component)) for (const type of this.library.types()) this.types.set(type.name, type);
    return this.types.get(component) as ComponentType;
  }
}
