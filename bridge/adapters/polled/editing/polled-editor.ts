import { pathText } from '../../../fields/lookup.js';
import { TickscopeError } from '../../../from-runtime.js';
import type { SceneLookup } from '../../../history/scene-changes.js';
import { SLOT_MASK } from '../../../history/snapshots/snapshot.js';
import { entityText } from '../../../protocol/entity-text.js';
import type { ComponentInfo, PathKey } from '../../../protocol/views.js';
import { writeAt } from '../../../values/value-path.js';
import type { EntityKey, NewPart, WorldEditor } from '../../interface/adapter.js';
import { AosLayout } from '../components/aos-layout.js';
import type { ComponentType, Resource } from '../components/component-type.js';
import type { Values } from '../components/layout.js';
import { checkOver, copyOf } from '../components/values.js';
import type { EntityEntry, Library, PartAddress } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import { type Part, PartWriter } from './part-writer.js';
import { RemovalLog } from './removal-log.js';
import { SceneObjectCloner } from './scene-object-cloner.js';

/** What an undo or redo has done so far. */
interface Undoing {
  readonly revived: Set<EntityKey>;
  /** The parts that have been given their values, each as a string of slot, target and component. */
  readonly given: Set<string>;
}

/** Drops undefined values. A snapshot or a cloned entity has those where a store's array was too short for the slot. */
const withoutGaps = (values: Values) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));

/**
 * Edits another library's world through the library's own functions, so that its queries and the game's listeners are
 * updated. After each step only the edited entity is polled, so that editing many entities takes linear time.
 */
export class PolledEditor<Handle> implements WorldEditor, SceneLookup {
  readonly isHeard = true;
  readonly define: ((name: string) => ComponentInfo) | undefined;
  private readonly mirror: Mirror<Handle>;
  private readonly library: Library<Handle>;
  private readonly resources: () => readonly Resource[];
  private readonly writer: PartWriter<Handle>;
  private readonly removals: RemovalLog<Handle>;
  private readonly clones: SceneObjectCloner<Handle>;
  /** A cache by name, cleared after each edit. */
  private readonly types = new Map<string, ComponentType>();
  private undoing: Undoing | undefined;

  constructor(mirror: Mirror<Handle>, resources: () => readonly Resource[]) {
    const { library } = mirror;
    this.mirror = mirror;
    this.library = library;
    this.resources = resources;
    this.writer = new PartWriter(mirror);
    this.removals = new RemovalLog(mirror);
    this.clones = new SceneObjectCloner(mirror, this.writer);
    this.define = library.define && ((name) => library.define?.(name).info() as ComponentInfo);
  }

  set(entity: EntityKey, part: NewPart): void {
    this.add(entity, [part]);
  }

  setInside(entity: EntityKey, component: string, keys: readonly PathKey[], value: unknown): void {
    const [slot, type] = [this.slotOf(entity), this.typeOf(component)];
    const target = type.pairs && this.slotOf(Number(keys[0]));
    const [inside, name] = type.pairs
      ? [keys.slice(1), pathText([type.info()], [component, keys[0]])]
      : [keys, component];
    const address = { slot, type, target };
    this.change(slot, () =>
      this.library.change(address, [String(inside[0])], () => this.writeInside(address, inside, value, name)),
    );
  }

  setResource(name: string, keys: readonly PathKey[], value: unknown): void {
    const address = this.resources().find((resource) => resource.type.name === name) as Resource;
    const { type, slot } = address;
    const isOwn = slot === this.library.singletonSlot && this.library.resources().includes(address);
    if (isOwn && this.library.setResource?.(name, keys, value)) return;
    const values = keys.length > 1 ? undefined : this.checked(address, { [String(keys[0])]: value }, false, isOwn);
    const write = () => {
      if (values === undefined) this.writeInside(address, keys, value, name);
      else if (!(isOwn && this.library.write?.(address, values))) type.layout?.write(slot, values);
    };
    if (isOwn) this.library.change(address, [String(keys[0])], write);
    else write();
  }

