import { isPlainObject } from '../../../from-runtime.js';
import { sameItems } from '../../../history/snapshots/captured.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { ComponentType } from '../components/component-type.js';
import type { Values } from '../components/layout.js';
import type { Library, Life, Spot } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import type { Belongings } from './removal-log.js';
import { SceneHolders } from './scene-object-finder.js';

/** A component or pair that an entity is to have, with checked values. */
export interface Part extends Belongings {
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
  readonly scenes: SceneHolders<Handle>;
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
    this.scenes = new SceneHolders(mirror, (spot) => this.readIfThere(spot));
  }

  /**
   * Whether the entity has the part. It asks the library, since the mirror is only updated once, after the whole edit.
   */
  has({ slot, type, target }: Spot): boolean {
    const life = this.lifeAt(slot);
    if (life === undefined) return false;
    if (target !== undefined) return type.pairs?.has(slot, target) === true;
    return this.library.members(life.token, life.members).includes(type.source);
  }

  /** The mirror's entry for a slot, or undefined if the library has despawned that entity since. */
  lifeAt(slot: number): Life<Handle> | undefined {
    const life = this.mirror.entities.lives[slot];
    return life && this.library.tokenOf(life.handle) === life.token ? life : undefined;
  }

  read({ slot, type, target }: Spot): Values {
    return (target === undefined ? type.layout?.read(slot) : type.pairs?.read(slot, target)) ?? {};
  }

  readIfThere(spot: Spot): Values {
    return this.has(spot) ? this.read(spot) : {};
  }

  /** Notes that, in this edit, the scene objects in `values` are meant to replace those that the part has now. */
  replaceScenes(spot: Spot, values: Values): void {
    for (const { object, other } of this.scenes.placesIn(values, this.read(spot)))
      if (other !== object && isSceneObject(other)) this.replaced.add(other);
  }

  editEnded(): void {
    this.replaced = new WeakSet();
    this.scenes.editEnded();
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
  correct(spot: Spot, values: Values): void {
    if (!this.has(spot)) return;
    const before = this.read(spot);
    this.write(spot, values);
    // A library that has `added` reports these values to the game there, so no change event is needed.
    if (this.library.added) return;
    const after = this.read(spot);
    const wrong = Object.keys(after).filter((name) => !isSame(before[name], after[name]));
    if (wrong.length === 0) return;
    this.library.change(spot, wrong, () => this.write(spot, values));
    if (this.has(spot)) this.write(spot, values);
  }

  private giveAll(slot: number, parts: readonly Part[], isExact: boolean): void {
    const { library } = this;
    const first = library.addedFirst ?? [];
    // Pairs come last, so that a listener which hears of one finds a whole entity.
    const rank = ({ type }: Part) =>
      first.includes(type.source) ? first.indexOf(type.source) : type.pairs ? Infinity : first.length;
    const added: [Spot, Part][] = [];
    const present: [Spot, Part][] = [];
    for (const part of parts.toSorted((a, b) => (rank(a) === rank(b) ? 0 : rank(a) - rank(b)))) {
      const { type, target, values, holder } = part;
      const spot = { slot, type, target };
      if (this.lifeAt(slot) === undefined) return;
      if (this.has(spot)) {
        present.push([spot, part]);
        continue;
      }
      if (target === undefined) library.add(slot, type, values, holder);
      else type.pairs?.add(slot, target, values);
      added.push([spot, part]);
    }
    for (const [spot, { values, dataOutside }] of added) {
      this.correct(spot, values);
      if (this.has(spot)) library.added?.(spot, Object.keys(values), dataOutside);
    }
    for (const [spot, { values, dataOutside }] of present) {
      const fields = Object.keys(values);
      if (!this.has(spot)) continue;
      if (fields.length > 0) library.change(spot, fields, () => this.write(spot, values));
      else if (dataOutside !== undefined) library.added?.(spot, fields, dataOutside);
    }
    if (!isExact) return;
    for (const [spot, { values }] of [...added, ...present]) if (this.has(spot)) this.write(spot, values);
  }

  private write(spot: Spot, values: Values): void {
    const { slot, type, target } = spot;
    if (Object.keys(values).length === 0 || this.library.write?.(spot, values)) return;
    this.keepScenes(spot, values);
    if (target === undefined) type.layout?.write(slot, values);
    else type.pairs?.write(slot, target, values);
  }

  /**
   * Where a listener has replaced a given scene object with its own, puts that one into `values`, so that a write keeps
   * it.
   */
  private keepScenes(spot: Spot, values: Values): void {
    const { scenes } = this;
    if (scenes.placesIn(values).length === 0) return;
    for (const { holder, key, object, other } of scenes.placesIn(values, this.read(spot)))
      if (
        other !== object &&
        isSceneObject(other) &&
        !this.replaced.has(other) &&
        scenes.othersWith(other, spot.slot).length === 0
      )
        Reflect.set(holder, key, other);
  }
}
