import type { Place, WorldAdapter, WorldReader } from '../../adapters/interface/adapter.js';
import { encodeEntries, isPlainObject, type Tagged } from '../../from-runtime.js';
import { encodeValue } from '../../protocol/encode-value.js';
import { peek, unreadable } from '../../protocol/value-shape.js';
import type { ComponentInfo, ViewParams, WireRow } from '../../protocol/views.js';
import { type FindByNumber, finderIn } from '../query/find-by-number.js';
import { Labels } from './labels.js';
import { type ComponentReading, numberLinksIn } from './links.js';
import { KnownParts } from './parts.js';

/**
 * Encodes each field separately, so that a huge or unreadable one does not affect the others. For a relation, `levels`
 * is 2.
 */
export function encodeComponent(read: () => unknown, depth: number, levels = 1): Tagged {
  try {
    const value = read();
    if (levels === 0 || !isPlainObject(value)) return encodeValue(value, depth);
    return encodeEntries(
      Object.keys(value).map((key) => [key, encodeComponent(() => peek(value, key), depth, levels - 1)]),
    );
  } catch (error) {
    return encodeValue(unreadable(error), 0);
  }
}

/** How the rows of one result are encoded. */
export interface RowFormat {
  readonly depth: number;
  /** If set, the rows carry the values of their parts, and new parts are added to this. */
  readonly parts: KnownParts | undefined;
  readonly labels: Labels;
  readonly findByNumber: FindByNumber;
}

export function rowFormat(
  adapter: WorldAdapter,
  reader: WorldReader,
  { depth, parts }: Pick<ViewParams<'entity'>, 'depth' | 'parts'>,
): RowFormat {
  return {
    depth,
    parts: parts ? KnownParts.of(adapter) : undefined,
    labels: new Labels(reader),
    findByNumber: finderIn(adapter, reader),
  };
}

/** An entity, with the values of those of `components` that it has. */
export function encodeRow(place: Place, components: readonly ComponentInfo[], format: RowFormat): WireRow {
  const { archetype, row } = place;
  const { depth, parts, labels, findByNumber } = format;
  const held = components.filter(({ name }) => archetype.components.includes(name));
  const encode = ({ name, kind }: ComponentInfo) =>
    encodeComponent(() => archetype.read(name, row), depth, kind === 'relation' ? 2 : 1);
  const values = held.map((info): ComponentReading => [info, () => archetype.read(info.name, row)]);
  const formed = held.filter(({ form }) => form !== undefined);
  return {
    ...labels.namedAt(place),
    has: [...archetype.components],
    components: encodeEntries(held.map((info) => [info.name, encode(info)])),
    forms: formed.length > 0 ? formed.map(({ name, form }) => [name, form as string]) : undefined,
    numberLinks: numberLinksIn(findByNumber, labels, values),
    parts: parts?.encode(values),
  };
}
