import { TickscopeError } from '../../../from-runtime.js';
import { stateOfScene } from '../../../history/scene-changes.js';
import { entityText } from '../../../protocol/entity-text.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { Mirror } from '../mirror/mirror.js';
import { addTo, copySceneObject, dummyFor, parentOf, placeLike, takeOut } from './copy-scene-object.js';
import type { Part, PartWriter } from './part-writer.js';

/**
 * Gives a cloned entity its own copies of the original's scene objects. If the two shared a mesh, despawning the clone
 * would make the game's listener remove the original's mesh from the scene.
 */
export class SceneObjectCloner<Handle> {
  private readonly mirror: Mirror<Handle>;
  private readonly writer: PartWriter<Handle>;
  /**
   * The parent of each copy that this class put into a scene. No listener added it, so none can be relied on to remove
   * it.
   */
  private readonly parents = new WeakMap<object, object>();
  private hasAdded = false;

  constructor(mirror: Mirror<Handle>, writer: PartWriter<Handle>) {
    this.mirror = mirror;
    this.writer = writer;
  }

  /**
   * Replaces the scene objects in `parts` with copies, and calls `spawn` to make the clone of `original`. If a listener
   * makes its own object for the clone, that is used instead of the copy. If the clone still shares one of the
   * original's objects afterwards, it is despawned again and this throws.
   */
  spawn(original: number, parts: readonly Part[], spawn: () => number, despawn: (slot: number) => void): number {
    const { writer } = this;
    const originals = this.putCopies(original, parts);
    // Spawning may replace a copy in `parts` with a listener's object, so note first where each copy is.
    const given = parts.flatMap((part) =>
      writer.sceneObjects
        .placesIn(part.values)
        .flatMap(({ object }, i) => (originals.has(object) ? [{ part, i, object }] : [])),
    );
    const slot = spawn();
    if (writer.livingEntry(slot) === undefined) return slot;
    const found = given.map(({ part: { type, target, values }, i, object }) => {
      const now = writer.readIfThere({ slot, type, target });
      return { type, object, own: writer.sceneObjects.placesIn(values, now)[i]?.other };
    });
    const shared = found.find(({ object, own }) => own === originals.get(object));
    if (shared) {
      this.hideOriginals(slot, parts, new Set(originals.values()));
      despawn(slot);
      throw new TickscopeError(
        'bad-value',
        `Cannot clone ${entityText(this.mirror.entities.keys[original])}: the ${shared.object.constructor.name} in ` +
          `${shared.type.name} cannot be copied, and removing a clone that shared it would remove the original's. ` +
          'Have a listener make one for each new entity.',
      );
    }
    for (const { object, own } of found) {
      const model = originals.get(object) as object;
      if (!isSceneObject(own) || (own !== object && writer.sceneObjects.othersWith(own, slot).length > 0)) continue;
      placeLike(own, model);
      const parent = parentOf(model);
      if (own !== object || parent === undefined || parentOf(own)) continue;
      this.parents.set(own, parent);
      this.hasAdded = true;
      addTo(parent, own);
    }
    return slot;
  }

  /**
   * Runs an edit of one entity. Copies that the entity loses are removed from the scene, and those that it regains are
   * put back.
   */
  around(slot: number, edit: () => void): void {
    const copies = () =>
      this.hasAdded ? this.writer.sceneObjects.objectsOf(slot).filter((object) => this.parents.has(object)) : [];
    const before = copies();
    edit();
    const after = copies();
    for (const copy of before) if (!after.includes(copy)) takeOut(copy);
    for (const copy of after)
      if (!before.includes(copy) && !parentOf(copy) && stateOfScene(copy))
        addTo(this.parents.get(copy) as object, copy);
  }

  /**
   * Puts copies into `parts`, and returns a map from each copy to its original. An object that cannot be copied maps to
   * itself.
   */
  private putCopies(original: number, parts: readonly Part[]): Map<object, object> {
    const { sceneObjects } = this.writer;
    const { births } = this.mirror.entities;
    const copies = new Map<object, object>();
    for (const { holder, key, object } of parts.flatMap(({ values }) => sceneObjects.placesIn(values))) {
      // An object that an older entity also holds belongs to that entity, like a target to follow, and is not copied.
      if (
        'isScene' in object ||
        sceneObjects.othersWith(object, original).some((slot) => births[slot] < births[original])
      )
        continue;
      if (!copies.has(object)) copies.set(object, copySceneObject(object) ?? object);
      Reflect.set(holder, key, copies.get(object));
    }
    return new Map(Array.from(copies, ([object, copy]) => [copy, object]));
  }

  /** Replaces the original's objects in a failed clone with dummies, so that despawning the clone cannot harm them. */
  private hideOriginals(slot: number, parts: readonly Part[], originals: ReadonlySet<object>): void {
    for (const { type, target } of parts) {
      const values = this.writer.readIfThere({ slot, type, target });
      const places = this.writer.sceneObjects.placesIn(values).filter(({ object }) => originals.has(object));
      if (places.length === 0) continue;
      for (const { holder, key, object } of places) Reflect.set(holder, key, dummyFor(object));
      if (target === undefined) type.layout?.write(slot, values);
      else type.pairs?.write(slot, target, values);
    }
  }
}
