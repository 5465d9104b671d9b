import type { WorldReader } from '../../protocol/adapter.js';
import { encodeValue } from '../../protocol/encode-value.js';
import { findEntity, nameOf, readValue, toKey } from '../../protocol/lookup.js';
import { childrenOf, peekAt } from '../../protocol/value-path.js';
import type { ComponentInfo, ViewParams, ViewResult } from '../../protocol/views.js';
import { encodeRow } from './encode-row.js';
import { LiveCells } from './live-cells.js';
import type { View, ViewContext } from './view.js';

/** The ids that a component's value refers to. */
function referencesIn({ kind, fields }: ComponentInfo, read: () => unknown): unknown[] {
  const entityFields = fields.filter((field) => field.kind === 'entity');
  const inFields = (values: unknown) => entityFields.map(({ name }) => peekAt(values, [name]));
  if (kind !== 'relation') return entityFields.length > 0 ? inFields(read()) : [];
  return Object.entries(read() as object).flatMap(([target, values]) => [target, ...inFields(values)]);
}

/** The entities that values refer to, each with its name and whether it lives. */
export function linksIn(reader: WorldReader, values: [ComponentInfo, () => unknown][]): ViewResult<'entity'>['links'] {
  return [...new Set(values.flatMap(([info, read]) => referencesIn(info, read)))]
    .filter((reference) => typeof reference === 'string')
    .map((reference) => {
      const place = /^-?\d{1,16}$/.test(reference) ? reader.locate(Number(reference)) : undefined;
      return { id: reference, name: place?.archetype.name(place.row), alive: place !== undefined };
    });
}

const LISTED_SOURCES = 12;

function incomingOf(reader: WorldReader, target: number): ViewResult<'entity'>['incoming'] {
  const relations = reader.components().filter(({ kind }) => kind === 'relation');
  return relations.flatMap(({ name: relation }) => {
    const all = reader.sources(target, relation);
    const sources = all
      .slice(0, LISTED_SOURCES)
      .map((source) => ({ id: String(source), name: nameOf(reader, source) }));
    return all.length > 0 ? { relation, total: all.length, sources } : [];
  });
}

function readEntity({ adapter: { schedule }, time }: ViewContext, params: ViewParams<'entity'>): ViewResult<'entity'> {
  const { id, depth, frame, moment } = params;
  const reader = time.readerAt(params);
  const entity = findEntity(reader, id, 'read');
  const { archetype, row } = entity;
  const all = reader.components();
  const infos = archetype.components.flatMap((held) => all.find(({ name }) => name === held) ?? []);
  const links = linksIn(
    reader,
    infos.map((info) => [info, () => archetype.read(info.name, row)]),
  );
  // Systems can only be asked about the world as it stands.
  const systems = typeof schedule === 'string' || (frame ?? moment) !== undefined ? [] : schedule.matching(toKey(id));
  return {
    ...encodeRow(entity, infos, depth),
    links,
    incoming: incomingOf(reader, entity.key),
    systems,
  };
}

/** One entity with all of its values. */
export function entityView(context: ViewContext, params: ViewParams<'entity'>): View<ViewResult<'entity'>> {
  return {
    read: () => readEntity(context, params),
    structure: () => context.time.structureAt(params),
    follow: (entity) =>
      LiveCells.of(
        context.adapter.reader,
        [[[], entity]],
        [...entity.links, ...entity.incoming.flatMap(({ sources }) => sources)],
      ),
  };
}

/** One page of what lies inside a value of an entity or, with a null id, of a resource. */
export function readChildren(
  reader: WorldReader,
  { id, path, offset, limit }: ViewParams<'children'>,
): ViewResult<'children'> {
  const { total, children } = childrenOf(readValue(reader, id, path), offset, limit);
  return { total, entries: children.map((child) => ({ ...child, value: encodeValue(child.value, 0) })) };
}
