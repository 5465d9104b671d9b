import type { Captured } from '../../../history/snapshots/captured.js';
import { Capturer } from '../../../history/snapshots/capturer.js';
import { Overwritten, putBackShallow, shallowRecord } from '../../../history/snapshots/overwritten.js';
import { isObject } from '../../../protocol/value-shape.js';
import { HeldLayout } from '../components/aos-layout.js';
import type { ComponentType } from '../components/component-type.js';
import type { Life } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import type { WorldCells } from '../recording/world-cells.js';
import { AbsentWrites } from './future-entity-writes.js';
import { Kept, LibraryStateWriter } from './library-state.js';
import { describeStrays, type Picture, picturesIn } from './misplaced-scene-objects.js';
import { isInScene } from './scene-tree.js';

/**
 * The state of the present that its snapshot lacks. It exists while the world is in the past, and is put back on the
 * return.
 */
export class KeptPresent {
  readonly overwritten = new Overwritten();
  /** By slot, the entities of the present. */
  readonly lives: readonly (Life<unknown> | undefined)[];
  readonly absentWrites: AbsentWrites;
  private readonly pictures: readonly Picture[];
  /** The components whose scene objects are in a scene. */
  private readonly shown: ReadonlySet<string>;
  private readonly mirror: Mirror<unknown>;
  private readonly tableAt: Mirror<unknown>['tableAt'];
  private readonly kept: Kept;
  /** By slot, the values of ignored components, which a rewind may take away from an entity. */
  private readonly ignored = new Map<ComponentType, unknown[]>();
  /** The contents that despawned entities' objects had before a rewind brought those entities back. */
  private readonly gone = new Map<object, Captured>();

  constructor(mirror: Mirror<unknown>, cells: WorldCells<unknown>) {
    const { rewinder, identify } = mirror.library;
    const writer = new LibraryStateWriter(undefined, new Capturer(identify));
    if (typeof rewinder !== 'string') rewinder.keepPresent?.(writer);
    this.mirror = mirror;
    this.kept = writer.finish();
    this.lives = [...mirror.entities.lives];
    this.tableAt = [...mirror.tableAt];
    this.absentWrites = new AbsentWrites(mirror, this.lives, this.tableAt);
    this.pictures = picturesIn(cells);
    this.shown = new Set(this.pictures.filter(({ node }) => isInScene(node)).map(({ component }) => component));
    for (const { type, columns, slots } of cells.active) {
      const { layout } = type;
      if (!(layout instanceof HeldLayout) || !columns.every(({ isIgnored }) => isIgnored)) continue;
      const values: unknown[] = [];
      for (const slot of slots) values[slot] = layout.holding.get(slot);
      this.ignored.set(type, values);
    }
  }

  /** Whether the entity that is now in a slot also exists in the present, and has this component there. */
  has(slot: number, type: ComponentType): boolean {
    const isSame = this.lives[slot]?.token === this.mirror.entities.lives[slot]?.token;
    return isSame && (this.tableAt[slot]?.types.includes(type) ?? true);
  }

  /** Describes the scene objects that are wrongly in or out of the scene at the past moment which `cells` hold. */
  strayPictures(cells: WorldCells<unknown>): string[] {
    const { lives } = this.mirror.entities;
    const isOther = ({ slot }: Picture) => this.lives[slot]?.token !== lives[slot]?.token;
    const now = picturesIn(cells);
    const held = new Set(now.map(({ node }) => node));
    const absent = this.pictures.filter((picture) => isOther(picture) && !held.has(picture.node));
    return describeStrays(now.filter(isOther), absent, this.shown);
  }

  ignoredValue(slot: number, type: ComponentType): unknown {
    return this.ignored.get(type)?.[slot];
  }

  /** Called before a rewind brings back an entity. */
  returning({ handle }: Life<unknown>, slot: number): void {
    if (isObject(handle) && this.lives[slot]?.handle !== handle && !this.gone.has(handle))
      this.gone.set(handle, shallowRecord('object', handle));
  }

  /** Called after a rewind has taken an entity out of the world. */
  left({ handle }: Life<unknown>): void {
    const record = this.gone.get(handle as object);
    this.gone.delete(handle as object);
    if (record) putBackShallow(record);
  }

  /** Called once the present's snapshot has been restored. */
  putBack(): void {
    this.kept.restore(new Kept(), { done: new Set() }, () => true);
    this.absentWrites.makeAgain();
  }
}
