import type { EntityKey, NewPart, WorldEditor } from '../../protocol/adapter.js';
import { TickscopeError } from '../../protocol/basics.js';
import { peekAt, writeAt } from '../../protocol/value-path.js';
import { settle } from '../../protocol/values/value-object.js';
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
  readonly isHeard = true;
  readonly define: ((name: string) => ComponentInfo) | undefined;
  private readonly mirror: Mirror<Handle>;
  private readonly library: Library<Handle>;
  private readonly resources: () => readonly Resource[];
  private readonly types = new Map<string, ComponentType>();
  private readonly revived = new Set<EntityKey>();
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
    const root = pair ?? type.layout?.read(slot);
    writeAt(root, keys, value, component);
    settle(peekAt(root, keys.slice(0, -1)));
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
    const { pairs } = type;
    this.remember(slot, [type]);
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
    this.remember(slot, this.mirror.tableAt[slot]?.types ?? []);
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
    const slot = library.spawnWhole
      ? this.mirror.admit(library.spawnWhole(given, this.lifeAt(original).token))
      : this.create();
    this.change(slot, () => {
      if (library.spawnWhole === undefined) this.addAll(slot, given);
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

  /** A library's listeners cannot be silenced, so what they spawn is despawned again. */
  quietly(edits: () => void): void {
    const { mirror } = this;
    const { lives, keys, born } = mirror.entities;
    this.revived.clear();
    edits();
    mirror.look();
    const isStray = (slot: number) =>
      lives[slot] && mirror.entities.births[slot] >= born && !this.revived.has(keys[slot]);
    for (const slot of [...lives.keys()].filter(isStray)) this.despawn(keys[slot]);
  }

  private create(former?: EntityKey): number {
    const token = former === undefined ? undefined : this.despawned.get(former)?.deref();
    const slot = this.mirror.admit(this.library.spawn(token), former);
    const holders = token && this.removed.get(token);
    if (holders) this.removed.set(this.lifeAt(slot).token, holders);
    if (former !== undefined) this.revived.add(this.mirror.entities.keys[slot]);
    return slot;
  }

  private remember(slot: number, types: readonly ComponentType[]): void {
    const { token } = this.lifeAt(slot);
    const holders = this.removed.get(token) ?? new Map();
    for (const type of types) if (type.layout instanceof HeldLayout) holders.set(type, type.layout.holding.get(slot));
    this.removed.set(token, holders);
  }

  private give(slot: number, parts: readonly NewPart[], isReturning: boolean): void {
    const holders = isReturning ? this.removed.get(this.lifeAt(slot).token) : undefined;
    const held = this.mirror.tableAt[slot]?.types ?? [];
    const lacking: Given[] = [];
    this.change(slot, () => {
      for (const { component, target, values } of parts) {
        const type = this.typeOf(component);
        const { layout, pairs } = type;
        const has = held.includes(type);
        const given = this.checked(has ? slot : undefined, type, values);
        const other = target === undefined ? -1 : this.slotOf(target);
        if (pairs) pairs[pairs.targets(slot).includes(other) ? 'write' : 'add'](slot, other, given);
        else if (has) layout?.write(slot, given);
        else lacking.push({ type, values: given, holder: holders?.get(type) });
        if (has) this.library.changed?.(slot, type);
      }
      this.addAll(slot, lacking);
    });
  }

  /** The values are written again at the end, since the game's listeners may have put defaults in their place. */
  private addAll(slot: number, parts: readonly Given[]): void {
    for (const { type, values, holder } of parts) this.library.add(slot, type, values, holder);
    this.mirror.lookAt(slot);
    for (const { type, values } of parts)
      if (this.mirror.tableAt[slot]?.types.includes(type)) type.layout?.write(slot, values);
  }

  /** Values as the game holds them. With a slot, it throws if they cannot be written over those that are there. */
  private checked(slot: number | undefined, type: ComponentType, values: Readonly<Values>): Values {
    type.layout?.check?.(type.name, values);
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
