import type { WorldReader } from '../../adapters/interface/adapter.js';
import { findEntity, readValue, refuseOwnNumber, toKey } from '../../adapters/interface/find-in-world.js';
import { SLOT_MASK } from '../../history/snapshots/snapshot.js';
import { encodeValue } from '../../protocol/encode-value.js';
import type { ViewParams, ViewResult } from '../../protocol/views.js';
import { childrenOf } from '../../values/value-path.js';
import { encodeRow, rowFormat } from './encode-row.js';
import type { Labels } from './labels.js';
import { linksIn } from './links.js';
import { LiveCells } from './live-cells.js';
import type { View, ViewContext } from './view.js';

const LISTED_SOURCES = 12;

function incomingOf(reader: WorldReader, labels: Labels, target: number): ViewResult<'entity'>['incoming'] {
  const relations = reader.components().filter(({ kind }) => kind === 'relation');
  return relations.flatMap(({ name: relation }) => {
    const all = reader.sources(target, relation);
    const sources = all.slice(0, LISTED_SOURCES).map((source) => labels.named(source));
    return all.length > 0 ? { relation, total: all.length, sources } : [];
  });
}

/** The number that the game holds for a living entity, unless its id already shows that. */
function handleOf(live: WorldReader, key: number): number | undefined {
  const number = live.ownNumbers?.numberOf(key);
  return number === (key & SLOT_MASK) ? undefined : number;
}

function readEntity({ adapter, time }: ViewContext, params: ViewParams<'entity'>): ViewResult<'entity'> {
  const { id, frame, moment } = params;
  const { schedule } = adapter;
  const reader = time.readerAt(params);
  const format = rowFormat(adapter, reader, params);
  const { labels } = format;
  if (reader !== adapter.reader) refuseOwnNumber(adapter.reader, toKey(id), 'read');
  const entity = findEntity(reader, id, 'read');
  const { archetype, row } = entity;
  const all = reader.components();
  const infos = archetype.components.flatMap((held) => all.find(({ name }) => name === held) ?? []);
  const links = linksIn(
    reader,
    labels,
    infos.map((info) => [info, () => archetype.read(info.name, row)]),
  );
  // Only the live world can say which systems match an entity.
  const systems = typeof schedule === 'string' || (frame ?? moment) !== undefined ? [] : schedule.matching(toKey(id));
  return {
    ...encodeRow(entity, infos, format),
    handle: handleOf(adapter.reader, entity.key),
    links,
    incoming: incomingOf(reader, labels, entity.key),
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
