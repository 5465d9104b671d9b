import { isPlainObject, throwAll } from '../../../from-runtime.js';
import { sameItems } from '../../../history/snapshots/captured.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { ComponentType } from '../components/component-type.js';
import type { Values } from '../components/layout.js';
import type { EntityEntry, Library, PartAddress } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import type { PartExtras } from './removal-log.js';
import { SceneObjectFinder } from './scene-object-finder.js';

/** A component or pair that an entity is to have, with checked values. */
export interface Part extends PartExtras {
  readonly type: ComponentType;
  readonly target?: number | undefined;
  readonly values: Values;
}

/** Compares plain objects by their values, because koota stores a copy of the object that a pair is given. */
const isSame = (a: unknown, b: unknown) =>
  Object.is(a, b) || (isPlainObject(a) && isPlainObject(b) && sameItems(Object.values(a), Object.values(b)));

/**
 * Adds parts and sets their values through the library's own functions, so that the game's listeners run once for each.
 */
export class PartWriter<Handle> {
  readonly sceneObjects: SceneObjectFinder<Handle>;
  /**
   * Scene objects that this edit replaces on purpose, which must not be mistaken for ones that a listener has just
   * made.
   */
  private replaced = new WeakSet<object>();
  private readonly mirror: Mirror<Handle>;
  private readonly library: Library<Handle>;

  constructor(mirror: Mirror<Handle>) {
    this.mirror = mirror;
    this.library = mirror.library;
    this.sceneObjects = new SceneObjectFinder(mirror, (address) => this.readIfThere(address));
  }

  /**
   * Whether the entity has the part. It asks the library, since the mirror is only updated once, after the whole edit.
   */
  has({ slot, type, target }: PartAddress): boolean {
    const entry = this.livingEntry(slot);
    if (entry === undefined) return false;
    if (target !== undefined) return type.pairs?.has(slot, target) === true;
    return this.library.members(entry.token, entry.members).includes(type.source);
  }

  /** The mirror's entry for a slot, or undefined if the library has despawned that entity since. */
  livingEntry(slot: number): EntityEntry<Handle> | undefined {
    const entry = this.mirror.entities.entryAt[slot];
    return entry && this.library.tokenOf(entry.handle) === entry.token ? entry : undefined;
  }

  read({ slot, type, target }: PartAddress): Values {
    return (target === undefined ? type.layout?.read(slot) : type.pairs?.read(slot, target)) ?? {};
  }

  readIfThere(address: PartAddress): Values {
    return this.has(address) ? this.read(address) : {};
  }

  /** Notes that, in this edit, the scene objects in `values` are meant to replace those that the part has now. */
  replaceSceneObjects(address: PartAddress, values: Values): void {
    for (const { object, other } of this.sceneObjects.placesIn(values, this.read(address)))
      if (other !== object && isSceneObject(other)) this.replaced.add(other);
  }

  editEnded(): void {
    this.replaced = new WeakSet();
    this.sceneObjects.editEnded();
  }

  /** Adds the parts that the entity lacks, and sets the others. The game's setters may still adjust the values. */
  give(slot: number, parts: readonly Part[]): void {
    this.giveAll(slot, parts, false);
  }

  /**
   * Like `give`, for a clone or an undo. A prefab brings no components along, and every value ends up exactly as given,
   * except a scene object that a listener has replaced.
   */
  giveExactly(slot: number, parts: readonly Part[]): void {
    const give = () => this.giveAll(slot, parts, true);
    if (this.library.withoutInheriting) this.library.withoutInheriting(give);
    else give();
  }

  /** Writes a part's values again, in case the game's listeners overwrote them when it was added. */
  correct(address: PartAddress, values: Values): void {
    if (!this.has(address)) return;
    const before = this.read(address);
    this.write(address, values);
    // A library that has `added` reports these values to the game there, so no change event is needed.
    if (this.library.added) return;
    const after = this.read(address);
    const wrong = Object.keys(after).filter((name) => !isSame(before[name], after[name]));
    if (wrong.length === 0) return;
    this.library.change(address, wrong, () => this.write(address, values));
    if (this.has(address)) this.write(address, values);
  }

  private giveAll(slot: number, parts: readonly Part[], isExact: boolean): void {
    const { library } = this;
    const first = library.addedFirst ?? [];
    // Pairs come last, so that a listener which hears of one finds a whole entity.
    const rank = ({ type }: Part) =>
      first.includes(type.source) ? first.indexOf(type.source) : type.pairs ? Infinity : first.length;
    const thrown: unknown[] = [];
    // A listener that throws for one part must not cost the entity its other parts, or this part its values.
    const attempt = (step: () => void) => {
      try {
        step();
      } catch (error) {
        thrown.push(error);
      }
    };
    const added: [PartAddress, Part][] = [];
    const present: [PartAddress, Part][] = [];
    for (const part of parts.toSorted((a, b) => (rank(a) === rank(b) ? 0 : rank(a) - rank(b)))) {
      const { type, target, values, holder } = part;
      const address = { slot, type, target };
      if (this.livingEntry(slot) === undefined) break;
      if (this.has(address)) {
        present.push([address, part]);
        continue;
      }
      if (target === undefined) attempt(() => library.add(slot, type, values, holder));
      else attempt(() => type.pairs?.add(slot, target, values));
      added.push([address, part]);
    }
    for (const [address, { values, externalData }] of added) {
      attempt(() => this.correct(address, values));
      if (this.has(address)) attempt(() => library.added?.(address, Object.keys(values), externalData));
    }
    for (const [address, { values, externalData }] of present) {
      const fields = Object.keys(values);
      if (!this.has(address)) continue;
      if (fields.length > 0) attempt(() => library.change(address, fields, () => this.write(address, values)));
      else if (externalData !== undefined) attempt(() => library.added?.(address, fields, externalData));
    }
    for (const [address, { values }] of isExact ? [...added, ...present] : [])
      if (this.has(address)) this.write(address, values);
    throwAll(thrown);
  }

  private write(address: PartAddress, values: Values): void {
    const { slot, type, target } = address;
    if (Object.keys(values).length === 0 || this.library.write?.(address, values)) return;
    this.keepListenersObjects(address, values);
    if (target === undefined) type.layout?.write(slot, values);
    else type.pairs?.write(slot, target, values);
  }

  /**
   * Where a listener has replaced a given scene object with its own, puts that one into `values`, so that a write keeps
   * it.
   */
  private keepListenersObjects(address: PartAddress, values: Values): void {
    const { sceneObjects } = this;
    if (sceneObjects.placesIn(values).length === 0) return;
    for (const { holder, key, object, other } of sceneObjects.placesIn(values, this.read(address)))
      if (
        other !== object &&
        isSceneObject(other) &&
        !this.replaced.has(other) &&
        sceneObjects.othersWith(other, address.slot).length === 0
      )
        Reflect.set(holder, key, other);
  }
}
