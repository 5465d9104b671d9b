import type { Exposed } from './exposed.js';
import { oldWorldOf } from './old-world.js';

function keepOnly(ids: number[], isKept: (eid: number) => boolean): void {
  let length = 0;
  for (const eid of ids) if (isKept(eid)) ids[length++] = eid;
  ids.length = length;
}

/**
 * The ids of one copy of bitecs 0.3. All its worlds draw on them, and a rewind puts them back for only one. This tells
 * whether other worlds have used any since, and keeps an id from going to two worlds.
 */
export class SharedIds {
  /** How often ids have been taken, freed or rewound, by any world. */
  uses = 0;
  private readonly exposed: Exposed;
  private readonly usesBy = new WeakMap<object, number>();
  /** For each world that is in the past, the ids that it will need back in the present. */
  private readonly reserved = new Map<object, readonly number[]>();
  /** The world for which the free ids were last cleared of those that others have reserved. */
  private clearedFor: object | undefined;

  private constructor(exposed: Exposed) {
    this.exposed = exposed;
  }

  /** It is kept on the library, since a bundler may give two worlds different copies of this module. */
  static of(exposed: Exposed): SharedIds {
    exposed.idWatcher ??= new SharedIds(exposed);
    return exposed.idWatcher as SharedIds;
  }

  usesByOthers(world: object): number {
    return this.uses - (this.usesBy.get(world) ?? 0);
  }

  isAnotherInPast(world: object): boolean {
    return this.reserved.size > (this.reserved.has(world) ? 1 : 0);
  }

  /** The ids of the entities that live in other worlds. */
  livingElsewhere(world: object): number[] {
    const { eidToWorld } = this.exposed;
    const others = [...new Set(eidToWorld.values())].filter((other) => other !== world);
    // After `resetGlobals`, a world that is no longer used may still list ids that have gone to another.
    return others.flatMap((other) => idsIn(other).filter((eid) => eidToWorld.get(eid) === other));
  }

  /** The ids that a world must not be given. */
  heldByOthers(world: object): Set<number> {
    const reserved = [...this.reserved].flatMap(([other, ids]) => (other === world ? [] : ids));
    return new Set([...this.livingElsewhere(world), ...reserved]);
  }

  /** Keeps a world's present ids from other worlds, until the returned function is called. */
  reserve(world: object): () => void {
    this.reserved.set(world, [...idsIn(world)]);
    return () => void this.reserved.delete(world);
  }

  /** Called after a world has put the cursor and the free ids back. `isExact` means that no other has used any since. */
  rewound(world: object, isExact: boolean): void {
    this.count(world);
    this.clearedFor = undefined;
    if (!isExact) this.withhold(world);
  }

  beforeUse(world: object): void {
    this.count(world);
    if (this.reserved.size === 0 || this.clearedFor === world) return;
    this.clearedFor = world;
    if (this.isAnotherInPast(world)) this.withhold(world);
  }

  private count(world: object): void {
    this.uses++;
    this.usesBy.set(world, (this.usesBy.get(world) ?? 0) + 1);
  }

  /** Makes sure that a world is next given no id that is in use, and that no other id is lost. */
  private withhold(world: object): void {
    const { exposed } = this;
    const { removed, recycled } = exposed;
    const held = this.heldByOthers(world);
    for (const eid of idsIn(world)) held.add(eid);
    for (const eid of held) exposed.cursor = Math.max(exposed.cursor, eid + 1);
    for (const free of [removed, recycled]) keepOnly(free, (eid) => !held.has(eid));
    const listed = new Set([...removed, ...recycled]);
    for (let eid = 0; eid < exposed.cursor; eid++) if (!held.has(eid) && !listed.has(eid)) removed.push(eid);
  }
}

/** A world that has been deleted has none. */
const idsIn = (world: object): readonly number[] => oldWorldOf(world)?.entities.dense ?? [];
