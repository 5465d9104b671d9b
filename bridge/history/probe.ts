import type { WorldReader } from '../adapters/interface/adapter.js';
import { findResource, refuseOwnNumber, toKey } from '../adapters/interface/find-in-world.js';
import { fromField, isValuePath } from '../fields/component-form.js';
import { findComponent, findField, findNamed } from '../fields/lookup.js';
import { didYouMean, TickscopeError } from '../from-runtime.js';
import { parsePath } from '../protocol/query/parse.js';
import type { ComponentInfo, FieldInfo, FieldPath, PathKey } from '../protocol/views.js';
import { describePath } from '../values/value-path.js';
import { type Coverage, cellInside, coverageOf, hasValueField, refusalOf, unrecordedPart } from './recorded-path.js';
import { labelOf, materialise, PRIVATE_FIELDS } from './snapshots/captured.js';
import { cellAt } from './snapshots/chunks.js';
import { cellOf, cellsAt, locate, resourceIn, type Snapshot } from './snapshots/snapshot.js';
import { componentValue, fieldValue, pairsIn } from './snapshots/snapshot-reader.js';

/** What a probe reads where the entity does not exist, and where it lacks the component or pair. */
export const NO_ENTITY = Symbol('no entity');
const NO_COMPONENT = Symbol('no component');
const PRESENT = Symbol('present');

export const isAbsent = (cell: unknown) => cell === NO_ENTITY || cell === NO_COMPONENT;

/** Follows one thing through snapshots: an entity's existence, its having a component, or the value of a field. */
export interface Probe {
  /** As messages name it. */
  readonly path: string;
  /** A cell, which `sameValue` can compare, or one of the marks above. */
  read(snapshot: Snapshot): unknown;
  /** The value to show for what `read` gave of `snapshot`. */
  show(cell: unknown, snapshot: Snapshot): unknown;
  /** Whether a snapshot has it recorded; with `wholly`, all of it. Undefined where its entity or component is absent. */
  coverage?(snapshot: Snapshot, wholly: boolean): Coverage | undefined;
}

/** Only the recorder knows this of a component. */
const hasPrivateFields = ({ name, kind }: ComponentInfo, snapshot: Snapshot | undefined) =>
  kind === 'resource'
    ? snapshot?.resources.some(({ info }) => info.name === name && info.hasPrivateFields)
    : snapshot?.tables.some(({ shape }) => shape.members.get(name)?.info.hasPrivateFields);

/** Like `findField`, but a name that is no field of a class with `#private` fields may well be one of those. */
function recordedField(info: ComponentInfo, key: PathKey, path: string, newest: Snapshot | undefined): FieldInfo {
  const name = describePath([key]);
  if (findNamed(info.fields, name) || !hasPrivateFields(info, newest)) return findField(info, name);
  const hint = didYouMean(
    name,
    info.fields.map((field) => field.name),
  );
  throw refusalOf(path, unrecordedPart('is in', labelOf(PRIVATE_FIELDS), hint));
}

const showing = (field: FieldInfo | undefined, keys: readonly PathKey[]) => (cell: unknown) =>
  field && keys.length === 0 ? fieldValue(field, cell) : materialise(cell);

function resourceProbe(reader: WorldReader, name: string, given: readonly PathKey[], newest?: Snapshot): Probe {
  const { info } = findResource(reader, name);
  const text = describePath([name, ...given]);
  const path = fromField(info, given);
  if (info.fields.length > 0 && path.length === 0)
    throw new TickscopeError('bad-path', `Name a field of ${info.name}.`);
  const field = info.fields.length > 0 ? recordedField(info, path[0], text, newest) : undefined;
  const keys = field ? path.slice(1) : path;
  const cellIn = (snapshot: Snapshot) => {
    const resource = resourceIn(snapshot, info.name);
    if (resource === undefined) return NO_COMPONENT;
    return cellAt(resource.cells, field ? resource.info.fields.findIndex(({ name }) => name === field.name) : 0);
  };
  return {
    path: text,
    read: (snapshot) => (cellIn(snapshot) === NO_COMPONENT ? NO_COMPONENT : cellInside(cellIn(snapshot), keys)),
    show: showing(field, keys),
    coverage: (snapshot, wholly) =>
      isAbsent(cellIn(snapshot)) ? undefined : coverageOf(cellIn(snapshot), keys, wholly),
  };
}

/** With a null id, the path starts at a resource. Throws if it names something unknown. */
export function probeOf(reader: WorldReader, id: string | null, path: FieldPath | undefined, newest?: Snapshot): Probe {
  const [name, ...given] = path === undefined ? [] : parsePath(path);
  if (id === null) return resourceProbe(reader, name ?? '', given, newest);
  const entity = toKey(id);
  refuseOwnNumber(reader, entity, 'read the history of');
  const hint = { at: 0 };
  if (name === undefined) {
    return {
      path: '',
      read: (snapshot) => (locate(snapshot, entity, hint) ? PRESENT : NO_ENTITY),
      show: (_, snapshot) => [...(locate(snapshot, entity)?.table.shape.members.keys() ?? [])],
    };
  }
  const info = findComponent(reader.components(), name);
  const text = describePath([name, ...given]);
  const keys = fromField(info, given);
  const target = info.kind === 'relation' && keys.length > 0 ? toKey(describePath(keys.splice(0, 1))) : undefined;
  const field = keys.length > 0 ? recordedField(info, keys.splice(0, 1)[0], text, newest) : undefined;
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
  const mayMeanPart = isValuePath(info, given);
  const keysIn = (cell: unknown) => (mayMeanPart && hasValueField(cell) ? ['value'] : keys);
  return {
    path: text,
    read: (snapshot) => {
      const cell = cellIn(snapshot);
      return typeof cell === 'symbol' ? cell : cellInside(cell, keysIn(cell));
    },
    coverage: (snapshot, wholly) => {
      const cell = cellIn(snapshot);
      if (isAbsent(cell)) return undefined;
      const isPrivate = !field && locate(snapshot, entity)?.table.shape.members.get(info.name)?.info.hasPrivateFields;
      return wholly && isPrivate
        ? unrecordedPart('holds', labelOf(PRIVATE_FIELDS))
        : coverageOf(cell, keysIn(cell), wholly);
    },
    show: field
      ? showing(field, keys)
      : (_, snapshot) => componentValue(info, cellsAt(locate(snapshot, entity), info.name) ?? []),
  };
}
