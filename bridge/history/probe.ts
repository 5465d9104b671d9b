import type { WorldReader } from '../protocol/adapter.js';
import { TickscopeError } from '../protocol/basics.js';
import { fromField } from '../protocol/component-form.js';
import { findComponent, findField, findResource, toKey } from '../protocol/lookup.js';
import { parsePath } from '../protocol/query/parse.js';
import { describePath, ownKey } from '../protocol/value-path.js';
import { REST } from '../protocol/values/kinds.js';
import type { FieldInfo, FieldPath, PathKey } from '../protocol/views.js';
import { unrecordedIn } from './left-out.js';
import { Captured, labelOf, materialise, plainForm } from './snapshots/captured.js';
import { cellAt } from './snapshots/chunks.js';
import { cellOf, cellsAt, locate, type Snapshot } from './snapshots/snapshot.js';
import { componentValue, fieldValue, pairsIn } from './snapshots/snapshot-reader.js';

/** What a probe reads where the entity does not exist, and where it lacks the component or pair. */
export const NO_ENTITY = Symbol('no entity');
const NO_COMPONENT = Symbol('no component');
const PRESENT = Symbol('present');

/** What lies inside a record of these kinds was not recorded with it. */
const OPAQUE_KINDS = ['instance', 'entity', 'ignored', 'getter', 'cycle'];

export const isAbsent = (cell: unknown) => cell === NO_ENTITY || cell === NO_COMPONENT;

/** Follows one thing through snapshots: an entity's existence, its having a component, or the value of a field. */
export interface Probe {
  /** A cell, which `sameValue` can compare, or one of the marks above. */
  read(snapshot: Snapshot): unknown;
  /** The value to show for what `read` gave of `snapshot`. */
  show(cell: unknown, snapshot: Snapshot): unknown;
  /** Why history does not watch it, as the end of a sentence. With `evenPartly`, also where it misses only some of it. */
  whyUnwatched?(snapshot: Snapshot, evenPartly: boolean): string | undefined;
}

/** The cell at `keys` inside a cell, and how many of them were left when something that is not recorded was reached. */
function follow(cell: unknown, keys: readonly PathKey[]): { found: unknown; left: number } {
  let found = cell;
  for (const [i, key] of keys.entries()) {
    if (found instanceof Captured && found.kind === 'saved') found = found.values[0];
    if (!(found instanceof Captured)) return { found: undefined, left: 0 };
    if (OPAQUE_KINDS.includes(found.kind)) return { found, left: keys.length - i };
    const { kind, keys: own, values } = plainForm(found);
    const placeOf = (name: unknown) => own.findIndex((each) => each === name || String(each) === String(name));
    const name = kind === 'object' ? ownKey((each) => own.includes(each), String(key)) : key;
    const index = typeof key === 'object' ? key.at : kind === 'object' || kind === 'map' ? placeOf(name) : Number(key);
    if (index < 0 && own.at(-1) === REST) return { found: values[own.length - 1], left: keys.length - i };
    found = values[index];
  }
  return { found, left: 0 };
}

const inside = (cell: unknown, keys: readonly PathKey[]) => (keys.length === 0 ? cell : follow(cell, keys).found);

/** Why what `keys` lead to inside a cell is not watched. With `evenPartly`, also where some of it is not. */
function whyUnwatched(cell: unknown, keys: readonly PathKey[], evenPartly: boolean): string | undefined {
  const { found, left } = follow(cell, keys);
  if (!(found instanceof Captured)) return undefined;
  if (found.kind === 'ignored') return 'the game has history ignore it';
  if (found.kind === 'getter') return 'it is a getter';
  if (left > 0 && found.kind === 'entity') return 'it belongs to another entity, so ask there';
  if (left > 0 && found.kind === 'cycle') return 'it lies in an object that is recorded under another path';
  const what = left > 0 ? labelOf(found) : evenPartly ? unrecordedIn(found) : undefined;
  if (what === undefined) return undefined;
  return `it ${left > 0 ? 'is in' : 'holds'} something that is not recorded (${what}). describeClass() can name a class's values`;
}

const showing = (field: FieldInfo | undefined, keys: readonly PathKey[]) => (cell: unknown) =>
  field && keys.length === 0 ? fieldValue(field, cell) : materialise(cell);

function resourceProbe(reader: WorldReader, name: string, given: readonly PathKey[]): Probe {
  const { info } = findResource(reader, name);
  const path = fromField(info, given);
  if (info.fields.length > 0 && path.length === 0)
    throw new TickscopeError('bad-path', `Name a field of ${info.name}.`);
  const field = info.fields.length > 0 ? findField(info, describePath([path[0]])) : undefined;
  const keys = field ? path.slice(1) : path;
  const cellIn = ({ resources }: Snapshot) => {
    const cells = resources.find((resource) => resource.info.name === info.name)?.cells;
    return cells ? cellAt(cells, field ? info.fields.indexOf(field) : 0) : NO_COMPONENT;
  };
  return {
    read: (snapshot) => (cellIn(snapshot) === NO_COMPONENT ? NO_COMPONENT : inside(cellIn(snapshot), keys)),
    show: showing(field, keys),
    whyUnwatched: (snapshot, evenPartly) => whyUnwatched(cellIn(snapshot), keys, evenPartly),
  };
}

/** With a null id, the path starts at a resource. Throws if it names something unknown. */
export function probeOf(reader: WorldReader, id: string | null, path: FieldPath | undefined): Probe {
  const [name, ...given] = path === undefined ? [] : parsePath(path);
  if (id === null) return resourceProbe(reader, name ?? '', given);
  const entity = toKey(id);
  const hint = { at: 0 };
  if (name === undefined) {
    return {
      read: (snapshot) => (locate(snapshot, entity, hint) ? PRESENT : NO_ENTITY),
      show: (_, snapshot) => [...(locate(snapshot, entity)?.table.shape.members.keys() ?? [])],
    };
  }
  const info = findComponent(reader.components(), name);
  const keys = fromField(info, given);
  const target = info.kind === 'relation' && keys.length > 0 ? toKey(describePath(keys.splice(0, 1))) : undefined;
  const field = keys.length > 0 ? findField(info, describePath(keys.splice(0, 1))) : undefined;
  const index = field ? info.fields.indexOf(field) : -1;
  const cellIn = (snapshot: Snapshot) => {
    const place = locate(snapshot, entity, hint);
    const member = place?.table.shape.members.get(info.name);
    if (place === undefined || member === undefined) return place ? NO_COMPONENT : NO_ENTITY;
    if (info.kind !== 'relation') return field ? cellOf(place, member, index) : PRESENT;
    if (target === undefined) return cellOf(place, member, 0);
    const pair = pairsIn(cellOf(place, member, 0)).get(target);
    return pair === undefined ? NO_COMPONENT : field ? pair[index] : PRESENT;
  };
  return {
    read: (snapshot) => {
      const cell = cellIn(snapshot);
      return typeof cell === 'symbol' ? cell : inside(cell, keys);
    },
    whyUnwatched: (snapshot, evenPartly) => whyUnwatched(cellIn(snapshot), keys, evenPartly),
    show: field
      ? showing(field, keys)
      : (_, snapshot) => componentValue(info, cellsAt(locate(snapshot, entity), info.name) ?? []),
  };
}
