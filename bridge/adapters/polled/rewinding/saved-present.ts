import type { Captured } from '../../../history/snapshots/captured.js';
import { Capturer } from '../../../history/snapshots/capturer.js';
import { OverwriteLog, putBackShallow, shallowRecord } from '../../../history/snapshots/overwrite-log.js';
import { isObject } from '../../../protocol/value-shape.js';
import { AosLayout } from '../components/aos-layout.js';
import type { ComponentType } from '../components/component-type.js';
import type { EntityEntry } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import type { WorldCells } from '../recording/world-cells.js';
import { FutureEntityWrites } from './future-entity-writes.js';
import { LibraryState, LibraryStateWriter } from './library-state.js';
import { describeMisplaced, type HeldSceneObject, sceneObjectsIn } from './misplaced-scene-objects.js';
import { isInScene } from './scene-tree.js';

/**
 * The state of the present that its snapshot lacks. It exists while the world is in the past, and is put back on the
 * return.
 */
export class SavedPresent {
  readonly overwritten = new OverwriteLog();
  /** By slot, the entities of the present. */
  readonly entryAt: readonly (EntityEntry<unknown> | undefined)[];
  readonly futureEntityWrites: FutureEntityWrites;
  private readonly sceneObjects: readonly HeldSceneObject[];
  /** The components whose scene objects are in a scene. */
  private readonly componentsInScene: ReadonlySet<string>;
  private readonly mirror: Mirror<unknown>;
  private readonly tableAt: Mirror<unknown>['tableAt'];
  private readonly libraryState: LibraryState;
  /** By slot, the values of ignored components, which a rewind may take away from an entity. */
  private readonly ignored = new Map<ComponentType, unknown[]>();
  /** The contents that despawned entities' objects had before a rewind brought those entities back. */
  private readonly gone = new Map<object, Captured>();

  constructor(mirror: Mirror<unknown>, cells: WorldCells<unknown>) {
    const { rewinder, identify } = mirror.library;
    const writer = new LibraryStateWriter(undefined, new Capturer(identify));
    if (typeof rewinder !== 'string') rewinder.savePresent?.(writer);
    this.mirror = mirror;
    this.libraryState = writer.finish();
    this.entryAt = [...mirror.entities.entryAt];
    this.tableAt = [...mirror.tableAt];
    this.futureEntityWrites = new FutureEntityWrites(mirror, this.entryAt, this.tableAt);
    this.sceneObjects = sceneObjectsIn(cells);
    this.componentsInScene = new Set(
      this.sceneObjects.filter(({ node }) => isInScene(node)).map(({ component }) => component),
    );
    for (const { type, columns, slots } of cells.active) {
      const { layout } = type;
      if (!(layout instanceof AosLayout) || !columns.every(({ isIgnored }) => isIgnored)) continue;
      const values: unknown[] = [];
      for (const slot of slots) values[slot] = layout.accessor.get(slot);
      this.ignored.set(type, values);
    }
  }

  /** Whether the entity that is now in a slot also exists in the present, and has this component there. */
  has(slot: number, type: ComponentType): boolean {
    const isSame = this.entryAt[slot]?.token === this.mirror.entities.entryAt[slot]?.token;
    return isSame && (this.tableAt[slot]?.types.includes(type) ?? true);
  }

  /** Describes the scene objects that are wrongly in or out of the scene at the past moment which `cells` hold. */
  misplacedSceneObjects(cells: WorldCells<unknown>): string[] {
    const { entryAt } = this.mirror.entities;
    const isOther = ({ slot }: HeldSceneObject) => this.entryAt[slot]?.token !== entryAt[slot]?.token;
    const now = sceneObjectsIn(cells);
    const held = new Set(now.map(({ node }) => node));
    const absent = this.sceneObjects.filter((sceneObject) => isOther(sceneObject) && !held.has(sceneObject.node));
    return describeMisplaced(now.filter(isOther), absent, this.componentsInScene);
  }

  ignoredValue(slot: number, type: ComponentType): unknown {
    return this.ignored.get(type)?.[slot];
  }

  /** Called before a rewind brings back an entity. */
  returning({ handle }: EntityEntry<unknown>, slot: number): void {
    if (isObject(handle) && this.entryAt[slot]?.handle !== handle && !this.gone.has(handle))
      this.gone.set(handle, shallowRecord('object', handle));
  }

  /** Called after a rewind has taken an entity out of the world. */
  left({ handle }: EntityEntry<unknown>): void {
    const record = this.gone.get(handle as object);
    this.gone.delete(handle as object);
    if (record) putBackShallow(record);
  }

  /** Called once the present's snapshot has been restored. */
  putBack(): void {
    this.libraryState.restore(new LibraryState(), { done: new Set() }, () => true);
    this.futureEntityWrites.repeat();
  }
}
