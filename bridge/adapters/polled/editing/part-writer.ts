import { isPlainObject } from '../../../from-runtime.js';
import { sameItems } from '../../../history/snapshots/captured.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { ComponentType } from '../components/component-type.js';
import type { Values } from '../components/layout.js';
import type { Library, Life, Spot } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import type { Belongings } from './departed.js';
import { SceneHolders } from './scene-holders.js';

/** A component or pair that an entity is to have, with checked values. */
export interface Part extends Belongings {
  readonly type: ComponentType;
  readonly target?: number | undefined;
  readonly values: Values;
}

/** koota keeps a copy of the object that a pair is given. */
const isSame = (a: unknown, b: unknown) =>
  Object.is(a, b) || (isPlainObject(a) && isPlainObject(b) && sameItems(Object.values(a), Object.values(b)));

/** Gives an entity parts and values through its library, so that the game hears of each once. */
export class PartWriter<Handle> {
  readonly scenes: SceneHolders<Handle>;
  /** The scene objects that the given ones are meant to replace. */
  private replaced = new WeakSet<object>();
  private readonly mirror: Mirror<Handle>;
  private readonly library: Library<Handle>;

  constructor(mirror: Mirror<Handle>) {
    this.mirror = mirror;
    this.library = mirror.library;
    this.scenes = new SceneHolders(mirror, (spot) => this.readIfThere(spot));
  }

  /** It asks the library, so that the mirror sees an edit as one move. */
  has({ slot, type, target }: Spot): boolean {
    const life = this.lifeAt(slot);
    if (life === undefined) return false;
    if (target !== undefined) return type.pairs?.has(slot, target) === true;
    return this.library.members(life.token, life.members).includes(type.source);
  }

  /** Undefined unless the entity is still alive. */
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

  /** Says that the scene objects in `values` are to replace those that the spot has now, until the edit ends. */
  replaceScenes(spot: Spot, values: Values): void {
    for (const { object, other } of this.scenes.placesIn(values, this.read(spot)))
      if (other !== object && isSceneObject(other)) this.replaced.add(other);
  }

  editEnded(): void {
    this.replaced = new WeakSet();
    this.scenes.editEnded();
  }

  /** Adds the parts that the entity lacks, and sets the others. The game's setters have the last word on values. */
  give(slot: number, parts: readonly Part[]): void {
    this.giveAll(slot, parts, false);
  }

  /** Like `give`, for a clone or an undo: no part brings another along, and all but listeners' scene objects end up as given. */
  giveExactly(slot: number, parts: readonly Part[]): void {
    const give = () => this.giveAll(slot, parts, true);
    if (this.library.withoutInheriting) this.library.withoutInheriting(give);
    else give();
  }

  /** Writes values that were given a moment ago once more, in case the game's listeners have written over them. */
  correct(spot: Spot, values: Values): void {
    if (!this.has(spot)) return;
    const before = this.read(spot);
    this.write(spot, values);
    // A library that has `added` tells the game of these very values.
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

  /** Puts in `values` each scene object that a listener has put in place of a given one. */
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
