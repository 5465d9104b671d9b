import type { Captured } from '../../../history/snapshots/captured.js';
import { shallowRecord } from '../../../history/snapshots/overwrite-log.js';
import { descriptionOf } from '../../../values/described-classes.js';
import { isSceneObject } from '../../../values/kinds.js';
import { AosLayout } from '../components/aos-layout.js';
import type { ComponentType } from '../components/component-type.js';
import type { Values } from '../components/layout.js';
import type { EntityEntry } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import { isInScene } from './scene-tree.js';

/** How long a running game's UI is given to mount, before the entity gets its former node back. */
const MOUNT_MS = 250;

/** A node that was mounted more frames than this after the moment sought did not exist then: it was loaded later. */
const MOUNT_FRAMES = 5;

/** A node (a scene object) that the game's UI has put in a component which had none. */
interface Mounted {
  readonly node: object;
  readonly field: string;
  /** The frame after which the entity's first such node was mounted. */
  readonly frame: number;
  /** The position and other recorded fields of that first node when it was mounted. */
  readonly first: Captured;
  /** Whether the UI added the whole component, as with `entity.add(Ref(mesh))`, or only set its field. */
  readonly isAdded: boolean;
}

/** One entity's component, with what is needed to add it again. */
interface ComponentCopy {
  readonly slot: number;
  readonly token: object;
  readonly type: ComponentType;
  readonly holder: unknown;
  readonly values: Values;
}

const isReactNode = (node: object) => Object.hasOwn(node, '__r3f');

/**
 * Handles the components in which a game's UI stores its nodes (scene objects), such as `Ref(mesh)` with React Three
 * Fiber. A rewind cannot simply restore these:
 * - UI that stays mounted does not store its node again, so the component is kept even at a moment before it was added.
 * - UI that mounts again cannot add a component that is already there, so the restored one is removed to make way.
 */
export class MountedNodes<Handle> {
  private readonly mirror: Mirror<Handle>;
  private readonly frame: () => number;
  /** By the entity's token. Undefined until a node has been mounted. */
  private mounted: WeakMap<object, Map<ComponentType, Mounted>> | undefined;
  /** The mounted components that entities had when the rewind began. */
  private beforeRewind: (ComponentCopy & Mounted)[] = [];
  /** The components that have been removed for the UI to add again. */
  private awaited: (ComponentCopy & { readonly record: Captured })[] = [];
  private awaitedSince = 0;

  constructor(mirror: Mirror<Handle>, frame: () => number) {
    this.mirror = mirror;
    this.frame = frame;
  }

  get isWaiting(): boolean {
    return this.awaited.length > 0;
  }

  /**
   * Called when a component was added or set outside any system. It counts as mounted if its node is React Three
   * Fiber's, or is in a scene and came to an entity that already existed. Returns the earlier node and the new one, if
   * they differ.
   */
  note(slot: number, type: ComponentType, isAdded: boolean, isOldEntity: boolean): [object, object] | undefined {
    const mayHold = type.fields.some(({ info }) => info.kind === 'object');
    const entries = mayHold ? Object.entries(type.layout?.read(slot) ?? {}) : [];
    const [field, node] = (entries.find(([, value]) => isSceneObject(value)) ?? []) as [string?, object?];
    if (!field || !node || !(isReactNode(node) || (isOldEntity && isInScene(node)))) return undefined;
    const { token } = this.mirror.entities.entryAt[slot] as EntityEntry<Handle>;
    this.mounted ??= new WeakMap();
    const byType = this.mounted.get(token) ?? new Map<ComponentType, Mounted>();
    const earlier = byType.get(type);
    const { frame, first } = earlier ?? { frame: this.frame(), first: shallowRecord('described', node) };
    this.mounted.set(token, byType.set(type, { node, field, isAdded, frame, first }));
    return earlier && earlier.node !== node ? [earlier.node, node] : undefined;
  }

  /** Called before a rewind. */
  rewinding(): void {
    const { mounted, mirror } = this;
    this.awaited = [];
    this.beforeRewind = [];
    if (mounted) mirror.poll();
    for (const [slot, entry] of mounted ? mirror.entities.entryAt.entries() : []) {
      for (const [type, found] of (entry && mounted?.get(entry.token)) ?? [])
        if (this.has(slot, type)) this.beforeRewind.push({ ...found, ...this.take(slot, type) });
    }
  }

  /** Called after a rewind and its listeners, with the slots of the entities that rewinds have brought back or changed. */
  rewound(returned: Iterable<number>, recordOf: (slot: number, type: ComponentType) => Captured | undefined): void {
    const { library, entities } = this.mirror;
    for (const { slot, token, type, holder, values, field, frame, first } of this.beforeRewind.splice(0)) {
      const node = values[field] as object;
      const isOfThen =
        frame >= this.frame() && isInScene(node) && (isReactNode(node) || frame - this.frame() <= MOUNT_FRAMES);
      if (entities.entryAt[slot]?.token !== token || !isOfThen) continue;
      const has = this.has(slot, type);
      if (has && type.layout?.read(slot)[field]) continue;
      descriptionOf(node)?.write(node, first.values as unknown[]);
      if (has) type.layout?.write(slot, { [field]: node });
      else library.add(slot, type, values, holder);
      this.mirror.pollEntity(slot);
    }
    for (const slot of returned) {
      for (const [type, { field, isAdded }] of this.mounted?.get(entities.entryAt[slot]?.token as object) ?? []) {
        const record = isAdded && this.has(slot, type) ? recordOf(slot, type) : undefined;
        const taken = record && this.take(slot, type);
        if (!record || !taken || !isSceneObject(taken.values[field]) || isInScene(taken.values[field])) continue;
        this.awaited.push({ ...taken, record });
        library.remove(slot, type);
        this.mirror.pollEntity(slot);
      }
    }
    this.awaitedSince = performance.now();
  }

  /**
   * If the UI has now added a component that was removed for it, stops waiting and returns the old component's record.
   */
  arrived(token: object, type: ComponentType): Captured | undefined {
    const place = this.awaited.findIndex((each) => each.token === token && each.type === type);
    return place < 0 ? undefined : this.awaited.splice(place, 1)[0].record;
  }

  /**
   * Gives entities back the components that the UI has not added again. Unless `now` is set, it waits `MOUNT_MS` first.
   */
  giveBack(now: boolean): void {
    const { mirror } = this;
    if (!this.isWaiting || (!now && performance.now() - this.awaitedSince < MOUNT_MS)) return;
    mirror.poll();
    for (const { slot, token, type, values, holder } of this.awaited.splice(0))
      if (mirror.entities.entryAt[slot]?.token === token && !this.has(slot, type))
        mirror.library.add(slot, type, values, holder);
  }

  private has(slot: number, type: ComponentType): boolean {
    return this.mirror.tableAt[slot]?.types.includes(type) ?? false;
  }

  private take(slot: number, type: ComponentType): ComponentCopy {
    const { layout } = type;
    const { token } = this.mirror.entities.entryAt[slot] as EntityEntry<Handle>;
    const holder = layout instanceof AosLayout ? layout.accessor.get(slot) : undefined;
    return { slot, token, type, holder, values: layout?.read(slot) ?? {} };
  }
}