  add(entity: EntityKey, parts: readonly NewPart[]): void {
    const slot = this.slotOf(entity);
    const checked = this.partsFor(slot, parts);
    this.change(slot, () => this.writer.give(slot, checked));
  }

  putBack(entity: EntityKey, parts: readonly NewPart[]): void {
    const slot = this.slotOf(entity);
    const fresh: Part[] = [];
    this.change(slot, () => {
      for (const { component, target, values } of parts) {
        const address = this.addressOf(slot, component, target);
        const id = `${slot} ${address.target} ${component}`;
        const [has, given] = [this.writer.has(address), this.withHandles(address.type, values)];
        if (has) this.writer.replaceSceneObjects(address, given);
        if (has && this.undoing?.given.has(id)) {
          this.writer.correct(address, given);
          continue;
        }
        this.undoing?.given.add(id);
        const kept = withoutGaps(given);
        if (Object.keys(kept).length > 0) this.library.checkAt?.(address, kept, false);
        fresh.push({ ...address, ...this.removals.extrasOf(address), values: given });
      }
      this.writer.giveExactly(slot, fresh);
    });
  }

  valuesNow(entity: EntityKey, component: string, target: EntityKey | undefined): Values | undefined {
    const [slot, other] = [entity, target ?? entity].map((key) => this.mirror.entities.slotOf(key));
    if (slot === undefined || other === undefined) return undefined;
    return this.writer.readIfThere({
      slot,
      type: this.typeOf(component),
      target: target === undefined ? target : other,
    });
  }

  isShared(entity: EntityKey, object: object): boolean {
    return this.writer.sceneObjects.othersWith(object, entity & SLOT_MASK).length > 0;
  }

  checkAdd(entity: EntityKey, parts: readonly NewPart[]): void {
    this.partsFor(this.slotOf(entity), parts);
  }

  /** What is known of a relation once it is about to have this target. */
  prepare(relation: string, target: EntityKey): ComponentInfo {
    const type = this.typeOf(relation);
    type.pairs?.prepare?.(this.slotOf(target));
    return type.info();
  }

  remove(entity: EntityKey, component: string, target?: EntityKey): void {
    const [slot, type] = [this.slotOf(entity), this.typeOf(component)];
    const { pairs } = type;
    if (pairs === undefined && !this.writer.has({ slot, type })) return;
    this.removals.noteParts(slot, [type]);
    this.change(slot, () => {
      if (pairs === undefined) return this.library.remove(slot, type);
      const wanted = target === undefined ? undefined : this.mirror.entities.slotOf(target);
      for (const each of pairs.targets(slot)) if (target === undefined || each === wanted) pairs.remove(slot, each);
    });
  }

  spawn(parts: readonly NewPart[]): EntityKey {
    const checked = this.partsFor(undefined, parts);
    const slot = this.library.spawnWhole
      ? this.mirror.register(this.library.spawnWhole(checked))
      : this.createFor(checked);
    this.change(slot, () => this.writer.give(slot, this.library.spawnWhole ? [] : checked));
    return this.mirror.entities.keys[slot];
  }

  despawn(entity: EntityKey): void {
    const { library, mirror } = this;
    const slot = mirror.entities.slotOf(entity);
    // It may have been despawned along with another entity.
    if (slot === undefined || !this.isAlive(slot)) return;
    for (const each of [slot, ...(library.despawnedWith?.(slot) ?? [])]) this.removals.noteEntity(each, true);
    this.change(slot, () => {
      // An undo must despawn only what the edit spawned. Pairs that would despawn their targets too are removed first.
      for (const { pairs } of this.undoing ? (mirror.tableAt[slot]?.types ?? []) : [])
        for (const target of pairs?.ownsTargets ? pairs.targets(slot) : []) pairs?.remove(slot, target);
      if (this.isAlive(slot)) library.despawn(this.entryIn(slot).handle);
    });
  }

