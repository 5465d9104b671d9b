import { inGameForm } from '../fields/component-form.js';
import { isPlainObject, TickscopeError } from '../from-runtime.js';
import { decodeValue } from '../protocol/decode-value.js';
import { validate } from '../protocol/messages.js';
import { unpackPoints } from '../protocol/packed-points.js';
import { type FieldInfo, VIEWS, type ViewName, type ViewResult, type WireRow } from '../protocol/views.js';
import { peekAt } from '../values/value-path.js';

/** Values by component name. A tag's is empty, and a relation's holds each pair's fields under its target's id. */
// biome-ignore lint/suspicious/noExplicitAny: the schemas live in the game, and a test should read `Health.hp` without a cast.
export type Components = Record<string, any>;

/** `parts` is there if it was asked for, and holds such as `parts.Transform['position.x']`. */
type Decoding<Wire> = Omit<Wire, 'components' | 'parts'> & { components: Components; parts?: Components };

export type Row = Decoding<ViewResult<'rows'>['rows'][number]>;
export type Rows = Omit<ViewResult<'rows'>, 'rows'> & { rows: Row[] };
export type EntityDetails = Decoding<ViewResult<'entity'>>;
export type Resources = Omit<ViewResult<'resources'>, 'values' | 'parts'> & { values: Components; parts?: Components };
export type Status = ViewResult<'status'>;
export type Children = ViewResult<'children'>;
export type EventBatch = ViewResult<'events'>;
export type ArchetypeInfo = ViewResult<'archetypes'>[number];

export type Timeline = ViewResult<'timeline'>;
export type Write = ViewResult<'writes'>[number];
export type Changes = ViewResult<'changes'>;
export type FirstMatch = ViewResult<'firstMatch'>;
/** `values` has null where there was no number. */
export type Series = { frames: number[]; values: (number | null)[] };

interface Decoded {
  series: Series;
  rows: Rows;
  entity: EntityDetails;
  resources: Resources;
}

/** What a view gives once its values are decoded. */
export type Result<Name extends ViewName> = Name extends keyof Decoded ? Decoded[Name] : ViewResult<Name>;

function decodeComponents(wire: unknown): Components {
  const components = decodeValue(wire);
  if (isPlainObject(components)) return components;
  throw new TickscopeError('bad-message', 'The game sent components that are not an object.');
}

const decodeParts = <T extends { parts?: unknown }>({ parts, ...rest }: T) => ({
  ...rest,
  ...(parts === undefined ? {} : { parts: decodeComponents(parts) }),
});

const decodeRow = <T extends WireRow>(row: T) => ({
  ...decodeParts(row),
  components: decodeComponents(row.components),
});

/** What a row holds for a field or a part of one of its components. */
export function valueOfField(
  { components, parts }: Pick<Row, 'components' | 'parts'>,
  component: string,
  field: FieldInfo,
): unknown {
  return peekAt(field.partOf === undefined ? components : parts, [component, field.name]);
}

/** Values by field, turned into the forms that the game holds them in. */
export function componentsAsHeld(components: Components, forms: [string, string | undefined][] = []): Components {
  const formOf = new Map(forms);
  return Object.fromEntries(
    Object.entries(components).map(([name, values]) => [name, inGameForm(formOf.get(name), values)]),
  );
}

export function rowAsHeld<T extends Row>(row: T): T {
  const { forms, ...rest } = row;
  return forms ? ({ ...rest, components: componentsAsHeld(row.components, forms) } as T) : row;
}

export const rowsAsHeld = (result: Rows): Rows => ({ ...result, rows: result.rows.map(rowAsHeld) });

const decodeChange = <T extends { before?: unknown; after?: unknown }>(change: T) => ({
  ...change,
  before: decodeValue(change.before),
  after: decodeValue(change.after),
});

function decodeSeries({ frames, values }: ViewResult<'series'>): Series {
  const decoded = Array.isArray(values) ? values.map((value) => decodeValue(value)) : [];
  return { frames, values: frames.map((_, i) => (typeof decoded[i] === 'number' ? decoded[i] : null)) };
}

const DECODERS: { [Name in ViewName]?: (result: ViewResult<Name>) => Result<Name> } = {
  writes: (result) => result.map(decodeChange),
  changes: (result) => ({ ...result, entries: result.entries.map(decodeChange) }),
  series: decodeSeries,
  points: ({ packed, ...result }) => (packed ? { ...result, groups: unpackPoints(packed) } : result),
  rows: (result) => ({ ...result, rows: result.rows.map(decodeRow) }),
  entity: decodeRow,
  resources: (result) => ({ ...decodeParts(result), values: decodeComponents(result.values) }),
  children: (result) => ({
    ...result,
    entries: result.entries.map((entry) => ({ ...entry, value: decodeValue(entry.value) })),
  }),
};

/** Checks what a game sent for a view, and decodes the values in it. */
export function decodeResult<Name extends ViewName>(name: Name, wire: unknown): Result<Name> {
  const result = validate(VIEWS[name].result, wire, 'bad-message', `Bad answer for ${name}`) as ViewResult<Name>;
  return DECODERS[name]?.(result) ?? (result as Result<Name>);
}
