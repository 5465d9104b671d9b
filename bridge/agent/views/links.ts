import type { WorldReader } from '../../adapters/interface/adapter.js';
import type { ComponentInfo, ViewResult, WireRow } from '../../protocol/views.js';
import { peekAt } from '../../values/value-path.js';
import type { FindByNumber } from '../query/find-by-number.js';
import type { Labels } from './labels.js';

/** A component or resource, with the function that reads its value. */
export type ComponentReading = readonly [ComponentInfo, () => unknown];

/** The values of the fields that pass `wanted`, from the component or from each of the relation's pairs. */
function valuesIn(
  [{ kind, fields }, read]: ComponentReading,
  wanted: (field: ComponentInfo['fields'][number]) => unknown,
): unknown[] {
  const names = fields.filter(wanted).map(({ name }) => name);
  if (names.length === 0) return [];
  const holders = kind === 'relation' ? Object.values(read() as object) : [read()];
  return holders.flatMap((values) => names.map((name) => peekAt(values, [name])));
}

/** The entities that values refer to by id, each with its name and whether it lives. */
export function linksIn(
  reader: WorldReader,
  labels: Labels,
  held: readonly ComponentReading[],
): ViewResult<'entity'>['links'] {
  const references = held.flatMap((each) => [
    ...(each[0].kind === 'relation' ? Object.keys(each[1]() as object) : []),
    ...valuesIn(each, ({ kind }) => kind === 'entity'),
  ]);
  return [...new Set(references)]
    .filter((id) => typeof id === 'string')
    .map((id) => {
      const place = /^-?\d{1,16}$/.test(id) ? reader.locate(Number(id)) : undefined;
      return place ? { ...labels.namedAt(place), alive: true } : { id, alive: false };
    });
}

/** The living entities whose numbers are in fields marked as links. Undefined if there are none. */
export function numberLinksIn(
  find: FindByNumber,
  labels: Labels,
  held: readonly ComponentReading[],
): WireRow['numberLinks'] {
  const numbers = new Set(held.flatMap((each) => valuesIn(each, ({ link }) => link)));
  const found = [...numbers].flatMap((number) => {
    const entity = typeof number === 'number' ? find(number) : undefined;
    return entity === undefined ? [] : { ...labels.named(entity), number: number as number };
  });
  return found.length > 0 ? found : undefined;
}