  clone(entity: EntityKey): EntityKey {
    const { library, mirror } = this;
    const original = this.slotOf(entity);
    const copy = <T>(value: T) => copyOf(value, library.identify) as T;
    const parts = (mirror.tableAt[original]?.types ?? []).flatMap((type) =>
      (type.pairs?.targets(original) ?? [undefined]).map((target): Part => {
        const address = { slot: original, type, target };
        const holder = type.layout instanceof AosLayout ? copy(type.layout.accessor.get(original)) : undefined;
        const values = copy(this.writer.read(address));
        return { type, target, values, holder, externalData: copy(library.externalData?.(address)) };
      }),
    );
    const { token } = this.entryIn(original);
    const spawn = () => {
      const slot = library.spawnWhole ? mirror.register(library.spawnWhole(parts, token)) : this.createFor(parts);
      this.change(slot, () => this.writer.giveExactly(slot, library.spawnWhole ? [] : parts));
      return slot;
    };
    const { keys } = mirror.entities;
    const endReplacement = library.allowSceneObjectReplacement?.();
    try {
      return keys[this.clones.spawn(original, parts, spawn, (slot) => this.despawn(keys[slot]))];
    } finally {
      endReplacement?.();
    }
  }

  revive(entities: readonly EntityKey[]): EntityKey[] {
    const { mirror, removals } = this;
    const revived = new Map<EntityKey, EntityKey>();
    const isFree = (key: EntityKey) => mirror.entities.entryAt[key & SLOT_MASK] === undefined;
    // Entities whose slots are free go first, so that no other takes such a slot. Libraries reuse the last freed id
    // first.
    const latestFirst = entities.toReversed();
    for (const former of [...latestFirst.filter(isFree), ...latestFirst.filter((key) => !isFree(key))]) {
      const slot = mirror.register(this.library.spawn(removals.entryOf(former)), former);
      removals.returned(former, slot);
      revived.set(former, mirror.entities.keys[slot]);
      this.undoing?.revived.add(mirror.entities.keys[slot]);
    }
    for (const key of revived.values()) this.clones.around(key & SLOT_MASK, () => mirror.pollEntity(key & SLOT_MASK));
    return entities.map((former) => revived.get(former) as EntityKey);
  }

  remember(entities: readonly EntityKey[]): void {
    for (const entity of entities) {
      const slot = this.mirror.entities.slotOf(entity);
      if (slot !== undefined) this.removals.noteEntity(slot, true);
    }
    this.finish();
  }

  replaceResource(name: string, value: object | undefined): void {
    const { library } = this;
    const { singletonSlot } = library;
    const type = library.types().find((each) => each.name === name);
    if (type === undefined || singletonSlot === undefined) return;
    const values = value as Values | undefined;
    this.change(singletonSlot, () => {
      if (library.setResource?.(name, values ? ['value'] : [], values?.value)) return;
      if (values) library.add(singletonSlot, type, values);
      else library.remove(singletonSlot, type);
    });
  }

  /**
   * Runs an undo or redo. A library's listeners cannot be turned off, so any entity that they spawn meanwhile is
   * despawned again. If `edits` throws, so are the entities that it revived.
   */
  quietly(edits: () => void): void {
    const { mirror } = this;
    const { entryAt, keys, born } = mirror.entities;
    const undoing: Undoing = { revived: new Set(), given: new Set() };
    this.undoing = undoing;
    const endReplacement = this.library.allowSceneObjectReplacement?.();
    try {
      edits();
    } catch (error) {
      undoing.revived.clear();
      throw error;
    } finally {
      endReplacement?.();
      this.removals.noteOthers();
      mirror.poll();
      const isSpawnedByListener = (slot: number) =>
        entryAt[slot] && mirror.entities.births[slot] >= born && !undoing.revived.has(keys[slot]);
      for (const slot of [...entryAt.keys()].filter(isSpawnedByListener)) this.despawn(keys[slot]);
      this.finish();
    }
  }

