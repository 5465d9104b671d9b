import { callAsAdapter } from '../polled/watched-game.js';
import { type Entity, ID_MASK, internalsOf, type Koota, type World } from './koota-api.js';

/** How koota hands out handles. Those in `dense` from `aliveCount` on are dead, and are used again in that order. */
interface EntityIndex {
  readonly aliveCount: number;
  readonly dense: number[];
  readonly sparse: number[];
}

const GENERATION = 0xff << 20;

/** The handle with the same id, and a generation that is this much higher. */
const later = (entity: number, generations: number) =>
  (entity & ~GENERATION) | ((entity + generations * 2 ** 20) & GENERATION);

/** Spawns entities for edits, and gives one that an undo brings back the handle that the game knows it by. */
export class KootaSpawner {
  private readonly koota: Koota;
  private readonly world: World;
  /** The handles of the entities that edits have spawned. */
  private readonly made = new Set<number>();
  /** For each revived entity that could not get its old handle back, its new one. */
  private readonly successors = new Map<Entity, Entity>();

  constructor(koota: Koota, world: World) {
    this.koota = koota;
    this.world = world;
  }

  spawn(former: Entity | undefined): Entity {
    const index = internalsOf<{ entityIndex: EntityIndex }>(this.koota, this.world)?.entityIndex;
    if (former !== undefined && Array.isArray(index?.dense) && Array.isArray(index.sparse))
      this.makeNext(index, former);
    const entity = callAsAdapter(() => this.world.spawn());
    if (entity === former) return entity;
    this.made.add(entity);
    this.successors.delete(entity);
    if (former !== undefined) this.successors.set(former, entity);
    return entity;
  }

  /** The handle that an entity has now, which differs if an undo had to give it a new one. */
  current(entity: Entity): Entity {
    let handle = entity;
    while (this.successors.has(handle) && !callAsAdapter(() => this.world.has(handle)))
      handle = this.successors.get(handle) as Entity;
    return handle;
  }

  /** Makes a dead entity's id the next to be handed out, if it is free. */
  private makeNext({ dense, sparse, aliveCount }: EntityIndex, entity: number): void {
    const place = sparse[entity & ID_MASK];
    if (place < aliveCount || dense[place] === undefined) return;
    const [latest, other] = [dense[place], dense[aliveCount]];
    [dense[place], sparse[other & ID_MASK]] = [other, place];
    // koota adds one to the generation when it spawns, so the old handle is queued one generation lower.
    dense[aliveCount] =
      this.isUnusedSince(entity, latest) || this.isUnusedSince(latest, entity) ? later(entity, -1) : latest;
    sparse[entity & ID_MASK] = aliveCount;
  }

  /**
   * Whether every generation after `entity`, up to `latest`, was spawned by an edit. If the game spawned one, the
   * generation must not be turned back, or the game's stale handle would later become valid again.
   */
  private isUnusedSince(entity: number, latest: number): boolean {
    let handle = latest;
    for (let i = 0; i < 256 && handle !== entity && this.made.has(handle); i++) handle = later(handle, -1);
    return handle === entity;
  }
}
