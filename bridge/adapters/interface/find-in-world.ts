// Looks up what a viewer names (an entity, a resource, a value or a system), with a clear error if it is not there.

import { fromField } from '../../fields/component-form.js';
import { findComponent, namesOf, pathText } from '../../fields/lookup.js';
import { describeValue, didYouMean, TickscopeError } from '../../from-runtime.js';
import { entityText, keyOfText } from '../../protocol/entity-text.js';
import { parsePath } from '../../protocol/query/parse.js';
import { siteText, systemLabel, systemsMeantBy } from '../../protocol/system-names.js';
import type { ComponentInfo, FieldPath } from '../../protocol/views.js';
import { readAt } from '../../values/value-path.js';
import type { EntityKey, Place, SystemRef, WorldAdapter, WorldReader } from './adapter.js';

export function findResource(reader: WorldReader, name: string): { info: ComponentInfo; value: unknown } {
  const resources = reader.resources();
  const infos = resources.map(({ info }) => info);
  return resources[infos.indexOf(findComponent(infos, name, undefined, 'resource'))];
}

/** The key that an id on the wire stands for. It may also be written as people read it, such as `#116~1`. */
export function toKey(id: string): EntityKey {
  const key = keyOfText(id);
  if (key !== undefined) return key;
  throw new TickscopeError('bad-argument', `${describeValue(id)} is not an entity's id.`);
}

/** A living entity, and where it is. */
export interface Found extends Place {
  readonly key: EntityKey;
  /** The entity as error messages name it: `"Van 12" (#2041)`. */
  readonly label: string;
}

/**
 * The key of the living entity that the game knows by this number. Undefined if the number is, or was, an entity's id
 * too.
 */
export function keyOfOwnNumber(reader: WorldReader, number: number): EntityKey | undefined {
  const key = number === (number | 0) || number === number >>> 0 ? reader.ownNumbers?.keyOf(number) : undefined;
  return key === undefined || reader.locate(number) || reader.whyAbsent(number).includes('despawned') ? undefined : key;
}

/** Throws if what was given as an id is the game's own number for an entity, and says which id to use. */
export function refuseOwnNumber(reader: WorldReader, number: number, action: string): void {
  const key = keyOfOwnNumber(reader, number);
  if (key === undefined) return;
  throw new TickscopeError(
    'dead-entity',
    `Cannot ${action} ${number}: that is the game's own number for ${entityText(key)}, and no id. Use the id "${key}".`,
  );
}

/** Finds a living entity, or throws. `action` completes the error's "Cannot …", as in 'set Health.hp on'. */
export function findEntity(reader: WorldReader, id: string, action: string): Found {
  const key = toKey(id);
  const place = reader.locate(key);
  if (place === undefined) refuseOwnNumber(reader, key, action);
  if (place === undefined)
    throw new TickscopeError('dead-entity', `Cannot ${action} ${entityText(key)}: ${reader.whyAbsent(key)}.`);
  const name = place.archetype.name(place.row);
  return { ...place, key, label: name === undefined ? entityText(key) : `${describeValue(name)} (${entityText(key)})` };
}

/** Reads a component, or throws if the entity lacks it. `action` is as for `findEntity`. */
export function readComponent({ archetype, row, label }: Found, component: string, action: string): unknown {
  if (archetype.components.includes(component)) return archetype.read(component, row);
  throw new TickscopeError('missing-component', `Cannot ${action} ${label}: the entity has no ${component}.`);
}

/** The value at a path of an entity or, with a null id, of a resource. */
export function readValue(reader: WorldReader, id: string | null, path: FieldPath): unknown {
  const [name, ...keys] = parsePath(path);
  if (id === null) {
    const { info, value } = findResource(reader, name);
    return readAt(value, fromField(info, keys), name);
  }
  const info = findComponent(reader.components(), name);
  const action = `read ${pathText([info], [name, ...keys])} of`;
  return readAt(readComponent(findEntity(reader, id, action), info.name, action), fromField(info, keys), info.name);
}

/** Takes a system's id, or its name, label or site where that is unique. */
export function findSystem({ schedule }: WorldAdapter, wanted: string): SystemRef & { readonly label: string } {
  const systems = typeof schedule === 'string' ? [] : schedule.systems();
  const found = systemsMeantBy(wanted, systems);
  if (found.length === 1) return { id: found[0].id, name: found[0].name, label: systemLabel(found[0], systems) };
  if (found.length === 0)
    throw new TickscopeError('unknown-system', `Unknown system "${wanted}".${didYouMean(wanted, namesOf(systems))}`);
  const ids = found.map(({ id, site }) => `"${id}"${site ? ` (${siteText(site)})` : ''}`).join(', ');
  const shared = found[0].name === wanted ? `called "${wanted}"` : `written at ${wanted}`;
  throw new TickscopeError('ambiguous-system', `${found.length} systems are ${shared}. Use one of the ids ${ids}.`);
}

export function findRelation(reader: WorldReader, name: string): ComponentInfo {
  const info = findComponent(reader.components(), name);
  if (info.kind === 'relation') return info;
  throw new TickscopeError('bad-argument', `${info.name} is not a relation.`);
}

/** Whether `entity` is `ancestor`, or reaches it by following the relation's pairs from source to target. */
export function isUnder(reader: WorldReader, relation: string, entity: EntityKey, ancestor: EntityKey): boolean {
  const reached = new Set([entity]);
  for (const key of reached) {
    const place = reader.locate(key);
    for (const target of Object.keys(place?.archetype.read(relation, place.row) ?? {})) reached.add(Number(target));
  }
  return reached.has(ancestor);
}