  /** Called when an edit, undo or redo is over, before the world is polled again. */
  finish(): void {
    this.undoing = undefined;
    this.types.clear();
    this.writer.editEnded();
    this.removals.noteOthers();
    this.library.editEnded?.();
  }

  /** Spawns an empty entity for these parts. If they would not fit its slot, it throws and leaves no entity behind. */
  private createFor(parts: readonly Part[]): number {
    const { library } = this;
    const check = (slot: number) => {
      for (const { type, target, values } of parts)
        library.checkAt?.({ slot, type, target }, withoutGaps(values), true);
    };
    const next = library.nextSlot?.();
    if (next !== undefined) check(next);
    const handle = library.spawn();
    try {
      if (next === undefined) check(library.slotOf(handle));
    } catch (error) {
      library.despawn(handle);
      throw error;
    }
    return this.mirror.register(handle);
  }

  /**
   * Checks new parts, and converts their values to the game's form. `slot` is undefined for an entity not yet spawned.
   */
  private partsFor(slot: number | undefined, parts: readonly NewPart[]): Part[] {
    return parts.map(({ component, target, values }) => {
      const address = this.addressOf(slot ?? -1, component, target);
      const isNew = slot === undefined || !this.writer.has(address);
      const checked = this.checked(address, values, isNew, slot !== undefined);
      if (isNew) this.library.check?.(address.type, checked);
      return { type: address.type, target: address.target, values: checked };
    });
  }

  private checked(address: PartAddress, values: Readonly<Values>, isNew: boolean, asksLibrary: boolean): Values {
    const { type } = address;
    type.layout?.check?.(type.name, values);
    const current = isNew ? {} : this.writer.read(address);
    for (const [name, value] of Object.entries(values)) checkOver(current[name], value, `${type.name}.${name}`);
    const checked = this.withHandles(type, values);
    if (asksLibrary) this.library.checkAt?.(address, checked, isNew);
    return checked;
  }

  /** Replaces each entity key among the values with the game's handle for that entity. */
  private withHandles({ fields }: ComponentType, values: Readonly<Values>): Values {
    const isEntity = (name: string) => fields.some(({ info }) => info.name === name && info.kind === 'entity');
    const entries = Object.entries(values).map(([name, value]) => [
      name,
      typeof value === 'number' && isEntity(name) ? this.entryIn(this.slotOf(value)).handle : value,
    ]);
    return Object.fromEntries(entries);
  }

  private writeInside(address: PartAddress, keys: readonly PathKey[], value: unknown, name: string): void {
    writeAt(this.writer.read(address), keys, value, name);
  }

  private change(slot: number, edit: () => void): void {
    this.clones.around(slot, () => {
      try {
        edit();
      } finally {
        if (!this.isAlive(slot)) this.removals.noteEntity(slot, false);
        this.mirror.pollEntity(slot);
      }
    });
  }

  private addressOf(slot: number, component: string, target: EntityKey | undefined): PartAddress {
    return { slot, type: this.typeOf(component), target: target === undefined ? undefined : this.slotOf(target) };
  }

  private entryIn(slot: number): EntityEntry<Handle> {
    return this.mirror.entities.entryAt[slot] as EntityEntry<Handle>;
  }

  private isAlive(slot: number): boolean {
    return this.writer.livingEntry(slot) !== undefined;
  }

  private slotOf(entity: EntityKey): number {
    const slot = this.mirror.entities.slotOf(entity);
    if (slot !== undefined && this.isAlive(slot)) return slot;
    throw new TickscopeError('dead-entity', `${entityText(entity)} is gone: the entity was despawned.`);
  }

  /** The type always exists, since the agent only names components that the reader listed. */
  private typeOf(component: string): ComponentType {
    if (!this.types.has(component)) for (const type of this.library.types()) this.types.set(type.name, type);
    return this.types.get(component) as ComponentType;
  }
}
