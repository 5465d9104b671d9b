import type { Captured } from '../../../history/snapshots/captured.js';
import { shallowRecord } from '../../../history/snapshots/overwritten.js';
import { descriptionOf } from '../../../values/described-classes.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { ComponentType } from '../components/component-type.js';
import { HeldLayout } from '../components/held-layout.js';
import type { Values } from '../components/layout.js';
import type { Life } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';
import { isInScene } from './scene-tree.js';

/** How long a running game is given to mount a view, before its entity gets the former one back. */
const MOUNT_MS = 250;

/** A node that came more frames than this after the moment sought was loaded then, and is no view of that moment. */
const MOUNT_FRAMES = 5;

/** A node that a view has put in a component which had none. */
interface Mounted {
  readonly node: object;
  readonly field: string;
  /** The frame after which the first such node came. */
  readonly frame: number;
  /** Where that one was when it came. */
  readonly first: Captured;
  /** Whether the view added the whole component, as with `entity.add(Ref(mesh))`, or only filled its field. */
  readonly isAdded: boolean;
}

/** One entity's component, as it can be added again. */
interface Taken {
  readonly slot: number;
  readonly token: object;
  readonly type: ComponentType;
  readonly holder: unknown;
  readonly values: Values;
}

const isReactNode = (node: object) => Object.hasOwn(node, '__r3f');

/**
 * The components in which views keep their nodes. A view that stays mounted does not put its node in again, and one that
 * mounts cannot add a component that is there. So these follow the views, and not history.
 */
export class ViewComponents<Handle> {
  private readonly mirror: Mirror<Handle>;
  private readonly frame: () => number;
  /** By the entity's token. Undefined until there is any. */
  private mounted: WeakMap<object, Map<ComponentType, Mounted>> | undefined;
  /** Those that entities had when a rewind began. */
  private beforeRewind: (Taken & Mounted)[] = [];
  /** Those that have been taken off, for a view to add again. */
  private awaited: (Taken & { readonly record: Captured })[] = [];
  private awaitedSince = 0;

  constructor(mirror: Mirror<Handle>, frame: () => number) {
    this.mirror = mirror;
    this.frame = frame;
  }

  get isWaiting(): boolean {
    return this.awaited.length > 0;
  }

  /**
   * Hears that a component has been added or filled outside any system. React Three Fiber marks its nodes; any other
   * must have come to an entity that had done without it. Gives the node from an earlier view, with the new one.
   */
  note(slot: number, type: ComponentType, isAdded: boolean, isOldEntity: boolean): [object, object] | undefined {
    const mayHold = type.fields.some(({ info }) => info.kind === 'object');
    const entries = mayHold ? Object.entries(type.layout?.read(slot) ?? {}) : [];
    const [field, node] = (entries.find(([, value]) => isSceneObject(value)) ?? []) as [string?, object?];
    if (!field || !node || !(isReactNode(node) || (isOldEntity && isInScene(node)))) return undefined;
    const { token } = this.mirror.entities.lives[slot] as Life<Handle>;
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
    if (mounted) mirror.look();
    for (const [slot, life] of mounted ? mirror.entities.lives.entries() : []) {
      for (const [type, found] of (life && mounted?.get(life.token)) ?? [])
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
      if (entities.lives[slot]?.token !== token || !isOfThen) continue;
      const has = this.has(slot, type);
      if (has && type.layout?.read(slot)[field]) continue;
      descriptionOf(node)?.write(node, first.values as unknown[]);
      if (has) type.layout?.write(slot, { [field]: node });
      else library.add(slot, type, values, holder);
      this.mirror.lookAt(slot);
    }
    for (const slot of returned) {
      for (const [type, { field, isAdded }] of this.mounted?.get(entities.lives[slot]?.token as object) ?? []) {
        const record = isAdded && this.has(slot, type) ? recordOf(slot, type) : undefined;
        const taken = record && this.take(slot, type);
        if (!record || !taken || !isSceneObject(taken.values[field]) || isInScene(taken.values[field])) continue;
        this.awaited.push({ ...taken, record });
        library.remove(slot, type);
        this.mirror.lookAt(slot);
      }
    }
    this.awaitedSince = performance.now();
  }

  /** The record of a component that was taken off, which a view has now added again. */
  arrived(token: object, type: ComponentType): Captured | undefined {
    const place = this.awaited.findIndex((each) => each.token === token && each.type === type);
    return place < 0 ? undefined : this.awaited.splice(place, 1)[0].record;
  }

  /** Gives entities back what no view has added again. Unless `now`, views are first given their time. */
  giveBack(now: boolean): void {
    const { mirror } = this;
    if (!this.isWaiting || (!now && performance.now() - this.awaitedSince < MOUNT_MS)) return;
    mirror.look();
    for (const { slot, token, type, values, holder } of this.awaited.splice(0))
      if (mirror.entities.lives[slot]?.token === token && !this.has(slot, type))
        mirror.library.add(slot, type, values, holder);
  }

  private has(slot: number, type: ComponentType): boolean {
    return this.mirror.tableAt[slot]?.types.includes(type) ?? false;
  }

  private take(slot: number, type: ComponentType): Taken {
    const { layout } = type;
    const { token } = this.mirror.entities.lives[slot] as Life<Handle>;
    const holder = layout instanceof HeldLayout ? layout.holding.get(slot) : undefined;
    return { slot, token, type, holder, values: layout?.read(slot) ?? {} };
  }
}
