import { TickscopeError } from '../../../from-runtime.js';
import { stateOfScene } from '../../../history/scene-changes.js';
import { entityText } from '../../../protocol/entity-text.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { Mirror } from '../mirror/mirror.js';
import type { Part, PartWriter } from './part-writer.js';
import { addTo, copyOfScene, dummyFor, parentOf, placeLike, takeOut } from './scene-copies.js';

/** Gives each clone scene objects of its own, so that a listener which removes those leaves the original's alone. */
export class ClonedScenes<Handle> {
  private readonly mirror: Mirror<Handle>;
  private readonly writer: PartWriter<Handle>;
  /** The parent of each copy that no listener put in a scene. No listener can be counted on to take it out either. */
  private readonly parents = new WeakMap<object, object>();
  private hasAdded = false;

  constructor(mirror: Mirror<Handle>, writer: PartWriter<Handle>) {
    this.mirror = mirror;
    this.writer = writer;
  }

  /**
   * Puts copies in the parts of a clone of `original`, and has `spawn` make it. A listener's own object wins over a copy.
   * If the clone is left with one of the original's objects, it is despawned again and this throws.
   */
  spawn(original: number, parts: readonly Part[], spawn: () => number, despawn: (slot: number) => void): number {
    const { writer } = this;
    const originals = this.putCopies(original, parts);
    // The writer puts listeners' objects in the parts, so where each copy went is noted first.
    const given = parts.flatMap((part) =>
      writer.scenes
        .placesIn(part.values)
        .flatMap(({ object }, i) => (originals.has(object) ? [{ part, i, object }] : [])),
    );
    const slot = spawn();
    if (writer.lifeAt(slot) === undefined) return slot;
    const found = given.map(({ part: { type, target, values }, i, object }) => {
      const now = writer.readIfThere({ slot, type, target });
      return { type, object, own: writer.scenes.placesIn(values, now)[i]?.other };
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
      if (!isSceneObject(own) || (own !== object && writer.scenes.othersWith(own, slot).length > 0)) continue;
      placeLike(own, model);
      const parent = parentOf(model);
      if (own !== object || parent === undefined || parentOf(own)) continue;
      this.parents.set(own, parent);
      this.hasAdded = true;
      addTo(parent, own);
    }
    return slot;
  }

  /** Runs an edit of one entity. The copies that it loses leave their scene, and those that it gets back return. */
  around(slot: number, edit: () => void): void {
    const copies = () =>
      this.hasAdded ? this.writer.scenes.objectsOf(slot).filter((object) => this.parents.has(object)) : [];
    const before = copies();
    edit();
    const after = copies();
    for (const copy of before) if (!after.includes(copy)) takeOut(copy);
    for (const copy of after)
      if (!before.includes(copy) && !parentOf(copy) && stateOfScene(copy))
        addTo(this.parents.get(copy) as object, copy);
  }

  /** Gives the original of each object in the parts that is the clone's own, or would be if it could be copied. */
  private putCopies(original: number, parts: readonly Part[]): Map<object, object> {
    const { scenes } = this.writer;
    const { births } = this.mirror.entities;
    const copies = new Map<object, object>();
    for (const { holder, key, object } of parts.flatMap(({ values }) => scenes.placesIn(values))) {
      // What an older entity holds too is only referred to, as a target is.
      if ('isScene' in object || scenes.othersWith(object, original).some((slot) => births[slot] < births[original]))
        continue;
      if (!copies.has(object)) copies.set(object, copyOfScene(object) ?? object);
      Reflect.set(holder, key, copies.get(object));
    }
    return new Map(Array.from(copies, ([object, copy]) => [copy, object]));
  }

  private hideOriginals(slot: number, parts: readonly Part[], originals: ReadonlySet<object>): void {
    for (const { type, target } of parts) {
      const values = this.writer.readIfThere({ slot, type, target });
      const places = this.writer.scenes.placesIn(values).filter(({ object }) => originals.has(object));
      if (places.length === 0) continue;
      for (const { holder, key, object } of places) Reflect.set(holder, key, dummyFor(object));
      if (target === undefined) type.layout?.write(slot, values);
      else type.pairs?.write(slot, target, values);
    }
  }
}
