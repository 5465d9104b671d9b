import type { WorldReader } from '../protocol/adapter.js';
import { TickscopeError } from '../protocol/basics.js';
import { fromField } from '../protocol/component-form.js';
import { findComponent, findField, findResource, toKey } from '../protocol/lookup.js';
import { parsePath } from '../protocol/query/parse.js';
import { describePath } from '../protocol/value-path.js';
import type { FieldInfo, FieldPath, PathKey } from '../protocol/views.js';
import { Captured, materialise } from './snapshots/captured.js';
import { cellAt } from './snapshots/chunks.js';
import { cellOf, cellsAt, locate, type Snapshot } from './snapshots/snapshot.js';
import { componentValue, fieldValue, pairsIn } from './snapshots/snapshot-reader.js';

/** What a probe reads where the entity does not exist, and where it lacks the component or pair. */
export const NO_ENTITY = Symbol('no entity');
const NO_COMPONENT = Symbol('no component');
const PRESENT = Symbol('present');

export const isAbsent = (cell: unknown) => cell === NO_ENTITY || cell === NO_COMPONENT;

/** Follows one thing through snapshots: an entity's existence, its having a component, or the value of a field. */
export interface Probe {
  /** A cell, which `sameValue` can compare, or one of the marks above. */
  read(snapshot: Snapshot): unknown;
  /** The value to show for what `read` gave of `snapshot`. */
  show(cell: unknown, snapshot: Snapshot): unknown;
}

function inside(cell: unknown, keys: readonly PathKey[]): unknown {
  let found = cell;
  for (const key of keys) {
    if (found instanceof Captured && found.kind === 'saved') found = found.values[0];
    if (!(found instanceof Captured)) return undefined;
    // What lies inside something that was not recorded was not recorded either.
    if (found.kind === 'instance' || found.kind === 'entity') return found;
    const keyed = found.kind === 'object' || found.kind === 'map';
    const index =
      typeof key === 'object'
        ? key.at
        : keyed
          ? found.keys.findIndex((own) => own === key || String(own) === String(key))
          : Number(key);
    found = found.values[index];
  }
  return found;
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
  return {
    read: ({ resources }) => {
      const cells = resources.find((resource) => resource.info.name === info.name)?.cells;
      return cells ? inside(cellAt(cells, field ? info.fields.indexOf(field) : 0), keys) : NO_COMPONENT;
    },
    show: showing(field, keys),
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
  return {
    read: (snapshot) => {
      const place = locate(snapshot, entity, hint);
      const member = place?.table.shape.members.get(info.name);
      if (place === undefined || member === undefined) return place ? NO_COMPONENT : NO_ENTITY;
      if (info.kind !== 'relation') return field ? inside(cellOf(place, member, index), keys) : PRESENT;
      if (target === undefined) return cellOf(place, member, 0);
      const pair = pairsIn(cellOf(place, member, 0)).get(target);
      return pair === undefined ? NO_COMPONENT : field ? inside(pair[index], keys) : PRESENT;
    },
    show: field
      ? showing(field, keys)
      : (_, snapshot) => componentValue(info, cellsAt(locate(snapshot, entity), info.name) ?? []),
  };
}
