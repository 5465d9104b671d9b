import type { EntityKey } from '../adapters/interface/adapter.js';
import type { ComponentInfo } from '../protocol/views.js';
import { bytesBeyond, CHUNK_ROWS, type Chunks } from './snapshots/chunks.js';
import { cellsAt, locate, SLOT_MASK, type Snapshot, snapshotBytes, type TableSnapshot } from './snapshots/snapshot.js';
import { pairsIn } from './snapshots/snapshot-reader.js';

/** A component, or one pair of a relation, with its cells. */
export interface PartCells {
  readonly info: ComponentInfo;
  readonly target: EntityKey | undefined;
  readonly cells: ArrayLike<unknown>;
}

/** What an entity has, by component and target; undefined where it does not exist. */
type State = Map<string, PartCells> | undefined;

/** The entities of a patch as they were before and after it. It keeps no more of the two snapshots than it needs. */
export interface PatchStates {
  of(entity: EntityKey): [before: State, after: State];
  /** About how much memory it keeps alive. */
  bytes(): number;
}

/** The states of up to this many entities are copied. For more, it is cheaper to keep the chunks that they are in. */
const MOST_COPIED = 500;

/** The bytes that a JavaScript engine needs for the map of one state, and on each entry besides its cells. */
const [STATE_BYTES, PART_BYTES] = [250, 150];

function stateOf(snapshot: Snapshot, entity: EntityKey): State {
  const place = locate(snapshot, entity);
  const held = [...(place?.table.shape.members.values() ?? [])].flatMap(({ info }): PartCells[] => {
    const cells = cellsAt(place, info.name) ?? [];
    if (info.kind !== 'relation') return [{ info, target: undefined, cells }];
    return Array.from(pairsIn(cells[0]), ([target, values]) => ({ info, target, cells: values }));
  });
  return place && new Map(held.map((each) => [`${each.target} ${each.info.name}`, each]));
}

/** About how many bytes these hold. Objects that several of them share count once. */
export function partBytes(all: readonly (PartCells | undefined)[]): number {
  return PART_BYTES * all.length + bytesBeyond([all.flatMap((held) => Array.from(held?.cells ?? []))]);
}

/** A snapshot of which only the chunks with these entities are left. */
function withOnly(snapshot: Snapshot, entities: readonly EntityKey[]): Snapshot {
  const inIndex = new Set<number>();
  const inTables = new Map<TableSnapshot, Set<number>>();
  const hint = { at: 0 };
  for (const entity of entities) {
    const place = locate(snapshot, entity, hint);
    if (place === undefined) continue;
    inIndex.add(Math.floor((entity & SLOT_MASK) / CHUNK_ROWS));
    inTables.set(place.table, (inTables.get(place.table) ?? new Set<number>()).add(Math.floor(place.row / CHUNK_ROWS)));
  }
  const keep = (chunks: Chunks, wanted: Set<number>) => chunks.map((chunk, i) => (wanted.has(i) ? chunk : []));
  const { keys, tables, rows } = snapshot.index;
  return {
    count: entities.length,
    index: { keys: keep(keys, inIndex), tables: keep(tables, inIndex), rows: keep(rows, inIndex) },
    tables: Array.from(inTables, ([table, wanted]) => ({
      shape: table.shape,
      count: table.count,
      entities: keep(table.entities, wanted),
      columns: table.columns.map((column) => keep(column, wanted)),
      packs: table.packs?.map((pack) => pack?.map((numbers) => numbers && keep(numbers, wanted))),
    })),
    resources: [],
    hidden: [],
  };
}

// These two are functions of their own so that their closures cannot keep the whole snapshots alive.

const fromChunks = (before: Snapshot, after: Snapshot): PatchStates => ({
  of: (entity) => [stateOf(before, entity), stateOf(after, entity)],
  bytes: () => snapshotBytes(before, undefined) + snapshotBytes(after, before),
});

const fromCopies = (copies: Map<EntityKey, [State, State]>): PatchStates => ({
  of: (entity) => copies.get(entity) as [State, State],
  bytes: () =>
    2 * STATE_BYTES * copies.size +
    partBytes([...copies.values()].flat().flatMap((state) => [...(state?.values() ?? [])])),
});

/** The states of some entities in two snapshots. */
export function patchStates(before: Snapshot, after: Snapshot, entities: readonly EntityKey[]): PatchStates {
  if (entities.length > MOST_COPIED) return fromChunks(withOnly(before, entities), withOnly(after, entities));
  const { of } = fromChunks(before, after);
  return fromCopies(new Map(entities.map((entity) => [entity, of(entity)])));
}
