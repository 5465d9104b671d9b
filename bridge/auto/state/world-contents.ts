import type { WorldAdapter } from '../../adapters/interface/adapter.js';
import { sameItems } from '../../history/snapshots/captured.js';
import { isObject } from '../../protocol/value-shape.js';
import type { Identify } from '../../values/kinds.js';

/** The objects and names that are a world's own, as they were at the last `refresh`. */
export class WorldContents {
  /** The library's own, or one that knows no object. */
  readonly identify: Identify;
  private readonly adapter: WorldAdapter;
  private readonly isLibraryValue: (value: object) => boolean;
  resourceNames: readonly string[] = [];
  private listed: readonly unknown[] = [];
  private objects = new Set<unknown>();
  private names = new Set<string>();

  constructor(adapter: WorldAdapter, isLibraryValue: (value: object) => boolean) {
    const identify = adapter.storage?.identify;
    this.adapter = adapter;
    this.isLibraryValue = isLibraryValue;
    this.identify = Object.assign((object: object) => identify?.(object), identify);
  }

  /** Call it only between systems. Returns whether anything has changed. */
  refresh(): boolean {
    const { objects = [], components = [], resources = [] } = this.adapter.storage?.contents() ?? {};
    const listed = [...objects.filter(isObject), ...components, ...resources];
    if (sameItems(listed, this.listed)) return false;
    this.listed = listed;
    this.resourceNames = resources;
    this.objects = new Set(objects);
    this.names = new Set([...components, ...resources]);
    return true;
  }

  hasName(name: string): boolean {
    return this.names.has(name);
  }

  owns(object: object): boolean {
    return (
      this.objects.has(object) ||
      object === this.adapter.world ||
      this.identify(object) === 'opaque' ||
      this.isLibraryValue(object)
    );
  }

  /** Whether a value is, or has been, the object of an entity. */
  isEntity(value: unknown): boolean {
    return isObject(value) && typeof this.identify(value) === 'number';
  }

  isLivingEntity(object: object): boolean {
    return this.isEntity(object) && !this.identify.isGone?.(object);
  }
}
