import * as v from 'valibot';
import { whole } from '../../protocol/params.js';
import { type ComponentInfo, componentInfo, type SystemOutline, systemOutline } from '../../protocol/views.js';
import { CAPTURED_KINDS } from '../snapshots/captured.js';
import type { StructShape } from '../snapshots/captured-list.js';
import { type Past, SOURCES } from '../snapshots/moment.js';

export const MAGIC = 'TICKSCOPE';
export const RECORDING_VERSION = 1;

/** The bytes of `MAGIC`, a byte for the version, and the unpacked length as a little-endian u32. */
export const HEADER_BYTES = MAGIC.length + 1 + 4;

/** A record's first byte: 0 for JSON, or else one more than the place of its array's type in this list. */
export const ARRAY_TYPES = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  Uint8ClampedArray,
  BigInt64Array,
  BigUint64Array,
];

/** A stretch of a world's history, with all that is needed to make sense of it. */
export interface RecordingContents {
  readonly name: string;
  readonly engine: string;
  readonly components: readonly ComponentInfo[];
  readonly systems: readonly SystemOutline[];
  readonly past: Past;
}

/** The number of an earlier record. */
const ref = whole;
const refs = v.array(ref);

/** Tagged primitives, and `[n]` for the value in record n. */
const cells = v.array(v.unknown());

/** A shape with objects nested up to `depth` levels inside it. */
function structShape(depth: number): v.GenericSchema<StructShape> {
  const flat = v.picklist(['number', 'cell']);
  return v.object({
    kind: v.picklist(['object', 'array', 'typed']),
    keys: v.array(v.string()),
    parts: v.array(depth === 0 ? flat : v.union([flat, structShape(depth - 1)])),
  });
}

/** The JSON records. Each may refer only to records before it. */
export const RECORD = v.variant('is', [
  v.object({
    is: v.literal('head'),
    name: v.string(),
    engine: v.string(),
    components: v.array(componentInfo),
    systems: v.array(systemOutline),
    firstMoment: whole,
  }),
  v.object({ is: v.literal('system'), id: v.string(), name: v.string() }),
  v.object({ is: v.literal('type'), info: componentInfo }),
  v.object({
    is: v.literal('value'),
    kind: v.picklist(CAPTURED_KINDS),
    label: v.optional(v.string()),
    keys: cells,
    values: v.union([cells, ref]),
  }),
  v.object({ is: v.literal('cells'), cells }),
  // A value that is a long list. Each chunk is an array, cells or structs.
  v.object({ is: v.literal('list'), kind: v.picklist(['array', 'typed']), chunks: refs }),
  v.object({ is: v.literal('struct'), shape: structShape(4) }),
  v.object({ is: v.literal('structs'), struct: ref, count: whole, numbers: ref, cells: ref }),
  v.object({ is: v.literal('column'), chunks: refs }),
  v.object({
    is: v.literal('shape'),
    id: whole,
    members: v.array(v.object({ type: ref, column: whole, shared: v.optional(cells) })),
  }),
  v.object({ is: v.literal('table'), shape: ref, entities: ref, columns: refs }),
  v.object({ is: v.literal('resource'), type: ref, cells: ref }),
  v.object({ is: v.literal('snapshot'), tables: refs, index: v.tuple([ref, ref, ref]), resources: refs }),
  v.object({
    is: v.literal('moment'),
    frame: whole,
    midFrame: v.boolean(),
    endsFrame: v.boolean(),
    source: v.picklist(SOURCES),
    system: v.optional(ref),
    stale: v.optional(v.array(v.string())),
    snapshot: ref,
  }),
  v.object({ is: v.literal('frame'), frame: whole, systems: refs, ms: v.array(v.number()), detailed: v.boolean() }),
  v.object({ is: v.literal('mark'), kind: v.string(), label: v.string(), frame: whole, moment: whole }),
]);

export type JsonRecord = v.InferOutput<typeof RECORD>;
